#include "base/memory.h"
#include "bounds/advice.h"

bool floe_improve_figure(floe_design *design, const floe_settings *settings,
                         const floe_advice_request *request, double seconds,
                         floe_progress *progress, floe_value *before, floe_value *after,
                         floe_error *error)
{
    const double started = floe_now();
    floe_advice_request best = *request;
    best.count = 1;
    floe_advice *advice = FLOE_NEW(floe_advice, 1);
    bool ok = true;
    /* A count that runs out of time may differ between rounds, so their number is limited too. */
    for (int round = 0; round < design->length; round++) {
        floe_progress_part part =
            floe_progress_between(progress, round / (round + 8.0), (round + 1) / (round + 9.0));
        ok = floe_suggest(design, settings, &best, &part.progress, advice, error);
        if (ok && round == 0)
            *before = *after = advice->before.value[best.figure];
        if (!ok || advice->count == 0 ||
            floe_figure_compare(best.figure, &advice->swaps[0].figures, &advice->before) !=
                FLOE_BETTER)
            break;
        floe_suggestion_apply(&advice->swaps[0], design);
        *after = advice->swaps[0].figures.value[best.figure];
        if (seconds > 0 && floe_now() - started >= seconds)
            break;
    }
    free(advice);
    return ok;
}
