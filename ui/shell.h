/* The host of commands in a shell: standard streams, a progress bar, and Ctrl-C. */
#ifndef FLOE_UI_SHELL_H
#define FLOE_UI_SHELL_H

#include "ui/commands/common/call.h"

typedef struct {
    host host;
    bool draws;             /* standard error is a terminal */
    bool drawn;             /* the bar is on it now */
    double started, shown;  /* when this stretch of work began, and when the bar was last drawn */
    double first, fraction; /* the part done at the start of the stretch, and lately */
    char what[160];
} shell;

/* Ctrl-C or SIGTERM then cancels the command; see interruption.h. */
void shell_start(shell *self);

#endif
