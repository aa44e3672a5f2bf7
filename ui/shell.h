/* The host of commands in a shell: standard streams, a progress bar, and Ctrl-C. */
#ifndef FLOE_UI_SHELL_H
#define FLOE_UI_SHELL_H

#include <stdbool.h>

#include "ui/commands/common/call.h"

/* From now on the first such signal is only noted. A second Ctrl-C still ends the process. */
void interruption_catch(void);

bool interruption_came(void);

typedef struct {
    host host;
    bool drawn;             /* the bar is on standard error now */
    double started, shown;  /* when this stretch of work began, and when the bar was last drawn */
    double first, fraction; /* the part done at the start of the stretch, and lately */
    char what[160];
} shell;

/* Ctrl-C or SIGTERM then cancels the command. */
void shell_start(shell *self);

#endif
