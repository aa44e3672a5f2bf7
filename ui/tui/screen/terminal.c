#include "ui/tui/screen/terminal.h"

#include <curses.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "base/memory.h"

enum {
    ESCAPE_DELAY_MS = 25,
};

static const int deferred[] = {SIGINT, SIGTERM, SIGHUP, SIGTSTP, SIGCONT, SIGWINCH};
static const int fatal[] = {SIGSEGV, SIGBUS,  SIGFPE,  SIGILL,  SIGABRT, SIGQUIT,
                            SIGXCPU, SIGUSR1, SIGUSR2, SIGALRM, SIGTRAP};

/* Handlers have no other way to it. */
static struct {
    atomic_bool watching;
    int terminal_fd, wake_fd;
    struct termios modes;
    char reset[256];
    struct sigaction earlier[NSIG];
    atomic_bool came[NSIG];
} watch;

static void restore_terminal(void)
{
    if (atomic_exchange(&watch.watching, false)) {
        tcsetattr(watch.terminal_fd, TCSANOW, &watch.modes);
        (void)!write(watch.terminal_fd, watch.reset, strlen(watch.reset));
    }
}

static void on_fatal(int number)
{
    restore_terminal();
    sigaction(number, &watch.earlier[number], NULL);
    raise(number);
}

static void on_deferred(int number)
{
    int saved_errno = errno;
    /* The screen's thread has not answered the first, so it may be stuck. */
    if (atomic_exchange(&watch.came[number], true) && number == SIGTERM)
        on_fatal(number);
    (void)!write(watch.wake_fd, "", 1);
    errno = saved_errno;
}

static void handle(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART | SA_ONSTACK};
    sigaction(number, &action, &watch.earlier[number]);
}

/* So that the handler can run when the fault is a full stack. */
static void prepare_once(void)
{
    static char spare_stack[1 << 16];
    static bool prepared;
    if (prepared)
        return;
    prepared = true;
    stack_t present;
    if (sigaltstack(NULL, &present) == 0 && present.ss_flags & SS_DISABLE)
        sigaltstack(&(stack_t){.ss_sp = spare_stack, .ss_size = sizeof spare_stack}, NULL);
    atexit(restore_terminal);
}

/*
 * From now on a crash or an exit() first writes `reset` to `terminal_fd` and restores `modes`. A
 * signal that can wait is noted, and a byte is written to `wake_fd`.
 */
static void signals_watch(int terminal_fd, const struct termios *modes, const char *reset,
                          int wake_fd)
{
    watch.terminal_fd = terminal_fd;
    watch.wake_fd = wake_fd;
    watch.modes = *modes;
    snprintf(watch.reset, sizeof watch.reset, "%s", reset);
    watch.watching = true;
    prepare_once();
    for (int i = 0; i < FLOE_COUNT(deferred); i++)
        handle(deferred[i], on_deferred);
    for (int i = 0; i < FLOE_COUNT(fatal); i++)
        handle(fatal[i], on_fatal);
}

/* Lets Ctrl-C and Ctrl-Z act as usual again, in case a job is slow to end. */
static void signals_yield_keys(void)
{
    signal(SIGINT, SIG_DFL);
    signal(SIGTSTP, SIG_DFL);
}

/* Puts the earlier handlers back. */
static void signals_release(void)
{
    if (!atomic_exchange(&watch.watching, false))
        return;
    for (int i = 0; i < FLOE_COUNT(deferred); i++)
        sigaction(deferred[i], &watch.earlier[deferred[i]], NULL);
    for (int i = 0; i < FLOE_COUNT(fatal); i++)
        sigaction(fatal[i], &watch.earlier[fatal[i]], NULL);
}

/* Whether the signal has come since this was last asked. */
static bool signals_take(int number)
{
    return atomic_exchange(&watch.came[number], false);
}

/* Stops the process's group as Ctrl-Z would, and returns when it goes on. */
static void signals_stop(void)
{
    struct sigaction ours;
    sigaction(SIGTSTP, &(struct sigaction){.sa_handler = SIG_DFL}, &ours);
    kill(0, SIGTSTP);
    sigaction(SIGTSTP, &ours, NULL);
}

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
