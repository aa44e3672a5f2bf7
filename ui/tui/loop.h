/* The workbench a step at a time: workbench_run() drives this, and so do the screen tests. */
#ifndef FLOE_UI_TUI_LOOP_H
#define FLOE_UI_TUI_LOOP_H

#include "ui/tui/workbench.h"

/* Draws the first screen. `type` is as for terminal_open(). */
workbench *workbench_open(session *state, const char *type, FILE *in, FILE *out, floe_error *error);

/* Stops the jobs and waits for them. An unsaved edit stays as a draft, unless the user has quit. */
void workbench_close(workbench *self);

typedef struct {
    bool had_input;
    bool busy;  /* work goes on in the background */
    int ending; /* the signal that asks it to end, or 0 */
} step_outcome;

/* Takes the next key or click, waiting up to `most_ms` for one, then catches up and draws. */
step_outcome workbench_step(workbench *self, int most_ms);

#endif
