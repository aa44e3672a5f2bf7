/* The range and the ticks of an axis, the same on the screen and in files. */
#ifndef FLOE_UI_SCALE_H
#define FLOE_UI_SCALE_H

#include "ui/plot/plot.h"

/* Positions along a logarithmic axis are log10 of the value. */
typedef struct {
    bool logarithmic;
    double least, most;
    double first_tick, step;
    int tick_count;
} scale;

typedef struct {
    char text[24];
} tick_label;

/* Fits the plot's x or y axis to its data, with at most about `ticks` ticks. */
scale scale_fit(const plot *source, bool vertical, int ticks);

/* An axis in a file. An end that follows the data stands clear of the markers. */
scale scale_fit_paper(const plot *source, bool vertical);

/* The y axis for rows of text: where little room is lost by it, the ticks fall on whole rows. */
scale scale_fit_rows(const plot *source, int rows);

/* 0 at the least end and 1 at the most; outside that for a value off the axis, or not finite. */
double scale_fraction(const scale *self, double value);

/* The value of tick t, and its label: "2.5", or "1e-4" on a logarithmic axis. */
double scale_tick(const scale *self, int t);
tick_label scale_label(const scale *self, int t);

typedef struct {
    double x, y;
} fraction_point;

/* Cuts a line to the unit square. False if none of it is left. */
bool scale_clip(fraction_point *from, fraction_point *to);

#endif
