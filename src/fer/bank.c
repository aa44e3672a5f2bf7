#include "fer/bank.h"

#include <math.h>

#include "base/memory.h"
#include "code/extras.h"
#include "code/matching.h"
#include "fer/comparison.h"
#include "fer/forecast.h"
#include "fer/share_out.h"
#include "sim/ranks.h"

enum {
    SAMPLE_FRAMES = 4000
};

struct floe_bank {
    floe_design *design;
    floe_fer_request request;
    floe_fer_result result;
    floe_estimator *estimator;
    floe_forecast *forecast; /* or NULL */
};

floe_bank *floe_bank_create(const floe_fer_request *request, floe_fer_listener *listener,
                            floe_progress *progress, floe_error *error)
{
    if (!floe_fer_check(request, error))
        return NULL;
    floe_bank *bank = FLOE_NEW(floe_bank, 1);
    bank->request = *request;
    bank->request.design = bank->design = floe_design_copy(request->design);
    bank->estimator = floe_estimator_create(&bank->request, true);
    bool ok =
        floe_estimator_run(bank->estimator, &bank->request, listener, progress, &bank->result);
    const floe_simulation *setup = &bank->estimator->setup;
    if (ok && floe_fer_can_steer(setup->decoder, setup->channel) && bank->result.fer.value > 0) {
        floe_progress_watch watch = floe_watch_of(progress);
        bank->forecast = floe_forecast_create(setup, 0, SAMPLE_FRAMES, bank->result.fer.value,
                                              bank->result.ml, &watch.watch);
        ok = bank->forecast != NULL;
    }
    if (ok)
        return bank;
    floe_bank_destroy(bank);
    floe_cancelled(error);
    return NULL;
}

void floe_bank_destroy(floe_bank *bank)
{
    if (!bank)
        return;
    floe_forecast_destroy(bank->forecast);
    floe_estimator_destroy(bank->estimator);
    floe_fer_result_release(&bank->result);
    floe_design_destroy(bank->design);
    free(bank);
}

const floe_fer_result *floe_bank_result(const floe_bank *bank)
{
    return &bank->result;
}

bool floe_bank_compare(const floe_bank *bank, const floe_bank *other, floe_progress *progress,
                       floe_fer_comparison *comparison)
{
    floe_progress_watch watch = floe_watch_of(progress);
    return floe_estimator_compare(bank->estimator, other->estimator, &watch.watch, comparison);
}

/* The design's own forecast becomes its estimate, and none passes 1. */
static double as_probability(const floe_bank *bank, double sampled, double floor)
{
    const floe_forecast *forecast = bank->forecast;
    const double factor = (floe_forecast_list_rate(forecast, sampled) + floor) /
                          (forecast->list_rate + forecast->floor_rate);
    return -expm1(factor * log1p(-FLOE_MIN(bank->result.fer.value, 0.99)));
}

double floe_bank_forecast(const floe_bank *bank, const floe_design *design)
{
    if (!bank->forecast || design->length != bank->design->length ||
        !floe_design_same_extras(design, bank->design) ||
        design->precoder.kind != bank->design->precoder.kind || !floe_design_check(design, NULL))
        return NAN;
    return as_probability(bank,
                          floe_forecast_sampled(bank->forecast, &bank->forecast->sample, design),
                          floe_counted_floor(&bank->forecast->floor, design));
}

bool floe_bank_forecast_swaps(const floe_bank *bank, int marked, floe_progress *progress,
                              double *fer)
{
    floe_design *design = floe_design_copy(bank->design);
    floe_swap *swaps = FLOE_NEW(floe_swap, design->length);
    double *rates = FLOE_NEW(double, design->length);
    int count = 0;
    for (int j = 0; j < design->length; j++) {
        fer[j] = NAN;
        if (bank->forecast && floe_design_can_swap(design, marked, j))
            swaps[count++] = design->set[j] ? (floe_swap){j, marked} : (floe_swap){marked, j};
    }
    floe_progress_watch watch = floe_watch_of(progress);
    const bool ok =
        !count || floe_forecast_list_errors(
                      &bank->forecast->sample, &bank->forecast->failures, design, swaps, count,
                      floe_threads_of_rank(bank->request.workers, 0), &watch.watch, rates);
    for (int s = 0; ok && s < count; s++) {
        floe_swap_apply(swaps[s], design);
        fer[swaps[s].freeze == marked ? swaps[s].unfreeze : swaps[s].freeze] =
            as_probability(bank, rates[s], floe_forecast_rough_floor(bank->forecast, design));
        floe_swap_revert(swaps[s], design);
    }
    free(rates);
    free(swaps);
    floe_design_destroy(design);
    return ok;
}
