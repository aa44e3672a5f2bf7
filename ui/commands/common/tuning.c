#include "ui/commands/common/tuning.h"

#include <math.h>

#include "base/memory.h"
#include "store/checkpoints.h"
#include "store/estimates.h"
#include "ui/commands/common/present.h"

static const double SECONDS_BETWEEN_PLOTS = 0.25, SECONDS_BETWEEN_CHECKPOINTS = 1;

typedef struct {
    floe_tune_listener listener;
    const call *call;
    const floe_tune_settings *settings;
    const char *reference;
    floe_tuning *tuning;
    catalogue *checkpoints; /* NULL where none are kept */
    char *key;
    double drawn_at, kept_at;
} search;

static void give_up_checkpoints(search *self, const floe_error *why)
{
    call_remark(self->call, "warning: a kill would lose this search: %s", why->message);
    self->checkpoints = NULL;
}

static void resume(search *self)
{
    floe_error why;
    json_t *state = NULL;
    self->checkpoints = session_catalogue(self->call->session, &why);
    if (!self->checkpoints || (!call_flag(self->call, "fresh") &&
                               !checkpoints_get(self->checkpoints, self->key, &state, &why)))
        give_up_checkpoints(self, &why);
    if (state && !tune_journal_read(state, &self->tuning->journal))
        call_remark(self->call, "the checkpoint is damaged, so the search starts anew");
    json_decref(state);
    if (self->tuning->journal.count > 0)
        call_remark(self->call, "resuming after the steps of an earlier run; --fresh starts anew");
}

static void keep(search *self)
{
    floe_error why;
    json_t *state = tune_journal_json(&self->tuning->journal);
    if (self->checkpoints && !checkpoints_put(self->checkpoints, self->key, state, &why))
        give_up_checkpoints(self, &why);
    json_decref(state);
    self->kept_at = floe_now();
}

static bool follow(floe_tune_listener *listener, const floe_tuning *so_far, floe_error *error)
{
    (void)error;
    search *self = (search *)listener;
    if (floe_now() - self->kept_at > SECONDS_BETWEEN_CHECKPOINTS ||
        so_far->stage == FLOE_TUNE_WINNER)
        keep(self);
    if (self->call->host->show_plot && floe_now() - self->drawn_at > SECONDS_BETWEEN_PLOTS) {
        present_progress_plot(self->call, tune_plot(self->settings, so_far, self->reference));
        self->drawn_at = floe_now();
    }
    return true;
}

bool tuning_run(const call *self, const floe_tune_settings *settings, floe_workers workers,
                const char *reference, floe_progress *progress, floe_tuning *tuning,
                floe_error *error)
{
    search job = {{follow},
                  self,
                  settings,
                  reference,
                  tuning,
                  .key = tune_key(settings),
                  .kept_at = floe_now()};
    resume(&job);
    const bool ok = floe_tune(settings, workers, &job.listener, progress, tuning, error);
    if (tuning->count > 0)
        keep(&job);
    if (!ok && error->kind == FLOE_ERROR_CANCELLED && job.checkpoints && tuning->count > 0)
        call_remark(self, "the steps so far are kept; the same command goes on from there");
    free(job.key);
    return ok;
}

/* The count is frames 0 and up of the seed, so `simulate` can go on from it. */
static bool store_count(catalogue *store, const char *label, uint64_t seed,
                        const tuned_point *winner, floe_error *error)
{
    const result_point *rate = &winner->own.rate;
    const run_request request = {.design = winner->design->design,
                                 .label = label,
                                 .decoder = rate->decoder,
                                 .channel = rate->channel,
                                 .seed = seed,
                                 .mode = RUN_BESIDE};
    run_start start;
    result_run *run = results_open_run(store, &request, &start, error);
    if (!run)
        return false;
    const bool ok = results_update_run(run, &rate->tally, rate->seconds, error);
    results_close_run(run);
    return ok;
}

bool tuning_store_rate(catalogue *store, const char *label, const floe_tune_settings *settings,
                       const floe_tuning *tuning, const tuned_point *winner, floe_error *error)
{
    const result_point *rate = &winner->own.rate;
    if (!rate->estimated)
        return store_count(store, label, settings->seed, winner, error);
    const floe_fer_request request = {
        winner->design->design, rate->decoder, rate->channel, settings->seed,
        FLOE_CLAMP(2 / sqrt((double)settings->errors), FLOE_LEAST_PRECISION, 1)};
    estimate_entry entry;
    return estimates_open(store, &request, label, RUN_BESIDE, &entry, error) &&
           estimates_update(&entry, &tuning->winner_rate, error);
}
