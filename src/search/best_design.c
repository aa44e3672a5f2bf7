#include "search/best_design.h"

#include <math.h>

#include "base/memory.h"
#include "search/descent.h"
#include "search/free_precoder.h"
#include "search/journal.h"
#include "search/neighbours.h"

enum {
    FIRST_DESCENTS = 3, /* from so many different starts, before the leader is kicked */
    MOST_KICKS = 4,
    MOST_REPEATS = 5, /* descents in a row that find nothing new */
    MOST_MISSES = 2,  /* rounds of polish in a row that do */
    FINALISTS = 8,
    DESCENT_DECODINGS = 4 * FLOE_FORECAST_DECODINGS, /* none begins with fewer left */
};

/*
 * Shares of a run's effort by which the starts are measured, the descents end and their ends have
 * raced; and that of a round of polish. Free expressions leave no polish, and more for the others.
 */
static const double START_SHARE = 0.06, DESCENT_SHARE = 0.35, FINAL_SHARE = 0.52,
                    POLISH_ROUND = 0.16;
static const double FREE_DESCENT_SHARE = 0.55, FREE_FINAL_SHARE = 0.88;
/* Short expressions are taken unless their FER measures this many times as high, or clearly higher.
 */
static const double NO_COST = 1.03;
/* Of the whole effort, for the expressions of one design, and at last for those of all finalists.
 */
static const double EXPRESSION_SHARE = 0.012, LAST_EXPRESSION_SHARE = 0.18;
static const double SHORTENING_SHARE = 0.03;
static const double DESCENT_PRECISION = 0.1, FINEST = 0.02;

/* One call of floe_search_run. */
typedef struct {
    floe_watch watch;
    floe_search *search;
    const floe_design *pattern;
    double from, until; /* shares of the search's whole effort */
    double stop_at;     /* the share of its time at which the step in hand is cut short */
    int first;          /* of its entries */
    int start_count, descents;
} run;

double floe_search_usual_cost(const floe_fer_request *rate, bool free_expressions)
{
    const floe_simulation setup = {rate->design, rate->decoder};
    return fmin((free_expressions ? 2.5e10 : 2e9) + 1e7 * rate->design->length +
                    9e5 * floe_decoding_cost(&setup),
                1e11);
}

void floe_search_release(floe_search *self)
{
    for (int e = 0; e < self->count; e++)
        floe_design_destroy(self->entries[e].design);
    free(self->entries);
    self->entries = NULL;
    self->count = 0;
}

/* ---- Effort ---- */

static double share_of_time(const floe_search *self)
{
    return self->seconds > 0 ? (floe_now() - self->began) / self->seconds : 0;
}

static double share_spent(const floe_search *self)
{
    const floe_effort *effort = &self->effort;
    return fmax(self->seconds > 0 ? share_of_time(self) : effort->cost / effort->most_cost,
                (double)effort->decodings / (double)effort->most_decodings);
}

static double whole_cost(const floe_search *self)
{
    return self->seconds > 0 ? 1e9 * self->seconds : self->effort.most_cost;
}

static double descent_share(const floe_search *self)
{
    return self->free_expressions ? FREE_DESCENT_SHARE : DESCENT_SHARE;
}

static bool go_on(floe_watch *watch)
{
    const run *self = (const run *)watch;
    floe_search *search = self->search;
    search->stopped =
        search->stopped || !floe_report(search->progress, fmin(share_spent(search), 1), NULL);
    return !search->stopped && share_of_time(search) < self->stop_at;
}

/* What a step may spend to end by this share of the run. With a time, the cost follows the pace so
 * far. */
static floe_effort effort_until(run *self, double share)
{
    const floe_search *search = self->search;
    const floe_effort *all = &search->effort;
    const double end = self->from + share * (self->until - self->from),
                 seconds = floe_now() - search->began;
    const double left = fmax(end - share_spent(search), (end - self->from) / 16);
    const double pace = all->cost > 0 ? all->cost / seconds : 1e9;
    const double decodings = end * (double)all->most_decodings - (double)all->decodings;
    self->stop_at = fmin(share_of_time(search) + 1.5 * left, self->until);
    return (floe_effort){left * (search->seconds > 0 ? pace * search->seconds : all->most_cost),
                         .most_decodings = (uint64_t)FLOE_CLAMP(decodings, 0, 0x1p62)};
}

static void spend(floe_search *self, double cost, uint64_t decodings)
{
    self->effort.cost += cost;
    self->effort.decodings += decodings;
}

/* ---- Steps, and the journal ---- */

/* No step has the caller's seed, whose frames are kept for measuring the winner. */
static floe_fer_request request_for_step(const floe_search *self)
{
    floe_fer_request request = self->rate;
    request.seed = floe_journal_mix(self->rate.seed, (uint64_t)self->steps);
    request.precision = FINEST;
    return request;
}

/* Reads the entries of a step from the journal: all of them, or none. */
static bool replay(floe_search *self, const floe_design *pattern, floe_entry *entries, int count)
{
    floe_step step;
    int at = self->journal_at, read = 0;
    for (; self->journal && read < count && floe_journal_read(self->journal, &at, pattern, &step);
         read++)
        entries[read] = step.entry;
    if (!self->journal || read < count) {
        while (read)
            floe_design_destroy(entries[--read].design);
        if (self->journal)
            self->journal->count = self->journal_at;
        return false;
    }
    self->journal_at = at;
    self->effort.cost = step.cost;
    self->effort.decodings = step.decodings;
    self->began = fmin(self->began, floe_now() - step.seconds);
    self->steps++;
    return true;
}

/* A step that was cut short by the caller would not have ended so, and is not kept. */
static void record(floe_search *self, const floe_entry *entries, int count)
{
    for (int e = 0; self->journal && !self->stopped && e < count; e++) {
        floe_journal_add(self->journal,
                         &(floe_step){entries[e], self->effort.cost, floe_now() - self->began,
                                      self->effort.decodings});
        self->journal_at = self->journal->count;
    }
    self->steps++;
}

bool floe_search_recall(floe_search *self, double *number)
{
    floe_entry entry;
    if (!replay(self, self->rate.design, &entry, 1))
        return false;
    floe_design_destroy(entry.design);
    *number = entry.fer.value;
    return true;
}

void floe_search_remember(floe_search *self, double number)
{
    record(self, &(floe_entry){.fer.value = number}, 1);
}

static double merit(floe_estimate fer)
{
    return floe_estimate_precision(fer) <= 1 ? fer.value : fer.high;
}

static int find(const run *self, const floe_design *design)
{
    for (int e = self->first; e < self->search->count; e++)
        if (floe_design_equal(self->search->entries[e].design, design))
            return e;
    return -1;
}

/* Takes over the entry's design, and returns its place. A known design gets the better estimate. */
static int enter(run *self, floe_entry entry)
{
    floe_search *search = self->search;
    int place = find(self, entry.design);
    if (place < 0) {
        search->entries = FLOE_RESIZE(floe_entry, search->entries, search->count + 1);
        search->entries[place = search->count++] = entry;
    } else {
        floe_entry *known = &search->entries[place];
        floe_design_destroy(entry.design);
        known->settled |= entry.settled;
        if (floe_estimate_precision(entry.fer) < floe_estimate_precision(known->fer)) {
            known->fer = entry.fer;
            known->ml = entry.ml;
        }
    }
    if (search->leader < self->first ||
        merit(search->entries[place].fer) < merit(search->entries[search->leader].fer))
        search->leader = place;
    return place;
}

static void tell(floe_search *self)
{
    self->stopped =
        self->stopped || (self->listener && !self->listener->hear(self->listener, self));
}

/* Replaces each design by one with better expressions, for this share of the whole effort each. */
static void choose_expressions(run *self, floe_design **designs, int count, double share)
{
    floe_search *search = self->search;
    const floe_fer_request rate = request_for_step(search);
    self->stop_at = self->until;
    spend(search,
          floe_improve_expressions(designs, count, &rate, share * whole_cost(search), &self->watch),
          0);
}

/* Measures the designs against each other. The winner becomes the leader. */
static void race(run *self, const floe_design *const *designs, int count, floe_race_rules rules,
                 double share)
{
    floe_search *search = self->search;
    floe_entry *results = FLOE_NEW(floe_entry, count);
    if (!replay(search, self->pattern, results, count)) {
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
        floe_effort effort = effort_until(self, share);
        floe_race(&rules, runners, count, &effort, &self->watch);
        spend(search, effort.cost, effort.decodings);
        for (int r = 0; r < count; r++)
            results[r] = (floe_entry){own[runners[r].tag], runners[r].fer, runners[r].ml};
        record(search, results, count);
        free(own);
        free(runners);
    }
    const int winner = enter(self, results[0]);
    for (int r = 1; r < count; r++)
        enter(self, results[r]);
    search->leader = winner;
    free(results);
    tell(search);
}

/* ---- Descents ---- */

/* Where the next one starts: where the last was broken off, at another start, or at the leader. */
static int next_origin(const run *self, int last)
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
static void give_expressions(run *self, floe_design **design)
{
    const floe_search *search = self->search;
    const floe_entry *tried = NULL;
    for (const floe_entry *e = search->entries + self->first; e < search->entries + search->count;
         e++)
        if (floe_design_distance(e->design, *design) == 0 &&
            (!tried || merit(e->fer) < merit(tried->fer)))
            tried = e;
    if (tried) {
        floe_design_destroy(*design);
        *design = floe_design_copy(tried->design);
    }
    if (!tried || tried->fer.low < search->entries[search->leader].fer.value)
        choose_expressions(self, design, 1, EXPRESSION_SHARE);
}

static floe_entry descend_from(run *self, const floe_entry *origin)
{
    floe_search *search = self->search;
    const floe_fer_request rate = request_for_step(search);
    const floe_simulation setup = {origin->design, rate.decoder, rate.channel, rate.seed,
                                   .workers = rate.workers};
    floe_effort effort = effort_until(self, descent_share(search));
    floe_entry end = {floe_design_copy(origin->design), {0, 0, 1}, {0, 0, 1}, .settled = true};
    floe_forecast *forecast =
        floe_forecast_create(&setup, self->descents, origin->fer.value, origin->ml, &self->watch);
    if (!forecast)
        return end;
    const bool is_worn = origin->descents > 0 || origin->settled;
    /* The forecast knows least of expressions that are yet to be chosen, so it also takes single
     * steps. */
    const bool only_steps = is_worn && search->free_expressions && self->descents % 2;
    const floe_descent_request request = {
        search->pinned, only_steps ? 1 : is_worn * (1 + self->descents / 2 % MOST_KICKS),
        only_steps ? 0 : forecast->cost + effort.most_cost, rate.seed};
    if (search->free_expressions) {
        floe_floor_model_loosen(&forecast->floor, end.design, self->descents % 3);
        floe_forecast_set_floor(forecast, end.design,
                                floe_rough_floor(&forecast->floor, end.design));
    }
    end.settled = floe_descend(forecast, end.design, &request, &self->watch) || only_steps;
    spend(search, forecast->cost, forecast->decodings);
    floe_forecast_destroy(forecast);
    if (search->free_expressions)
        give_expressions(self, &end.design);
    if (find(self, end.design) >= 0)
        return end;
    floe_runner runner = {end.design};
    effort = effort_until(self, (1 + descent_share(search)) / 2);
    floe_race(&(floe_race_rules){rate, DESCENT_PRECISION}, &runner, 1, &effort, &self->watch);
    spend(search, effort.cost, effort.decodings);
    end.fer = runner.fer;
    end.ml = runner.ml;
    return end;
}

static bool has_room(const run *self, double share)
{
    const floe_search *search = self->search;
    return !search->stopped && search->entries[search->leader].fer.value > 0 &&
           share_spent(search) < self->from + share * (self->until - self->from) &&
           self->until * (double)search->effort.most_decodings >
               (double)(search->effort.decodings + DESCENT_DECODINGS);
}

/*
 * Whether to take one more step that is wanted, before this share is spent. With a time limit that
 * follows the clock, so the journal keeps each decision.
 */
static bool decides(run *self, bool wanted, double share)
{
    double decision;
    if (!floe_search_recall(self->search, &decision)) {
        decision = wanted && has_room(self, share);
        floe_search_remember(self->search, decision);
    }
    return decision != 0 && !self->search->stopped;
}

static void descend(run *self)
{
    floe_search *search = self->search;
    for (int last = -1, repeats = 0;
         decides(self, repeats < MOST_REPEATS * (1 + 2 * search->free_expressions),
                 descent_share(search));
         self->descents++) {
        const int origin = next_origin(self, last), known = search->count;
        floe_entry end;
        if (!replay(search, self->pattern, &end, 1)) {
            end = descend_from(self, &search->entries[origin]);
            record(search, &end, 1);
        }
        search->entries[origin].descents++;
        last = enter(self, end);
        repeats = last < known ? repeats + 1 : 0;
        tell(search);
    }
}

static void hold_final(run *self)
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
                (best < 0 || merit(search->entries[e].fer) < merit(search->entries[best].fer)))
                best = e;
        if (best < 0)
            break;
        taken[best] = true;
        finalists[count] = search->entries[best].design;
    }
    free(taken);
    if (count > 1 || search->free_expressions)
        race(self, finalists, count,
             (floe_race_rules){request_for_step(search), DESCENT_PRECISION, .places = 2},
             search->free_expressions ? FREE_FINAL_SHARE : FINAL_SHARE);
}

/* The leader after its best swap, or as it is if decoding finds that none helps. */
static floe_entry best_neighbour(run *self, int variant, double share)
{
    floe_search *search = self->search;
    const floe_entry *leader = &search->entries[search->leader];
    floe_neighbour_request request = {
        request_for_step(search), search->pinned, leader->fer, leader->ml, variant, 1};
    request.rate.design = leader->design;
    floe_effort effort = effort_until(self, share);
    floe_fer_advice advice;
    floe_race_neighbours(&request, &effort, &self->watch, &advice);
    spend(search, effort.cost, effort.decodings);
    floe_entry next = {floe_design_copy(leader->design), advice.before, leader->ml};
    if (advice.count) {
        floe_swap_apply((floe_swap){advice.swaps->freeze, advice.swaps->unfreeze}, next.design);
        next.fer = advice.swaps->fer;
    }
    return next;
}

/* Near the best set the forecast errs by as much as a swap can gain, so each last swap is decoded.
 */
static void polish(run *self)
{
    floe_search *search = self->search;
    for (int round = 0, misses = 0; decides(self, misses < MOST_MISSES, 1 - POLISH_ROUND / 2);
         round++) {
        const int before = search->leader;
        floe_entry next;
        if (!replay(search, self->pattern, &next, 1)) {
            const double share = (share_spent(search) - self->from) / (self->until - self->from);
            next = best_neighbour(self, round, fmin(share + POLISH_ROUND, 1));
            record(search, &next, 1);
        }
        search->leader = enter(self, next);
        misses = search->leader == before ? misses + 1 : 0;
        tell(search);
    }
}

/* The leader with short expressions, or as it is if decoding finds that they cost errors. */
static floe_entry shortened(run *self)
{
    floe_search *search = self->search;
    const floe_entry *leader = &search->entries[search->leader];
    const floe_fer_request rate = request_for_step(search);
    const double cost = SHORTENING_SHARE * whole_cost(search);
    self->stop_at = self->until;
    floe_design *design = floe_shorten_precoder(leader->design, &rate, cost, &self->watch);
    floe_runner before = {leader->design}, after = {design};
    floe_effort effort = effort_until(self, 1);
    floe_race(&(floe_race_rules){rate, DESCENT_PRECISION, &before, 1}, &after, design != NULL,
              &effort, &self->watch);
    spend(search, cost + effort.cost, effort.decodings);
    if (design && after.change.verdict != FLOE_WORSE && after.change.ratio.value < NO_COST)
        return (floe_entry){design, after.fer, after.ml};
    floe_design_destroy(design);
    return (floe_entry){floe_design_copy(leader->design), leader->fer, leader->ml};
}

static void shorten(run *self)
{
    floe_search *search = self->search;
    floe_entry last;
    if (!replay(search, self->pattern, &last, 1)) {
        last = shortened(self);
        record(search, &last, 1);
    }
    search->leader = enter(self, last);
    tell(search);
}

void floe_search_run(floe_search *self, const floe_design *const *starts, int count, double until)
{
    run now = {{go_on}, self, starts[0], self->reached, until, .first = self->count};
    self->reached = until;
    self->leader = -1;
    self->stage = FLOE_TUNE_COARSE;
    floe_report(self->progress, now.from, "measuring the starts");
    floe_race_rules rules = {request_for_step(self), 0.35, .places = FIRST_DESCENTS};
    rules.rate.precision = 0.2;
    race(&now, starts, count, rules, START_SHARE);
    now.start_count = self->count - now.first;
    const floe_simulation setup = {starts[0], self->rate.decoder, self->rate.channel};
    floe_report(self->progress, share_spent(self), "descending");
    if (floe_can_forecast(&setup))
        descend(&now);
    if (self->stopped)
        return;
    self->stage = FLOE_TUNE_FINE;
    floe_report(self->progress, fmin(share_spent(self), 1), "racing the best");
    hold_final(&now);
    if (self->stopped)
        return;
    if (self->free_expressions)
        shorten(&now);
    else if (floe_can_forecast(&setup))
        polish(&now);
}
