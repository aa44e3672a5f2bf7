/* A plot that is worked out in the background, and drawn as far as it has come. */
#ifndef FLOE_UI_TUI_SLOW_PLOT_H
#define FLOE_UI_TUI_SLOW_PLOT_H

#include "ui/session/comparison.h"
#include "ui/tui/background/task.h"

typedef struct plot_task plot_task;

/* The work embeds this as its first member, and sets `make` and `designs`. */
struct plot_task {
    task task;
    /* On its own thread: the finished plot, or NULL with the error set. */
    plot *(*make)(plot_task *self, floe_error *error);
    comparison designs; /* copies, which it owns */
    plot *latest;       /* under the task's lock */
    floe_error error;
};

/* From `make`: shows a plot of the work so far, and takes it over. */
void plot_task_show(plot_task *self, plot *so_far);

/* Zeroed, it is empty. */
typedef struct {
    plot_task *work;
    plot *shown;
    floe_error error;
} slow_plot;

/* Takes over `work`, in place of any earlier. The old plot stays meanwhile only with `keep`. */
void slow_plot_start(slow_plot *self, task_pool *pool, plot_task *work, bool keep);
void slow_plot_clear(slow_plot *self);

/* True if there is something new to draw. */
bool slow_plot_poll(slow_plot *self);

/* In a box with the plot's title, or else `title`. */
void slow_plot_draw(const slow_plot *self, area box, const char *title);

#endif
