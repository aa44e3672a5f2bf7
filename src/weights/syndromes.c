#include "weights/syndromes.h"

#include "base/bits.h"
#include "base/memory.h"
#include "code/order.h"

/*
 * Flags the channels at which u of a lightest word can be 1. Within a Reed-Muller code those words
 * are flats, which use only the rows above their first in the partial order (Bardet et al.).
 */
static bool *reachable_channels(const floe_syndromes *self, const int *leaders, int count)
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

static void number_checks(floe_syndromes *self, const int *leaders, int count)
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
static void fill_columns(floe_syndromes *self, int first_rank)
{
    const floe_constraints *form = self->form;
    size_t total = 0;
    for (int k = first_rank; k < form->dimension; k++) {
        self->column_at[k] = total;
        total += (size_t)floe_syndrome_words(self, form->channel[k]);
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

floe_syndromes *floe_syndromes_create(const floe_constraints *form, const int *leaders, int count)
{
    floe_syndromes *self = FLOE_NEW(floe_syndromes, 1);
    self->form = form;
    self->checks_from = FLOE_NEW(int, form->length + 1);
    self->check_channel = FLOE_NEW(int, form->length);
    self->column_at = FLOE_NEW(size_t, form->dimension);
    self->within_rm = floe_stays_within_rm(form, floe_index_weight(leaders[0]), leaders[0]);
    number_checks(self, leaders, count);
    fill_columns(self, form->rank[leaders[0]]);
    return self;
}

void floe_syndromes_destroy(floe_syndromes *self)
{
    for (int level = 0; level < FLOE_MAX_LEVELS; level++)
        free(self->block[level]);
    free(self->column_at);
    free(self->columns);
    free(self->check_channel);
    free(self->checks_from);
    free(self);
}

int floe_syndrome_words(const floe_syndromes *self, int i)
{
    return floe_words(self->checks_from[i]);
}

void floe_syndrome_add_channel(const floe_syndromes *self, int i, uint64_t *syndrome)
{
    if (self->form->is_message[i])
        floe_bits_xor(syndrome, self->columns + self->column_at[self->form->rank[i]],
                      floe_syndrome_words(self, i));
    else if (self->checks_from[i] > self->checks_from[i + 1])
        floe_bit_flip(syndrome, self->checks_from[i + 1]);
}

void floe_sum_over_subsets(uint64_t *vectors, int count, int words)
{
    const int total = count * words;
    for (int half = words; half < total; half *= 2)
        for (int at = 0; at < total; at += 2 * half)
            floe_bits_xor(vectors + at + half, vectors + at, half);
}

/* A lone 1 at position p of a codeword has u_q = 1 for just those q whose bits lie within p's. */
const uint64_t *floe_syndromes_of_block(floe_syndromes *self, int level, int start,
                                        floe_budget *budget)
{
    if (self->block[level] && self->block_start[level] == start)
        return self->block[level];
    const int size = 1 << level;
    const int words = floe_syndrome_words(self, start);
    free(self->block[level]);
    uint64_t *table = FLOE_NEW(uint64_t, size * words);
    for (int q = 0; q < size; q++)
        floe_syndrome_add_channel(self, start + q, table + q * words);
    floe_sum_over_subsets(table, size, words);
    floe_budget_spend(budget, (int64_t)size * words * level);
    self->block_start[level] = start;
    self->block[level] = table;
    return table;
}
