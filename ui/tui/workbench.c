#include "ui/tui/workbench.h"

#include <signal.h>
#include <unistd.h>

#include "base/memory.h"
#include "ui/tui/loop.h"

/* How often progress is drawn, and how often an idle screen looks for others' writes. */
enum {
    BUSY_WAIT_MS = 100,
    IDLE_WAIT_MS = 500,
    STEPS_TO_IDLE = 10,
};

bool workbench_run(session *state, floe_error *error)
{
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                         "the workbench needs a terminal; without one, give a command (floe --help "
                         "lists them) or use floe run SCRIPT");
    workbench *self = workbench_open(state, NULL, stdin, stdout, error);
    if (!self)
        return false;
    step_outcome last = {0};
    for (int calm_steps = 0; !state->quit && !last.ending;) {
        last = workbench_step(self, calm_steps < STEPS_TO_IDLE ? BUSY_WAIT_MS : IDLE_WAIT_MS);
        calm_steps = last.busy || last.had_input ? 0 : FLOE_MIN(calm_steps + 1, STEPS_TO_IDLE);
    }
    workbench_close(self);
    /* So that the shell learns how it ended. */
    if (last.ending)
        raise(last.ending);
    return true;
}
