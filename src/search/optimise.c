#include "search/optimise.h"

#include <math.h>

#include "base/memory.h"
#include "bounds/evaluator.h"
#include "code/roles.h"

/* ---- The least TSB ---- */

static bool measure(const floe_design *design, const floe_settings *settings,
                    floe_progress *progress, floe_tsb_optimum *optimum)
{
    floe_figures figures = {0};
    floe_evaluator *evaluator = floe_evaluator_create();
    floe_evaluator_set(evaluator, design, settings);
    const bool done = floe_evaluator_figure(evaluator, FLOE_D_APX, 0, progress, &figures) &&
                      floe_evaluator_figure(evaluator, FLOE_TSB, 0, progress, &figures);
    floe_evaluator_destroy(evaluator);
    optimum->d_apx_before = (double)figures.value[FLOE_D_APX].number;
    optimum->tsb_before = (double)figures.value[FLOE_TSB].number;
    return done;
}

/*
 * The best message channels within the limit. The bounds count CRC bits as frozen, so the channels
 * from the first of those on are held as they are.
 */
static floe_front *search_from(const floe_design *design, const floe_settings *bounds,
                               const floe_pin *pins, double limit, floe_progress *progress,
                               floe_error *error)
{
    floe_front_settings settings = floe_front_settings_default(
        design->length, floe_design_dimension(design), FLOE_FRONT_TRELLIS);
    settings.settings = *bounds;
    settings.pins =
        pins ? FLOE_COPY(floe_pin, pins, design->length) : FLOE_NEW(floe_pin, design->length);
    for (int i = floe_design_check_start(design); i < design->length; i++)
        settings.pins[i] = FLOE_PIN_FROZEN;
    bool *message = FLOE_NEW(bool, design->length);
    floe_design_message_flags(design, message);
    const floe_front_request request = {.limits = {&limit, 1}, .start = message};
    floe_front *front = floe_front_search(&settings, &request, progress, error);
    free(message);
    free(settings.pins);
    return front;
}

bool floe_tsb_optimise(const floe_design *design, const floe_settings *settings,
                       const floe_pin *pins, double max_d, floe_progress *progress,
                       floe_tsb_optimum *optimum, floe_error *error)
{
    *optimum = (floe_tsb_optimum){0};
    if (!floe_figure_check(FLOE_TSB, design, error))
        return false;
    if (!floe_design_has_plain_roles(design))
        return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                         "the search for the least TSB cannot follow where a 5G chain puts its "
                         "checks; optimise for the FER instead");
    if (!measure(design, settings, progress, optimum))
        return floe_cancelled(error);
    const double limit = isnan(max_d) ? optimum->d_apx_before : max_d;
    floe_front *front = search_from(design, settings, pins, limit, progress, error);
    if (!front)
        return false;
    const floe_front_point *point = &front->points[0];
    optimum->design = floe_design_copy(design);
    for (int i = floe_design_check_start(design) - 1; i >= 0; i--)
        floe_design_put(optimum->design, i, point->set[i]);
    optimum->tsb = point->tsb;
    optimum->d_apx = point->d_apx;
    optimum->gap = point->gap;
    floe_front_destroy(front);
    return true;
}

/* ---- Swaps that lower the FER, under a limit ---- */

/* The share of the time that goes to decoding, and the time for a count of words under a limit. */
static const double DECODING_SHARE = 0.95, COUNT_SECONDS = 0.5;

static bool evaluate(floe_evaluator *evaluator, const floe_advice_request *request,
                     floe_progress *progress, floe_figures *figures)
{
    *figures = (floe_figures){0};
    floe_evaluator_quick(evaluator, figures);
    return floe_evaluator_ensemble(evaluator, progress, figures) &&
           (!request->has_limit ||
            floe_evaluator_figure(evaluator, request->limited, COUNT_SECONDS, progress, figures));
}

/* Gives the confirmed swaps their metrics, and keeps those that meet the limit. */
static bool list_rates(const floe_design *design, const floe_settings *settings,
                       const floe_advice_request *request, floe_progress *progress,
                       floe_fer_advice *rates, floe_advice *listed)
{
    floe_evaluator *evaluator = floe_evaluator_create();
    floe_evaluator_set(evaluator, design, settings);
    bool ok = evaluate(evaluator, request, progress, &listed->before);
    listed->count = 0;
    for (int k = 0; ok && k < rates->count && listed->count < request->count; k++) {
        const floe_fer_suggestion found = rates->swaps[k];
        floe_suggestion *swap = &listed->swaps[listed->count];
        *swap = (floe_suggestion){.freeze = found.freeze, .unfreeze = found.unfreeze};
        floe_design *after = floe_design_copy(design);
        floe_suggestion_apply(swap, after);
        floe_evaluator_set(evaluator, after, settings);
        floe_design_destroy(after);
        ok = evaluate(evaluator, request, progress, &swap->figures);
        if (!request->has_limit ||
            floe_advice_within_limit(request, swap->figures.value[request->limited]))
            rates->swaps[listed->count++] = found;
    }
    rates->count = listed->count;
    floe_evaluator_destroy(evaluator);
    return ok;
}

bool floe_fer_suggest_within(const floe_fer_request *rate, const floe_settings *settings,
                             const floe_advice_request *swaps, floe_progress *progress,
                             floe_fer_advice *rates, floe_advice *listed, floe_error *error)
{
    const floe_fer_advice_request request = {*rate, swaps->pinned};
    floe_progress_part decoding = floe_progress_between(progress, 0, DECODING_SHARE);
    floe_progress_part rest = floe_progress_between(progress, DECODING_SHARE, DECODING_SHARE);
    return floe_fer_suggest(&request, swaps->has_limit ? FLOE_MAX_SUGGESTIONS : swaps->count,
                            &decoding.progress, rates, error) &&
           (list_rates(rate->design, settings, swaps, &rest.progress, rates, listed) ||
            floe_cancelled(error));
}
