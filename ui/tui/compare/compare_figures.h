/* Fills in the figures of the compared designs from the background, the quick ones first. */
#ifndef FLOE_UI_TUI_COMPARE_FIGURES_H
#define FLOE_UI_TUI_COMPARE_FIGURES_H

#include "ui/session/comparison.h"
#include "ui/tui/task.h"

typedef struct compare_figures compare_figures;

/*
 * Starts afresh in `*running` whenever the comparison has changed, and copies in what is known.
 * True if there is something new.
 */
bool compare_figures_poll(compare_figures **running, task_pool *pool, comparison *compared);

void compare_figures_drop(compare_figures *running);

#endif
