#include "weights/walk.h"

#include <limits.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"
#include "code/matching.h"
#include "weights/counting.h"

enum {
    /* Smaller nodes are not worth the test of whether they can be decided at once. */
    LEAST_SHORTCUT_LEVEL = 2
};

/* No word has a 1 at a shortened position, so any LLR is right there, and a large one prunes. */
static int32_t input_llr(const floe_constraints *form, int j)
{
    if (!form->looks)
        return 1;
    return form->looks[j] == FLOE_LOOKS_KNOWN ? (1 << 29) / form->length : form->looks[j];
}

floe_walk floe_walk_create(const floe_constraints *form)
{
    const int length = form->length;
    const int levels = floe_log2(length);
    floe_walk self = {.form = form,
                      .llrs = FLOE_NEW(int32_t, (levels + 1) * length),
                      .words = FLOE_NEW(uint8_t, (levels + 1) * length),
                      .zeros_until = FLOE_NEW(int, length + 1),
                      .message = FLOE_NEW(uint64_t, floe_words(form->dimension)),
                      .packed = FLOE_NEW(uint64_t, floe_words(length)),
                      .forks = FLOE_NEW(floe_fork, form->dimension),
                      .tally = FLOE_NEW(long double, form->sent_length + 1)};
    self.zeros_until[length] = length;
    for (int i = length - 1; i >= 0; i--) {
        self.llrs[levels * length + i] = input_llr(form, i);
        self.zeros_until[i] = form->is_message[i] || form->row[i] ? i : self.zeros_until[i + 1];
    }
    return self;
}

void floe_walk_release(floe_walk *self)
{
    free(self->llrs);
    free(self->words);
    free(self->zeros_until);
    free(self->message);
    free(self->packed);
    free(self->forks);
    free(self->tally);
}

static int32_t *llrs_at(const floe_walk *self, int level, int start)
{
    return self->llrs + level * self->form->length + start;
}

static uint8_t *word_at(const floe_walk *self, int level, int start)
{
    return self->words + level * self->form->length + start;
}

static void to_left_child(const int32_t *restrict parent, int32_t *restrict child, int size)
{
    for (int k = 0; k < size; k++) {
        const int32_t least = FLOE_MIN(abs(parent[k]), abs(parent[size + k]));
        child[k] = (parent[k] ^ parent[size + k]) < 0 ? -least : least;
    }
}

static void to_right_child(const int32_t *restrict parent, const uint8_t *restrict left,
                           int32_t *restrict child, int size)
{
    for (int k = 0; k < size; k++)
        child[k] = parent[size + k] + ((parent[k] ^ -left[k]) + left[k]);
}

static void enter(floe_walk *self, int level, int start)
{
    const int size = 1 << level;
    const int32_t *parent = llrs_at(self, level + 1, start & ~size);
    if (start & size)
        to_right_child(parent, word_at(self, level, start - size), llrs_at(self, level, start),
                       size);
    else
        to_left_child(parent, llrs_at(self, level, start), size);
    self->steps += size + 8;
}

/* Passes a finished node's word up to the ancestors that it finishes. Returns the next index. */
static int leave(floe_walk *self, int level, int start)
{
    const int end = start + (1 << level);
    if (end == self->form->length)
        return end;
    for (int size = 1 << level; start & size; size *= 2, level++) {
        start -= size;
        const uint8_t *restrict children = word_at(self, level, start);
        uint8_t *restrict parent = word_at(self, level + 1, start);
        for (int k = 0; k < size; k++) {
            parent[k] = children[k] ^ children[size + k];
            parent[size + k] = children[size + k];
        }
    }
    return end;
}

static bool within_limit(floe_walk *self, int weight)
{
    if (weight > self->limit)
        self->least_dropped = FLOE_MIN(self->least_dropped, weight);
    return weight <= self->limit;
}

static bool frozen_value(floe_walk *self, int i)
{
    const uint64_t *row = self->form->row[i];
    if (!row)
        return false;
    const int words = floe_words(self->form->rank[i]);
    self->steps += words;
    return floe_bits_dot(row, self->message, words);
}

static bool take_zeros(floe_walk *self, int level, int start)
{
    const int32_t *llr = llrs_at(self, level, start);
    int added = 0;
    for (int k = 0; k < 1 << level; k++)
        added -= FLOE_MIN(llr[k], 0);
    self->weight += added;
    memset(word_at(self, level, start), 0, (size_t)1 << level);
    return within_limit(self, self->weight);
}

static bool take_leaf(floe_walk *self, int i)
{
    const int32_t llr = self->llrs[i];
    const bool likelier = llr < 0;
    const int other_weight = self->weight + abs(llr);
    if (self->form->is_message[i]) {
        if (self->weight == 0 && other_weight == self->row_limit && other_weight == self->limit)
            self->least_dropped = FLOE_MIN(self->least_dropped, other_weight + 2);
        else if (within_limit(self, other_weight))
            self->forks[self->fork_count++] = (floe_fork){i, other_weight, !likelier};
        floe_bit_put(self->message, self->form->rank[i], likelier);
        self->words[i] = likelier;
        return true;
    }
    self->words[i] = frozen_value(self, i);
    if (self->words[i] != likelier)
        self->weight = other_weight;
    return within_limit(self, self->weight);
}

/* Whether the path can afford to go against none of the node's LLRs. */
static bool is_forced(floe_walk *self, int level, int start)
{
    const int32_t *llr = llrs_at(self, level, start);
    int32_t least = INT32_MAX;
    for (int k = 0; k < 1 << level; k++)
        least = FLOE_MIN(least, abs(llr[k]));
    return !within_limit(self, self->weight + least);
}

/* Takes the signs of the LLRs as the node's word. False if a frozen bit forbids that. */
static bool take_signs(floe_walk *self, int level, int start)
{
    const int size = 1 << level;
    const int32_t *llr = llrs_at(self, level, start);
    uint8_t *word = word_at(self, level, start);
    memset(self->packed, 0, (size_t)floe_words(size) * sizeof *self->packed);
    for (int k = 0; k < size; k++) {
        word[k] = llr[k] < 0;
        self->packed[k / 64] |= (uint64_t)word[k] << k % 64;
    }
    floe_transform(self->packed, size);
    for (int i = start; i < start + size; i++) {
        const bool bit = floe_bit(self->packed, i - start);
        if (self->form->is_message[i])
            floe_bit_put(self->message, self->form->rank[i], bit);
        else if (bit != frozen_value(self, i))
            return false;
    }
    return true;
}

int floe_walk_advance(floe_walk *self, int start)
{
    const int highest = __builtin_ctz((unsigned)(start | self->form->length / 2));
    for (int level = highest; level > 0; level--) {
        enter(self, level, start);
        if (self->zeros_until[start] >= start + (1 << level))
            return take_zeros(self, level, start) ? leave(self, level, start) : -1;
        if (level >= LEAST_SHORTCUT_LEVEL && is_forced(self, level, start))
            return take_signs(self, level, start) ? leave(self, level, start) : -1;
    }
    enter(self, 0, start);
    return take_leaf(self, start) ? leave(self, 0, start) : -1;
}

int floe_walk_back_up(floe_walk *self)
{
    while (self->fork_count) {
        const floe_fork other = self->forks[--self->fork_count];
        if (other.weight > self->limit)
            continue;
        self->weight = other.weight;
        self->words[other.index] = other.bit;
        floe_bit_put(self->message, self->form->rank[other.index], other.bit);
        return leave(self, 0, other.index);
    }
    return -1;
}

/* One pass up to self->limit, which `lightest_only` lowers to each word found. True if whole. */
static bool pass(floe_walk *self, bool lightest_only, floe_budget *budget)
{
    const int length = self->form->length;
    memset(self->tally, 0, (size_t)(self->limit + 1) * sizeof *self->tally);
    self->weight = 0;
    self->least_dropped = INT_MAX;
    if (self->limit == self->row_limit)
        self->tally[self->limit] =
            floe_count_lightest(self->form, floe_log2(self->limit), budget, NULL);
    floe_budget_begin_weight(budget, self->limit);
    for (int next = 0; next >= 0; next = floe_walk_back_up(self)) {
        const int64_t before = self->steps;
        while (next >= 0 && next < length)
            next = floe_walk_advance(self, next);
        if (next == length) {
            self->tally[self->weight]++;
            if (lightest_only && self->weight)
                self->limit = self->weight;
        }
        if (!floe_budget_spend(budget, self->steps - before + 1))
            return false;
    }
    return true;
}

int floe_count_by_walk(const floe_constraints *form, int from, int up_to, bool lightest_only,
                       floe_budget *budget, long double *count)
{
    if (from > up_to)
        return from;
    floe_walk self = floe_walk_create(form);
    int stride = 0;
    for (int64_t last_steps = 0; from <= up_to; last_steps = self.steps) {
        self.row_limit = form->looks ? 0 : 1 << floe_log2(2 * from - 1);
        self.limit = FLOE_MIN(from + stride, form->looks ? up_to : FLOE_MIN(up_to, self.row_limit));
        self.steps = 0;
        const bool whole = pass(&self, lightest_only, budget);
        for (int weight = 0; weight <= self.limit; weight++)
            count[weight] = FLOE_MAX(count[weight], self.tally[weight]);
        if (!whole)
            break;
        if (lightest_only && self.tally[self.limit] > 0) {
            from = self.limit + 1;
            break;
        }
        from = self.least_dropped;
        /* Each pass repeats the last, so the limit must rise fast enough to double the work. */
        stride = self.steps < 2 * last_steps ? 2 * stride + 2 : stride / 2;
    }
    floe_walk_release(&self);
    return from;
}
