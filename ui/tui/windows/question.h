/* A question with the answer yes or no. */
#ifndef FLOE_UI_TUI_QUESTION_H
#define FLOE_UI_TUI_QUESTION_H

#include "ui/tui/view.h"

typedef enum {
    ANSWER_NONE, /* Esc, or the workbench is closing */
    ANSWER_NO,
    ANSWER_YES,
} answer;

/* The asker embeds this as its first member. `give` is called just once, and may free it. */
typedef struct reply {
    void (*give)(struct reply *self, workbench *bench, answer given);
} reply;

void question_ask(workbench *bench, reply *listener, const char *format, ...) FLOE_PRINTF(3, 4);

/* Runs `line`, as if typed at the prompt, if the answer is yes. */
void question_confirm(workbench *bench, const char *line, const char *format, ...)
    FLOE_PRINTF(3, 4);

#endif
