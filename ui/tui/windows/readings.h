/* The window that shows each sound reading of a file as a chart, and asks which is meant. */
#ifndef FLOE_UI_TUI_READINGS_H
#define FLOE_UI_TUI_READINGS_H

#include "store/formats/read.h"
#include "ui/tui/view.h"

/* Just the candidates. Release the copy with read_result_release(). */
read_result readings_copy(const read_result *original);

/* It issues `line` again with the options of the reading that is chosen. */
void readings_open(workbench *bench, const char *line, const read_result *readings);

#endif
