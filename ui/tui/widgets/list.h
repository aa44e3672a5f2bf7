/* A table that scrolls, with a cursor row and a sort column. It asks only for the cells in sight.
 */
#ifndef FLOE_UI_TUI_LIST_H
#define FLOE_UI_TUI_LIST_H

#include "ui/tui/view.h"

enum {
    LIST_MOST_COLUMNS = 40
};

typedef struct {
    const char *title;
    int width;    /* the least; the title and a sort mark always fit */
    int most;     /* it takes spare room up to this width; 0 for none */
    bool numeric; /* aligned at the right */
    bool sortable;
} list_column;

typedef struct {
    char text[256];
    style look; /* TONE_PLAIN at first */
} list_cell;

/*
 * Zeroed, it is empty. The owner fills the columns, keeps `count` right, and orders its rows by
 * `sort_column` and `descending`. The first column stays in sight while the others scroll.
 */
typedef struct {
    list_column columns[LIST_MOST_COLUMNS];
    int column_count;
    int count, cursor;
    int sort_column; /* no column is marked where this one is not sortable */
    bool descending;
    /* As last laid out. */
    area place;
    int first, rows;
    int hidden_columns;
    int starts[LIST_MOST_COLUMNS], widths[LIST_MOST_COLUMNS]; /* a width is 0 out of sight */
} list;

typedef enum {
    LIST_UNTOUCHED,
    LIST_MOVED,
    LIST_CHOSEN,   /* a click on the row that had the cursor */
    LIST_RESORTED, /* the owner must order its rows again */
} list_change;

void list_add_column(list *self, list_column column);

/* Keeps the cursor among the rows and in sight. Then `first` and `rows` say what will be drawn. */
void list_lay_out(list *self, area place);

/* Lays it out, and draws the titles and the rows. */
void list_draw(list *self, area place, bool focused, const view *owner,
               void (*fill)(const view *owner, int row, int column, list_cell *cell));

void list_cell_set(list_cell *cell, style look, const char *format, ...) FLOE_PRINTF(3, 4);

/* Left and right choose the sort column, and bring it into sight. */
list_change list_navigate(list *self, motion where);

/* A click on a title sorts by it, and a second one turns the order round. */
list_change list_point(list *self, const mouse_event *mouse);

#endif
