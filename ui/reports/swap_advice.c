#include "ui/reports/swap_advice.h"

bool swap_advice_find(const record *design, const swap_question *question, floe_progress *progress,
                      swap_advice *advice, floe_error *error)
{
    floe_advice_request request = question->swaps;
    request.figure = question->aim.figure;
    if (question->aim.is_figure)
        return floe_suggest(design->design, &design->settings, &request, progress, &advice->listed,
                            error);
    floe_fer_request rate = question->rate;
    rate.design = design->design;
    return floe_fer_suggest_within(&rate, &design->settings, &request, progress, &advice->rates,
                                   &advice->listed, error);
}
