/* What the parts of the Compare view share. */
#ifndef FLOE_UI_TUI_COMPARE_H
#define FLOE_UI_TUI_COMPARE_H

#include "ui/tui/background/fer_ranking.h"
#include "ui/tui/widgets/list.h"

/* It follows a recipe whose own dynamic frozen bits were replaced by the table's precoder. */
#define SET_ONLY_MARK " (set only)"

typedef enum {
    PANE_CHARTS,
    PANE_PROFILES,
    PANE_BOUNDS,
    PANE_REQUIRED,
    PANE_COUNT
} compare_pane;

typedef enum {
    HOLDS_LABEL,
    HOLDS_FIGURE,
    HOLDS_FER,
    HOLDS_CODE,
} column_kind;

typedef struct figures_task figures_task;
typedef struct plot_task plot_task;

/* A plot that is worked out in the background, and drawn as far as it has come. */
typedef struct {
    plot_task *work;
    plot *shown;
    floe_error error;
} pane_plot;

typedef struct {
    int index; /* in the comparison */
    bool marked;
    int colour; /* in the plots, or PLOT_NEUTRAL where it is left out of them */
} compare_row;

typedef struct {
    view view;
    list list;
    struct {
        column_kind kind;
        floe_figure_id figure;
    } holds[LIST_MOST_COLUMNS];
    compare_row *rows;   /* as sorted */
    uint64_t version;    /* of the comparison that they stand for */
    fer_ranking ranking; /* its entries are in the order of the comparison */
    figures_task *figures_task;
    bool brief_labels; /* they leave out what the title says, for want of room */
    compare_pane pane;
    area pane_tabs[PANE_COUNT];
    pane_plot pane_plot;
    compare_pane plotted; /* PANE_CHARTS when the plot must be set up afresh */
    int *channels;        /* the order of the charts, kept while these two hold */
    const record *arranged_for;
    chart_order arranged_by;
} comparer;

static inline comparison *compared(const comparer *self)
{
    return &self->view.bench->session->comparison;
}

static inline record *design_in_row(const comparer *self, int row)
{
    return compared(self)->records[self->rows[row].index];
}

/* compare_table.c */
void compare_table_start(comparer *self);
/* Follows the comparison, the figures and the error rates. True if there is something new. */
bool compare_table_poll(comparer *self);
void compare_table_sort(comparer *self);
/* After a change of the marks: the marked designs are shown below the table, or else all. */
void compare_table_colour(comparer *self);
void compare_table_draw(comparer *self, area box);
/* "%1 %3" for the marked designs, or `otherwise`. The caller frees it. */
char *compare_table_marked(const comparer *self, const char *otherwise);

/* compare_panes.c */
void compare_charts_draw(comparer *self, area box);

void compare_plots_start(comparer *self, compare_pane pane);
void pane_plot_clear(pane_plot *self);
/* True if there is something new to draw. */
bool pane_plot_poll(pane_plot *self);
/* In a box with the plot's title, or else `title`. */
void pane_plot_draw(const pane_plot *self, area box, const char *title);
/* The command that gives the same as that pane, for the caller to free. */
char *compare_plots_command(const comparer *self, compare_pane pane);

#endif
