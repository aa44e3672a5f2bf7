/* A window that starts a design from its size, method and precoder, with no recipe to type. */
#ifndef FLOE_UI_TUI_PICKER_H
#define FLOE_UI_TUI_PICKER_H

#include "ui/tui/view.h"

/* It starts from the design being edited. */
void picker_open(workbench *bench);

#endif
