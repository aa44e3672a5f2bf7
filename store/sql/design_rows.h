/* Steps on the tables of designs, for use inside a transaction. */
#ifndef FLOE_STORE_SQL_DESIGN_ROWS_H
#define FLOE_STORE_SQL_DESIGN_ROWS_H

#include "store/designs.h"

typedef int64_t design_id;

/* 0 where the name is free. */
design_id design_rows_find(catalogue *self, const char *name);

/* With no revision yet. */
design_id design_rows_create(catalogue *self, const char *name);

/* The place for a revision after all the design's others. */
int64_t design_rows_next_position(catalogue *self, design_id design);

/* These two return whether they changed anything. A note is added below what is there. */
bool design_rows_add_tag(catalogue *self, design_id design, const char *tag);
bool design_rows_add_note(catalogue *self, design_id design, const char *note);

/* Brings the columns that listings read up to date. Call it after any change to a design. */
void design_rows_refresh(catalogue *self, design_id design);

/* Adds a revision to the end of `list`, unless it has been deleted. */
void design_rows_read(catalogue *self, revision_id revision, design_entries *list);

/* The first of NAME, NAME-2, NAME-3, ... for which the query `taken` finds nothing. */
char *first_free_name(catalogue *self, const char *taken, const char *name);

#define FRONT_BY_NAME "SELECT id FROM fronts WHERE name = ?"
#define DESIGN_BY_NAME "SELECT id FROM designs WHERE name = ?"

#endif
