/* The D profiles over the index, as a plot. */
#ifndef FLOE_UI_PROFILE_PLOT_H
#define FLOE_UI_PROFILE_PLOT_H

#include "store/record.h"
#include "ui/plot/plot.h"

/* With log2 L marked, and no series yet. */
plot *profile_plot_create(const char *title, int length, int list);

/* Adds N values of D. */
void profile_plot_add(plot *into, const double *profile, int length, plot_style style, int colour,
                      const char *label);

/* One profile, FLOE_D_LOW .. FLOE_D_UP, of each design; design i has colour i. */
plot *profile_plot_overlay(record *const *records, int count, floe_figure_id which);

#endif
