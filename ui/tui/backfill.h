/* Stores the figures that were still pending when the design was saved. */
#ifndef FLOE_UI_TUI_BACKFILL_H
#define FLOE_UI_TUI_BACKFILL_H

#include "ui/tui/shared_state.h"

/* Once they are all known, it writes them from the background. */
void backfill_poll(workbench *bench);

#endif
