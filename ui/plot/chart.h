/* The layout of the frozen-channel chart (Elkelesh, Fig. 8), on the screen and in files. */
#ifndef FLOE_UI_CHART_H
#define FLOE_UI_CHART_H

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

/* The rows of a chart on paper: 16 at N = 2048. */
int chart_rows(int length);

#endif
