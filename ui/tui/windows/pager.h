/* A window for output that is too long for the status line. */
#ifndef FLOE_UI_TUI_PAGER_H
#define FLOE_UI_TUI_PAGER_H

#include "ui/tui/view.h"

/* It copies the text, and the plot if there is one. */
void pager_open(workbench *bench, const char *title, const char *text, const plot *figure);

/* Likewise, with each line that starts in the first column as a heading. */
void pager_open_with_headings(workbench *bench, const char *title, const char *text);

#endif
