/* Pareto fronts as designs, plots, rows and JSON, for the commands and the Fronts view alike. */
#ifndef FLOE_UI_PARETO_FRONT_H
#define FLOE_UI_PARETO_FRONT_H

#include "code/design.h"
#include "search/front.h"
#include "store/record.h"
#include "store/results.h"
#include "ui/output/table.h"
#include "ui/plot/plot.h"

/* A point as a design, with the front's settings and the precoder pi: its figures describe a
 * precoded code. */
record *front_point_record(const char *name, const floe_front *front,
                           const floe_front_point *point);

/* All is borrowed. */
typedef struct {
    const char *name; /* "" for a front that was not saved */
    const floe_front *front;
    const result_point *rates; /* one for each point, where the FER is plotted */
} named_front;

/* A design that is shown beside the fronts. The label is borrowed. */
typedef struct {
    const char *label;
    double d_apx, tsb;
    result_point rate; /* where the FER is plotted */
} front_mark;

/*
 * Writes the mark's two figures. Pass a front's settings, so that the mark can be read against it.
 * The TSB is NaN where it is not available. False if cancelled.
 */
bool front_mark_measure(front_mark *mark, const floe_design *design, const floe_settings *settings,
                        floe_progress *progress);

/*
 * TSB over D_apx. Front f has colour f: its points stand at their own D_apx, and its floor is a
 * dashed line over the limits. The marks take the next colours, and are drawn on top.
 */
plot *front_plot(const named_front *fronts, int count, const front_mark *marks, int mark_count);

/* The same with the FER in place of the TSB, and no floor. Estimated points are hollow. */
plot *front_rate_plot(const char *title, const named_front *fronts, int count,
                      const front_mark *marks, int mark_count);

/* A row for each point, under a heading for each front. `named` adds a column of their names. */
table *front_table(const named_front *fronts, int count, bool named);

/* The settings, and the rows under "points". A new reference. */
json_t *front_json(named_front named);

#endif
