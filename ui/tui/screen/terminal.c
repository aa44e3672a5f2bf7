#include "ui/tui/screen/terminal.h"

#include <curses.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/memory.h"
#include "ui/tui/screen/signals.h"

enum {
    ESCAPE_DELAY_MS = 25
};

struct terminal {
    SCREEN *screen;
    int in, out;
    int wake[2];  /* a pipe */
    bool watches; /* signals, as it is a tty */
    bool mouse;
    theme theme;
};

static const char *capability(const char *name)
{
    const char *text = tigetstr(name);
    /* One with a delay in it cannot be written as it is. */
    return text && !strstr(text, "$<") ? text : "";
}

/* xterm's reports of buttons, in the form that has no limit on the column. */
static const char *mouse_switch(bool on)
{
    return !*capability("kmous") ? "" : on ? "\033[?1000;1006h" : "\033[?1006;1000l";
}

static void report_mouse(const terminal *self, bool on)
{
    (void)!write(self->out, mouse_switch(on), strlen(mouse_switch(on)));
}

static void leave_curses(const terminal *self)
{
    if (self->mouse)
        report_mouse(self, false);
    endwin();
}

static void watch_signals(const terminal *self, const struct termios *modes)
{
    const char *mouse_off = mouse_switch(false);
    char *reset = floe_sprintf("%s%s%s%s%s", mouse_off, capability("sgr0"), capability("rmkx"),
                               capability("cnorm"), capability("rmcup"));
    signals_watch(self->out, modes, reset, self->wake[1]);
    free(reset);
}

static bool start_curses(terminal *self, const char *type, FILE *in, FILE *out, floe_error *error)
{
    self->screen = newterm(type, out, in);
    if (!self->screen || !tigetstr("cup")) {
        const char *name = type ? type : getenv("TERM");
        return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                         "the workbench cannot draw on a terminal of type '%s'; set TERM, for "
                         "example to xterm-256color",
                         name ? name : "");
    }
    /* Ctrl-C and Ctrl-Z come as keys, and Ctrl-S does not freeze the screen. */
    raw();
    noecho();
    nonl();
    keypad(stdscr, TRUE);
    meta(stdscr, TRUE);
    typeahead(-1);
    set_escdelay(ESCAPE_DELAY_MS);
    keyok(KEY_MOUSE, FALSE);
    self->theme = theme_detect();
    return true;
}

terminal *terminal_open(const char *type, FILE *in, FILE *out, floe_error *error)
{
    terminal *self = FLOE_NEW(terminal, 1);
    if (pipe2(self->wake, O_NONBLOCK | O_CLOEXEC) != 0) {
        floe_error_set(error, FLOE_ERROR_SYSTEM, "cannot start the workbench: %s", strerror(errno));
        free(self);
        return NULL;
    }
    self->in = fileno(in);
    self->out = fileno(out);
    struct termios modes;
    bool is_tty = tcgetattr(self->out, &modes) == 0;
    if (!start_curses(self, type, in, out, error)) {
        terminal_close(self);
        return NULL;
    }
    self->watches = is_tty;
    if (is_tty)
        watch_signals(self, &modes);
    return self;
}

void terminal_release(terminal *self)
{
    if (self->screen && !isendwin())
        leave_curses(self);
    if (self->watches)
        signals_yield_keys();
}

void terminal_close(terminal *self)
{
    terminal_release(self);
    signals_release();
    if (self->screen)
        delscreen(self->screen);
    close(self->wake[0]);
    close(self->wake[1]);
    free(self);
}

void terminal_wake(terminal *self)
{
    (void)!write(self->wake[1], "", 1);
}

void terminal_resize(int width, int height)
{
    resize_term(height, width);
    terminal_repaint();
}

static void follow_window(const terminal *self)
{
    struct winsize size;
    if (ioctl(self->out, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 && size.ws_row > 0)
        terminal_resize(size.ws_col, size.ws_row);
}

terminal_news terminal_wait(terminal *self, int most_ms)
{
    struct pollfd sources[] = {{self->in, POLLIN, 0}, {self->wake[0], POLLIN, 0}};
    poll(sources, 2, most_ms);
    terminal_news news = {0};
    for (char bytes[256]; read(self->wake[0], bytes, sizeof bytes) > 0;)
        news.woken = true;
    if (signals_take(SIGTSTP))
        terminal_suspend(self);
    if (signals_take(SIGCONT)) {
        reset_prog_mode();
        follow_window(self);
    }
    if (signals_take(SIGWINCH))
        follow_window(self);
    news.interrupted = signals_take(SIGINT);
    if (signals_take(SIGHUP) || sources[0].revents & (POLLHUP | POLLERR | POLLNVAL))
        news.ending = SIGHUP;
    if (signals_take(SIGTERM))
        news.ending = SIGTERM;
    return news;
}

void terminal_suspend(terminal *self)
{
    if (!self->watches)
        return;
    leave_curses(self);
    signals_stop();
    refresh();
    report_mouse(self, self->mouse);
    follow_window(self);
}

void terminal_configure(terminal *self, bool ascii, bool mouse)
{
    self->theme.unicode = self->theme.utf8 && !ascii;
    if (mouse != self->mouse)
        report_mouse(self, mouse);
    self->mouse = mouse;
}

void terminal_repaint(void)
{
    clearok(curscr, TRUE);
}

area terminal_begin_frame(terminal *self)
{
    erase();
    return (area){0, 0, COLS, LINES, &self->theme};
}

void terminal_end_frame(int column, int row)
{
    curs_set(column >= 0);
    move(FLOE_MAX(row, 0), FLOE_MAX(column, 0));
    refresh();
}
