#include "ui/shell.h"

#include <signal.h>
#include <stdatomic.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "base/memory.h"
#include "store/escape.h"
#include "ui/output/number.h"
#include "ui/tui/tui.h"

/* ---- SIGINT and SIGTERM, as a request to store the results so far and stop ---- */

/* A scheduler signals every process of a job, and mpirun then passes its own signal on as well. */
enum {
    SAME_REQUEST_SECONDS = 5
};

static atomic_bool came;
static atomic_long first_second;

static void note(int number)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    long none = 0;
    atomic_compare_exchange_strong(&first_second, &none, now.tv_sec);
    came = true;
    if (number == SIGTERM && now.tv_sec - first_second > SAME_REQUEST_SECONDS) {
        signal(SIGTERM, SIG_DFL);
        raise(SIGTERM);
    }
}

void interruption_catch(void)
{
    sigaction(SIGINT, &(struct sigaction){.sa_handler = note, .sa_flags = (int)SA_RESETHAND}, NULL);
    sigaction(SIGTERM, &(struct sigaction){.sa_handler = note}, NULL);
}

bool interruption_came(void)
{
    return came;
}

/* ---- The host ---- */

enum {
    BAR_CELLS = 20
};

static const double quiet_seconds = 0.4; /* quick work shows no bar */
static const double redraw_seconds = 0.1;

/* 0 where it is no terminal. */
static int columns_of(int descriptor)
{
    struct winsize size = {0};
    if (!isatty(descriptor))
        return 0;
    return ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

static void draw_bar(shell *self, double now)
{
    char line[320];
    const double elapsed = now - self->started;
    if (self->fraction > self->first) {
        const double left = elapsed * (1 - self->fraction) / (self->fraction - self->first);
        const int filled = (int)(self->fraction * BAR_CELLS);
        snprintf(line, sizeof line, "[%.*s%*s] %3.0f%%  %s left  %s", filled,
                 "####################", BAR_CELLS - filled, "", 100 * self->fraction,
                 number_of_seconds(left).text, self->what);
    } else {
        snprintf(line, sizeof line, "[%s] %s", number_of_seconds(elapsed).text, self->what);
    }
    char *safe = escape_text(line, ESCAPE_TERMINAL);
    fprintf(stderr, "\r%.*s\033[K", columns_of(STDERR_FILENO) - 1, safe);
    free(safe);
    self->drawn = true;
    self->shown = now;
}

static bool report(floe_progress *progress, double fraction, const char *what)
{
    shell *self = (shell *)progress;
    if (!self->host.draws_bar)
        return !interruption_came();
    const double now = floe_now();
    /* A fall well back is the start of other work, whose time left is reckoned afresh. */
    if ((fraction < 0) != (self->fraction < 0) || fraction < self->fraction - 0.5) {
        self->started = now;
        self->first = fraction;
    }
    self->fraction = FLOE_MIN(fraction, 1.0);
    if (what)
        snprintf(self->what, sizeof self->what, "%s", what);
    if (now - self->shown > (self->drawn ? redraw_seconds : quiet_seconds))
        draw_bar(self, now);
    return !interruption_came();
}

static void make_room(host *runner)
{
    shell *self = (shell *)runner;
    if (self->drawn)
        fputs("\r\033[K", stderr);
    self->drawn = false;
    self->shown = floe_now();
}

static bool edit(host *runner, session *edited, floe_error *error)
{
    (void)runner;
    return workbench_run(edited, error);
}

void shell_start(shell *self)
{
    *self = (shell){.host = {.progress = {report},
                             .out = stdout,
                             .err = stderr,
                             .columns = columns_of(STDOUT_FILENO),
                             .make_room = make_room,
                             .configure = workbench_defaults,
                             .edit = edit,
                             .draws_bar = isatty(STDERR_FILENO)},
                    .started = floe_now(),
                    .shown = floe_now()};
    interruption_catch();
    /* A file past its size limit is then an error to report, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
}
