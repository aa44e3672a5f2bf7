#include "search/race.h"

#include <math.h>

#include "base/memory.h"
#include "fer/share_out.h"

/* Each round narrows the intervals by the first factor at most, and not at all below the second. */
static const double NARROWING = 0.6, LEAST_NARROWING = 0.88;

typedef struct {
    const floe_race_rules *rules;
    floe_effort *effort;
    floe_watch *watch;
} race;

/* False if the estimate was cut short. */
static bool run(const race *self, floe_runner *runner, double precision)
{
    floe_effort *effort = self->effort;
    floe_fer_request request = self->rules->rate;
    request.design = runner->design;
    request.precision = precision;
    request.seconds = request.undetected_precision = 0;
    if (!runner->estimator)
        runner->estimator = floe_estimator_create(&request, self->rules->baseline != NULL);
    floe_estimator *estimator = runner->estimator;
    const double cost = floe_estimator_cost(estimator);
    const uint64_t decodings = estimator->decodings;
    estimator->most_cost = cost + fmax(effort->most_cost - effort->cost, effort->most_cost / 8);
    estimator->most_decodings = decodings + (effort->most_decodings - effort->decodings);
    floe_watch_progress progress = floe_progress_of(self->watch);
    floe_fer_result result;
    const bool whole = floe_estimator_run(estimator, &request, NULL, &progress.progress, &result);
    runner->fer = result.fer;
    runner->ml = result.ml;
    floe_fer_result_release(&result);
    effort->cost += floe_estimator_cost(estimator) - cost;
    effort->decodings += estimator->decodings - decodings;
    return whole;
}

static bool compare(const race *self, floe_runner *runner)
{
    const floe_estimator *baseline = self->rules->baseline->estimator;
    const int decodings = runner->estimator->kept.count + baseline->kept.count;
    self->effort->cost += decodings * floe_decoding_cost(&baseline->setup);
    floe_fer_comparison change;
    const bool whole = floe_estimator_compare(runner->estimator, baseline, self->watch, &change);
    runner->change = whole ? change : runner->change;
    return whole;
}

/* What runners are ranked by. Where no error was seen, only the upper end says anything. */
static floe_estimate standing(const race *self, const floe_runner *runner)
{
    if (self->rules->baseline)
        return runner->change.ratio.value > 0 ? runner->change.ratio
                                              : (floe_estimate){INFINITY, 0, INFINITY};
    const floe_estimate fer = runner->fer;
    return (floe_estimate){floe_estimate_precision(fer) <= 1 ? fer.value : fer.high, fer.low,
                           fer.high};
}

static void rank(const race *self, floe_runner *runners, int count)
{
    for (int place = 1; place < count; place++) {
        const floe_runner runner = runners[place];
        int at = place;
        for (; at > 0 && standing(self, &runners[at - 1]).value > standing(self, &runner).value;
             at--)
            runners[at] = runners[at - 1];
        runners[at] = runner;
    }
}

static void retire(floe_runner *runner)
{
    floe_estimator_destroy(runner->estimator);
    runner->estimator = NULL;
}

/* Keeps the better half at most, less those that are clearly behind the leader. */
static int drop_losers(const race *self, floe_runner *runners, int running)
{
    const floe_estimate best = standing(self, runners);
    int kept = FLOE_MIN(running, FLOE_MAX((running + 1) / 2, self->rules->places));
    for (; kept > 1; kept--) {
        const floe_estimate last = standing(self, &runners[kept - 1]);
        if (!(last.value - best.value > hypot(last.value - last.low, best.high - best.value)))
            break;
    }
    for (int place = kept; place < running; place++)
        retire(&runners[place]);
    return kept;
}

/* The best of several rough comparisons is often a lucky one, so it must then win by a wide margin.
 */
static bool is_decided(floe_fer_comparison leader, int running, double precision)
{
    if (leader.verdict == FLOE_BETTER)
        return precision < 0.1 || (running == 1 && leader.ratio.high < 0.85);
    return leader.verdict != FLOE_SAME;
}

/* The precision of the next round, within what can be spent; 0 to end. */
static double next_precision(const race *self, const floe_runner *runners, int running,
                             double precision)
{
    const floe_runner *baseline = self->rules->baseline;
    if (baseline ? is_decided(runners->change, running, precision) : running == 1)
        return 0;
    double spent = baseline ? floe_estimator_cost(baseline->estimator) : 0;
    for (int place = 0; place < running; place++)
        spent += floe_estimator_cost(runners[place].estimator);
    const double left = fmax(self->effort->most_cost - self->effort->cost, 0);
    const double next = fmax(precision * fmax(NARROWING, sqrt(spent / (spent + left))),
                             self->rules->rate.precision);
    return next < LEAST_NARROWING * precision ? next : 0;
}

void floe_race(const floe_race_rules *rules, floe_runner *runners, int count, floe_effort *effort,
               floe_watch *watch)
{
    const race self = {rules, effort, watch};
    for (int place = 0; place < count; place++) {
        runners[place].fer = runners[place].ml = (floe_estimate){0, 0, 1};
        runners[place].change = (floe_fer_comparison){{NAN, NAN, NAN}, FLOE_NOT_COMPARABLE};
    }
    int running = count;
    for (double precision = rules->first_precision; precision > 0 && running > 0;) {
        bool whole = !rules->baseline || run(&self, rules->baseline, precision);
        for (int place = 0; whole && place < running; place++)
            whole = run(&self, &runners[place], precision) &&
                    (!rules->baseline || compare(&self, &runners[place]));
        rank(&self, runners, running);
        if (!whole)
            break;
        running = drop_losers(&self, runners, running);
        precision = next_precision(&self, runners, running, precision);
    }
    for (int place = 0; place < running; place++)
        retire(&runners[place]);
    if (rules->baseline)
        retire(rules->baseline);
}
