/* Runs command lines as jobs, takes their results, and tells the user of them. */
#ifndef FLOE_UI_TUI_RUNNER_H
#define FLOE_UI_TUI_RUNNER_H

#include "ui/tui/workbench.h"

/*
 * Runs the line, in the background unless its command is instant, and shows its result or its
 * error. It asks first where unsaved work would be lost. A `quiet` job is one that the user did not
 * ask for: it shows only in the Jobs view, unless it fails.
 */
void runner_run_line(workbench *bench, const char *line, bool quiet);

/* Takes the results of the jobs that have ended. True if any had. */
bool runner_poll(workbench *bench);

#endif
