/* The built program in a real terminal: a tmux server of the test's own, with a shell in it. */
#ifndef FLOE_TESTS_TMUX_H
#define FLOE_TESTS_TMUX_H

#include "base/error.h"

/* The shell works in the scratch folder, as program_run() does, and its prompt is "ready$". */
void tmux_start(int width, int height);
void tmux_stop(void);

/* Runs a tmux command on that server. Its output lasts until the next program_run(). */
const char *tmux_do(const char *format, ...) FLOE_PRINTF(1, 2);

/* Types a line, which holds no single quote, and Enter. */
void tmux_type(const char *line);

/* Each polls the screen, and fails after a minute. The first returns the screen. */
const char *tmux_wait_for(const char *text);
void tmux_wait_until_gone(const char *text);

#endif
