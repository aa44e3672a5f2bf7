/* Keeps the unsaved edit as a draft, and offers back one that a dead workbench left. */
#ifndef FLOE_UI_TUI_RECOVERY_H
#define FLOE_UI_TUI_RECOVERY_H

#include "ui/tui/workbench.h"

typedef struct recovery recovery;

/* Asks the user if there is a draft to take over. */
recovery *recovery_start(workbench *bench);

/* Has the draft follow the document. True if it has put a warning in the status line. */
bool recovery_poll(recovery *self, workbench *bench);

/* The draft stays unless the user has quit. */
void recovery_stop(recovery *self, workbench *bench);

#endif
