#include "tests/support/screen.h"

#include <curses.h>
#include <limits.h>
#include <locale.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/numerics.h"
#include "tests/support/scratch.h"
#include "ui/commands/common/dispatch.h"
#include "ui/tui/loop.h"
#include "ui/tui/tui.h"

enum {
    PATIENCE_SECONDS = 240
};

static struct {
    floe_registry *methods;
    session *session;
    workbench *bench;
    FILE *in, *out;
    int keyboard;
    char *text;
} rig;

static void enter_scratch(void)
{
    assert_int_equal(chdir(scratch("").text), 0);
    setenv("FLOE_DB", scratch("catalogue.db").text, 1);
    setenv("XDG_CONFIG_HOME", scratch("").text, 1);
    setenv("XDG_STATE_HOME", scratch("").text, 1);
    setenv("INPUTRC", "/dev/null", 1);
    assert_non_null(setlocale(LC_CTYPE, "C.UTF-8"));
    floe_gsl_quiet();
}

static void start(const char *design, int width, int height, bool quick)
{
    screen_stop();
    enter_scratch();
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    rig.in = fdopen(ends[0], "r");
    rig.keyboard = ends[1];
    rig.out = fopen("/dev/null", "w");
    rig.methods = floe_registry_create();
    rig.session = session_create(SESSION_WORKBENCH, rig.methods);
    workbench_defaults(rig.session);
    floe_error error = {0};
    if (design) {
        char *line = floe_sprintf("open %s", design);
        host silent = {.out = rig.out, .err = rig.out};
        assert_ok(dispatch_line(rig.session, &silent, line, &error), error);
        free(line);
    }
    rig.bench = workbench_open(rig.session, "xterm-256color", rig.in, rig.out, &error);
    assert_ok(rig.bench, error);
    if (quick)
        rig.bench->preferences.decodes = false;
    screen_resize(width, height);
    screen_settle();
}

void screen_start(const char *design, int width, int height)
{
    start(design, width, height, true);
}

void screen_start_decoding(const char *design, int width, int height)
{
    start(design, width, height, false);
}

void screen_stop(void)
{
    if (!rig.bench)
        return;
    workbench_close(rig.bench);
    session_destroy(rig.session);
    floe_registry_destroy(rig.methods);
    fclose(rig.in);
    fclose(rig.out);
    close(rig.keyboard);
    free(rig.text);
    memset(&rig, 0, sizeof rig);
}

int screen_teardown(void **state)
{
    (void)state;
    screen_stop();
    remove(scratch("catalogue.db").text);
    remove(scratch("floe/config").text);
    unsetenv("NO_COLOR");
    return 0;
}

workbench *screen_bench(void)
{
    return rig.bench;
}

static void send_bytes(const char *bytes, size_t size)
{
    assert_int_equal(write(rig.keyboard, bytes, size), size);
    /* A key can be left over inside curses only where several came at once. */
    while (workbench_step(rig.bench, 0).had_input && size > 1)
        continue;
}

void screen_send_bytes(const char *bytes)
{
    send_bytes(bytes, strlen(bytes));
}

/* Sends the key that the text starts with, and returns how many of its bytes that took. */
static size_t send_key(const char *text)
{
    static const char *const keys[][2] = {
        {"<Enter>", "\r"},     {"<Esc>", "\033"},     {"<Tab>", "\t"},      {"<S-Tab>", "\033[Z"},
        {"<BS>", "\177"},      {"<Del>", "\033[3~"},  {"<Up>", "\033OA"},   {"<Down>", "\033OB"},
        {"<Right>", "\033OC"}, {"<Left>", "\033OD"},  {"<Home>", "\033OH"}, {"<End>", "\033OF"},
        {"<PgUp>", "\033[5~"}, {"<PgDn>", "\033[6~"},
    };
    for (int i = 0; i < FLOE_COUNT(keys); i++) {
        if (strncmp(text, keys[i][0], strlen(keys[i][0])) == 0) {
            screen_send_bytes(keys[i][1]);
            return strlen(keys[i][0]);
        }
    }
    if (strncmp(text, "<C-", 3) == 0 && text[3] && text[4] == '>') {
        send_bytes(&(char){(char)CONTROL(text[3])}, 1);
        return 5;
    }
    size_t size = 1;
    while ((text[size] & 0xc0) == 0x80)
        size++;
    send_bytes(text, size);
    return size;
}

FLOE_PRINTF(2, 0) static void type(bool settle, const char *format, va_list values)
{
    char *text = floe_vsprintf(format, values);
    for (const char *at = text; *at;) {
        at += send_key(at);
        if (settle)
            screen_settle();
    }
    free(text);
}

void screen_keys(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    type(true, format, values);
    va_end(values);
}

void screen_send(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    type(false, format, values);
    va_end(values);
}

void screen_settle(void)
{
    double deadline = floe_now() + PATIENCE_SECONDS;
    for (int wait_ms = 0; workbench_step(rig.bench, wait_ms).busy; wait_ms = 20)
        if (floe_now() > deadline)
            fail_msg("the workbench is still busy:\n%s", screen_text());
}

void screen_wait_for(const char *text)
{
    double deadline = floe_now() + PATIENCE_SECONDS;
    while (!strstr(screen_text(), text) && floe_now() < deadline)
        workbench_step(rig.bench, 20);
    assert_shown(text);
}

void screen_mouse(mouse_action action, int column, int row)
{
    static const int buttons[] = {
        [MOUSE_RIGHT] = 2, [MOUSE_WHEEL_UP] = 64, [MOUSE_WHEEL_DOWN] = 65};
    char report[48];
    size_t size = (size_t)snprintf(report, sizeof report, "\033[<%d;%d;%d%c", buttons[action],
                                   column + 1, row + 1, action == MOUSE_RELEASE ? 'm' : 'M');
    send_bytes(report, size);
    if (action == MOUSE_RIGHT) {
        report[size - 1] = 'm';
        send_bytes(report, size);
    }
}

void screen_resize(int width, int height)
{
    terminal_resize(width, height);
    terminal_wake(rig.bench->terminal);
    workbench_step(rig.bench, 0);
}

void screen_click_on(const char *text)
{
    int column = 0, row = 0;
    assert_shown(text);
    screen_find(text, &column, &row);
    screen_mouse(MOUSE_PRESS, column, row);
    screen_mouse(MOUSE_RELEASE, column, row);
    screen_settle();
}

/* Reading moves the cursor of what curses believes to be on the terminal, so it is put back. */
static wchar_t read_cell(int column, int row, style *look)
{
    int cursor_row = getcury(curscr), cursor_column = getcurx(curscr);
    cchar_t cell;
    wchar_t glyphs[CCHARW_MAX + 1] = L" ";
    attr_t attributes = 0;
    short pair = 0;
    if (mvwin_wch(curscr, row, column, &cell) == OK)
        getcchar(&cell, glyphs, &attributes, &pair, NULL);
    wmove(curscr, cursor_row, cursor_column);
    *look = pair | (attributes & A_BOLD ? STYLE_BOLD : 0) |
            (attributes & A_REVERSE ? STYLE_REVERSE : 0) |
            (attributes & A_UNDERLINE ? STYLE_UNDERLINE : 0);
    return glyphs[0] ? glyphs[0] : L' ';
}

const char *screen_text(void)
{
    free(rig.text);
    char *end = rig.text = FLOE_NEW(char, LINES *(COLS * MB_LEN_MAX + 1) + 1);
    for (int row = 0; row < LINES; row++) {
        for (int column = 0; column < COLS;) {
            style look;
            wchar_t glyph = read_cell(column, row, &look);
            end += wctomb(end, glyph);
            column += FLOE_MAX(wcwidth(glyph), 1);
        }
        *end++ = '\n';
    }
    return rig.text;
}

const char *screen_row_with(const char *text)
{
    assert_shown(text);
    char *start = strstr(rig.text, text);
    *strchr(start, '\n') = '\0';
    while (start > rig.text && start[-1] != '\n')
        start--;
    return start;
}

bool screen_find(const char *text, int *column, int *row)
{
    const char *found = strstr(screen_text(), text);
    *column = *row = 0;
    for (const char *at = rig.text; found && at < found; at++) {
        *row += *at == '\n';
        *column = *at == '\n' ? 0 : *column + ((*at & 0xc0) != 0x80);
    }
    return found != NULL;
}

style screen_style_at(int column, int row)
{
    style look;
    read_cell(column, row, &look);
    return look;
}
