#include "search/neighbours.h"

#include "base/memory.h"
#include "fer/calibration.h"
#include "search/swaps.h"

enum {
    SHORTLIST = 60,
    SPARE_RUNNERS = 5,
    MOST_RUNNERS = 24,
};

/* A swap whose gain decoding cannot tell from 0 is offered only with a forecast below this factor.
 */
static const double PROMISING = 0.985;
/* One with a forecast above this is not decoded. */
static const double HOPELESS = 1.04;

typedef struct {
    floe_swap swap;
    double factor; /* on the FER, by a sample that did not choose it */
} prospect;

static int by_factor(const void *a, const void *b)
{
    const prospect *first = a, *second = b;
    return (first->factor > second->factor) - (first->factor < second->factor);
}

/* Writes the SHORTLIST or fewer swaps that the forecast likes, the best first. */
static int find_prospects(floe_forecast *forecast, const floe_design *design, const bool *pinned,
                          floe_watch *watch, prospect *prospects)
{
    bool *held = pinned ? FLOE_COPY(bool, pinned, design->length) : FLOE_NEW(bool, design->length);
    floe_border border = floe_border_of(forecast, design, held, watch);
    floe_scored_swap scored[SHORTLIST];
    int count = floe_best_swaps(forecast, &border, design, held, SHORTLIST, watch, scored);
    floe_strained_release(&forecast->sample);
    floe_strained fresh = floe_forecast_draw(forecast, design, false, watch);
    floe_swap swaps[SHORTLIST + 1] = {{-1, -1}};
    double sampled[SHORTLIST + 1];
    for (int s = 0; s < count; s++)
        swaps[s + 1] = scored[s].swap;
    if (!fresh.blocks || !floe_forecast_list_errors(&fresh, &forecast->failures, design, swaps,
                                                    count + 1, 1, watch, sampled))
        count = 0;
    for (int s = 0; s < count; s++) {
        const double list_rate =
            floe_forecast_list_rate(forecast, forecast->sampled * sampled[s + 1] / sampled[0]);
        prospects[s] = (prospect){scored[s].swap, (list_rate + scored[s].floor) /
                                                      (forecast->list_rate + forecast->floor_rate)};
    }
    qsort(prospects, (size_t)count, sizeof *prospects, by_factor);
    floe_strained_release(&fresh);
    floe_border_release(&border);
    free(held);
    return count;
}

static void confirm(const floe_race_rules *rules, const prospect *prospects, int count,
                    floe_effort *effort, floe_watch *watch, floe_fer_advice *advice)
{
    floe_runner runners[MOST_RUNNERS];
    floe_design *designs[MOST_RUNNERS];
    for (int r = 0; r < count; r++) {
        designs[r] = floe_design_copy(rules->baseline->design);
        floe_swap_apply(prospects[r].swap, designs[r]);
        runners[r] = (floe_runner){designs[r], r};
    }
    floe_race(rules, runners, count, effort, watch);
    for (int r = 0; r < count; r++) {
        const floe_runner *runner = &runners[r];
        const prospect *swap = &prospects[runner->tag];
        /* Only the leader is measured finely enough to be offered on a doubt. */
        const bool helps = runner->change.verdict == FLOE_BETTER ||
                           (runner->change.ratio.value < 1 && swap->factor < PROMISING &&
                            (r == 0 || advice->count > 0));
        if (helps && advice->count < rules->places)
            advice->swaps[advice->count++] = (floe_fer_suggestion){
                swap->swap.freeze, swap->swap.unfreeze, runner->fer, runner->change};
        floe_design_destroy(designs[runner->tag]);
    }
}

void floe_race_neighbours(const floe_neighbour_request *request, floe_effort *effort,
                          floe_watch *watch, floe_fer_advice *advice)
{
    const floe_fer_request *rate = &request->rate;
    const floe_simulation setup = {rate->design, rate->decoder, rate->channel, rate->seed,
                                   .workers = rate->workers};
    *advice = (floe_fer_advice){.before = request->fer};
    floe_forecast *forecast =
        floe_forecast_create(&setup, 0, FLOE_SEARCH_FRAMES, request->fer.value, request->ml, watch);
    if (!forecast)
        return;
    if (floe_can_calibrate(&setup))
        floe_calibrate_best_swaps(forecast, rate->design, request->pinned, watch);
    prospect prospects[SHORTLIST];
    int count = find_prospects(forecast, rate->design, request->pinned, watch, prospects);
    effort->cost += forecast->cost;
    effort->decodings += forecast->decodings;
    floe_forecast_destroy(forecast);
    count = FLOE_MIN(count, FLOE_MIN(request->count + SPARE_RUNNERS, MOST_RUNNERS));
    while (count > 0 && prospects[count - 1].factor > HOPELESS)
        count--;
    floe_runner baseline = {rate->design};
    floe_race_rules rules = {*rate, 0.25, &baseline, request->count};
    rules.rate.precision = 0.015;
    if (count)
        confirm(&rules, prospects, count, effort, watch, advice);
    if (floe_estimate_precision(baseline.fer) < floe_estimate_precision(advice->before))
        advice->before = baseline.fer;
}
