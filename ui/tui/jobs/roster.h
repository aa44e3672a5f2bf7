/* The workbench's jobs from start to end. */
#ifndef FLOE_UI_TUI_ROSTER_H
#define FLOE_UI_TUI_ROSTER_H

#include "ui/tui/jobs/job.h"

/* Takes over the job, and runs it: at once if its command is instant, else in the background. */
void roster_run(workbench *bench, job *work);

/* Takes the results of the jobs that have ended. True if any had. */
bool roster_poll(workbench *bench);

/* How many are running; the quiet ones count only if `with_quiet`. */
int roster_running(const workbench *bench, bool with_quiet);

/* The running job that started last, or NULL. */
job *roster_latest(const workbench *bench);

void roster_stop_latest(workbench *bench);

/* Forgets job `index`, and stops it if it runs. */
void roster_remove(workbench *bench, int index);

#endif
