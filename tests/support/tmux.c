#include "tests/support/tmux.h"

#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/progress.h"
#include "tests/support/check.h"
#include "tests/support/program.h"

enum {
    PATIENCE_SECONDS = 60,
    POLL_MICROSECONDS = 30000,
};

/* A server that was told to go can linger, so each has a socket of its own. */
static int servers_started;

const char *tmux_do(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *command = floe_vsprintf(format, values);
    va_end(values);
    const char *output = program_output("LC_ALL=C.UTF-8 tmux -u -f /dev/null -S tmux-%d %s",
                                        servers_started, command);
    free(command);
    return output;
}

void tmux_start(int width, int height)
{
    servers_started++;
    tmux_do("new-session -d -x %d -y %d \"exec env -u NO_COLOR -u ENV -u COLUMNS -u LINES "
            "PATH='$PATH' PS1='ready$ ' "
            "XDG_CONFIG_HOME='$PWD' XDG_STATE_HOME='$PWD' sh -i\" \\; set status off",
            width, height);
    tmux_wait_for("ready$");
}

void tmux_stop(void)
{
    program_run("tmux -S tmux-%d kill-server", servers_started);
}

void tmux_type(const char *line)
{
    tmux_do("send-keys -l -- '%s' \\; send-keys Enter", line);
}

static const char *wait_until(const char *text, bool shown)
{
    double deadline = floe_now() + PATIENCE_SECONDS;
    const char *screen = tmux_do("capture-pane -p");
    while ((strstr(screen, text) != NULL) != shown && floe_now() < deadline) {
        usleep(POLL_MICROSECONDS);
        screen = tmux_do("capture-pane -p");
    }
    check_contains(screen, text, shown, __FILE__, __LINE__);
    return screen;
}

const char *tmux_wait_for(const char *text)
{
    return wait_until(text, true);
}

void tmux_wait_until_gone(const char *text)
{
    wait_until(text, false);
}
