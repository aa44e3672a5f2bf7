#include "fer/fer.h"

#include <math.h>

#include "base/memory.h"
#include "fer/estimator.h"
#include "fer/scheduler.h"

const char *const floe_fer_method_names[] = {"counting", "screening", "splitting", NULL};

static const double REPORT_SECONDS = 0.02, LISTENER_SECONDS = 0.25;
/* Undetected errors are rare among the others, so they get up to this many times the work. */
static const double UNDETECTED_EFFORT = 6;

floe_fer_request floe_fer_request_default(const floe_design *design, floe_decoder_spec decoder,
                                          floe_channel_spec channel)
{
    return (floe_fer_request){.design = design,
                              .decoder = decoder,
                              .channel = channel,
                              .seed = 1,
                              .precision = FLOE_DEFAULT_PRECISION,
                              .seconds = FLOE_DEFAULT_FER_SECONDS,
                              .undetected_precision = FLOE_DEFAULT_UNDETECTED_PRECISION};
}

static floe_simulation simulation_of(const floe_fer_request *request)
{
    return (floe_simulation){.design = request->design,
                             .decoder = request->decoder,
                             .channel = request->channel,
                             .seed = request->seed,
                             .limits = {.seconds = request->seconds},
                             .workers = request->workers};
}

bool floe_fer_check(const floe_fer_request *request, floe_error *error)
{
    if (!(request->precision >= FLOE_LEAST_PRECISION && request->precision <= 1))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the precision cannot be %g; give %g to 1, such as 0.1 for 10 %%",
                         request->precision, FLOE_LEAST_PRECISION);
    const floe_simulation simulation = simulation_of(request);
    return floe_fer_check_memory(&simulation, 1, error);
}

void floe_fer_result_release(floe_fer_result *result)
{
    free(result->lost_at);
    result->lost_at = NULL;
}

double floe_estimate_precision(floe_estimate estimate)
{
    if (!(estimate.value > 0))
        return INFINITY;
    return fmax(estimate.value - estimate.low, estimate.high - estimate.value) / estimate.value;
}

typedef struct {
    floe_watch watch;
    const floe_fer_request *request;
    floe_estimator *estimator;
    floe_fer_listener *listener;
    floe_progress *progress;
    double start, next_report, next_hearing; /* the last two count from the first */
    double fraction;
    bool cancelled, dismissed;
} run;

static bool go_on(floe_watch *watch)
{
    run *self = (run *)watch;
    const double seconds = floe_now() - self->start, limit = self->request->seconds;
    if (seconds >= self->next_report && !self->cancelled) {
        self->next_report = seconds + REPORT_SECONDS;
        const double fraction = fmax(self->fraction, limit > 0 ? seconds / limit : 0);
        self->cancelled = !floe_report(self->progress, fmin(fraction, 1), NULL);
    }
    return !self->cancelled && !self->dismissed && (limit == 0 || seconds < limit);
}

static double *shares_lost(const floe_estimator *estimator)
{
    const int length = estimator->setup.design->length;
    if (!estimator->traced)
        return NULL;
    double *shares = FLOE_COPY(double, estimator->lost, length), sum = 0;
    for (int i = 0; i < length; i++)
        sum += shares[i];
    for (int i = 0; i < length; i++)
        shares[i] /= sum;
    return shares;
}

/*
 * A floor can be known far more precisely than was asked, but the search for words and the ladder
 * each neglect up to an eighth of the precision. The upper end never claims more than that allows.
 */
static floe_estimate with_allowance(const run *self)
{
    floe_estimate fer = floe_estimator_rate(self->estimator, FLOE_ERRORS_ALL);
    if (self->estimator->method != FLOE_FER_COUNTING)
        fer.high = fmin(fmax(fer.high, fer.value * (1 + self->request->precision / 4)), 1);
    return fer;
}

/* The estimator works on one block. Two meet independent noise, and either can fail the frame. */
static floe_estimate in_either_block(floe_estimate block)
{
    const double high = fmin(block.high, 1), value = fmin(block.value, 1), low = fmin(block.low, 1);
    return (floe_estimate){value * (2 - value), low * (2 - low), high * (2 - high)};
}

/* One block passes its CRC wrongly, and the other passes too, rightly or not. */
static floe_estimate undetected_in_frame(floe_estimate undetected, floe_estimate fer)
{
    return (floe_estimate){undetected.value * (2 * fmax(1 - fer.value, 0) + undetected.value),
                           undetected.low * (2 * fmax(1 - fer.high, 0) + undetected.low),
                           fmin(undetected.high * (2 * fmax(1 - fer.low, 0) + undetected.high), 1)};
}

static floe_fer_result result_so_far(const run *self)
{
    const floe_estimator *estimator = self->estimator;
    const bool has_crc = self->request->design->precoder.kind == FLOE_PRECODER_CRC;
    const bool floor_unknown = floe_estimator_floor_unknown(estimator);
    const floe_goal goal = {FLOE_ERRORS_ALL, self->request->precision};
    floe_fer_result result = {
        .fer = with_allowance(self),
        .ml = floe_estimator_rate(estimator, FLOE_ERRORS_ML),
        .undetected = has_crc ? floe_estimator_rate(estimator, FLOE_ERRORS_UNDETECTED)
                              : (floe_estimate){NAN, NAN, NAN},
        .lost_at = shares_lost(estimator),
        .method = estimator->method,
        .converged = !floor_unknown && floe_estimator_has_met(estimator, goal),
        .floor_unknown = floor_unknown,
        .decodings = estimator->decodings,
        .seconds = floe_now() - self->start,
    };
    if (floe_design_blocks(self->request->design) > 1) {
        result.undetected = undetected_in_frame(result.undetected, result.fer);
        result.fer = in_either_block(result.fer);
        result.ml = in_either_block(result.ml);
    }
    return result;
}

static void tell_listener(run *self)
{
    const double seconds = floe_now() - self->start;
    if (!self->listener || seconds < self->next_hearing)
        return;
    self->next_hearing = seconds + LISTENER_SECONDS;
    floe_fer_result so_far = result_so_far(self);
    self->dismissed = !self->listener->hear(self->listener, &so_far);
    floe_fer_result_release(&so_far);
}

static bool can_afford(const floe_estimator *estimator, double most_cost)
{
    return floe_estimator_cost(estimator) < most_cost || !estimator->planned ||
           !floe_estimator_is_sound(estimator);
}

static void pursue(run *self, floe_goal goal, double most_cost)
{
    while (go_on(&self->watch) && can_afford(self->estimator, most_cost) &&
           floe_estimator_step(self->estimator, goal, &self->watch)) {
        const double reached =
            floe_estimate_precision(floe_estimator_rate(self->estimator, goal.errors));
        self->fraction = fmax(self->fraction, 0.98 * fmin(pow(goal.precision / reached, 2), 1));
        tell_listener(self);
    }
}

/* This never takes the whole beyond what counting would have needed for the FER. */
static bool pursue_undetected(run *self)
{
    const floe_fer_request *request = self->request;
    const floe_estimator *estimator = self->estimator;
    if (request->design->precoder.kind != FLOE_PRECODER_CRC || !(request->undetected_precision > 0))
        return false;
    const double frames =
        pow(2 / request->precision, 2) / floe_estimator_rate(estimator, FLOE_ERRORS_ALL).value;
    const double most = fmin(UNDETECTED_EFFORT / 2 * floe_estimator_cost(estimator),
                             frames / 2 * floe_decoding_cost(&estimator->setup));
    pursue(self,
           (floe_goal){FLOE_ERRORS_UNDETECTED,
                       fmax(request->undetected_precision, request->precision)},
           most);
    return true;
}

bool floe_estimator_run(floe_estimator *estimator, const floe_fer_request *request,
                        floe_fer_listener *listener, floe_progress *progress,
                        floe_fer_result *result)
{
    run self = {{go_on},
                request,
                estimator,
                listener,
                progress,
                floe_now(),
                .next_hearing = LISTENER_SECONDS};
    const floe_goal goal = {FLOE_ERRORS_ALL, request->precision};
    estimator->scheduler = floe_scheduler_create(&estimator->setup);
    pursue(&self, goal, estimator->most_cost);
    if (pursue_undetected(&self))
        pursue(&self, goal, estimator->most_cost);
    floe_scheduler_destroy(estimator->scheduler);
    estimator->scheduler = NULL;
    *result = result_so_far(&self);
    return !self.cancelled;
}

bool floe_fer(const floe_fer_request *request, floe_fer_listener *listener, floe_progress *progress,
              floe_fer_result *result, floe_error *error)
{
    const floe_estimate none = {NAN, NAN, NAN};
    *result = (floe_fer_result){.fer = {0, 0, 1}, .ml = none, .undetected = none};
    if (!floe_fer_check(request, error))
        return false;
    floe_estimator *estimator = floe_estimator_create(request, false);
    const bool ok = floe_estimator_run(estimator, request, listener, progress, result);
    floe_estimator_destroy(estimator);
    return ok || floe_cancelled(error);
}
