/* Serves the requests that views, windows and the prompt have posted. */
#ifndef FLOE_UI_TUI_REQUESTS_H
#define FLOE_UI_TUI_REQUESTS_H

#include "ui/tui/workbench.h"

/* In the order in which they were posted, until none is left. True if there were any. */
bool requests_serve(workbench *bench);

/* Takes over `opened` and shows it in the editor, having asked first if that loses unsaved work. */
void open_in_editor(workbench *self, record *opened);

#endif
