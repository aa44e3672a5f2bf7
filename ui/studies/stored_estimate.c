#include "ui/studies/stored_estimate.h"

/* A kill loses about this much, and each write costs a thread a few milliseconds. */
static const double SECONDS_BETWEEN_WRITES = 0.9;

typedef struct {
    floe_fer_listener listener;
    stored_estimate *owner;
    const floe_fer_request *request;
    estimate_entry entry;
    bool is_open;
    double written_at;
} keeper;

/* The entry is opened late, so that RUN_FRESH sets nothing aside until it has something to show. */
static void store(keeper *self, const floe_fer_result *so_far)
{
    stored_estimate *owner = self->owner;
    self->written_at = so_far->seconds;
    self->is_open = self->is_open || estimates_open(owner->into, self->request, owner->label,
                                                    owner->mode, &self->entry, &owner->storing);
    if (self->is_open && estimates_update(&self->entry, so_far, &owner->storing))
        owner->storing.kind = FLOE_OK;
}

static void take(keeper *self, const floe_fer_result *so_far, bool stores)
{
    stored_estimate *owner = self->owner;
    owner->point = result_point_estimated(self->request->decoder, self->request->channel, so_far);
    if (stores && owner->into && so_far->decodings > 0)
        store(self, so_far);
    if (owner->grown)
        owner->grown(owner);
}

static bool hear(floe_fer_listener *listener, const floe_fer_result *so_far)
{
    keeper *self = (keeper *)listener;
    take(self, so_far, so_far->seconds - self->written_at >= SECONDS_BETWEEN_WRITES);
    return true;
}

bool stored_estimate_run(stored_estimate *self, const floe_fer_request *request,
                         floe_progress *progress, floe_fer_result *result, floe_error *error)
{
    keeper keeping = {.listener = {hear}, .owner = self, .request = request};
    self->reused = self->into &&
                   estimates_find(self->into, request, self->mode, result, &self->storing) &&
                   result->decodings > 0;
    const bool ok = self->reused || floe_fer(request, &keeping.listener, progress, result, error);
    take(&keeping, result, !self->reused);
    return ok;
}

static bool supply(floe_fer_source *source, const floe_fer_request *request,
                   floe_progress *progress, floe_fer_result *result, floe_error *error)
{
    stored_source *self = (stored_source *)source;
    const bool ok = stored_estimate_run(&self->estimate, request, progress, result, error);
    self->reused += self->estimate.reused;
    return ok;
}

stored_source stored_source_of(catalogue *into, const char *label, run_mode mode)
{
    return (stored_source){.source = {supply},
                           .estimate = {.into = into, .label = label, .mode = mode}};
}
