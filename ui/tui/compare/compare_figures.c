#include "ui/tui/compare/compare_figures.h"

#include "base/memory.h"
#include "bounds/evaluator.h"

/* One design whose count is slow must not hold up the counts of the others. */
static const double first_count_seconds = 0.1;

typedef enum {
    PASS_QUICK,
    PASS_ENSEMBLE,
    PASS_SHORT_COUNT,
    PASS_FULL_COUNT,
    PASS_COUNT
} pass;

struct compare_figures {
    task task;
    comparison designs; /* their figures are under the task's lock */
    bool fresh;
};

static bool take_pass(compare_figures *self, floe_evaluator *evaluator, pass now,
                      floe_figures *figures)
{
    floe_progress *progress = &self->task.progress;
    const floe_value *known = figures->value;
    if (now == PASS_QUICK) {
        floe_evaluator_quick(evaluator, figures);
        return true;
    }
    if (now == PASS_ENSEMBLE)
        return known[FLOE_TSB].status == FLOE_VALUE_PENDING &&
               floe_evaluator_ensemble(evaluator, progress, figures);
    return known[FLOE_A_DMIN].status != FLOE_VALUE_KNOWN &&
           floe_evaluator_weights(evaluator,
                                  now == PASS_SHORT_COUNT ? first_count_seconds
                                                          : FLOE_DEFAULT_COUNT_SECONDS,
                                  progress, figures);
}

static void run(task *base)
{
    compare_figures *self = (compare_figures *)base;
    floe_evaluator *evaluator = floe_evaluator_create();
    for (pass now = 0; now < PASS_COUNT; now++) {
        for (int i = 0; i < self->designs.count && !task_is_cancelled(base); i++) {
            record *design = self->designs.records[i];
            floe_figures figures = design->figures;
            floe_evaluator_set(evaluator, design->design, &design->settings);
            if (!take_pass(self, evaluator, now, &figures))
                continue;
            task_lock(base);
            design->figures = figures;
            self->fresh = true;
            task_unlock(base);
            task_notify(base);
        }
    }
    floe_evaluator_destroy(evaluator);
}

static void destroy(task *base)
{
    comparison_clear(&((compare_figures *)base)->designs);
    free(base);
}

bool compare_figures_poll(compare_figures **running, task_pool *pool, comparison *compared)
{
    const bool stale = !*running || (*running)->designs.version != compared->version;
    if (stale) {
        compare_figures_drop(*running);
        *running = FLOE_NEW(compare_figures, 1);
        (*running)->task = (task){.run = run, .destroy = destroy};
        (*running)->designs = comparison_copy(compared);
        task_start(pool, &(*running)->task);
    }
    compare_figures *self = *running;
    task_lock(&self->task);
    const bool fresh = self->fresh;
    for (int i = 0; fresh && i < compared->count; i++)
        compared->records[i]->figures = self->designs.records[i]->figures;
    self->fresh = false;
    task_unlock(&self->task);
    return stale || fresh;
}

void compare_figures_drop(compare_figures *running)
{
    task_drop((task *)running);
}
