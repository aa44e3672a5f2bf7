#include "sim/simulation.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#include "base/memory.h"
#include "base/numerics.h"
#include "decode/type.h"
#include "sim/blocks.h"
#include "sim/messages.h"
#include "sim/ranks.h"

/* ---- Confidence intervals ---- */

static const double TAIL = 0.025;

/* GSL's incomplete beta function loses its digits, and then fails, where a + b is huge. */
static const double MOST_EXACT_TRIALS = 1e7, MOST_EXACT_SHAPE = 1e4;

/* The normal approximation with the first term of Cornish and Fisher, for a and b both large. */
static double large_beta_quantile(double p, double a, double b)
{
    const double n = a + b, z = gsl_cdf_ugaussian_Pinv(p);
    const double deviation = sqrt(a * b / (n + 1)) / n;
    const double skewness = 2 * (b - a) * sqrt(n + 1) / ((n + 2) * sqrt(a * b));
    return a / n + deviation * (z + skewness * (z * z - 1) / 6);
}

static double beta_quantile(double p, double a, double b)
{
    if (a > b)
        return 1 - beta_quantile(1 - p, b, a);
    if (a > MOST_EXACT_SHAPE)
        return large_beta_quantile(p, a, b);
    if (a + b > MOST_EXACT_TRIALS) /* -ln(1 - x) is then gamma, to a relative (a / b)^2 */
        return -expm1(-gsl_cdf_gamma_Pinv(p, a, 1) / (b + (a - 1) / 2));
    /* GSL's own inverse can loop for ever on such lopsided shapes, so bisect. */
    double low = 0, high = fmin(1, 2 * (a + 3) / (a + b));
    for (int step = 0; step < 44; step++) {
        const double middle = (low + high) / 2;
        *(gsl_cdf_beta_P(middle, a, b) < p ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

floe_estimate floe_tally_fer(const floe_tally *tally)
{
    if (tally->frames == 0)
        return (floe_estimate){0, 0, 1};
    floe_gsl_quiet();
    const double wrong = (double)tally->frame_errors;
    const double right = (double)(tally->frames - tally->frame_errors);
    return (floe_estimate){
        .value = wrong / (double)tally->frames,
        .low = wrong > 0 ? beta_quantile(TAIL, wrong, right + 1) : 0,
        .high = right > 0 ? beta_quantile(1 - TAIL, wrong + 1, right) : 1,
    };
}

double floe_tally_ber(const floe_tally *tally, int dimension)
{
    return tally->frames ? (double)tally->bit_errors / ((double)tally->frames * dimension) : 0;
}

/* ---- The run ---- */

static const double REPORT_SECONDS = 0.02, LISTENER_SECONDS = 0.25;

typedef struct {
    floe_block_source source;
    floe_limits limits;
    floe_block_queue *queue;
    floe_coordinator *coordinator;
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
           floe_decoder_check_beside(simulation->decoder, simulation->design,
                                     floe_memory_use_of(workers), error);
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
    const floe_outcome so_far = {floe_block_queue_total(self->queue), seconds};
    self->next_report = seconds + REPORT_SECONDS;
    if (!floe_report(self->progress, fraction_done(self->limits, &so_far), NULL)) {
        self->cancelled = true;
        return false;
    }
    /* Counts that closed the queue may yet be cut back. */
    if (!self->listener || seconds < self->next_hearing || floe_block_queue_is_closed(self->queue))
        return true;
    self->next_hearing = seconds + LISTENER_SECONDS;
    return self->listener->hear(self->listener, &so_far);
}

static void poll_and_report(run *self)
{
    floe_coordinator_poll(self->coordinator);
    const double seconds = floe_now() - self->start;
    const bool out_of_time = self->limits.seconds > 0 && seconds >= self->limits.seconds;
    if (out_of_time || (seconds >= self->next_report && !report(self, seconds)))
        floe_block_queue_close(self->queue);
}

static bool go_on(floe_block_source *source, int thread)
{
    run *self = (run *)source;
    if (thread == 0 && !floe_block_queue_is_closed(self->queue))
        poll_and_report(self);
    return !floe_block_queue_is_closed(self->queue);
}

static bool claim(floe_block_source *source, uint64_t *block)
{
    return floe_block_queue_claim(((run *)source)->queue, 1, block) == 1;
}

static void post(floe_block_source *source, uint64_t block, const floe_tally *tally)
{
    floe_block_queue_post(((run *)source)->queue, block, tally);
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
        .source = {go_on, claim, post},
        .limits = simulation->limits,
        .queue =
            floe_block_queue_create(floe_blocks_of(simulation).count, simulation->limits.errors,
                                    floe_threads_in_all(simulation->workers)),
        .listener = listener,
        .progress = progress,
        .start = floe_now(),
        .next_hearing = LISTENER_SECONDS,
    };
    self.coordinator = floe_coordinator_begin(simulation, self.queue);
    floe_run_blocks(simulation, floe_threads_of_rank(simulation->workers, 0), &self.source);
    floe_coordinator_end(self.coordinator);
    *outcome = (floe_outcome){floe_block_queue_total(self.queue), floe_now() - self.start};
    floe_block_queue_destroy(self.queue);
    if (simulation->exact_errors && self.limits.errors > 0 &&
        outcome->tally.frame_errors > self.limits.errors)
        cut_back(simulation, &outcome->tally);
    return !self.cancelled || floe_cancelled(error);
}
