/* Lines of text that scroll. */
#ifndef FLOE_UI_TUI_PAGE_H
#define FLOE_UI_TUI_PAGE_H

#include "ui/tui/view.h"

/* Zeroed, it is empty. */
typedef struct {
    char *text; /* the lines, each ending in NUL */
    const char **lines;
    int count;
    int width;     /* of the longest, in characters */
    bool headings; /* a line that starts in the first column is one */
    int first, shift;
    area place; /* as last drawn */
} page;

/* Copies the text, and keeps the place to which it is scrolled. */
void page_set(page *self, const char *text);
void page_free(page *self);

void page_draw(page *self, area place);
void page_navigate(page *self, motion where);

#endif
