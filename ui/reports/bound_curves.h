/* The bounds of designs against Eb/N0, with the normal approximation. */
#ifndef FLOE_UI_BOUND_CURVES_H
#define FLOE_UI_BOUND_CURVES_H

#include "base/parse.h"
#include "bounds/curves.h"
#include "store/record.h"
#include "ui/plot/plot.h"

typedef struct {
    floe_figure_id id[FLOE_FIGURE_COUNT]; /* error rates, with no repeats */
    int count;
} figure_list;

/* SC upper, SCL lower and the TSB; or only SCL lower where that would crowd a plot of `designs`. */
figure_list bound_curves_usual_figures(int designs);

/* From well before the waterfall to past the operating Eb/N0. The caller frees the values. */
floe_range bound_curves_usual_range(const record *design);

typedef struct {
    const record *design; /* borrowed */
    floe_curve_point *points;
    int count;
} bound_curve;

/* The caller frees `points`, even after a failure. */
bool bound_curve_compute(const record *design, floe_range ebn0, const figure_list *figures,
                         floe_progress *progress, bound_curve *curve, floe_error *error);

/* Curve i has colour i. A figure is left out where it is out of its range. */
plot *bound_curves_plot(const bound_curve *curves, int count, const figure_list *figures);

/* Both steps, over the usual range of the first design. NULL if cancelled. */
plot *bound_curves_study(record *const *records, int count, const figure_list *figures,
                         floe_progress *progress, floe_error *error);

#endif
