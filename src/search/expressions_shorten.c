/*
 * First each expression in turn becomes the shortest that lets in few enough light words, and few
 * enough light wrong paths for a list decoder. Then earlier frozen bits stand in for their own
 * terms, which leaves the code as it is.
 */
#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "search/expressions.h"
#include "search/precoding/light_bound.h"
#include "search/precoding/parity_table.h"

static const double BOUND_SLACK = 0.01, PATH_SLACK = 0.03;

enum {
    MOST_WORDS = 1 << 19,
};

typedef struct {
    const floe_constraints *shape;
    floe_sums sums;
    floe_light_bound bound;
    floe_bound_parts first; /* the bound of the design as it came */
    /* What no change may exceed: the value of the listed words, and the light wrong paths. */
    int64_t most_cost, most_forks;
    floe_relaxed_words list;
    floe_budget budget;
    floe_random random;
    double work, spent;
} shortening;

static bool list_words(shortening *self, const floe_sums *sums, int relaxed)
{
    const floe_listing request = {
        relaxed >= 0, {relaxed}, self->bound.listed, MOST_WORDS, 8 * self->bound.listing_steps};
    self->budget.fraction = fmin(self->spent / self->work, 1);
    const bool whole = floe_list_relaxed(sums, &request, &self->budget, &self->list);
    self->spent += (double)self->list.steps;
    return whole;
}

static int64_t listed_cost(const shortening *self)
{
    int64_t cost = 0;
    for (int w = 0; w < self->list.size; w++)
        cost += self->bound.value[self->list.words[w].weight];
    return cost;
}

static bool is_within_limits(shortening *self, const floe_sums *sums)
{
    return list_words(self, sums, -1) && listed_cost(self) <= self->most_cost &&
           self->list.forks <= self->most_forks;
}

static floe_bound_parts weigh(shortening *self, const floe_sums *sums)
{
    return floe_light_bound_of(&self->bound, sums, self->work / 10, &self->random, &self->budget,
                               &self->spent);
}

static bool keeps_the_bound(shortening *self, const floe_sums *sums)
{
    const floe_bound_parts now = weigh(self, sums), was = self->first;
    return now.listed + now.rest <=
           (1 + BOUND_SLACK) * (was.listed + was.rest) + sqrt(now.variance + was.variance);
}

static int total_size(const floe_sums *sums)
{
    int size = 0;
    for (int i = 0; i < sums->shape->length; i++)
        size += floe_sum_size(sums, i);
    return size;
}

/* ---- One expression at a time ---- */

/* A search for a channel's terms. The table's state is the words that they let in. */
typedef struct {
    floe_parity_table table;
    int channel;
    uint64_t *moves; /* for each earlier channel, the words that have a 1 there */
    uint64_t *terms; /* N bits */
} term_search;

static uint64_t *move_of(const term_search *search, int channel)
{
    return search->moves + (size_t)channel * (size_t)search->table.blocks;
}

static void flip_term(term_search *search, int channel)
{
    floe_bit_flip(search->terms, channel);
    floe_bits_xor(search->table.state, move_of(search, channel), search->table.blocks);
}

static term_search start_term_search(shortening *self, int channel)
{
    term_search search = {floe_parity_table_create(&self->list, 1, self->shape->rank[channel],
                                                   self->bound.value, self->bound.listed),
                          channel};
    const int blocks = search.table.blocks;
    search.moves = FLOE_NEW(uint64_t, (size_t)channel * (size_t)blocks);
    search.terms = FLOE_COPY(uint64_t, floe_sum_of(&self->sums, channel), self->sums.stride);
    for (int i = 0; i < channel; i++) {
        if (self->shape->is_message[i])
            floe_bits_xor(move_of(&search, i),
                          floe_parity_column(&search.table, self->shape->rank[i]), blocks);
        for (int t = 0; !self->shape->is_message[i] && t < i; t++)
            if (floe_bit(floe_sum_of(&self->sums, i), t))
                floe_bits_xor(move_of(&search, i), move_of(&search, t), blocks);
    }
    return search;
}

/* Adds or removes the term that leaves the least cost, other than `spared`. It may find none. */
static int flip_best(term_search *search, bool removes, int spared, floe_random *random)
{
    int best = -1;
    int64_t least = INT64_MAX;
    const int first = floe_random_below(random, search->channel);
    for (int k = 0; k < search->channel; k++) {
        const int i = (first + k) % search->channel;
        if (floe_bit(search->terms, i) != removes || i == spared)
            continue;
        const int64_t cost = floe_parity_cost(&search->table, move_of(search, i));
        if (cost < least) {
            least = cost;
            best = i;
        }
    }
    if (best >= 0)
        flip_term(search, best);
    return best;
}

/* Exchanges terms, keeping their number, until the cost is low enough or the tries run out. */
static bool exchange_terms(shortening *self, term_search *search, int tries)
{
    for (int added = -1; floe_parity_cost(&search->table, NULL) > self->most_cost;) {
        const int removed = tries-- > 0 ? flip_best(search, true, added, &self->random) : -1;
        if (removed < 0)
            return false;
        added = flip_best(search, false, removed, &self->random);
    }
    return true;
}

/* Takes the search's terms if the whole code then keeps within the limits. */
static bool adopt(shortening *self, const term_search *search)
{
    uint64_t *sum = floe_sum_of(&self->sums, search->channel);
    const size_t bytes = (size_t)self->sums.stride * sizeof *sum;
    uint64_t *before = FLOE_COPY(uint64_t, sum, self->sums.stride);
    memcpy(sum, search->terms, bytes);
    const bool ok = is_within_limits(self, &self->sums);
    if (!ok)
        memcpy(sum, before, bytes);
    free(before);
    return ok;
}

static void shorten_one(shortening *self, int channel)
{
    const int size = floe_sum_size(&self->sums, channel);
    if (!size || !list_words(self, &self->sums, channel))
        return;
    term_search search = start_term_search(self, channel);
    for (int i = 0; i < channel; i++)
        if (floe_bit(search.terms, i))
            flip_term(&search, i);
    for (int count = 0, refusals = 0; count < size && refusals < 3; count++) {
        if (exchange_terms(self, &search, FLOE_MIN(4 * count, 24))) {
            if (adopt(self, &search))
                break;
            refusals++;
        }
        flip_best(&search, false, -1, &self->random);
        if (self->spent + (double)search.table.steps > self->work ||
            !floe_budget_renew(&self->budget))
            break;
    }
    self->spent += (double)search.table.steps;
    free(search.moves);
    free(search.terms);
    floe_parity_table_release(&search.table);
}

/* The longest first, for as long as the work lasts or anything is gained. */
static void shorten_each(shortening *self)
{
    const int length = self->shape->length;
    floe_sums before = floe_sums_clone(&self->sums);
    bool *tried = FLOE_NEW(bool, length);
    for (int size = total_size(&self->sums);
         self->spent < 0.9 * self->work && !self->budget.spent;) {
        int next = -1;
        for (int i = 0, longest = 0; i < length; i++) {
            if (!tried[i] && floe_sum_size(&self->sums, i) > longest) {
                longest = floe_sum_size(&self->sums, i);
                next = i;
            }
        }
        if (next >= 0) {
            tried[next] = true;
            shorten_one(self, next);
        } else if (total_size(&self->sums) < size) {
            size = total_size(&self->sums);
            memset(tried, 0, (size_t)length * sizeof *tried);
        } else {
            break;
        }
    }
    if (!keeps_the_bound(self, &self->sums))
        floe_sums_copy(&self->sums, &before);
    free(tried);
    floe_sums_release(&before);
}

/* ---- The same code in fewer terms ---- */

static void add_constraint(floe_sums *sums, int channel, int earlier)
{
    floe_bits_xor(floe_sum_of(sums, channel), floe_sum_of(sums, earlier), sums->stride);
    floe_bit_flip(floe_sum_of(sums, channel), earlier);
}

/* Anneals over the sums of earlier bits' constraints that may be added to an expression. */
static void share_terms_of(shortening *self, int channel, int sweeps, double heat)
{
    floe_sums *sums = &self->sums;
    int size = floe_sum_size(sums, channel), least = size;
    uint64_t *best = FLOE_COPY(uint64_t, floe_sum_of(sums, channel), sums->stride);
    for (int sweep = 0; sweep < sweeps && least > 1; sweep++) {
        const double temperature = heat * (sweeps - 1 - sweep) / sweeps;
        for (int earlier = 0; earlier < channel; earlier++) {
            if (self->shape->is_message[earlier])
                continue;
            add_constraint(sums, channel, earlier);
            const int next = floe_sum_size(sums, channel);
            if (next < size ||
                (heat > 0 && next <= size - temperature * log(floe_random_uniform(&self->random))))
                size = next;
            else
                add_constraint(sums, channel, earlier);
            if (size < least) {
                least = size;
                memcpy(best, floe_sum_of(sums, channel), (size_t)sums->stride * sizeof *best);
            }
        }
    }
    memcpy(floe_sum_of(sums, channel), best, (size_t)sums->stride * sizeof *best);
    free(best);
}

static void share_terms(shortening *self)
{
    const double frozen = self->shape->length - self->shape->dimension + 1;
    const double sweep = frozen * frozen * (30 + 4 * self->sums.stride);
    const int sweeps = (int)FLOE_CLAMP(self->work / 10 / sweep, 2, 1000);
    for (int i = 0; i < self->shape->length && floe_budget_renew(&self->budget); i++) {
        share_terms_of(self, i, 3, 0);
        share_terms_of(self, i, sweeps, 1.5);
    }
}

static void change_the_code(shortening *self)
{
    self->spent += (double)floe_light_bound_reach(&self->bound, &self->sums,
                                                  (int64_t)(self->work / 50), &self->budget);
    if (!self->bound.listed || !list_words(self, &self->sums, -1))
        return;
    const int64_t cost = listed_cost(self);
    self->most_forks = (int64_t)((1 + PATH_SLACK) * (double)self->list.forks);
    self->first = weigh(self, &self->sums);
    const int top = self->bound.lightest;
    const double slack = BOUND_SLACK / 2 * (self->first.listed + self->first.rest);
    self->most_cost =
        cost + (int64_t)(fmin(slack > 0 ? slack / self->bound.pairwise[top] : 0, 1e5) *
                         (double)self->bound.value[top]);
    shorten_each(self);
}

floe_design *floe_shorten_expressions(const floe_design *design,
                                      const floe_expression_request *request,
                                      floe_progress *progress)
{
    floe_constraints *shape = floe_constraints_create(design);
    shortening self = {shape,
                       floe_sums_create(design, shape),
                       floe_light_bound_create(design, shape, request->channel),
                       .budget = floe_budget_start(INFINITY, progress),
                       .random = floe_random_start(request->seed, 1),
                       .work = fmax(request->work, 1)};
    strcpy(self.budget.stage, "shortening expressions");
    change_the_code(&self);
    share_terms(&self);
    floe_design *result = floe_budget_renew(&self.budget) ? floe_sums_design(&self.sums) : NULL;
    floe_relaxed_words_release(&self.list);
    floe_light_bound_release(&self.bound);
    floe_sums_release(&self.sums);
    floe_constraints_destroy(shape);
    return result;
}
