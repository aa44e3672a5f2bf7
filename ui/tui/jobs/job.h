/* A command run for the workbench, with all that it prints, reports and plots; the list of them. */
#ifndef FLOE_UI_TUI_JOB_H
#define FLOE_UI_TUI_JOB_H

#include "ui/commands/common/resolve.h"
#include "ui/tui/windows/import_choice.h"
#include "ui/tui/workbench.h"

typedef enum {
    JOB_RUNNING, /* until the screen has taken its results */
    JOB_DONE,
    JOB_FAILED,
    JOB_STOPPED,
} job_state;

typedef struct job job;

typedef struct {
    host host;
    job *job;
} job_host;

struct job {
    task task;
    job_host link;
    workbench *bench; /* not for a command that runs on its own thread */
    const command *command;
    word_list words;
    char *line;

    /* The screen's own. */
    int number;
    job_state state;
    double started, ended;
    uint64_t presses; /* the workbench's when it started */
    bool quiet;       /* the user did not ask for it, so it never speaks unless it fails */

    /* The command's own until it ends. */
    session *session;
    bool succeeded;
    floe_error error;
    preferences preferences;
    bool set_preferences;
    import_candidates candidates;
    record_list compared; /* for the comparison */
    bool replaces_compared;

    /* Under `lock`. */
    pthread_mutex_t lock;
    char stage[96];
    char *output; /* both streams, as they came */
    size_t output_size;
    plot *plot;
};

/* Takes over `words`, of which the first names `chosen`. NULL if the system refuses. */
job *job_create(workbench *bench, const command *chosen, word_list *words, floe_error *error);

/* Runs it now, on the screen's session. Then destroy it with job_destroy(). */
void job_run_here(job *self);
void job_destroy(job *self);

/* Starts it on a fork of the session. Then drop its task. */
void job_start(job *self);

/* The job for which the workbench's own command runs. */
job *job_of(const call *running);

/* What it has printed so far, and then why it failed. The caller frees it. */
char *job_text(job *self);

/* A copy of its latest plot, or NULL. */
plot *job_plot(job *self);

typedef struct {
    double fraction;              /* negative if unknown */
    double seconds, seconds_left; /* the latter is NaN if unknown */
    char stage[96];
    int step, steps; /* from a stage such as "3/6 2 dB"; each is 0 if unknown */
} job_progress;

job_progress job_progress_now(job *self);

/* Whether it failed because a file could be read in several ways. */
bool job_is_ambiguous(const job *work);

/* Opens a window with its output and plot, or if it is ambiguous, with the choice of readings. */
void job_show_output(job *work);

/* How many are running; the quiet ones count only if `with_quiet`. */
int job_list_running(const workbench *bench, bool with_quiet);

/* The running job that started last, or NULL. */
job *job_list_latest(const workbench *bench);

void job_list_stop_latest(workbench *bench);

/* Forgets job `index`, and stops it if it runs. */
void job_list_remove(workbench *bench, int index);

#endif
