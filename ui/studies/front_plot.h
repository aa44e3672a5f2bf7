/* Pareto fronts as a plot, for the commands and the Fronts view alike. */
#ifndef FLOE_UI_FRONT_PLOT_H
#define FLOE_UI_FRONT_PLOT_H

#include "code/design.h"
#include "search/front.h"
#include "store/results.h"
#include "ui/plot/plot.h"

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

#endif
