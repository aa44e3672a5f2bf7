/*
 * A workbench inside the test program. Keys go to it as an xterm's bytes through a pipe, and what
 * is read back is what curses has sent to that terminal. It works in the scratch folder, with
 * catalogue.db there, as program_run() does.
 */
#ifndef FLOE_TESTS_SCREEN_H
#define FLOE_TESTS_SCREEN_H

#include "tests/support/check.h"
#include "ui/tui/workbench.h"

/* Starts it, with `design` open or as `floe` alone would, and settles. */
void screen_start_decoding(const char *design, int width, int height);

/* Likewise after `set decoding off`, so that no key waits for the editor's FER. */
void screen_start(const char *design, int width, int height);

/* Ends it as a hang-up would. It does nothing if none runs. */
void screen_stop(void);

/* A cmocka teardown: stops it, and removes the catalogue and the config file. */
int screen_teardown(void **state);

#define screen_test(name) cmocka_unit_test_teardown(name, screen_teardown)

workbench *screen_bench(void);

/*
 * Types the text. <Enter>, <Esc>, <Tab>, <S-Tab>, <BS>, <Del>, <Up>, <Down>, <Left>, <Right>,
 * <Home>, <End>, <PgUp>, <PgDn> and <C-a> to <C-z> are those keys. After each key screen_keys()
 * settles, and screen_send() does not.
 */
void screen_keys(const char *format, ...) FLOE_PRINTF(1, 2);
void screen_send(const char *format, ...) FLOE_PRINTF(1, 2);

/* All at once and as they are, as when pasted. */
void screen_send_bytes(const char *bytes);

/* Goes on until nothing is left running in the background. */
void screen_settle(void);

/* Goes on until the screen shows `text`, and fails after a minute. */
void screen_wait_for(const char *text);

/* Each leaves the workbench unsettled. */
void screen_mouse(mouse_action action, int column, int row);
void screen_resize(int width, int height);

/* A press and a release on the first cell of `text`, which must be shown; then it settles. */
void screen_click_on(const char *text);

/* The screen in UTF-8, a line for each row. It lasts until the next call of any of these. */
const char *screen_text(void);

/* The first row that holds `text`, which must be shown. */
const char *screen_row_with(const char *text);

/* Where `text` first starts. False if it is not shown. */
bool screen_find(const char *text, int *column, int *row);

/* The tone and the attributes of a cell. */
style screen_style_at(int column, int row);

#define assert_shown(text) assert_contains(screen_text(), text)
#define assert_hidden(text) assert_lacks(screen_text(), text)

#endif
