/* The terminal: taking it, waiting on it, and giving it back. A process has one at a time. */
#ifndef FLOE_UI_TUI_TERMINAL_H
#define FLOE_UI_TUI_TERMINAL_H

#include <stdio.h>

#include "ui/tui/screen/draw.h"

typedef struct terminal terminal;

/* `type` is a terminfo name, or NULL for $TERM. Signals are watched only where `out` is a tty. */
terminal *terminal_open(const char *type, FILE *in, FILE *out, floe_error *error);

/* Gives the screen back at once. Other threads may still wake it until it is closed. */
void terminal_release(terminal *self);
void terminal_close(terminal *self);

/* From any thread: ends the present or the next wait. */
void terminal_wake(terminal *self);

typedef struct {
    bool woken;       /* by another thread or a resize, so the screen should be drawn */
    bool interrupted; /* SIGINT */
    int ending;       /* SIGTERM or SIGHUP, or 0. Input that has closed counts as SIGHUP */
} terminal_news;

/* Waits for input, a wake or a signal, and sees to resizes and stops itself. */
terminal_news terminal_wait(terminal *self, int most_ms);

void terminal_resize(int width, int height);
void terminal_suspend(terminal *self);
void terminal_configure(terminal *self, bool ascii, bool mouse);

/* Has the next frame sent whole, over whatever else has written to the terminal. */
void terminal_repaint(void);

/* The whole screen, blank. */
area terminal_begin_frame(terminal *self);

/* Shows the frame, with the cursor in this cell of the screen, or hidden if `column` < 0. */
void terminal_end_frame(int column, int row);

#endif
