/* Plots on the screen. */
#ifndef FLOE_UI_TUI_GRAPH_H
#define FLOE_UI_TUI_GRAPH_H

#include "ui/plot/canvas.h"
#include "ui/tui/screen/draw.h"

/* The style in which a series of this colour is drawn, for legends and tables beside it. */
style graph_series_style(int colour);

void graph_draw(area in, const plot *source);

/* The same, but the caller gets the canvas, to place clicks by, and destroys it. */
canvas *graph_draw_kept(area in, const plot *source);

/*
 * Adds a profile with a value for each of `length` channels. Past `most_points` it keeps the peak
 * of each stretch, so that a long code is as quick to draw as a short one.
 */
void graph_add_profile(plot_series *series, const double *values, int length, int most_points);

#endif
