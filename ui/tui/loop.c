#include "ui/tui/loop.h"

#include "base/memory.h"
#include "ui/tui/backfill.h"
#include "ui/tui/frame.h"
#include "ui/tui/jobs/job_list.h"
#include "ui/tui/live_figures.h"
#include "ui/tui/live_rate.h"
#include "ui/tui/prompt/prompt.h"
#include "ui/tui/recovery.h"
#include "ui/tui/startup.h"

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
    for (int i = 0; i < self->view_count && self->window_count == 0; i++) {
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

/* True if there is something new to draw. */
static bool catch_up(workbench *self)
{
    bool news = job_list_poll(self);
    sweep_windows(self);
    news |= live_figures_poll(self->live_figures, self->session->document);
    news |= live_rate_poll(self->live_rate, self);
    backfill_poll(self);
    news |= recovery_poll(self->recovery, self);
    view *front = self->views[self->front];
    if (front->class->poll)
        news |= front->class->poll(front);
    return news;
}

static bool take_input(workbench *self)
{
    input_event event = input_read();
    if (event.kind == INPUT_MOUSE)
        point(self, &event.mouse);
    /* A pasted line is taken whole before it is drawn. */
    for (input_event next = event; next.kind == INPUT_KEY; next = input_read()) {
        press(self, next.key);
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
    self->live_rate = live_rate_create();
    self->recovery = recovery_start(self);
    for (; view_classes[self->view_count]; self->view_count++)
        self->views[self->view_count] = view_create(view_classes[self->view_count], self);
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
    while (self->view_count > 0)
        view_destroy(self->views[--self->view_count]);
    live_figures_destroy(self->live_figures);
    live_rate_destroy(self->live_rate);
    if (!task_pool_wait(&self->tasks, 1))
        fputs("floe: waiting for the work in the background to stop; Ctrl-C cuts it short\n",
              stderr);
    task_pool_drain(&self->tasks);
    terminal_close(self->terminal);
    free(self->message);
    free(self);
}
