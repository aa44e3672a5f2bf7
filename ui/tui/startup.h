/* What comes before the first screen: the config file, and a design to edit. */
#ifndef FLOE_UI_TUI_STARTUP_H
#define FLOE_UI_TUI_STARTUP_H

#include "ui/tui/workbench.h"

/* A fault in the config file only goes to the status line. It fails if no design can be opened. */
bool startup_prepare(workbench *bench, floe_error *error);

#endif
