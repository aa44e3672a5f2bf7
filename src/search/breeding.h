/* Internal: how Elkelesh's algorithm makes new sets from old. A set is N flags. */
#ifndef FLOE_SEARCH_BREEDING_H
#define FLOE_SEARCH_BREEDING_H

#include <stdbool.h>

#include "base/random.h"

typedef struct {
    int length;
    const int
        *order; /* all channels, the best first, to mutate near the border; NULL for anywhere */
    floe_random random;
} floe_breeder;

/* Algorithm 5: swaps an information and a frozen channel, if there are both. */
void floe_mutate(floe_breeder *breeder, bool *set);

/* Algorithm 6: the first half of `a` and the second of `b`, brought back to their common size. */
void floe_cross(floe_breeder *breeder, const bool *a, const bool *b, bool *child);

/*
 * Algorithm 4: copies of the `count` parents, then a crossover of each pair and a mutation of each,
 * for `wanted` parents. A child that is already there is mutated until it is new, or left out if
 * the code is so small that this fails. Returns how many it wrote to `members`, which has room for
 * (wanted^2 + 3 wanted) / 2; the caller frees each.
 */
int floe_breed(floe_breeder *breeder, bool *const *parents, int count, int wanted, bool **members);

/* Whether one of the `count` sets equals `set`. */
bool floe_sets_contain(bool *const *sets, int count, const bool *set, int length);

#endif
