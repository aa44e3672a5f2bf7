/* A plot that is worked out in the background, and drawn as far as it has come. */
#ifndef FLOE_UI_TUI_SLOW_PLOT_H
#define FLOE_UI_TUI_SLOW_PLOT_H

#include "ui/session/comparison.h"
#include "ui/tui/task.h"

typedef struct sketch sketch;

/* The work embeds this as its first member, and sets `make` and `designs`. */
struct sketch {
    task task;
    /* On its own thread: the finished plot, or NULL with the error set. */
    plot *(*make)(sketch *self, floe_error *error);
    comparison designs; /* copies, which it owns */
    plot *latest;       /* under the task's lock */
    floe_error error;
};

/* From `make`: shows a plot of the work so far, and takes it over. */
void sketch_show(sketch *self, plot *so_far);

/* Zeroed, it is empty. */
typedef struct {
    sketch *work;
    plot *shown;
    floe_error error;
} slow_plot;

/* Takes over `work`, in place of any earlier. The old plot stays meanwhile only with `keep`. */
void slow_plot_start(slow_plot *self, task_pool *pool, sketch *work, bool keep);
void slow_plot_clear(slow_plot *self);

/* True if there is something new to draw. */
bool slow_plot_poll(slow_plot *self);

/* In a box with the plot's title, or else `title`. */
void slow_plot_draw(const slow_plot *self, area box, const char *title);

#endif
