/* The line at the bottom of the screen in which commands and filters are typed. */
#ifndef FLOE_UI_TUI_PROMPT_H
#define FLOE_UI_TUI_PROMPT_H

#include "ui/tui/view.h"

/* Opens the : prompt with this much typed already. The line is posted as REQUEST_RUN. */
void prompt_open_command(workbench *bench, const char *text);

/* Opens the / prompt on `text`, for a view that has a `filter`. Up and Down go on moving in it. */
void prompt_open_filter(view *owner, const char *text);

bool prompt_is_open(void);

/* False for a key that is not the prompt's, such as Ctrl-Z. */
bool prompt_press(key_code key);

void prompt_cancel(void);

/* In the last two rows of `screen`, with completions above. Returns the cursor's column. */
int prompt_draw(area screen);

#endif
