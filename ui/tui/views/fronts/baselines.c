#include "ui/tui/views/fronts/baselines.h"

#include <string.h>

#include "base/memory.h"
#include "plugins/recipe.h"

static const char *const classics[MOST_BASELINES - 1] = {"ga",       "nr", "pw", "bhattacharyya",
                                                         "rm-polar", "rm", "mwd"};

struct baseline_work {
    task task;
    int length, dimension;
    floe_settings settings;
    uint64_t serial, version; /* of the document */
    record *edited;           /* or NULL */
    bool taken;
    front_mark marks[MOST_BASELINES];
    record *designs[MOST_BASELINES];
    char labels[MOST_BASELINES][64];
    int count;
};

static void measure(baseline_work *self, const floe_design *design, const char *label)
{
    front_mark mark = {self->labels[self->count]};
    if (!front_mark_measure(&mark, design, &self->settings, &self->task.progress))
        return;
    int place = self->edited && self->count > 0 ? 1 : 0;
    while (place < self->count &&
           (self->marks[place].d_apx != mark.d_apx || self->marks[place].tsb != mark.tsb))
        place++;
    if (place == self->count) {
        self->designs[place] = record_create(floe_design_copy(design), label);
        self->marks[self->count++] = mark;
    }
    const size_t used = strlen(self->labels[place]);
    snprintf(self->labels[place] + used, sizeof self->labels[place] - used, "%s%s", used ? "=" : "",
             label);
}

static void run(task *base)
{
    baseline_work *self = (baseline_work *)base;
    if (self->edited)
        measure(self, self->edited->design, "your design");
    for (int m = 0; m < FLOE_COUNT(classics) && !task_is_cancelled(base); m++) {
        char *recipe = floe_sprintf("%s:%d,%d", classics[m], self->length, self->dimension);
        floe_design *design =
            floe_recipe_design(recipe, &(floe_precoder){.kind = FLOE_PRECODER_PI}, NULL);
        if (design)
            measure(self, design, classics[m]);
        floe_design_destroy(design);
        free(recipe);
    }
}

static void destroy(task *base)
{
    baseline_work *self = (baseline_work *)base;
    for (int m = 0; m < self->count; m++)
        record_destroy(self->designs[m]);
    record_destroy(self->edited);
    free(self);
}

static bool is_current(const baseline_work *work, const document *edited,
                       const floe_front_settings *front)
{
    return work && work->length == front->length && work->dimension == front->dimension &&
           floe_settings_equal(&work->settings, &front->settings) &&
           work->serial == edited->serial && work->version == edited->version;
}

bool front_fits(const floe_front_settings *front, const floe_design *design)
{
    return design->length == front->length && floe_design_frame_length(design) == front->length &&
           floe_design_dimension(design) == front->dimension;
}

static void start(baselines *self, workbench *bench, const floe_front_settings *front)
{
    const document *edited = bench->session->document;
    const bool fits = front_fits(front, edited->now->design);
    baselines_clear(self);
    self->work = FLOE_NEW(baseline_work, 1);
    *self->work = (baseline_work){.task = {.run = run, .destroy = destroy},
                                  .length = front->length,
                                  .dimension = front->dimension,
                                  .settings = front->settings,
                                  .serial = edited->serial,
                                  .version = edited->version,
                                  .edited = fits ? record_copy(edited->now) : NULL};
    task_start(&bench->tasks, &self->work->task);
}

bool baselines_poll(baselines *self, workbench *bench, const floe_front_settings *front)
{
    const bool stale = !is_current(self->work, bench->session->document, front);
    if (stale)
        start(self, bench, front);
    baseline_work *work = self->work;
    if (work->taken || !task_is_done(&work->task))
        return stale;
    work->taken = true;
    memcpy(self->marks, work->marks, sizeof self->marks);
    for (int m = 0; m < work->count; m++)
        self->designs[m] = work->designs[m];
    self->count = work->count;
    self->starts_with_edited = work->edited != NULL;
    return true;
}

void baselines_clear(baselines *self)
{
    task_drop((task *)self->work);
    *self = (baselines){0};
}
