/* Fronts over the list size as rows, as JSON and as a plot. */
#ifndef FLOE_UI_LIST_FRONT_H
#define FLOE_UI_LIST_FRONT_H

#include "store/list_fronts.h"
#include "ui/output/table.h"
#include "ui/plot/plot.h"

/* Both are borrowed. */
typedef struct {
    const char *name; /* "" for a front that was not saved */
    const list_front *front;
} named_list_front;

/* How many frozen bits have an explicit expression, and the terms of all of them. */
typedef struct {
    int expressions, terms;
} expression_size;

expression_size expression_size_of(const floe_design *design);

/* What is plotted of a measure: the Eb/N0 that it needs where there is a target, else its FER. */
floe_estimate list_front_height(const list_front *front, const list_measure *measure);

/* A row for each list size, for people. */
table *list_front_table(named_list_front named);

/* What tune adds to the JSON of a design's evaluation. A new reference. */
json_t *tuned_point_json(const list_front *front, const tuned_point *point);

/* Adds the expressions of an explicit precoder to that, as a design file has them. */
void tuned_point_put_expressions(json_t *into, const tuned_point *point);

/*
 * Front f has colour f. All have a target, or none has. The first one's reference code and normal
 * approximation are drawn too.
 */
plot *list_front_plot(const named_list_front *fronts, int count);

#endif
