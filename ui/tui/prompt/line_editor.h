/* GNU readline, fed a key at a time and drawing nothing. There is one, as readline has globals. */
#ifndef FLOE_UI_TUI_LINE_EDITOR_H
#define FLOE_UI_TUI_LINE_EDITOR_H

#include "ui/tui/screen/input.h"

typedef enum {
    LINE_OPEN,
    LINE_ACCEPTED,
    LINE_ABANDONED,
} line_state;

typedef struct {
    const char *label; /* readline's own during a search */
    const char *text;
    int point; /* the cursor, in bytes */
} line_view;

void line_editor_begin(const char *label, const char *text);
line_state line_editor_feed(key_code key);

/* It lasts until the next call of any of these. */
line_view line_editor_view(void);

/* Puts `text` in place of what lies between byte `from` and the cursor. */
void line_editor_replace(int from, const char *text);

/* Returns the line, for the caller to free. */
char *line_editor_end(void);

/* Adds a line to the history, which is kept in floe/history under $XDG_STATE_HOME. */
void line_editor_remember(const char *line);

#endif
