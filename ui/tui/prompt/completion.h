/* Tab at the prompt. */
#ifndef FLOE_UI_TUI_COMPLETION_H
#define FLOE_UI_TUI_COMPLETION_H

#include "ui/tui/shared_state.h"

/* Completes the word before the cursor as far as is certain. Several matches stay in `matches`. */
void completion_apply(workbench *bench, word_list *matches);

/* In columns, at the bottom of `above`. */
void completion_draw(const word_list *matches, area above);

#endif
