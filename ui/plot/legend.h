/* Where a legend's entries go in a plot of character cells, so that they stay whole if they can. */
#ifndef FLOE_UI_LEGEND_H
#define FLOE_UI_LEGEND_H

#include <stdbool.h>

enum {
    LEGEND_SAMPLE_WIDTH = 3 /* of the sample before a label, with its space */
};

typedef struct {
    int width;       /* of its label: as wanted, and then as granted. 0 leaves it out. */
    int column, row; /* of its sample */
} legend_entry;

/* The room that it takes from the plot: rows at the bottom, or columns at the right. */
typedef struct {
    int rows, columns;
    bool incomplete; /* some entries lie outside the plot's cells */
} legend_room;

legend_room legend_fit(legend_entry *entries, int count, int width, int height);

#endif
