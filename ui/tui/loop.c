#include "ui/tui/loop.h"

#include <signal.h>
#include <unistd.h>

#include "base/memory.h"
#include "ui/tui/background/live_fer.h"
#include "ui/tui/background/live_figures.h"
#include "ui/tui/background/recovery.h"
#include "ui/tui/frame.h"
#include "ui/tui/jobs/job.h"
#include "ui/tui/jobs/runner.h"
#include "ui/tui/prompt/prompt.h"
#include "ui/tui/requests.h"
#include "ui/tui/startup.h"
#include "ui/tui/tui.h"
#include "ui/tui/views.h"

/* How often progress is drawn, and how often an idle screen looks for others' writes. */
enum {
    BUSY_WAIT_MS = 100,
    IDLE_WAIT_MS = 500,
    STEPS_TO_IDLE = 10,
};

static void note_press(workbench *self)
{
    self->presses++;
    free(self->message);
    self->message = NULL;
}

static void press(workbench *self, key_code key)
{
    note_press(self);
    if (prompt_is_open() && prompt_press(key))
        return;
    view *focus = bench_focus(self);
    if (key & PRESS_ALT) {
        /* Only the prompt has a use for Alt, so this was Esc and then a key. */
        press(self, PRESS_ESCAPE);
        input_put_back(key & ~PRESS_ALT);
    } else if (view_press(focus, focus->class->bindings, key) ||
               view_press(focus, basic_keys, key)) {
        return;
    } else if (self->window_count == 0) {
        view_press(focus, common_keys, key);
    } else if (focus->class->gives_way && view_press(focus, common_keys, key)) {
        focus->closed = true;
    }
}

static void point(workbench *self, const mouse_event *mouse)
{
    view *focus = bench_focus(self);
    if (prompt_is_open())
        return;
    if (mouse->action != MOUSE_RELEASE)
        note_press(self);
    for (view_id i = 0; i < VIEW_COUNT && self->window_count == 0; i++) {
        if (mouse->action == MOUSE_PRESS && area_holds(self->tabs[i], mouse->column, mouse->row)) {
            self->front = i;
            return;
        }
    }
    if (focus->class->point && focus->class->point(focus, mouse))
        return;
    if (focus->class->navigate && mouse->action >= MOUSE_WHEEL_UP)
        focus->class->navigate(focus, mouse->action == MOUSE_WHEEL_UP ? MOVE_UP : MOVE_DOWN);
}

static void sweep_windows(workbench *self)
{
    int kept = 0;
    for (int i = 0; i < self->window_count; i++) {
        if (self->windows[i]->closed)
            view_destroy(self->windows[i]);
        else
            self->windows[kept++] = self->windows[i];
    }
    self->window_count = kept;
}

static bool poll_front(workbench *self)
{
    view *front = self->views[self->front];
    return front->class->poll && front->class->poll(front);
}

/* True if there is something new to draw. */
static bool catch_up(workbench *self)
{
    bool news = runner_poll(self);
    sweep_windows(self);
    news |= live_figures_poll(self->live_figures, self->session->document);
    news |= live_fer_poll(self->live_fer, self);
    live_figures_store_saved(self->live_figures, self);
    news |= recovery_poll(self->recovery, self);
    news |= poll_front(self);
    while (requests_serve(self)) {
        poll_front(self);
        news = true;
    }
    return news;
}

static bool take_input(workbench *self)
{
    input_event event = input_read();
    if (event.kind == INPUT_MOUSE) {
        point(self, &event.mouse);
        requests_serve(self);
    }
    /* A pasted line is taken whole before it is drawn. */
    for (input_event next = event; next.kind == INPUT_KEY; next = input_read()) {
        press(self, next.key);
        requests_serve(self);
        if (!prompt_is_open())
            break;
    }
    return event.kind != INPUT_NONE;
}

step_outcome workbench_step(workbench *self, int most_ms)
{
    step_outcome outcome = {.had_input = take_input(self)};
    terminal_news news = terminal_wait(self->terminal, outcome.had_input ? 0 : most_ms);
    if (news.interrupted)
        job_list_stop_latest(self);
    if (!outcome.had_input)
        outcome.had_input = take_input(self);
    /* Counted first, so that a task that ends during this step leads to another step. */
    int running = task_pool_sweep(&self->tasks);
    task *newest = self->tasks.first;
    bool changed = catch_up(self);
    outcome.busy = running > 0 || self->tasks.first != newest;
    outcome.ending = news.ending;
    if (outcome.had_input || changed || news.woken || outcome.busy)
        frame_draw(self);
    return outcome;
}

workbench *workbench_open(session *state, const char *type, FILE *in, FILE *out, floe_error *error)
{
    workbench *self = FLOE_NEW(workbench, 1);
    self->session = state;
    self->preferences = preferences_default();
    state->mode = SESSION_WORKBENCH;
    if (startup_prepare(self, error))
        self->terminal = terminal_open(type, in, out, error);
    if (!self->terminal) {
        free(self->message);
        free(self);
        return NULL;
    }
    self->tasks.terminal = self->terminal;
    self->live_figures = live_figures_create(&self->tasks);
    self->live_fer = live_fer_create();
    self->recovery = recovery_start(self);
    for (view_id i = 0; i < VIEW_COUNT; i++)
        self->views[i] = view_create(view_classes[i], self);
    catch_up(self);
    frame_draw(self);
    return self;
}

void workbench_close(workbench *self)
{
    terminal_release(self->terminal);
    prompt_cancel();
    recovery_stop(self->recovery, self);
    while (self->job_count > 0)
        job_list_remove(self, 0);
    while (self->window_count > 0)
        view_destroy(self->windows[--self->window_count]);
    for (view_id i = 0; i < VIEW_COUNT; i++)
        view_destroy(self->views[i]);
    live_figures_destroy(self->live_figures);
    live_fer_destroy(self->live_fer);
    if (!task_pool_wait(&self->tasks, 1))
        fputs("floe: waiting for the work in the background to stop; Ctrl-C cuts it short\n",
              stderr);
    task_pool_drain(&self->tasks);
    terminal_close(self->terminal);
    free(self->message);
    free(self);
}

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
