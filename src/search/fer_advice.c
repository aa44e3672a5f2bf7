#include "search/fer_advice.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "code/nr_chain.h"
#include "fer/bank.h"
#include "fer/calibration.h"
#include "fer/forecast.h"
#include "fer/share_out.h"
#include "search/best_design.h"
#include "search/starts.h"
#include "search/swaps.h"

/* The share of the usual cost of a whole search that advice takes, and that a verdict on one takes.
 */
static const double ADVICE_SHARE = 0.3, VERDICT_SHARE = 0.15;

typedef struct {
    floe_watch watch;
    floe_progress *progress;
    double began, seconds;
    const floe_effort *effort; /* or NULL */
    double from;               /* the fraction that was done before it */
    bool cancelled;
} timer;

static bool in_time(floe_watch *watch)
{
    timer *self = (timer *)watch;
    const double passed = self->seconds > 0 ? (floe_now() - self->began) / self->seconds : 0;
    const double spent = self->effort ? self->effort->cost / self->effort->most_cost : 0;
    const double fraction = self->from + (1 - self->from) * fmin(fmax(passed, spent), 1);
    self->cancelled = self->cancelled || !floe_report(self->progress, fraction, NULL);
    return !self->cancelled && passed < 1;
}

static bool check_request(const floe_fer_advice_request *request, floe_error *error)
{
    floe_fer_request rate = request->rate;
    rate.precision = FLOE_DEFAULT_PRECISION;
    if (!floe_fer_check(&rate, error) || !floe_nr_check_editable(rate.design, error))
        return false;
    return floe_fer_can_steer(rate.decoder, rate.channel) ||
           FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                     "the errors of %s on %s cannot be forecast, so there is no advice by the FER; "
                     "use evolve, or another metric",
                     floe_decoder_describe(rate.decoder).text,
                     floe_channel_names[rate.channel.kind]);
}

/* ---- Suggestions ---- */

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

/* Races the swaps that the forecast likes against the design, whose rates are in `measured`. */
static void find_swaps(const floe_fer_advice_request *request, const floe_runner *measured,
                       int wanted, floe_effort *effort, floe_watch *watch, floe_fer_advice *advice)
{
    const floe_fer_request *rate = &request->rate;
    const floe_simulation setup = {rate->design, rate->decoder, rate->channel, rate->seed,
                                   .workers = rate->workers};
    floe_forecast *forecast = floe_forecast_create(&setup, 0, FLOE_SEARCH_FRAMES,
                                                   measured->fer.value, measured->ml, watch);
    if (!forecast)
        return;
    if (floe_can_calibrate(&setup))
        floe_calibrate_best_swaps(forecast, rate->design, request->pinned, watch);
    prospect prospects[SHORTLIST];
    int count = find_prospects(forecast, rate->design, request->pinned, watch, prospects);
    effort->cost += forecast->cost;
    effort->decodings += forecast->decodings;
    floe_forecast_destroy(forecast);
    count = FLOE_MIN(count, FLOE_MIN(wanted + SPARE_RUNNERS, MOST_RUNNERS));
    while (count > 0 && prospects[count - 1].factor > HOPELESS)
        count--;
    floe_runner baseline = {rate->design};
    floe_race_rules rules = {*rate, 0.25, &baseline, wanted};
    rules.rate.precision = 0.015;
    if (count)
        confirm(&rules, prospects, count, effort, watch, advice);
    if (floe_estimate_precision(baseline.fer) < floe_estimate_precision(advice->before))
        advice->before = baseline.fer;
    /* A swap's ratio is known better than its own rate, and the two must not contradict. */
    for (floe_fer_suggestion *swap = advice->swaps; swap < advice->swaps + advice->count; swap++) {
        const floe_estimate ratio = swap->change.ratio;
        if (ratio.value > 0)
            swap->fer = floe_fer_ratio(
                advice->before, (floe_estimate){1 / ratio.value, 1 / ratio.high, 1 / ratio.low});
    }
}

bool floe_fer_suggest(const floe_fer_advice_request *request, int count, floe_progress *progress,
                      floe_fer_advice *advice, floe_error *error)
{
    *advice = (floe_fer_advice){.before = {0, 0, 1}};
    if (count < 1 || count > FLOE_MAX_SUGGESTIONS)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "%d swaps cannot be listed; ask for 1 to %d",
                         count, FLOE_MAX_SUGGESTIONS);
    if (!check_request(request, error))
        return false;
    floe_effort effort = {ADVICE_SHARE * floe_search_usual_cost(&request->rate, false),
                          .most_decodings = UINT64_MAX / 2};
    timer clock = {{in_time}, progress, floe_now(), request->rate.seconds, &effort};
    floe_runner baseline = {request->rate.design};
    floe_race_rules rules = {request->rate, 0.25};
    floe_race(&rules, &baseline, 1, &effort, &clock.watch);
    advice->before = baseline.fer;
    if (baseline.fer.value > 0)
        find_swaps(request, &baseline, count, &effort, &clock.watch, advice);
    if (clock.cancelled)
        return floe_cancelled(error);
    return advice->before.value > 0 ||
           FLOE_FAIL(
               error, FLOE_ERROR_UNAVAILABLE,
               "no error was seen, so there is nothing to lower; give a lower Eb/N0 or more time");
}

/* ---- The best set within reach ---- */

/* The design itself comes first. A precoder of its own, or a 5G chain, goes with its set, so it has
 * no other start.
 */
static int search_from(const floe_fer_advice_request *request, floe_search *search)
{
    const floe_design *design = request->rate.design;
    floe_start_request asked = {design, request->pinned, floe_settings_for(design),
                                request->rate.channel};
    asked.settings.list = floe_list_of(request->rate.decoder);
    floe_tune_candidate *others = NULL;
    const int count =
        design->precoder.kind == FLOE_PRECODER_EXPLICIT || design->chain.link != FLOE_NR_NONE
            ? 0
            : floe_choose_starts(&asked, search->progress, &others);
    const floe_design **starts = FLOE_NEW(const floe_design *, count + 1);
    starts[0] = design;
    for (int s = 0; s < count; s++)
        starts[s + 1] = others[s].design;
    floe_search_run(search, starts, count + 1, 1 - VERDICT_SHARE);
    for (int s = 0; s < count; s++)
        floe_design_destroy(others[s].design);
    free(others);
    free(starts);
    return search->leader;
}

bool floe_fer_optimise(const floe_fer_advice_request *request, floe_progress *progress,
                       floe_fer_optimum *optimum, floe_error *error)
{
    *optimum = (floe_fer_optimum){0};
    if (!check_request(request, error))
        return false;
    const double cost = floe_search_usual_cost(&request->rate, false),
                 seconds = request->rate.seconds;
    floe_search search = {request->rate,
                          request->pinned,
                          .effort = {cost, .most_decodings = UINT64_MAX / 2},
                          .seconds = seconds,
                          .progress = progress,
                          .began = floe_now()};
    const int leader = search_from(request, &search);
    floe_runner before = {request->rate.design}, after = {search.entries[leader].design};
    const bool moved = !floe_design_equal(before.design, after.design);
    floe_effort effort = {VERDICT_SHARE * cost, .most_decodings = UINT64_MAX / 2};
    const double left = fmax(search.began + seconds - floe_now(), VERDICT_SHARE * seconds);
    timer clock = {{in_time}, progress,          floe_now(),    seconds > 0 ? left : 0,
                   &effort,   1 - VERDICT_SHARE, search.stopped};
    floe_race_rules rules = {request->rate, moved ? 0.2 : 0.1, moved ? &before : NULL, 1};
    rules.rate.precision = 0.02;
    floe_race(&rules, moved ? &after : &before, 1, &effort, &clock.watch);
    if (moved && after.change.ratio.value < 1)
        *optimum =
            (floe_fer_optimum){floe_design_copy(after.design), before.fer, after.fer, after.change};
    else
        *optimum = (floe_fer_optimum){
            floe_design_copy(before.design), before.fer, before.fer, {{1, 1, 1}, FLOE_SAME}};
    floe_search_release(&search);
    if (!clock.cancelled)
        return true;
    floe_design_destroy(optimum->design);
    optimum->design = NULL;
    return floe_cancelled(error);
}
