/* What the catalogue's commands share. */
#ifndef FLOE_UI_SHELF_H
#define FLOE_UI_SHELF_H

#include "store/designs.h"
#include "ui/commands/common/present.h"
#include "ui/output/number.h"
#include "ui/output/rates.h"

/*
 * The name in operand `i`, where "." or none stands for that of the design being edited; or NULL.
 * `store` gets the catalogue, which must exist. The caller frees the name.
 */
char *shelf_name(const call *self, int i, catalogue **store, floe_error *error);

/* The document, if it was opened from `name` or saved under it; else NULL. */
document *shelf_edited(const call *self, const char *name);

/* For when its name no longer holds it: it then gets a draft, and quitting warns. */
void shelf_mark_unsaved(document *edited);

/* Gives that document the note and tags that `stored` has. */
void shelf_share_annotations(const call *self, const record *stored);

/* Warns of a name that would be read as a recipe or a file where a DESIGN is wanted. */
void shelf_check_reachable(const call *self, const char *name);

/* The operands from `first` on, between spaces. The caller frees it. */
char *shelf_words(const call *self, int first);

/* In local time for people, else ISO 8601 in UTC. */
number_text shelf_date(catalogue_time when, bool for_people);

/* A table of stored designs. Programs get every figure; people get a few. */
typedef struct {
    table *rows;
    bool for_people;
    floe_figure_id figures[FLOE_FIGURE_COUNT];
    int figure_count;
    rate_marks marks;
    json_t *typed; /* for each row, the JSON of cells that are neither text nor numbers */
} shelf_table;

/* People see `featured` among the figures, unless it is FLOE_FIGURE_COUNT. */
shelf_table shelf_table_start(const call *self, floe_figure_id featured);
void shelf_table_add(shelf_table *shelf, const char *name, const design_entry *entry);

/* Prints it if `ok`, and frees it either way. Returns `ok`. */
bool shelf_table_finish(const call *self, shelf_table *shelf, bool ok);

/* Adds the tags as the next cell, and returns them as an array too. */
json_t *shelf_add_tags(table *rows, const record *stored);

#endif
