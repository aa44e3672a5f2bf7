/* A revision's figures: a row for each, by key, so that a new figure needs no new format. */
#ifndef FLOE_STORE_SQL_FIGURE_ROWS_H
#define FLOE_STORE_SQL_FIGURE_ROWS_H

#include "store/designs.h"

/* A figure that is there gives way only to one that says as much or more. */
void figure_rows_put(catalogue *self, revision_id revision, const floe_figures *figures);

/* Keys and statuses that this version does not know are passed over. */
void figure_rows_get(catalogue *self, revision_id revision, floe_figures *figures);

/*
 * A double that rises with `number` over the whole range of a long double, for SQL to sort and
 * compare by. It tells apart numbers that differ in their first 11 digits.
 */
double figure_rank(long double number);

#endif
