#include "ui/tui/curves/curve_row.h"

#include "base/memory.h"

struct bounds_work {
    task task;
    record *design;
    result_points points;
    curve_bounds *bounds;
};

curve_row curve_row_create(const result_code *code)
{
    return (curve_row){code->fingerprint,
                       record_create(floe_design_copy(code->design), code->label)};
}

void curve_row_release(curve_row *self)
{
    task_drop((task *)self->work);
    curve_bounds_destroy(self->bounds);
    record_destroy(self->design);
    free(self->points.points);
    *self = (curve_row){0};
}

static void run(task *base)
{
    bounds_work *self = (bounds_work *)base;
    self->bounds = curve_bounds_compute(self->design, self->points, &base->progress);
}

static void destroy(task *base)
{
    bounds_work *self = (bounds_work *)base;
    curve_bounds_destroy(self->bounds);
    record_destroy(self->design);
    free(self->points.points);
    free(self);
}

static void start_work(curve_row *self, task_pool *pool)
{
    self->work = FLOE_NEW(bounds_work, 1);
    *self->work =
        (bounds_work){.task = {.run = run, .destroy = destroy},
                      .design = record_copy(self->design),
                      .points = {FLOE_COPY(result_point, self->points.points, self->points.count),
                                 self->points.count}};
    task_start(pool, &self->work->task);
}

bool curve_row_poll(curve_row *self, task_pool *pool)
{
    const floe_design *design = self->design->design;
    if (!self->design->has_settings) {
        const floe_settings usual = floe_settings_for(design);
        record_adopt_settings(self->design, &usual);
    }
    const bool arrived = self->work && task_is_done(&self->work->task);
    if (arrived) {
        curve_bounds_destroy(self->bounds);
        self->bounds = self->work->bounds;
        self->work->bounds = NULL;
        task_drop(&self->work->task);
        self->work = NULL;
    }
    if (!self->work && !curve_bounds_serve(self->bounds, self->design, self->points))
        start_work(self, pool);
    return arrived;
}
