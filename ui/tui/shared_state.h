/* What the views share, and what they can ask of the workbench. All on the screen's thread. */
#ifndef FLOE_UI_TUI_SHARED_STATE_H
#define FLOE_UI_TUI_SHARED_STATE_H

#include "ui/session/session.h"
#include "ui/tui/preferences.h"
#include "ui/tui/task.h"
#include "ui/tui/view.h"

enum {
    MOST_VIEWS = 9,
    MOST_WINDOWS = 8,
    MOST_JOBS = 64,
};

struct workbench {
    /*
     * Its document is never NULL, but is replaced when a design is opened: keep its `serial` and
     * `version`, not the pointer. The figures in `document->now` are current or pending.
     */
    session *session;
    preferences preferences;
    task_pool tasks;
    terminal *terminal;
    struct live_figures *live_figures;
    struct live_rate *live_rate;
    struct recovery *recovery;

    view *views[MOST_VIEWS];
    int view_count, front;
    view *windows[MOST_WINDOWS]; /* over the view in front; the last has the keys */
    int window_count;

    struct job *jobs[MOST_JOBS]; /* the oldest first */
    int job_count, jobs_started;

    char *message; /* or NULL */
    style message_look;
    uint64_t presses; /* of keys and buttons: tells whether the user has moved on */
    area tabs[MOST_VIEWS];
};

/* In the status line, until the next key. */
void bench_say(workbench *self, style look, const char *format, ...) FLOE_PRINTF(3, 4);
void bench_fail(workbench *self, const floe_error *error);

/* The view of this name, in any case, or NULL. */
view *bench_view(const workbench *self, const char *name);

/* The number key of that view. */
int bench_view_key(const workbench *self, const char *name);

/* Brings that view to the front. */
void bench_show(workbench *self, const char *name);

/* The top window, or else the view in front. */
view *bench_focus(const workbench *self);

/* Opens a window, and returns its state for the caller to fill. */
view *bench_open_window(workbench *self, const view_class *class);

/*
 * Takes over `opened` and shows it in the editor, having asked first if that loses unsaved work.
 * A saved design brings its own settings, and says so; any other keeps those in force.
 */
void bench_edit(workbench *self, record *opened);

/* Adds a copy to the comparison, and says so. */
void bench_compare(workbench *self, const record *design);

/* The catalogue if there is one, else NULL: looking at a view creates none. */
catalogue *bench_catalogue(workbench *self, floe_error *error);

#endif
