/* The window that shows each valid reading of a file as a chart, and asks which is meant. */
#ifndef FLOE_UI_TUI_IMPORT_CHOICE_H
#define FLOE_UI_TUI_IMPORT_CHOICE_H

#include "store/formats/import.h"
#include "ui/tui/view.h"

typedef struct {
    floe_design *design;
    char *description, *option_text;
} import_candidate;

/* Zeroed, it is empty. */
typedef struct {
    import_candidate *items;
    int count;
} import_candidates;

/* Copies the candidates, in place of what the list held. */
void import_candidates_copy(import_candidates *self, const read_result *result);
void import_candidates_free(import_candidates *self);

/* It runs `line` again with the options of the reading that is chosen. */
void import_choice_open(workbench *bench, const char *line, const import_candidates *candidates);

#endif
