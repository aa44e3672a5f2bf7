#include "fer/fer.h"

#include <math.h>

#include "base/memory.h"

const char *const floe_fer_method_names[] = {"counting", "screening", "splitting", NULL};

floe_fer_request floe_fer_request_default(const floe_design *design, floe_decoder_spec decoder,
                                          floe_channel_spec channel)
{
    return (floe_fer_request){.design = design,
                              .decoder = decoder,
                              .channel = channel,
                              .seed = 1,
                              .precision = FLOE_DEFAULT_PRECISION,
                              .seconds = FLOE_DEFAULT_FER_SECONDS};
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
    return floe_simulation_check(&simulation, error);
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

bool floe_fer(const floe_fer_request *request, floe_fer_listener *listener, floe_progress *progress,
              floe_fer_result *result, floe_error *error)
{
    const floe_estimate none = {NAN, NAN, NAN};
    *result = (floe_fer_result){.fer = {0, 0, 1}, .ml = none, .undetected = none};
    if (!floe_fer_check(request, error))
        return false;
    floe_simulation simulation = simulation_of(request);
    simulation.limits.errors = (uint64_t)ceil(pow(2 / request->precision + 1, 2));
    floe_outcome outcome;
    const bool ok = floe_simulate(&simulation, NULL, progress, &outcome, error);
    result->fer = floe_tally_fer(&outcome.tally);
    result->converged = floe_estimate_precision(result->fer) <= request->precision;
    result->decodings = outcome.tally.frames;
    result->seconds = outcome.seconds;
    if (listener)
        listener->hear(listener, result);
    return ok;
}
