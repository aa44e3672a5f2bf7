/* A window that starts a design from its size, method and precoder, with no recipe to type. */
#ifndef FLOE_UI_TUI_NEW_DESIGN_H
#define FLOE_UI_TUI_NEW_DESIGN_H

#include "ui/tui/view.h"

/* It starts from the design being edited. */
void new_design_open(workbench *bench);

#endif
