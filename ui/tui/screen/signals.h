/* Signals while the workbench has the terminal, and giving it back however the process ends. */
#ifndef FLOE_UI_TUI_SIGNALS_H
#define FLOE_UI_TUI_SIGNALS_H

#include <stdbool.h>
#include <termios.h>

/*
 * From now on a crash or an exit() first writes `reset` to `terminal_fd` and restores `modes`. A
 * signal that can wait is noted, and a byte is written to `wake_fd`.
 */
void signals_watch(int terminal_fd, const struct termios *modes, const char *reset, int wake_fd);

/* Lets Ctrl-C and Ctrl-Z act as usual again, in case a job is slow to end. */
void signals_yield_keys(void);

/* Puts the earlier handlers back. */
void signals_release(void);

/* Whether the signal has come since this was last asked. */
bool signals_take(int number);

/* Stops the process's group as Ctrl-Z would, and returns when it goes on. */
void signals_stop(void);

#endif
