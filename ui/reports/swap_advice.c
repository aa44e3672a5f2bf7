#include "ui/reports/swap_advice.h"

#include "bounds/evaluator.h"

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

/* Gives the confirmed swaps their figures, and keeps those that meet the limit. */
static bool list_rates(const record *design, const floe_advice_request *request,
                       floe_progress *progress, swap_advice *advice)
{
    floe_advice *listed = &advice->listed;
    floe_evaluator *evaluator = floe_evaluator_create();
    floe_evaluator_set(evaluator, design->design, &design->settings);
    bool ok = evaluate(evaluator, request, progress, &listed->before);
    listed->count = 0;
    for (int k = 0; ok && k < advice->rates.count && listed->count < request->count; k++) {
        const floe_fer_suggestion found = advice->rates.swaps[k];
        floe_suggestion *swap = &listed->swaps[listed->count];
        *swap = (floe_suggestion){.freeze = found.freeze, .unfreeze = found.unfreeze};
        floe_design *after = floe_design_copy(design->design);
        floe_suggestion_apply(swap, after);
        floe_evaluator_set(evaluator, after, &design->settings);
        floe_design_destroy(after);
        ok = evaluate(evaluator, request, progress, &swap->figures);
        if (!request->has_limit ||
            floe_advice_within_limit(request, swap->figures.value[request->limited]))
            advice->rates.swaps[listed->count++] = found;
    }
    advice->rates.count = listed->count;
    floe_evaluator_destroy(evaluator);
    return ok;
}

bool swap_advice_find(const record *design, const swap_question *question, floe_progress *progress,
                      swap_advice *advice, floe_error *error)
{
    floe_advice_request request = question->swaps;
    request.figure = question->aim.figure;
    if (question->aim.is_figure)
        return floe_suggest(design->design, &design->settings, &request, progress, &advice->listed,
                            error);
    floe_fer_advice_request by_rate = {question->rate, request.pinned};
    by_rate.rate.design = design->design;
    floe_progress_part decoding = floe_progress_between(progress, 0, DECODING_SHARE);
    floe_progress_part rest = floe_progress_between(progress, DECODING_SHARE, DECODING_SHARE);
    return floe_fer_suggest(&by_rate, request.has_limit ? FLOE_MAX_SUGGESTIONS : request.count,
                            &decoding.progress, &advice->rates, error) &&
           (list_rates(design, &request, &rest.progress, advice) || floe_cancelled(error));
}
