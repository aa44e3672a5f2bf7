/* The workbench's jobs from start to end. */
#ifndef FLOE_UI_TUI_JOB_LIST_H
#define FLOE_UI_TUI_JOB_LIST_H

#include "ui/tui/jobs/job.h"

/* Takes over the job, and runs it: at once if its command is instant, else in the background. */
void job_list_run(workbench *bench, job *work);

/* Takes the results of the jobs that have ended. True if any had. */
bool job_list_poll(workbench *bench);

/* How many are running; the quiet ones count only if `with_quiet`. */
int job_list_running(const workbench *bench, bool with_quiet);

/* The running job that started last, or NULL. */
job *job_list_latest(const workbench *bench);

void job_list_stop_latest(workbench *bench);

/* Forgets job `index`, and stops it if it runs. */
void job_list_remove(workbench *bench, int index);

#endif
