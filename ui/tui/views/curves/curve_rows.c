/* The Curves view's rows: the codes in the catalogue, their points and bounds, and which are shown.
 */
#include <string.h>

#include "base/memory.h"
#include "code/matching.h"
#include "ui/tui/views/curves/curves.h"

enum {
    MOST_CODES = 100
};

struct bounds_work {
    task task;
    record *design;
    result_points points;
    bool all;
    curve_bounds *bounds;
};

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
    self->bounds = (self->all ? curve_bounds_compute_all
                              : curve_bounds_compute)(self->design, self->points, &base->progress);
}

static void destroy(task *base)
{
    bounds_work *self = (bounds_work *)base;
    curve_bounds_destroy(self->bounds);
    record_destroy(self->design);
    free(self->points.points);
    free(self);
}

static void start_work(curve_row *self, task_pool *pool, bool all)
{
    self->work = FLOE_NEW(bounds_work, 1);
    *self->work =
        (bounds_work){.task = {.run = run, .destroy = destroy},
                      .all = all,
                      .design = record_copy(self->design),
                      .points = {FLOE_COPY(result_point, self->points.points, self->points.count),
                                 self->points.count}};
    task_start(pool, &self->work->task);
}

const record *curve_row_design(curve_row *self)
{
    if (!self->design->has_settings) {
        const floe_settings usual = floe_settings_for(self->design->design);
        record_adopt_settings(self->design, &usual);
    }
    return self->design;
}

bool curve_row_poll(curve_row *self, task_pool *pool, bool all_bounds)
{
    const bool arrived = self->work && task_is_done(&self->work->task);
    if (arrived) {
        curve_bounds_destroy(self->bounds);
        self->bounds = self->work->bounds;
        self->work->bounds = NULL;
        task_drop(&self->work->task);
        self->work = NULL;
    }
    if (!self->work && self->points.count > 0 &&
        !curve_bounds_serve(self->bounds, curve_row_design(self), self->points, all_bounds))
        start_work(self, pool, all_bounds);
    return arrived;
}

static curve_row *row_of(const curve_browser *self, const code_fingerprint *code)
{
    for (int row = 0; row < self->codes.count; row++)
        if (strcmp(self->rows[row].code.text, code->text) == 0)
            return &self->rows[row];
    return NULL;
}

/* New codes come in at the top. The others keep their places, so that nothing jumps about. */
static curve_row *row_for(curve_browser *self, const code_fingerprint *code,
                          const floe_design *design, const char *label)
{
    curve_row *known = row_of(self, code);
    if (known) {
        record_set_text(&known->design->origin, label);
        return known;
    }
    self->rows = FLOE_RESIZE(curve_row, self->rows, self->codes.count + 1);
    memmove(self->rows + 1, self->rows, (size_t)self->codes.count++ * sizeof *self->rows);
    self->rows[0] = (curve_row){*code, record_create(floe_design_copy(design), label)};
    self->codes.cursor = 0;
    return self->rows;
}

static void take_in(curve_browser *self, const result_code *code)
{
    const bool is_new = !row_of(self, &code->fingerprint);
    curve_row *row = row_for(self, &code->fingerprint, code->design, code->label);
    row->shown |= is_new && code->updated >= self->started;
}

bool curves_follow_catalogue(curve_browser *self, catalogue *store)
{
    const bool changed = catalogue_watch_poll(&self->watch, store);
    result_codes found = {0};
    if (changed && results_recent(store, MOST_CODES, &found, &self->error))
        for (int c = found.count - 1; c >= 0; c--)
            take_in(self, &found.codes[c]);
    result_codes_free(&found);
    for (int row = 0; row < self->codes.count; row++) {
        curve_row *each = &self->rows[row];
        each->stale |= changed;
        if (!each->stale || !curve_is_plotted(self, row))
            continue;
        free(each->points.points);
        each->points = (result_points){0};
        each->stale = false;
        results_points(store, &each->code, self->bit_errors ? POINTS_COUNTED : POINTS_SUREST,
                       &each->points, &self->error);
    }
    return changed;
}

static bool has_size_of(const curve_row *row, const floe_design *model)
{
    const floe_design *design = row->design->design;
    return floe_design_frame_length(design) == floe_design_frame_length(model) &&
           floe_design_dimension(design) == floe_design_dimension(model);
}

void curves_turn_to(curve_browser *self, record *const *designs, int count, bool alone)
{
    catalogue *store = bench_catalogue(self->view.bench, &self->error);
    if (store)
        curves_follow_catalogue(self, store);
    for (int row = 0; row < self->codes.count; row++)
        self->rows[row].shown &= !alone && has_size_of(&self->rows[row], designs[0]->design);
    for (int d = count - 1; d >= 0; d--) {
        const code_fingerprint code = code_fingerprint_of(designs[d]->design);
        curve_row *row = row_for(self, &code, designs[d]->design, record_label(designs[d]));
        row->shown = row->stale = true;
        const curve_row moved = *row;
        memmove(self->rows + 1, self->rows, (size_t)(row - self->rows) * sizeof *row);
        self->rows[0] = moved;
    }
    self->codes.cursor = 0;
}
