/*
 * Annealing seldom finds structure by itself, so it is run from two starts: the given expressions,
 * and a subcode of the Reed-Muller code that holds the set, which has that code's gaps in its
 * spectrum. The better of the two gets the rest of the work.
 */
#include "search/expressions.h"

#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "search/precoding/annealing.h"
#include "search/precoding/light_bound.h"
#include "weights/cosets.h"

/* A few words come and go in large groups, and many words a little at a time. */
static const double HOT = 0.6, COOL = 0.003;

enum {
    FEW_WORDS = 400 /* with no more than these, many bits can be relaxed at once */
};

typedef struct {
    floe_constraints *shape;
    floe_light_bound bound;
    floe_budget budget;
    floe_random random;
    double work, spent;
} search;

typedef struct {
    floe_sums sums;
    bool *settled; /* N flags: the expression belongs to the structure */
    double listed; /* the union bound of the listed weights */
} attempt;

static attempt attempt_from(const floe_sums *sums)
{
    return (attempt){floe_sums_clone(sums), FLOE_NEW(bool, sums->shape->length), INFINITY};
}

static void release_attempt(attempt *self)
{
    floe_sums_release(&self->sums);
    free(self->settled);
}

/* Takes the rival's expressions if its listed words weigh less. */
static bool take_if_lighter(search *self, attempt *held, const floe_sums *rival)
{
    const double listed = floe_listed_bound(&self->bound, rival, &self->budget, &self->spent);
    if (!(listed < held->listed))
        return false;
    held->listed = listed;
    floe_sums_copy(&held->sums, rival);
    return true;
}

/* ---- The starts ---- */

/* Gives each constant frozen bit a random expression, which serves the words that are not listed.
 */
static void fill_constant_bits(search *self, floe_sums *sums)
{
    uint64_t *terms = FLOE_NEW(uint64_t, floe_words(self->shape->dimension));
    for (int i = 0; i < self->shape->length; i++) {
        const int rank = self->shape->rank[i];
        if (self->shape->is_message[i] || self->shape->row[i] ||
            floe_design_is_barred(sums->start, i))
            continue;
        for (int w = 0; w < floe_words(rank); w++)
            terms[w] = floe_random_bits(&self->random) >> FLOE_MAX(64 * (w + 1) - rank, 0);
        floe_sum_add(sums, i, terms);
    }
    free(terms);
}

/* Makes the bits constant whose rows are lighter than any of the set. */
static void impose_reed_muller(const search *self, attempt *next)
{
    floe_coset *rows = floe_cosets(self->shape->length, self->shape->looks);
    for (int i = 0; i < self->shape->length; i++) {
        next->settled[i] = rows[i].weight < self->bound.lightest;
        if (next->settled[i])
            floe_sum_clear(&next->sums, i);
    }
    free(rows);
}

/* ---- The search ---- */

static void improve(search *self, attempt *held, int up_to, double heat, double work)
{
    if (!(work > 0) || held->listed == 0)
        return;
    const floe_annealing_request request = {self->bound.value, up_to, held->settled, heat, work};
    floe_sums sums = floe_sums_clone(&held->sums);
    self->budget.fraction = fmin(self->spent / self->work, 1);
    self->spent += floe_anneal_expressions(&sums, &request, &self->random, &self->budget);
    take_if_lighter(self, held, &sums);
    floe_sums_release(&sums);
}

/* First by the few lightest words alone, then by all that are listed. */
static void improve_in_stages(search *self, attempt *held, double work)
{
    const double end = self->spent + work;
    int few = self->bound.lightest;
    double words = self->bound.expected[few];
    for (int w = few + 1; w <= self->bound.listed; w++) {
        words += self->bound.expected[w];
        few = words <= FEW_WORDS && self->bound.expected[w] > 0 ? w : few;
    }
    improve(self, held, few, HOT, work * (few < self->bound.listed ? 0.6 : 0.8));
    improve(self, held, self->bound.listed, COOL, end - self->spent);
}

/* Codes with none of the lightest words fall into families, and annealing stays in the first. */
static void improve_with_restarts(search *self, attempt *held, double work)
{
    const int runs = (int)FLOE_CLAMP(work / (30 * (double)self->bound.listing_steps), 1, 64);
    attempt trial = {floe_sums_clone(&held->sums), held->settled};
    floe_sums first = floe_sums_clone(&held->sums);
    for (int r = 0; r < runs && !self->budget.spent; r++) {
        floe_sums_copy(&trial.sums, &first);
        trial.listed = INFINITY;
        improve_in_stages(self, &trial, work / runs);
        if (trial.listed < held->listed) {
            held->listed = trial.listed;
            floe_sums_copy(&held->sums, &trial.sums);
        }
    }
    floe_sums_release(&trial.sums);
    floe_sums_release(&first);
}

static floe_bound_parts weigh(search *self, const attempt *held)
{
    return floe_light_bound_of(&self->bound, &held->sums, self->work / 16, &self->random,
                               &self->budget, &self->spent);
}

static bool is_clearly_lower(floe_bound_parts a, floe_bound_parts b)
{
    return a.listed + a.rest + sqrt(a.variance + b.variance) < b.listed + b.rest;
}

static void reach_further(search *self, const floe_sums *sums, double steps)
{
    self->spent +=
        (double)floe_light_bound_reach(&self->bound, sums, (int64_t)steps, &self->budget);
}

static void weigh_listed(search *self, attempt *held)
{
    held->listed = floe_listed_bound(&self->bound, &held->sums, &self->budget, &self->spent);
}

/* Improves both, and leaves the better in `best`. */
static floe_bound_parts compete(search *self, attempt *best, attempt *rival)
{
    const double share = (self->work - self->spent) / 4;
    improve_in_stages(self, best, share);
    improve_with_restarts(self, rival, 1.5 * share);
    const floe_bound_parts held = weigh(self, best);
    if (!(rival->listed < best->listed))
        return held;
    const floe_bound_parts rivals = weigh(self, rival);
    if (!is_clearly_lower(rivals, held))
        return held;
    const attempt loser = *best;
    *best = *rival;
    *rival = loser;
    return rivals;
}

/* Returns the bound of what it leaves in `best`. */
static double run(search *self, attempt *best)
{
    attempt rival = attempt_from(&best->sums);
    fill_constant_bits(self, &rival.sums);
    reach_further(self, &rival.sums, self->work / 40);
    weigh_listed(self, best);
    if (!self->bound.listed) {
        release_attempt(&rival);
        return weigh(self, best).rest;
    }
    take_if_lighter(self, best, &rival.sums);
    impose_reed_muller(self, &rival);
    floe_bound_parts parts = compete(self, best, &rival);
    release_attempt(&rival);
    const int listed = self->bound.listed;
    if (best->listed < parts.rest / 10)
        reach_further(self, &best->sums, (self->work - self->spent) / 12);
    if (self->bound.listed > listed) {
        parts = weigh(self, best);
        best->listed = parts.listed;
    }
    improve_in_stages(self, best, self->work - self->spent);
    return best->listed + parts.rest;
}

floe_design *floe_choose_expressions(const floe_design *start,
                                     const floe_expression_request *request,
                                     floe_progress *progress, double *bound)
{
    floe_constraints *shape = floe_constraints_create(start);
    search self = {shape, floe_light_bound_create(start, shape, request->channel),
                   floe_budget_start(INFINITY, progress), floe_random_start(request->seed, 0),
                   fmax(request->work, 1)};
    strcpy(self.budget.stage, "choosing expressions");
    attempt best = {floe_sums_create(start, shape), FLOE_NEW(bool, start->length)};
    const double lowest = run(&self, &best);
    if (bound)
        *bound = lowest;
    floe_design *result = floe_budget_renew(&self.budget) ? floe_sums_design(&best.sums) : NULL;
    release_attempt(&best);
    floe_light_bound_release(&self.bound);
    floe_constraints_destroy(shape);
    return result;
}
