/* Pareto fronts as rows and as JSON. */
#ifndef FLOE_UI_FRONT_TABLE_H
#define FLOE_UI_FRONT_TABLE_H

#include "ui/output/table.h"
#include "ui/studies/front_plot.h"

/* A row for each point, under a heading for each front. `named` adds a column of their names. */
table *front_table(const named_front *fronts, int count, bool named);

/* The settings, and the rows under "points". A new reference. */
json_t *front_json(named_front named);

#endif
