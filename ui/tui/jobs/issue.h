/* Giving the workbench a line of the prompt's language, as the prompt and many keys do. */
#ifndef FLOE_UI_TUI_ISSUE_H
#define FLOE_UI_TUI_ISSUE_H

#include "ui/tui/view.h"

/*
 * Runs it, as a job unless it is instant, and shows its result or its error. It asks first where
 * unsaved work would be lost. Put users' text through words_quote().
 */
void issue_line(workbench *bench, const char *line);
void issue_format(workbench *bench, const char *format, ...) FLOE_PRINTF(2, 3);

/* For a job that the user did not ask for: it shows only in the Jobs view, unless it fails. */
void issue_quietly(workbench *bench, const char *line);

#endif
