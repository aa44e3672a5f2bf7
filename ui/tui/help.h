/* The help window, made from the views' tables. */
#ifndef FLOE_UI_TUI_HELP_H
#define FLOE_UI_TUI_HELP_H

#include "ui/tui/view.h"

/* For the view in front: its purpose, keys and terms. Then the common keys, commands and figures.
 */
void help_open(workbench *bench);

#endif
