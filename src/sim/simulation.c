#include "sim/simulation.h"

#include <math.h>

#include "base/memory.h"
#include "decode/admission.h"
#include "sim/crew.h"
#include "sim/dispatch.h"
#include "sim/messages.h"

static const double REPORT_SECONDS = 0.02, LISTENER_SECONDS = 0.25;

typedef struct {
    floe_supply supply;
    floe_limits limits;
    floe_ledger *ledger;
    floe_dispatch *dispatch;
    floe_listener *listener;
    floe_progress *progress;
    double start, next_report, next_hearing; /* the last two count from the first */
    bool cancelled;
} run;

bool floe_simulation_check(const floe_simulation *simulation, floe_error *error)
{
    const floe_workers workers = simulation->workers;
    if (workers.threads < 0 || workers.threads > FLOE_MAX_THREADS)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "%d threads cannot be used; give 1 to %d",
                         workers.threads, FLOE_MAX_THREADS);
    if (!(simulation->limits.seconds >= 0))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "the time limit must not be negative");
    if (simulation->first_frame >= FLOE_MAX_FRAME)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "this seed has no frames left; use another");
    return floe_design_check(simulation->design, error) &&
           floe_channel_check(simulation->channel, error) &&
           floe_decoder_admit(simulation->decoder, simulation->design, floe_load_of(workers),
                              error);
}

/* By the limit that is nearest; negative while none gives any measure. */
static double fraction_done(floe_limits limits, const floe_outcome *so_far)
{
    double fraction = -1;
    if (limits.errors > 0 && so_far->tally.frame_errors > 0)
        fraction = (double)so_far->tally.frame_errors / (double)limits.errors;
    if (limits.frames > 0)
        fraction = fmax(fraction, (double)so_far->tally.frames / (double)limits.frames);
    if (limits.seconds > 0)
        fraction = fmax(fraction, so_far->seconds / limits.seconds);
    return fmin(fraction, 1);
}

/* False to end the run. */
static bool report(run *self, double seconds)
{
    const floe_outcome so_far = {floe_ledger_total(self->ledger), seconds};
    self->next_report = seconds + REPORT_SECONDS;
    if (!floe_report(self->progress, fraction_done(self->limits, &so_far), NULL)) {
        self->cancelled = true;
        return false;
    }
    /* Counts that closed the ledger may yet be cut back. */
    if (!self->listener || seconds < self->next_hearing || floe_ledger_is_closed(self->ledger))
        return true;
    self->next_hearing = seconds + LISTENER_SECONDS;
    return self->listener->hear(self->listener, &so_far);
}

static void attend(run *self)
{
    floe_dispatch_attend(self->dispatch);
    const double seconds = floe_now() - self->start;
    const bool out_of_time = self->limits.seconds > 0 && seconds >= self->limits.seconds;
    if (out_of_time || (seconds >= self->next_report && !report(self, seconds)))
        floe_ledger_close(self->ledger);
}

static bool go_on(floe_supply *supply, int thread)
{
    run *self = (run *)supply;
    if (thread == 0 && !floe_ledger_is_closed(self->ledger))
        attend(self);
    return !floe_ledger_is_closed(self->ledger);
}

static bool claim(floe_supply *supply, uint64_t *block)
{
    return floe_ledger_claim(((run *)supply)->ledger, 1, block) == 1;
}

static void post(floe_supply *supply, uint64_t block, const floe_tally *tally)
{
    floe_ledger_post(((run *)supply)->ledger, block, tally);
}

/* Takes frames off the end, in ever smaller steps, until the errors are down to their limit. */
static void cut_back(const floe_simulation *simulation, floe_tally *tally)
{
    const uint64_t limit = simulation->limits.errors;
    floe_link *link =
        floe_link_create(simulation->design, simulation->decoder, simulation->channel);
    for (uint64_t step = (floe_blocks_of(simulation).size + 1) / 2; tally->frame_errors > limit;) {
        const uint64_t end = simulation->first_frame + tally->frames;
        const uint64_t count = FLOE_MIN((end - 1) % step + 1, tally->frames);
        floe_tally last = {0};
        floe_link_run(link, simulation->seed, end - count, count, &last);
        if (step > 1 && tally->frame_errors - last.frame_errors <= limit)
            step /= 2;
        else
            *tally =
                (floe_tally){tally->frames - last.frames, tally->frame_errors - last.frame_errors,
                             tally->bit_errors - last.bit_errors, tally->ml_errors - last.ml_errors,
                             tally->effort - last.effort};
    }
    floe_link_destroy(link);
}

bool floe_simulate(const floe_simulation *simulation, floe_listener *listener,
                   floe_progress *progress, floe_outcome *outcome, floe_error *error)
{
    *outcome = (floe_outcome){0};
    if (!floe_simulation_check(simulation, error))
        return false;
    run self = {
        .supply = {go_on, claim, post},
        .limits = simulation->limits,
        .ledger = floe_ledger_create(floe_blocks_of(simulation).count, simulation->limits.errors,
                                     floe_threads_in_all(simulation->workers)),
        .listener = listener,
        .progress = progress,
        .start = floe_now(),
        .next_hearing = LISTENER_SECONDS,
    };
    self.dispatch = floe_dispatch_begin(simulation, self.ledger);
    floe_crew_run(simulation, floe_threads_of_rank(simulation->workers, 0), &self.supply);
    floe_dispatch_end(self.dispatch);
    *outcome = (floe_outcome){floe_ledger_total(self.ledger), floe_now() - self.start};
    floe_ledger_destroy(self.ledger);
    if (simulation->exact_errors && self.limits.errors > 0 &&
        outcome->tally.frame_errors > self.limits.errors)
        cut_back(simulation, &outcome->tally);
    return !self.cancelled || floe_cancelled(error);
}
