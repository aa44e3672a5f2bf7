/* Help on the keys, made from the bindings. */
#ifndef FLOE_UI_TUI_HELP_H
#define FLOE_UI_TUI_HELP_H

#include "ui/tui/view.h"

/* The keys of the view in front, those of every view, the workbench's commands and the figures. */
void help_open(workbench *bench);

#endif
