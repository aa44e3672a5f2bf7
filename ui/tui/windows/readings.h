/* The window that shows each sound reading of a file as a chart, and asks which is meant. */
#ifndef FLOE_UI_TUI_READINGS_H
#define FLOE_UI_TUI_READINGS_H

#include "store/formats/import.h"
#include "ui/tui/view.h"

typedef struct {
    floe_design *design;
    char *description, *option_text;
} reading;

/* Zeroed, it is empty. */
typedef struct {
    reading *items;
    int count;
} reading_list;

/* Copies the candidates, in place of what the list held. */
void readings_keep(reading_list *self, const read_result *result);
void readings_free(reading_list *self);

/* It issues `line` again with the options of the reading that is chosen. */
void readings_open(workbench *bench, const char *line, const reading_list *readings);

#endif
