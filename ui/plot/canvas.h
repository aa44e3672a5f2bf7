/* A plot drawn in character cells, for the shell to print and the workbench to paint. */
#ifndef FLOE_UI_CANVAS_H
#define FLOE_UI_CANVAS_H

#include <stdio.h>
#include <wchar.h>

#include "ui/plot/plot.h"

typedef enum {
    INK_TEXT,      /* labels and the legend */
    INK_AXIS,      /* axes, tick labels, rules and neutral series */
    INK_SERIES,    /* in the cell's colour */
    INK_HIGHLIGHT, /* the highlighted point */
} canvas_ink;

typedef struct {
    wchar_t glyph; /* always one column wide */
    canvas_ink ink;
    int colour; /* 0 .. PLOT_COLOURS - 1 */
} canvas_cell;

typedef struct {
    int width, height;
    canvas_cell *cells; /* row by row from the top */
    /* The cells inside the axes, and the plot's range there (log10 of it on a logarithmic axis). */
    int left, top, columns, rows;
    double x_least, x_most, y_least, y_most;
} canvas;

/*
 * Draws the axes, the series and, where there is room, the legend and the axis labels; never the
 * title. Lines are in braille, or in ASCII without `unicode`. Any size will do.
 */
canvas *canvas_draw(const plot *source, int width, int height, bool unicode);
void canvas_destroy(canvas *self);

/* The cell in which a point of the plot falls; false if it is outside the axes. */
bool canvas_locate(const canvas *self, const plot *source, double x, double y, int *column,
                   int *row);

/* Prints it, in ANSI colours if `coloured`. */
void canvas_print(const canvas *self, bool coloured, FILE *out);

#endif
