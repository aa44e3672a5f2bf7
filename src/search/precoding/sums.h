/* Internal: a set's expressions as a matrix of bits, in which a search can change them quickly. */
#ifndef FLOE_SEARCH_PRECODING_SUMS_H
#define FLOE_SEARCH_PRECODING_SUMS_H

#include <stddef.h>

#include "code/constraints.h"

typedef struct {
    const floe_constraints
        *shape;               /* says which channels carry the message; its rows are not read */
    int stride;               /* 64-bit words in a row */
    uint64_t *terms;          /* N rows of N bits. A term may be frozen itself. */
    const floe_design *start; /* gives the extras */
} floe_sums;

/* `shape` holds the design's constraints; both must outlive the sums. Explicit terms are kept. */
floe_sums floe_sums_create(const floe_design *design, const floe_constraints *shape);
floe_sums floe_sums_clone(const floe_sums *sums);
void floe_sums_copy(floe_sums *into, const floe_sums *from);
void floe_sums_release(floe_sums *sums);

static inline uint64_t *floe_sum_of(const floe_sums *sums, int channel)
{
    return sums->terms + (size_t)channel * (size_t)sums->stride;
}

int floe_sum_size(const floe_sums *sums, int channel);

void floe_sum_clear(floe_sums *sums, int channel);

/* Adds to a channel's expression the message channels that `message`, of K bits, has. */
void floe_sum_add(floe_sums *sums, int channel, const uint64_t *message);

/* The set with these expressions as an explicit precoder. */
floe_design *floe_sums_design(const floe_sums *sums);

#endif
