/* The layout of the frozen-channel chart (Elkelesh, Fig. 8), on the screen and in files. */
#ifndef FLOE_UI_CHART_H
#define FLOE_UI_CHART_H

#include "store/record.h"

/* Each order runs from the worst channel to the best. */
typedef enum {
    CHART_BY_BHATTACHARYYA,
    CHART_BY_INDEX,
    CHART_BY_RELIABILITY, /* the GA mean */
    CHART_BY_WEIGHT,      /* row weight, then the GA mean */
    CHART_ORDER_COUNT
} chart_order;

/* Their names, ending in NULL. */
extern const char *const chart_order_names[];

/* Writes the N channels in that order, at this rate and Eb/N0. They fill column by column. */
void chart_arrange(chart_order order, int length, double rate, double ebn0, int *channels);

/* Likewise for a design's own rate and pattern. */
void chart_arrange_design(chart_order order, const floe_design *design, double ebn0, int *channels);

/* The rows of a chart on paper: 16 at N = 2048. */
int chart_rows(int length);

/* Charts of one length, one above the other, each in the order of `channels`. */
typedef struct {
    record *const *records;
    int count;
    const int *channels;
    const char *order; /* the caption of the order */
} chart_stack;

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

/* How many of the kinds the stack can show. */
chart_tile chart_tile_kinds(const chart_stack *stack);

chart_tile chart_tile_at(const chart_stack *stack, int chart, int place);

/* The same, and in `run` how many like it follow down its column, itself included. */
chart_tile chart_tile_run(const chart_stack *stack, int chart, int place, int *run);

/* The caller frees it. */
char *chart_caption(const record *design);

#endif
