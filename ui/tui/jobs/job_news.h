/* What the user is told of a job, and where. */
#ifndef FLOE_UI_TUI_JOB_NEWS_H
#define FLOE_UI_TUI_JOB_NEWS_H

#include "ui/tui/jobs/job.h"

/* That it is running, and which view shows it. */
void job_news_of_start(const job *work);

/* Its result: in the status line, or if that is too small and the user is waiting, in a window. */
void job_news_of_end(job *work, bool user_is_waiting);

/* Its output and plot in the pager, or its question if a file had several readings. */
void job_news_in_full(job *work);

#endif
