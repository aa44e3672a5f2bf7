/*
 * Simulated annealing over the code's checks. A round relaxes some frozen bits and lists the light
 * words once, each with its syndrome on those bits. A move then adds one sum of message bits to the
 * expressions of all the bits of a pattern. That takes words out of the code, and lets in only
 * words whose syndrome is that pattern, so a pattern with few words makes a good move. The sum
 * comes from a tabu search. The list is whole, so nothing is fitted to a sample.
 */
#include "search/precoding/annealing.h"

#include <gsl/gsl_sort_int.h>
#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/matching.h"
#include "search/precoding/parity_table.h"

enum {
    TABU_MOVES = 24,
    MOST_WORDS = 1 << 19 /* in a round's list */
};

typedef struct {
    const floe_annealing_request *request;
    const floe_constraints *shape;
    floe_sums sums, *best;
    int64_t best_cost;
    floe_random *random;
    floe_budget *budget;
    double spent;
    double allowance; /* the steps that a round's listing should take */

    /* Of the present round. */
    floe_listing relaxed;
    floe_relaxed_words list;
    int64_t *mass; /* the value of the words with each syndrome */
} annealing;

static bool spend(annealing *self, int64_t steps)
{
    self->spent += (double)steps;
    return floe_budget_spend(self->budget, steps) && self->spent < self->request->work;
}

static void keep_if_best(annealing *self, int64_t cost)
{
    if (cost >= self->best_cost)
        return;
    self->best_cost = cost;
    floe_sums_copy(self->best, &self->sums);
}

/* ---- A move ---- */

/* Adds `terms` to the syndromes' bits of `pattern`, and weighs each syndrome anew. */
static void update_syndromes(annealing *self, unsigned pattern, const uint64_t *terms)
{
    floe_relaxed_words *list = &self->list;
    memset(self->mass, 0, sizeof *self->mass << self->relaxed.count);
    for (int w = 0; w < list->size; w++) {
        floe_relaxed_word *word = &list->words[w];
        if (terms)
            word->syndrome ^=
                (uint16_t)(pattern *
                           floe_bits_dot(terms, floe_relaxed_message(list, w), list->stride));
        self->mass[word->syndrome] += self->request->value[word->weight];
    }
    spend(self, (int64_t)list->size * (2 + list->stride / 2) + (1 << self->relaxed.count) / 4);
}

/* The lightest of a few patterns with the same first bit, which limits the terms. */
static unsigned choose_pattern(annealing *self)
{
    const int count = self->relaxed.count;
    const int first = floe_random_below(self->random, count);
    const int others = count - first - 1;
    const int tries = 1 << floe_random_below(self->random, FLOE_MIN(others, 4) + 1);
    unsigned best = 0;
    for (int t = 0; t < tries; t++) {
        const unsigned pattern = (2 * (unsigned)floe_random_below(self->random, 1 << others) + 1)
                                 << first;
        if (!best || self->mass[pattern] < self->mass[best])
            best = pattern;
    }
    return best;
}

static bool accepts(annealing *self, int64_t cost)
{
    const double temperature = self->request->heat * (double)self->best_cost *
                               fmax(1 - self->spent / self->request->work, 0);
    return (double)(cost - self->mass[0]) <= -temperature * log(floe_random_uniform(self->random));
}

static void try_move(annealing *self)
{
    const unsigned pattern = choose_pattern(self);
    const int columns = self->shape->rank[self->relaxed.channels[__builtin_ctz(pattern)]];
    floe_parity_table table = floe_parity_table_create(&self->list, pattern, columns,
                                                       self->request->value, self->request->up_to);
    uint64_t *terms = FLOE_NEW(uint64_t, self->list.stride);
    const bool pivots = floe_random_below(self->random, 5) > 0;
    const int64_t cost =
        floe_parity_search(&table, FLOE_MIN(columns, TABU_MOVES), pivots, self->random, terms);
    spend(self, table.steps);
    if (cost >= 0 && accepts(self, cost)) {
        for (unsigned rest = pattern; rest; rest &= rest - 1)
            floe_sum_add(&self->sums, self->relaxed.channels[__builtin_ctz(rest)], terms);
        update_syndromes(self, pattern, terms);
        keep_if_best(self, cost);
    }
    free(terms);
    floe_parity_table_release(&table);
}

/* ---- A round ---- */

/*
 * Late bits are favoured: they have the most terms to choose from, and most words reach them. Most
 * rounds leave the settled ones alone, since a search seldom finds their equal.
 */
static void choose_relaxed(annealing *self, int wanted)
{
    const double spread = floe_random_below(self->random, 2) ? 0.5 : 2;
    const bool spares = floe_random_below(self->random, 4) > 0;
    int *left = FLOE_NEW(int, self->shape->length);
    int size = 0;
    for (int i = 0; i < self->shape->length; i++)
        if (!self->shape->is_message[i] && self->shape->rank[i] &&
            !floe_design_is_barred(self->sums.start, i) && !(spares && self->request->settled[i]))
            left[size++] = i;
    const int count = self->relaxed.count = FLOE_MIN(wanted, size);
    for (int b = 0; b < count; b++, size--) {
        const int back = (int)(-spread * count * log(floe_random_uniform(self->random))) % size;
        const int at = size - 1 - back;
        self->relaxed.channels[b] = left[at];
        memmove(left + at, left + at + 1, (size_t)back * sizeof *left);
    }
    free(left);
    gsl_sort_int(self->relaxed.channels, 1, (size_t)count);
}

/* Returns by how many the relaxed bits of the next round should rise. */
static int run_round(annealing *self, int count)
{
    choose_relaxed(self, count);
    if (!self->relaxed.count) {
        spend(self, self->shape->length);
        return 0;
    }
    self->relaxed.most_steps =
        (int64_t)fmin(4 * self->allowance, self->request->work - self->spent);
    const bool whole = floe_list_relaxed(&self->sums, &self->relaxed, self->budget, &self->list);
    self->spent += (double)self->list.steps;
    if (!whole) {
        self->allowance *= count == 1 ? 2 : 1;
        return -2;
    }
    update_syndromes(self, 0, NULL);
    keep_if_best(self, self->mass[0]);
    const double end = self->spent + 2 * (double)self->list.steps;
    for (int move = 0; (move < count || self->spent < end) && self->best_cost && spend(self, 0);
         move++)
        try_move(self);
    const double room = fmin(self->allowance / (double)self->list.steps,
                             self->relaxed.most_words / (4.0 * (self->list.size + 1)));
    return room > 8 ? 3 : room > 1.5 ? 1 : room > 0.7 ? 0 : -1;
}

double floe_anneal_expressions(floe_sums *sums, const floe_annealing_request *request,
                               floe_random *random, floe_budget *budget)
{
    annealing self = {request,
                      sums->shape,
                      floe_sums_clone(sums),
                      sums,
                      INT64_MAX,
                      random,
                      budget,
                      .allowance = fmin(request->work / 20, 2e7),
                      .relaxed = {.up_to = request->up_to, .most_words = MOST_WORDS},
                      .mass = FLOE_NEW(int64_t, 1 << FLOE_MOST_RELAXED)};
    for (int count = 4; self.best_cost && spend(&self, 0);) {
        count += run_round(&self, count);
        count = FLOE_CLAMP(count, 1, FLOE_MOST_RELAXED);
    }
    free(self.mass);
    floe_relaxed_words_release(&self.list);
    floe_sums_release(&self.sums);
    return self.spent;
}
