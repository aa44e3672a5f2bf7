/* The whole screen: the tabs, the view in front, its windows, the status line and the hints. */
#ifndef FLOE_UI_TUI_FRAME_H
#define FLOE_UI_TUI_FRAME_H

#include "ui/tui/workbench.h"

void frame_draw(workbench *bench);

#endif
