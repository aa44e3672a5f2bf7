/*
 * The words as light as their first row: the tree intersection of Zunker, Geiselhart and ten Brink,
 * taken a block of channels at a time.
 *
 * Let the first 1 of u be at i, and let x be the codeword of the 2^t channels around i. Where bit t
 * of i is 1, the next larger codeword is (x, x). Where it is 0, that is (x + b, b), and the weight
 * stays least just when b lies within the support of x. The choices of b match those of u on the
 * block's core rows, and the block's frozen bits are linear in them. So each 0 of i is a stage with
 * a linear system. The solutions of the early stages are visited; those of the last are only
 * counted, by its rank.
 */
#include <math.h>
#include <stddef.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/order.h"
#include "weights/counting.h"
#include "weights/mwd.h"

/* ---- The frozen bits that a lightest word could break, as parity checks on its support ---- */

/*
 * Checks are numbered from the last channel backwards. So the syndrome of bits from index i on is
 * checks_from[i] packed bits, and its highest 1 is the first frozen bit that is broken.
 */
typedef struct {
    const floe_constraints *form;
    bool within_rm;     /* no row lighter than the leaders is used after the first of them */
    int *checks_from;   /* N + 1: how many checks lie at or after i */
    int *check_channel; /* the channel of each check */
    uint64_t *columns;  /* the syndromes of the message channels, one after another */
    size_t *column_at;  /* by rank: where each starts */
    /* The block last asked for at each level, and its table. */
    int block_start[FLOE_MAX_LEVELS];
    uint64_t *block[FLOE_MAX_LEVELS];
} syndrome_table;

/* The 64-bit words in a syndrome of bits from index i on. */
static int syndrome_words(const syndrome_table *self, int i)
{
    return floe_words(self->checks_from[i]);
}

/*
 * Flags the channels at which u of a lightest word can be 1. Within a Reed-Muller code those words
 * are flats, which use only the rows above their first in the partial order (Bardet et al.).
 */
static bool *reachable_channels(const syndrome_table *self, const int *leaders, int count)
{
    const int length = self->form->length;
    bool *reached = FLOE_NEW(bool, length + 1);
    for (int r = 0; r < count; r++)
        reached[leaders[r]] = true;
    for (int i = leaders[0]; i < length; i++) {
        if (!reached[i])
            continue;
        int above[FLOE_MAX_LEVELS] = {i + 1};
        const int steps = self->within_rm ? floe_order_steps_up(i, floe_log2(length), above) : 1;
        for (int s = 0; s < steps; s++)
            reached[above[s]] = true;
    }
    return reached;
}

static void number_checks(syndrome_table *self, const int *leaders, int count)
{
    const floe_constraints *form = self->form;
    bool *reached = reachable_channels(self, leaders, count);
    int checks = 0;
    for (int i = form->length - 1; i >= 0; i--) {
        if (i > leaders[0] && !form->is_message[i] && (reached[i] || form->row[i]))
            self->check_channel[checks++] = i;
        self->checks_from[i] = checks;
    }
    free(reached);
}

/* The constraints' rows, transposed. */
static void fill_columns(syndrome_table *self, int first_rank)
{
    const floe_constraints *form = self->form;
    size_t total = 0;
    for (int k = first_rank; k < form->dimension; k++) {
        self->column_at[k] = total;
        total += (size_t)syndrome_words(self, form->channel[k]);
    }
    self->columns = FLOE_NEW(uint64_t, total);
    for (int check = 0; check < self->checks_from[0]; check++) {
        const int i = self->check_channel[check];
        uint64_t wanted = ~(uint64_t)0 << first_rank % 64;
        for (int w = first_rank / 64; form->row[i] && w < floe_words(form->rank[i]); w++) {
            for (uint64_t rest = form->row[i][w] & wanted; rest; rest &= rest - 1)
                floe_bit_flip(self->columns + self->column_at[64 * w + __builtin_ctzll(rest)],
                              check);
            wanted = ~(uint64_t)0;
        }
    }
}

/* For the words whose first 1 in u is at one of the `leaders`: rising rows of one weight. */
static syndrome_table *syndromes_create(const floe_constraints *form, const int *leaders, int count)
{
    syndrome_table *self = FLOE_NEW(syndrome_table, 1);
    self->form = form;
    self->checks_from = FLOE_NEW(int, form->length + 1);
    self->check_channel = FLOE_NEW(int, form->length);
    self->column_at = FLOE_NEW(size_t, form->dimension);
    self->within_rm = floe_stays_within_rm(form, floe_index_weight(leaders[0]), leaders[0]);
    number_checks(self, leaders, count);
    fill_columns(self, form->rank[leaders[0]]);
    return self;
}

static void syndromes_destroy(syndrome_table *self)
{
    for (int level = 0; level < FLOE_MAX_LEVELS; level++)
        free(self->block[level]);
    free(self->column_at);
    free(self->columns);
    free(self->check_channel);
    free(self->checks_from);
    free(self);
}

/* Adds the syndrome of u_i = 1. It must not lie before the first leader. */
static void syndrome_add_channel(const syndrome_table *self, int i, uint64_t *syndrome)
{
    if (self->form->is_message[i])
        floe_bits_xor(syndrome, self->columns + self->column_at[self->form->rank[i]],
                      syndrome_words(self, i));
    else if (self->checks_from[i] > self->checks_from[i + 1])
        floe_bit_flip(syndrome, self->checks_from[i + 1]);
}

/* Replaces vector s of `count` (a power of two) by the sum of all k whose bits lie within s's. */
static void sum_over_subsets(uint64_t *vectors, int count, int words)
{
    const int total = count * words;
    for (int half = words; half < total; half *= 2)
        for (int at = 0; at < total; at += 2 * half)
            floe_bits_xor(vectors + at + half, vectors + at, half);
}

/*
 * For the 2^level channels from `start`: the syndrome of a 1 at each position of that block's own
 * codeword, syndrome_words(start) words each. It lasts until another block of this level is
 * asked for. A lone 1 at position p of a codeword has u_q = 1 for just those q whose bits lie
 * within p's.
 */
static const uint64_t *syndromes_of_block(syndrome_table *self, int level, int start,
                                          floe_budget *budget)
{
    if (self->block[level] && self->block_start[level] == start)
        return self->block[level];
    const int size = 1 << level;
    const int words = syndrome_words(self, start);
    free(self->block[level]);
    uint64_t *table = FLOE_NEW(uint64_t, size * words);
    for (int q = 0; q < size; q++)
        syndrome_add_channel(self, start + q, table + q * words);
    sum_over_subsets(table, size, words);
    floe_budget_spend(budget, (int64_t)size * words * level);
    self->block_start[level] = start;
    self->block[level] = table;
    return table;
}

/* ---- The intersection ---- */

typedef struct {
    int level, start; /* the block is the 2^level channels from `start` */
    int width;        /* the ones in x, and so the core rows */
    int *unknowns;    /* the core rows that can be 1, the last first */
    int unknown_count;
    int free_count; /* those that carry the message */
    /* A vector is the bits of b, unless the stage is the last, and then a syndrome. */
    int b_words, words;
    int low_check; /* the block's checks are those from this number up */
    uint64_t *vectors;
    size_t capacity;
    /* The solutions are the last vector plus any sum of these. */
    const uint64_t **kernel;
    int dimension;
} stage;

typedef struct {
    const floe_constraints *form;
    syndrome_table *syndromes;
    floe_budget *budget;
    int row; /* i */
    stage stages[FLOE_MAX_LEVELS];
    int stage_count;        /* up to the last in which a frozen bit can break */
    int *support;           /* of x; bits from the present level up are stale */
    const uint64_t **pivot; /* by check: the vector that leads there, during one elimination */
    int *pivot_checks;
} intersection;

static bool is_above_in_order(int j, int i)
{
    for (; i; i >>= 1, j >>= 1)
        if (floe_index_weight(j) < floe_index_weight(i))
            return false;
    return true;
}

/* A core row takes any value, so its check never breaks. */
static bool can_break(const syndrome_table *syndromes, int i, int j)
{
    const bool is_core = floe_index_weight(j & ~i) == 1;
    return !is_core &&
           (!syndromes->within_rm || syndromes->form->row[j] || is_above_in_order(j, i));
}

/* The level of the last block after row i in which a frozen bit can break, or -1. */
static int last_breaking_level(const intersection *self)
{
    const syndrome_table *syndromes = self->syndromes;
    for (int check = 0; check < syndromes->checks_from[self->row]; check++) {
        floe_budget_spend(self->budget, 16);
        if (can_break(syndromes, self->row, syndromes->check_channel[check]))
            return floe_log2(self->row ^ syndromes->check_channel[check]);
    }
    return -1;
}

static void find_unknowns(const intersection *self, stage *at, int level)
{
    const int below = self->row & ((1 << level) - 1);
    at->level = level;
    at->start = (self->row ^ below) | 1 << level;
    at->width = 1 << floe_index_weight(below);
    at->unknowns = FLOE_RESIZE(int, at->unknowns, at->width);
    at->kernel = FLOE_RESIZE(const uint64_t *, at->kernel, at->width);
    at->unknown_count = at->free_count = 0;
    for (int core = at->width - 1, offset = below; core >= 0; core--) {
        const int j = at->start + offset;
        if (self->form->is_message[j] || self->form->row[j])
            at->unknowns[at->unknown_count++] = core;
        at->free_count += self->form->is_message[j];
        offset = (offset - 1) & below;
    }
}

static void size_vectors(const intersection *self, stage *at, bool is_last)
{
    at->b_words = is_last ? 0 : floe_words(at->width);
    at->words = at->b_words + syndrome_words(self->syndromes, at->start);
    at->low_check = self->syndromes->checks_from[at->start + (1 << at->level)];
}

/* Prepares the stages of self->row. Returns the free bits past them: each doubles the count. */
static int plan(intersection *self)
{
    const int last_level = last_breaking_level(self);
    int doublings = 0;
    self->stage_count = 0;
    for (int level = 0; 1 << level < self->form->length; level++) {
        if (self->row >> level & 1)
            continue;
        stage *at = &self->stages[self->stage_count];
        find_unknowns(self, at, level);
        if (level > last_level) {
            doublings += at->free_count;
        } else {
            size_vectors(self, at, level == last_level);
            self->stage_count++;
        }
    }
    return doublings;
}

/* Doubles the support for each 1 of the row from `level` up to the stage. */
static void repeat_support(intersection *self, int level, const stage *at)
{
    for (int width = at->width >> (at->level - level); level < at->level; level++, width *= 2) {
        for (int k = 0; k < width; k++) {
            self->support[k] &= (1 << level) - 1;
            self->support[width + k] = self->support[k] | 1 << level;
        }
    }
}

/* One vector for each core row, and after them one for the syndrome so far. */
static void fill_vectors(intersection *self, stage *at, const uint64_t *syndrome)
{
    const size_t needed = (size_t)(at->width + 1) * (size_t)at->words;
    if (!at->vectors || needed > at->capacity) {
        at->vectors = FLOE_RESIZE(uint64_t, at->vectors, needed);
        at->capacity = needed;
    }
    const uint64_t *table = syndromes_of_block(self->syndromes, at->level, at->start, self->budget);
    const int b_words = at->b_words;
    const int check_words = at->words - b_words;
    const int within = (1 << at->level) - 1;
    uint64_t *vector = at->vectors;
    for (int k = 0; k <= at->width; k++) {
        const bool is_core = k < at->width;
        const uint64_t *from =
            is_core ? table + (self->support[k] & within) * check_words : syndrome;
        for (int w = 0; w < b_words; w++)
            *vector++ = is_core && w == k / 64 ? (uint64_t)1 << k % 64 : 0;
        for (int w = 0; w < check_words; w++)
            *vector++ = from[w];
    }
    sum_over_subsets(at->vectors, at->width, at->words);
}

/* Cancels the block's checks in `vector` by the pivots. Returns the first that stays, or -1. */
static int reduce(const intersection *self, const stage *at, uint64_t *vector)
{
    for (int w = at->words - 1; w >= at->b_words; w--) {
        while (vector[w]) {
            const int check = 64 * (w - at->b_words) + 63 - __builtin_clzll(vector[w]);
            if (check < at->low_check)
                return -1;
            if (!self->pivot[check])
                return check;
            floe_bits_xor(vector, self->pivot[check], w + 1);
        }
    }
    return -1;
}

static uint64_t *particular_solution(const stage *at)
{
    return at->vectors + at->width * at->words;
}

/*
 * Gaussian elimination. A frozen core row leads at its own check, which no later row has touched,
 * so only the message core rows cost anything. False if there is no solution.
 */
static bool solve(intersection *self, stage *at)
{
    int pivots = 0;
    at->dimension = 0;
    for (int u = 0; u < at->unknown_count; u++) {
        uint64_t *vector = at->vectors + at->unknowns[u] * at->words;
        const int check = reduce(self, at, vector);
        if (check < 0) {
            at->kernel[at->dimension++] = vector;
        } else {
            self->pivot[check] = vector;
            self->pivot_checks[pivots++] = check;
        }
    }
    const bool solvable = reduce(self, at, particular_solution(at)) < 0;
    while (pivots)
        self->pivot[self->pivot_checks[--pivots]] = NULL;
    return solvable;
}

/* The words that follow from the support so far, which has reached `level`. */
static long double count_from(intersection *self, int depth, int level, const uint64_t *syndrome)
{
    stage *at = &self->stages[depth];
    if (!floe_budget_spend(self->budget, 32 + (int64_t)8 * at->width * at->words))
        return 0;
    repeat_support(self, level, at);
    fill_vectors(self, at, syndrome);
    if (!solve(self, at))
        return 0;
    /* No count outlasts 2^63 visits, so only the last stage needs more. */
    const uint64_t choices = (uint64_t)1 << FLOE_MIN(at->dimension, 63);
    if (depth == self->stage_count - 1)
        return at->dimension < 63 ? choices : ldexpl(1, at->dimension);
    uint64_t *solution = particular_solution(at);
    long double total = 0;
    for (uint64_t choice = 0; choice < choices && !self->budget->spent; choice++) {
        if (choice)
            floe_bits_xor(solution, at->kernel[__builtin_ctzll(choice)], at->words);
        for (int k = 0; k < at->width; k++)
            self->support[k] = (self->support[k] & ((1 << at->level) - 1)) | floe_bit(solution, k)
                                                                                 << at->level;
        total += count_from(self, depth + 1, at->level + 1, solution + at->b_words);
    }
    return total;
}

static long double count_row(intersection *self, int row)
{
    self->row = row;
    const int doublings = plan(self);
    if (!self->stage_count)
        return ldexpl(1, doublings);
    uint64_t *syndrome = FLOE_NEW(uint64_t, syndrome_words(self->syndromes, row));
    syndrome_add_channel(self->syndromes, row, syndrome);
    self->support[0] = 0;
    const long double count = count_from(self, 0, 0, syndrome);
    free(syndrome);
    return ldexpl(count, doublings);
}

/* The last rows go first, as they are the cheapest. */
static long double count_rows(const floe_constraints *form, const int *rows, int row_count,
                              floe_budget *budget)
{
    const int least = 1 << floe_index_weight(rows[0]);
    intersection self = {.form = form,
                         .syndromes = syndromes_create(form, rows, row_count),
                         .budget = budget,
                         .support = FLOE_NEW(int, least),
                         .pivot = FLOE_NEW(const uint64_t *, form->length),
                         .pivot_checks = FLOE_NEW(int, least)};
    floe_budget_begin_weight(budget, least);
    long double count = 0;
    for (int r = 0; r < row_count && !budget->spent; r++) {
        budget->fraction = (double)r / row_count;
        count += count_row(&self, rows[row_count - 1 - r]);
    }
    for (int s = 0; s < FLOE_MAX_LEVELS; s++) {
        free(self.stages[s].unknowns);
        free(self.stages[s].kernel);
        free(self.stages[s].vectors);
    }
    free(self.pivot_checks);
    free(self.pivot);
    free(self.support);
    syndromes_destroy(self.syndromes);
    return count;
}

/*
 * Without precoding, a row that has no frozen row above it in the partial order adds its closed
 * form, even where other rows do not.
 */
long double floe_count_lightest(const floe_constraints *form, int ones, floe_budget *budget,
                                bool *closed_form)
{
    const bool is_plain = !form->dynamic_count && ones == floe_least_ones(form);
    bool *violates = FLOE_NEW(bool, form->length);
    floe_order_violations(form->is_message, form->length, violates);
    int *rows = FLOE_NEW(int, form->dimension);
    int row_count = 0;
    long double count = 0;
    for (int k = 0; k < form->dimension; k++) {
        const int i = form->channel[k];
        if (floe_index_weight(i) != ones)
            continue;
        if (!is_plain || violates[i])
            rows[row_count++] = i;
        else
            count += ldexpl(1, floe_mwd_row_log2(i, floe_log2(form->length)));
    }
    if (closed_form)
        *closed_form = row_count == 0;
    if (row_count)
        count += count_rows(form, rows, row_count, budget);
    free(rows);
    free(violates);
    return count;
}
