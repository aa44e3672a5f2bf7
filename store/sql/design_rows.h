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

/* ---- A revision's figures: a row for each, by key, so that a new figure needs no new format ----
 */

/* A figure that is there gives way only to one that says as much or more. */
void figure_rows_put(catalogue *self, revision_id revision, const floe_figures *figures);

/*
 * A double that rises with `number` over the whole range of a long double, for SQL to sort and
 * compare by. It tells apart numbers that differ in their first 11 digits.
 */
double figure_rank(long double number);

/* ---- The stored error rate of a saved design at its own settings ---- */

/* Sets the `rate` of each entry. */
void design_rates_fill(catalogue *self, design_entries *list);

typedef struct {
    revision_id revision;
    double fer; /* as result_point_rank gives it */
} rated_revision;

/* The caller frees `revisions`. */
typedef struct {
    rated_revision *revisions;
    int count;
} rated_revisions;

/* Chooses the revisions that are worth looking up. Embed it as a first member. */
typedef struct revision_choice {
    bool (*wants)(const struct revision_choice *self, revision_id revision);
} revision_choice;

/* Those that are wanted and have a rate, the least first. Only those take any time. */
rated_revisions design_rates_ranked(catalogue *self, const revision_choice *choice);

#endif
