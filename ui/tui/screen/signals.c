#include "ui/tui/screen/signals.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"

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

void signals_watch(int terminal_fd, const struct termios *modes, const char *reset, int wake_fd)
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

void signals_yield_keys(void)
{
    signal(SIGINT, SIG_DFL);
    signal(SIGTSTP, SIG_DFL);
}

void signals_release(void)
{
    if (!atomic_exchange(&watch.watching, false))
        return;
    for (int i = 0; i < FLOE_COUNT(deferred); i++)
        sigaction(deferred[i], &watch.earlier[deferred[i]], NULL);
    for (int i = 0; i < FLOE_COUNT(fatal); i++)
        sigaction(fatal[i], &watch.earlier[fatal[i]], NULL);
}

bool signals_take(int number)
{
    return atomic_exchange(&watch.came[number], false);
}

void signals_stop(void)
{
    struct sigaction ours;
    sigaction(SIGTSTP, &(struct sigaction){.sa_handler = SIG_DFL}, &ours);
    kill(0, SIGTSTP);
    sigaction(SIGTSTP, &ours, NULL);
}
