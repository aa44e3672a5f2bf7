/* The file formats of plots and charts. ui/plot/files.c chooses among them. */
#ifndef FLOE_UI_PLOT_WRITERS_H
#define FLOE_UI_PLOT_WRITERS_H

#include <stdio.h>

#include "ui/plot/files.h"

/* As RRGGBB. PLOT_NEUTRAL is a grey. */
const char *paper_colour(int colour);

/* How a channel is drawn in a stack of charts: set beside the first chart's. */
typedef enum {
    TILE_INFORMATION,
    TILE_FROZEN,
    TILE_NOW_INFORMATION,
    TILE_NOW_FROZEN,
    TILE_KINDS
} chart_tile;

typedef struct {
    const char *colour; /* RRGGBB; the four also differ in lightness, for print in grey */
    const char *label;
} tile_look;

extern const tile_look tile_looks[TILE_KINDS];

/* The tile at `place`, and in `run` how many like it follow down its column, itself included. */
chart_tile chart_tile_run(const chart_stack *stack, int chart, int place, int *run);

/* The caller frees it. */
char *chart_caption(const record *design);

void svg_write_plot(const plot *source, FILE *out);
void svg_write_charts(const chart_stack *stack, FILE *out);
void tex_write_plot(const plot *source, FILE *out);
void tex_write_charts(const chart_stack *stack, FILE *out);

#endif
