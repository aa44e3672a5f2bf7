/* Rows of results, filled once and printed for people, as CSV or as JSON. */
#ifndef FLOE_UI_TABLE_H
#define FLOE_UI_TABLE_H

#include <jansson.h>
#include <stdio.h>

#include "bounds/figures.h"
#include "code/design.h"

typedef struct table table;

table *table_create(void);
void table_destroy(table *self);

/*
 * Adds a column; all come before the first cell. `key` names it in CSV and JSON, and `label` for
 * people. A NULL label hides it from people, and a NULL key from programs.
 */
void table_column(table *self, const char *key, const char *label);

/* Each adds the next cell, row by row. Text is copied, and made harmless when it is printed. */
void table_text(table *self, const char *text);
void table_integer(table *self, long long number);
/* People see it through the printf `format`, such as "%.2f"; programs in full. NaN is blank. */
void table_real(table *self, const char *format, double number);
/* People see `text` in its place. */
void table_real_as(table *self, const char *text, double number);
void table_value(table *self, floe_value value, floe_unit unit);
/* The true flags: "3,5-7" as text, an array in JSON. */
void table_indices(table *self, const bool *flags, int length);
/* N. A rate-matched design is "200 of 256" to people, and adds E and match for programs. */
void table_length(table *self, const floe_design *design);
/* People also see a CRC's length and polynomial. */
void table_precoder(table *self, floe_precoder precoder);
/* "true" or "false" as text, a boolean in JSON. */
void table_flag(table *self, bool flag);
/* `text` for people and in CSV, and `json`, which it takes over, in JSON. */
void table_compound(table *self, const char *text, json_t *json);
void table_blank(table *self);
/* What people see beside this row's values so far: "key:caveat ..." in CSV, an object in JSON. */
void table_caveats(table *self);

/* Stars the last cell for people, as the best of its kind. */
void table_mark(table *self);

/* After the last cell: hides from people the columns that are blank in every row. */
void table_hide_empty_columns(table *self);

/* Adds a line that people see above the table, or a note below it, which is wrapped. */
void table_heading(table *self, const char *format, ...) FLOE_PRINTF(2, 3);
void table_footnote(table *self, const char *format, ...) FLOE_PRINTF(2, 3);

void table_print_text(const table *self, FILE *out);
void table_print_csv(const table *self, FILE *out);

/* An array with an object for each row. */
json_t *table_json(const table *self);

#endif
