#include "ui/tui/backfill.h"

#include "base/memory.h"
#include "store/designs.h"
#include "ui/tui/live_figures.h"

typedef struct {
    task task;
    char *catalogue_path;
    record *saved;
} backfill;

static bool has_pending(const floe_figures *figures)
{
    for (int id = 0; id < FLOE_FIGURE_COUNT; id++)
        if (figures->value[id].status == FLOE_VALUE_PENDING)
            return true;
    return false;
}

/* Figures can always be worked out again, so a failure here is not worth a message. */
static void run(task *base)
{
    const backfill *self = (backfill *)base;
    catalogue *store = catalogue_open(self->catalogue_path, CATALOGUE_EXISTING, NULL);
    if (!store)
        return;
    record *stored = designs_load(store, self->saved->name, 0, NULL);
    if (stored && has_pending(&stored->figures))
        designs_add_figures(store, self->saved->name, self->saved, NULL);
    record_destroy(stored);
    catalogue_close(store);
}

static void destroy(task *base)
{
    backfill *self = (backfill *)base;
    free(self->catalogue_path);
    record_destroy(self->saved);
    free(self);
}

void backfill_poll(workbench *bench)
{
    const document *edited = bench->session->document;
    const floe_figures *known = live_figures_saved_figures(bench->live_figures);
    record *saved = edited->saved;
    if (!has_pending(&saved->figures) || has_pending(known) ||
        !floe_settings_equal(&saved->settings, &edited->now->settings))
        return;
    saved->figures = *known;
    const catalogue *store = *saved->name ? bench_catalogue(bench, NULL) : NULL;
    if (!store)
        return;
    backfill *work = FLOE_NEW(backfill, 1);
    *work = (backfill){
        {.run = run, .destroy = destroy}, floe_strdup(catalogue_path(store)), record_copy(saved)};
    task_start(&bench->tasks, &work->task);
    task_drop(&work->task);
}
