/* Fills in the figures of the compared designs from the background, the quick ones first. */
#ifndef FLOE_UI_TUI_SURVEY_H
#define FLOE_UI_TUI_SURVEY_H

#include "ui/session/comparison.h"
#include "ui/tui/task.h"

typedef struct survey survey;

/*
 * Starts afresh in `*running` whenever the comparison has changed, and copies in what is known.
 * True if there is something new.
 */
bool survey_poll(survey **running, task_pool *pool, comparison *compared);

void survey_drop(survey *running);

#endif
