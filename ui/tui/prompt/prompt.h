/* The line at the bottom of the screen in which commands and filters are typed. */
#ifndef FLOE_UI_TUI_PROMPT_H
#define FLOE_UI_TUI_PROMPT_H

#include "ui/tui/view.h"

/* Opens the : prompt with this much typed already. */
void prompt_command(workbench *bench, const char *format, ...) FLOE_PRINTF(2, 3);

/*
 * Opens the / prompt on `text`, with `help` above it. `heard` gets the text after each key, and the
 * first text back on Esc. Up and Down go on moving in the view.
 */
void prompt_filter(view *owner, const char *text, const char *help,
                   void (*heard)(view *owner, const char *text));

bool prompt_is_open(void);

/* False for a key that is not the prompt's, such as Ctrl-Z. */
bool prompt_press(key_code key);

void prompt_cancel(void);

/* In the last two rows of `screen`, with completions above. Returns the cursor's column. */
int prompt_draw(area screen);

#endif
