/* The workbench, as the rest of the program sees it. */
#ifndef FLOE_UI_TUI_TUI_H
#define FLOE_UI_TUI_TUI_H

#include "ui/session/session.h"

/*
 * Takes over the terminal until the user leaves. It runs the config file first, and where the
 * session has no design open, opens one. It fails only before the first screen.
 */
bool workbench_run(session *state, floe_error *error);

/*
 * Puts what the config file's `set` lines ask for in the defaults of a session with no design open,
 * so that a design named on the command line gets them. Faults are left for workbench_run().
 */
void workbench_defaults(session *state);

/* One line of the key reference. */
typedef struct {
    const char *group; /* "Everywhere", or a view's name */
    char keys[48];     /* in ASCII: "h, Left" */
    const char *help;  /* a phrase */
} key_reference;

/* Line `index` of it, from 0, group by group; false past the last. It needs no terminal. */
bool workbench_key_reference(int index, key_reference *line);

#endif
