#include "ui/tui/widgets/slow_plot.h"

#include "base/memory.h"
#include "ui/tui/widgets/graph.h"

static const double unnoticed_seconds = 0.008;

void plot_task_show(plot_task *self, plot *so_far)
{
    task_lock(&self->task);
    plot *before = self->latest;
    self->latest = so_far;
    task_unlock(&self->task);
    plot_destroy(before);
    task_notify(&self->task);
}

static void run(task *base)
{
    plot_task *self = (plot_task *)base;
    plot_task_show(self, self->make(self, &self->error));
}

static void destroy(task *base)
{
    plot_task *self = (plot_task *)base;
    comparison_clear(&self->designs);
    plot_destroy(self->latest);
    free(self);
}

void slow_plot_start(slow_plot *self, task_pool *pool, plot_task *work, bool keep)
{
    plot *kept = keep ? self->shown : NULL;
    self->shown = keep ? NULL : self->shown;
    slow_plot_clear(self);
    *self = (slow_plot){.work = work, .shown = kept};
    work->task = (task){.run = run, .destroy = destroy};
    task_start(pool, &work->task);
    task_wait(&work->task, unnoticed_seconds);
}

void slow_plot_clear(slow_plot *self)
{
    task_drop((task *)self->work);
    plot_destroy(self->shown);
    *self = (slow_plot){0};
}

bool slow_plot_poll(slow_plot *self)
{
    plot_task *work = self->work;
    if (!work)
        return false;
    const bool done = task_is_done(&work->task);
    task_lock(&work->task);
    plot *latest = work->latest;
    work->latest = NULL;
    task_unlock(&work->task);
    if (latest || (done && work->error.kind != FLOE_OK)) {
        plot_destroy(self->shown);
        self->shown = latest;
    }
    if (done) {
        self->error = work->error;
        self->work = NULL;
        task_drop(&work->task);
    }
    return true;
}

void slow_plot_draw(const slow_plot *self, area box, const char *title)
{
    const area inside = draw_box(box, false, self->shown ? self->shown->title : title);
    if (self->shown)
        graph_draw(inside, self->shown);
    else if (self->work)
        draw_bar(area_centre(inside, FLOE_MIN(inside.width, 30), 1),
                 task_fraction(&self->work->task));
    else
        draw_notice(inside, self->error.message);
    if (self->shown && self->work)
        draw_box_note(box, false, TONE_WARNING, "working…");
}
