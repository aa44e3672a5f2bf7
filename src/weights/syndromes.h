/* The frozen bits that a lightest word could break, as parity checks on its support. Internal. */
#ifndef FLOE_WEIGHTS_SYNDROMES_H
#define FLOE_WEIGHTS_SYNDROMES_H

#include <stddef.h>

#include "weights/counting.h"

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
} floe_syndromes;

/* For the words whose first 1 in u is at one of the `leaders`: rising rows of one weight. */
floe_syndromes *floe_syndromes_create(const floe_constraints *form, const int *leaders, int count);
void floe_syndromes_destroy(floe_syndromes *self);

/* The 64-bit words in a syndrome of bits from index i on. */
int floe_syndrome_words(const floe_syndromes *self, int i);

/* Adds the syndrome of u_i = 1. It must not lie before the first leader. */
void floe_syndrome_add_channel(const floe_syndromes *self, int i, uint64_t *syndrome);

/*
 * For the 2^level channels from `start`: the syndrome of a 1 at each position of that block's own
 * codeword, floe_syndrome_words(start) words each. It lasts until another block of this level is
 * asked for.
 */
const uint64_t *floe_syndromes_of_block(floe_syndromes *self, int level, int start,
                                        floe_budget *budget);

/* Replaces vector s of `count` (a power of two) by the sum of all k whose bits lie within s's. */
void floe_sum_over_subsets(uint64_t *vectors, int count, int words);

#endif
