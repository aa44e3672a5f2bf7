/*
 * The frozen-channel chart on the screen. Channels fill it column by column; a channel's `place` is
 * where it comes in that order. Frozen is solid and information is light, at every zoom.
 */
#ifndef FLOE_UI_TUI_GRID_H
#define FLOE_UI_TUI_GRID_H

#include "ui/tui/view.h"

/* What sets a channel apart. Zeroed, it is drawn by its state alone. */
typedef struct {
    wchar_t glyph;
    style look;
    int urgency;   /* the most urgent one stands for a cell of several channels; 0 only tints it */
    bool is_label; /* the glyph does not show the state, so a frozen one is in reverse video */
} grid_accent;

typedef struct {
    int length;
    const int *channels;   /* N: the channel at each place, from chart_arrange(); NULL by index */
    const bool *set;       /* N, by channel */
    const bool *reference; /* N or NULL: the channels that differ from it are lit */
    const grid_accent *accents; /* N or NULL, by channel: these come before the reference */
} grid_content;

/* Zeroed, it shows the whole chart as large as fits. Charts of one N and size are aligned. */
typedef struct {
    bool zoomed; /* `zoom` is chosen, and the chart scrolls if need be */
    int zoom;    /* 0 is the closest */
    int first_column;
    /* As last laid out. */
    area place;
    int length;
    int cell_width, cell_height, per_cell;
    int rows, columns, shown_columns; /* in cells */
} grid;

/* Fits it into `room`, and scrolls to the place `follow` unless that is negative. */
void grid_lay_out(grid *self, area room, int length, int follow);

/* As laid out. */
void grid_draw(const grid *self, const grid_content *content);

/* Both in one, for a chart that is only looked at. */
void grid_show(area room, const grid_content *content);

/* The accent of a channel that has changed to this state. */
grid_accent grid_change_accent(bool in_set);

/* Over a drawn chart: lights the cell of a place, between `brackets` such as "[]". */
void grid_draw_cursor(const grid *self, const grid_content *content, int place, style look,
                      const char *brackets);

/* Positive steps go closer. */
void grid_zoom(grid *self, int steps);

/* The place to which a motion leads from `place`. */
int grid_navigate(const grid *self, int place, motion where);

/* The first place of the cell at this column and row of the screen, or -1. */
int grid_place_at(const grid *self, int column, int row);

#endif
