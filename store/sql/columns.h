/*
 * How designs, settings and pins are written in columns. Each reader checks what it reads, and
 * remembers a fault as damage in the row's catalogue.
 */
#ifndef FLOE_STORE_SQL_COLUMNS_H
#define FLOE_STORE_SQL_COLUMNS_H

#include <jansson.h>

#include "search/front.h"
#include "store/record.h"
#include "store/sql/connection.h"

#define CODE_COLUMNS "length, info, precoder, expressions, extras"

typedef struct {
    int length;
    char *info;
    floe_precoder_name precoder;
    char *expressions; /* JSON, [[channel, [terms]], ...], or NULL */
    char *extras;      /* JSON, as store/extras_json.h has them, or NULL */
} code_columns;

#define CODE_VALUES(code)                                                                          \
    INTEGER((code).length), TEXT((code).info), TEXT((code).precoder.text),                         \
        TEXT((code).expressions), TEXT((code).extras)

code_columns code_columns_of(const floe_design *design);
void code_columns_free(code_columns *code);

/* From CODE_COLUMNS, which start at `column`. NULL on failure. */
floe_design *column_design(const sql_rows *row, int column);

/* A valid N; 2 on failure. */
int column_length(const sql_rows *row, int column);

/* Likewise a length that need not be a power of two. */
int column_sent_length(const sql_rows *row, int column);

/* N flags from an index list, for the caller to free. Never NULL. */
bool *column_set(const sql_rows *row, int column, int length);

/* A new reference, or NULL on failure. */
json_t *column_json(const sql_rows *row, int column);

/* Takes over `value`. Equal values give equal texts. */
char *json_column_text(json_t *value);

/* JSON, so that a new setting needs no new format. */
char *settings_column_text(const floe_settings *settings);
floe_settings column_settings(const sql_rows *row, int column, int length);

/*
 * Two of the settings as SQL. They are indexed, so they can never change. SQLite's JSON functions
 * would not do: some versions refuse them in the schema of a file that is not trusted.
 */
#define REVISION_EBN0 "CAST(substr(settings, instr(settings, '\"ebn0\":') + 7) AS REAL)"
#define REVISION_LIST "CAST(substr(settings, instr(settings, '\"list\":') + 7) AS INTEGER)"

/* A character for each channel: '.' free, '0' frozen, '1' information. NULL stands for NULL. */
char *pins_column_text(const floe_pin *pins, int length);
floe_pin *column_pins(const sql_rows *row, int column, int length);

#define RECORD_COLUMNS "origin, settings, " CODE_COLUMNS

typedef struct {
    char *origin, *settings;
    code_columns code;
} record_columns;

#define RECORD_VALUES(columns)                                                                     \
    TEXT((columns).origin), TEXT((columns).settings), CODE_VALUES((columns).code)

record_columns record_columns_of(const record *from);
void record_columns_free(record_columns *columns);

/* From RECORD_COLUMNS, which start at `column`. NULL on failure. */
record *column_record(const sql_rows *row, int column);

#endif
