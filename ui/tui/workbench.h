/*
 * The state that the loop and the views share, all on the screen's thread. The loop calls the
 * views, and no view calls the loop: it posts a request, which the loop serves afterwards.
 */
#ifndef FLOE_UI_TUI_WORKBENCH_H
#define FLOE_UI_TUI_WORKBENCH_H

#include "ui/session/session.h"
#include "ui/tui/background/task.h"
#include "ui/tui/preferences.h"
#include "ui/tui/view.h"

enum {

    MOST_WINDOWS = 8,
    MOST_JOBS = 64,
};

typedef enum {
    REQUEST_RUN,         /* run `text` as a command */
    REQUEST_RUN_QUIETLY, /* likewise, but show it only in the Jobs view unless it fails */
    REQUEST_EXPLAIN, /* say `text` of the jobs just asked for, unless they have ended or failed */
    REQUEST_PROMPT,  /* open the : prompt with `text` typed already */
    REQUEST_FILTER,  /* open the / prompt on `text`, for the view in front */
    REQUEST_EDIT,    /* open `design` in the editor */
    REQUEST_HELP,
} request_kind;

typedef struct bench_request {
    request_kind kind;
    char *text; /* the request owns both */
    record *design;
    struct bench_request *next;
} bench_request;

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
    struct live_fer *live_fer;
    struct recovery *recovery;

    view *views[VIEW_COUNT];
    view_id front;
    view *windows[MOST_WINDOWS]; /* over the view in front; the last has the keys */
    int window_count;

    struct job *jobs[MOST_JOBS]; /* the oldest first */
    int job_count, jobs_started;

    bench_request *requests; /* not yet served, the oldest first */

    char *message; /* or NULL */
    style message_look;
    uint64_t presses; /* of keys and buttons: tells whether the user has moved on */
    area tabs[VIEW_COUNT];
};

/* In the status line, until the next key. */
void bench_say(workbench *self, style look, const char *format, ...) FLOE_PRINTF(3, 4);
void bench_fail(workbench *self, const floe_error *error);

/* The top window, or else the view in front. */
view *bench_focus(const workbench *self);

/* Opens a window, and returns its state for the caller to fill. */
view *bench_open_window(workbench *self, const view_class *class);

void bench_post(workbench *self, bench_request wanted);

/* Short ways to post REQUEST_RUN, REQUEST_PROMPT and REQUEST_EDIT. Quote users' text with
 * words_quote(). */
void bench_run(workbench *self, const char *format, ...) FLOE_PRINTF(2, 3);
void bench_prompt(workbench *self, const char *format, ...) FLOE_PRINTF(2, 3);
void bench_edit(workbench *self, record *design);

/* Adds a copy to the comparison, and says so. */
void bench_compare(workbench *self, const record *design);

/* The catalogue if there is one, else NULL: looking at a view creates none. */
catalogue *bench_catalogue(workbench *self, floe_error *error);

/* Tells a view when to read the catalogue again. Clearing `current` asks for that in any case. */
typedef struct {
    int64_t generation;
    bool current;
} catalogue_watch;

/* True the first time, and whenever the catalogue has been written to since the call before. */
bool catalogue_watch_poll(catalogue_watch *self, catalogue *store);

/* Actions that several views have in their tables of keys. */
void step_list_size(view *self, int step);
void next_chart_order(view *self, int unused);

#endif
