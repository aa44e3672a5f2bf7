#include "search/best_design.h"

#include <math.h>

#include "base/memory.h"
#include "fer/calibration.h"
#include "search/descent.h"
#include "search/free_precoder.h"
#include "search/steps.h"

enum {
    FIRST_DESCENTS = 3, /* from so many different starts, before the leader is kicked */
    MOST_KICKS = 4,
    MOST_REPEATS = 5, /* descents in a row that find nothing new */
    FINALISTS = 8,
    DESCENT_DECODINGS = 4 * FLOE_FORECAST_DECODINGS, /* none begins with fewer left */
    POLISH_DECODINGS = 10 * FLOE_SEARCH_FRAMES,
};

/* The shares of a run's effort by which its stages end. */
typedef struct {
    double starts, descents, final, polish;
} schedule;

/* Free expressions are chosen at length for the finalists, so there the polish comes first. */
static const schedule FIXED_SCHEDULE = {0.06, 0.33, .final = 0.47, .polish = 0.9},
                      FREE_SCHEDULE = {0.06, 0.45, .polish = 0.57, .final = 0.9};
static const double CHECK_SHARE = 0.07; /* for decoding what the polish gives */
/* A design that should be no worse is taken unless its FER measures this many times as high. */
static const double NO_COST = 1.03;
/* Of the whole effort, for the expressions of one design, and at last for those of all finalists.
 */
static const double EXPRESSION_SHARE = 0.012, LAST_EXPRESSION_SHARE = 0.18;
static const double SHORTENING_SHARE = 0.03;
static const double DESCENT_PRECISION = 0.1;

static const schedule *shares_of(const floe_search *self)
{
    return self->free_expressions ? &FREE_SCHEDULE : &FIXED_SCHEDULE;
}

/* Replaces each design by one with better expressions, for this share of the whole effort each. */
static void choose_expressions(floe_search_pass *self, floe_design **designs, int count,
                               double share)
{
    floe_search *search = self->search;
    const floe_fer_request rate = floe_search_step_request(search);
    self->stop_at = self->until;
    floe_search_spend(search,
                      floe_improve_expressions(designs, count, &rate,
                                               share * floe_search_whole_cost(search),
                                               &self->watch),
                      0);
}

/* Measures the designs against each other. The winner becomes the leader. */
static void race(floe_search_pass *self, const floe_design *const *designs, int count,
                 floe_race_rules rules, double share)
{
    floe_search *search = self->search;
    floe_entry *results = FLOE_NEW(floe_entry, count);
    if (!floe_search_replay(search, self->pattern, results, count)) {
        floe_runner *runners = FLOE_NEW(floe_runner, count);
        floe_design **own = FLOE_NEW(floe_design *, count);
        for (int r = 0; r < count; r++)
            own[r] = floe_design_copy(designs[r]);
        if (search->free_expressions)
            choose_expressions(self, own, count,
                               search->stage == FLOE_TUNE_FINE ? LAST_EXPRESSION_SHARE / count
                                                               : EXPRESSION_SHARE / 2);
        for (int r = 0; r < count; r++)
            runners[r] = (floe_runner){own[r], r};
        floe_effort effort = floe_pass_effort_until(self, share);
        floe_race(&rules, runners, count, &effort, &self->watch);
        floe_search_spend(search, effort.cost, effort.decodings);
        for (int r = 0; r < count; r++)
            results[r] = (floe_entry){own[runners[r].tag], runners[r].fer, runners[r].ml};
        floe_search_record(search, results, count);
        free(own);
        free(runners);
    }
    const int winner = floe_pass_enter(self, results[0]);
    for (int r = 1; r < count; r++)
        floe_pass_enter(self, results[r]);
    search->leader = winner;
    free(results);
    floe_search_tell(search);
}

/* ---- Descents ---- */

/* Where the next one starts: where the last was broken off, at another start, or at the leader. */
static int next_origin(const floe_search_pass *self, int last)
{
    const floe_search *search = self->search;
    const floe_entry *entries = search->entries;
    if (last >= 0 && !entries[last].settled && !entries[last].descents)
        return last;
    int used = 0;
    for (int e = self->first; e < self->first + self->start_count; e++)
        used += entries[e].descents > 0;
    for (int e = self->first; e < self->first + self->start_count && used < FIRST_DESCENTS; e++)
        if (!entries[e].descents && entries[e].fer.value > 0 &&
            entries[e].fer.value < 2 * entries[self->first].fer.value)
            return e;
    return search->leader;
}

/* A set that has been tried goes on from its best expressions, and only if it was near the lead. */
static void give_expressions(floe_search_pass *self, floe_design **design)
{
    const floe_search *search = self->search;
    const floe_entry *tried = NULL;
    for (const floe_entry *e = search->entries + self->first; e < search->entries + search->count;
         e++)
        if (floe_design_distance(e->design, *design) == 0 &&
            (!tried || floe_merit(e->fer) < floe_merit(tried->fer)))
            tried = e;
    if (tried) {
        floe_design_destroy(*design);
        *design = floe_design_copy(tried->design);
    }
    if (!tried || tried->fer.low < search->entries[search->leader].fer.value)
        choose_expressions(self, design, 1, EXPRESSION_SHARE);
}

/* Expressions that are yet to be chosen will remove the lightest words most readily. */
static floe_forecast *forecast_for(floe_search_pass *self, const floe_entry *origin, int variant)
{
    const floe_fer_request rate = floe_search_step_request(self->search);
    const floe_simulation setup = {origin->design, rate.decoder, rate.channel, rate.seed,
                                   .workers = rate.workers};
    floe_forecast *forecast = floe_forecast_create(&setup, variant, FLOE_SEARCH_FRAMES,
                                                   origin->fer.value, origin->ml, &self->watch);
    if (forecast && self->search->free_expressions) {
        floe_floor_model_loosen(&forecast->floor, origin->design, variant % 3);
        floe_forecast_set_floor(forecast, origin->design,
                                floe_rough_floor(&forecast->floor, origin->design));
    }
    return forecast;
}

static floe_entry descend_from(floe_search_pass *self, const floe_entry *origin)
{
    floe_search *search = self->search;
    const floe_fer_request rate = floe_search_step_request(search);
    floe_effort effort = floe_pass_effort_until(self, shares_of(search)->descents);
    floe_entry end = {floe_design_copy(origin->design), {0, 0, 1}, {0, 0, 1}, .settled = true};
    floe_forecast *forecast = forecast_for(self, origin, self->descents);
    if (!forecast)
        return end;
    const bool is_worn = origin->descents > 0 || origin->settled;
    /* The forecast knows least of expressions that are yet to be chosen, so it also takes single
     * steps. */
    const bool only_steps = is_worn && search->free_expressions && self->descents % 2;
    const floe_descent_request request = {
        search->pinned, only_steps ? 1 : is_worn * (1 + self->descents / 2 % MOST_KICKS),
        only_steps ? 0 : forecast->cost + effort.most_cost, rate.seed};
    end.settled = floe_descend(forecast, end.design, &request, &self->watch) || only_steps;
    floe_search_spend(search, forecast->cost, forecast->decodings);
    floe_forecast_destroy(forecast);
    if (search->free_expressions)
        give_expressions(self, &end.design);
    if (floe_pass_find(self, end.design) >= 0)
        return end;
    floe_runner runner = {end.design};
    effort = floe_pass_effort_until(self, (1 + shares_of(search)->descents) / 2);
    floe_race(&(floe_race_rules){rate, DESCENT_PRECISION}, &runner, 1, &effort, &self->watch);
    floe_search_spend(search, effort.cost, effort.decodings);
    end.fer = runner.fer;
    end.ml = runner.ml;
    return end;
}

static bool has_room(const floe_search_pass *self, double share)
{
    const floe_search *search = self->search;
    return !search->stopped && search->entries[search->leader].fer.value > 0 &&
           floe_search_share_spent(search) < self->from + share * (self->until - self->from) &&
           self->until * (double)search->effort.most_decodings >
               (double)(search->effort.decodings + DESCENT_DECODINGS);
}

/*
 * Whether to take one more step that is wanted, before this share is spent. With a time limit that
 * follows the clock, so the journal keeps each decision.
 */
static bool decides(floe_search_pass *self, bool wanted, double share)
{
    double decision;
    if (!floe_search_recall(self->search, &decision)) {
        decision = wanted && has_room(self, share);
        floe_search_remember(self->search, decision);
    }
    return decision != 0 && !self->search->stopped;
}

static void descend(floe_search_pass *self)
{
    floe_search *search = self->search;
    for (int last = -1, repeats = 0;
         decides(self, repeats < MOST_REPEATS * (1 + 2 * search->free_expressions),
                 shares_of(search)->descents);
         self->descents++) {
        const int origin = next_origin(self, last), known = search->count;
        floe_entry end;
        if (!floe_search_replay(search, self->pattern, &end, 1)) {
            end = descend_from(self, &search->entries[origin]);
            floe_search_record(search, &end, 1);
        }
        search->entries[origin].descents++;
        last = floe_pass_enter(self, end);
        repeats = last < known ? repeats + 1 : 0;
        floe_search_tell(search);
    }
}

static void hold_final(floe_search_pass *self)
{
    const floe_search *search = self->search;
    const floe_design *finalists[FINALISTS];
    bool *taken = FLOE_NEW(bool, search->count);
    int count = 0;
    for (; count < (search->free_expressions ? FINALISTS / 2 : FINALISTS); count++) {
        int best = -1;
        for (int e = self->first; e < search->count; e++)
            if (!taken[e] &&
                search->entries[e].fer.low <= search->entries[search->leader].fer.high &&
                (best < 0 ||
                 floe_merit(search->entries[e].fer) < floe_merit(search->entries[best].fer)))
                best = e;
        if (best < 0)
            break;
        taken[best] = true;
        finalists[count] = search->entries[best].design;
    }
    free(taken);
    if (count > 1 || search->free_expressions)
        race(self, finalists, count,
             (floe_race_rules){floe_search_step_request(search), DESCENT_PRECISION, .places = 2},
             shares_of(search)->final);
}

/* The rival, which it takes over, unless decoding until this share of the run finds it worse. */
static floe_entry unless_worse(floe_search_pass *self, floe_design *rival, double share)
{
    floe_search *search = self->search;
    const floe_entry *leader = &search->entries[search->leader];
    floe_runner before = {leader->design}, after = {rival};
    if (rival && !floe_design_equal(rival, leader->design)) {
        floe_effort effort = floe_pass_effort_until(self, share);
        floe_race(
            &(floe_race_rules){floe_search_step_request(search), DESCENT_PRECISION, &before, 1},
            &after, 1, &effort, &self->watch);
        floe_search_spend(search, effort.cost, effort.decodings);
        if (after.change.verdict != FLOE_WORSE && after.change.ratio.value < NO_COST)
            return (floe_entry){rival, after.fer, after.ml};
    }
    floe_design_destroy(rival);
    return (floe_entry){floe_design_copy(leader->design), leader->fer, leader->ml};
}

/* Near the best set the forecast errs by as much as a swap can gain, until it is calibrated. */
static floe_entry polished(floe_search_pass *self)
{
    floe_search *search = self->search;
    const floe_entry *leader = &search->entries[search->leader];
    const floe_effort effort = floe_pass_effort_until(self, shares_of(search)->polish);
    floe_design *design = floe_design_copy(leader->design);
    floe_forecast *forecast = forecast_for(self, leader, 0);
    if (forecast) {
        const floe_simulation setup = {design, search->rate.decoder};
        const double affordable = (double)effort.most_decodings * floe_decoding_cost(&setup);
        floe_descend_calibrated(
            forecast, design,
            &(floe_descent_request){search->pinned, 0, fmin(effort.most_cost, affordable)},
            &self->watch);
        floe_search_spend(search, forecast->cost, forecast->decodings);
        floe_forecast_destroy(forecast);
    }
    if (search->free_expressions && floe_design_distance(design, leader->design))
        give_expressions(self, &design);
    return unless_worse(self, design, shares_of(search)->polish + CHECK_SHARE);
}

static floe_entry shortened(floe_search_pass *self)
{
    floe_search *search = self->search;
    const floe_fer_request rate = floe_search_step_request(search);
    const double cost = SHORTENING_SHARE * floe_search_whole_cost(search);
    self->stop_at = self->until;
    floe_design *design =
        floe_shorten_precoder(search->entries[search->leader].design, &rate, cost, &self->watch);
    floe_search_spend(search, cost, 0);
    return unless_worse(self, design, 1);
}

/* A step that gives the next leader. */
static void replace_leader(floe_search_pass *self, floe_entry (*step)(floe_search_pass *self))
{
    floe_search *search = self->search;
    if (search->stopped)
        return;
    floe_entry next;
    if (!floe_search_replay(search, self->pattern, &next, 1)) {
        next = step(self);
        floe_search_record(search, &next, 1);
    }
    search->leader = floe_pass_enter(self, next);
    floe_search_tell(search);
}

static void polish(floe_search_pass *self)
{
    const floe_search *search = self->search;
    const floe_simulation setup = {self->pattern, search->rate.decoder, search->rate.channel};
    const bool wanted = floe_fer_can_steer(setup.decoder, setup.channel) &&
                        floe_can_calibrate(&setup) &&
                        self->until * (double)search->effort.most_decodings >
                            (double)(search->effort.decodings + POLISH_DECODINGS);
    if (decides(self, wanted, shares_of(search)->polish))
        replace_leader(self, polished);
}

void floe_search_run(floe_search *self, const floe_design *const *starts, int count, double until)
{
    floe_search_pass now = {{floe_pass_goes_on}, self,  starts[0],
                            self->reached,       until, .first = self->count};
    self->reached = until;
    self->leader = -1;
    self->stage = FLOE_TUNE_COARSE;
    floe_report(self->progress, now.from, "measuring the starts");
    floe_race_rules rules = {floe_search_step_request(self), 0.35, .places = FIRST_DESCENTS};
    rules.rate.precision = 0.2;
    race(&now, starts, count, rules, shares_of(self)->starts);
    now.start_count = self->count - now.first;
    floe_report(self->progress, floe_search_share_spent(self), "descending");
    if (floe_fer_can_steer(self->rate.decoder, self->rate.channel))
        descend(&now);
    if (self->free_expressions)
        polish(&now);
    if (self->stopped)
        return;
    self->stage = FLOE_TUNE_FINE;
    floe_report(self->progress, fmin(floe_search_share_spent(self), 1), "racing the best");
    hold_final(&now);
    if (self->free_expressions)
        replace_leader(&now, shortened);
    else
        polish(&now);
}
