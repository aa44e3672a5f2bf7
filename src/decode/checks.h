/*
 * A design's constraints as parity checks on u, each as short as it can be made: the minimal-span
 * form (Kschischang and Sorokine). Few checks then straddle any index: about as many as PAC has
 * taps, or a CRC has bits, or the pi sequence has phases.
 */
#ifndef FLOE_DECODE_CHECKS_H
#define FLOE_DECODE_CHECKS_H

#include <stddef.h>

#include "code/constraints.h"

/* u at `last` is the sum of the u at its terms. No two checks share a `first`, or a `last`. */
typedef struct {
    int first, last;
    uint64_t *terms; /* packed flags from word first / 64 to word last / 64; `last` is among them */
} floe_check;

typedef struct {
    int count;
    floe_check *check; /* one for each dynamic frozen bit, by rising `last` */
} floe_checks;

floe_checks *floe_checks_create(const floe_constraints *constraints);
void floe_checks_destroy(floe_checks *checks);

/* Upper bounds on a design's constraints, found without making them. */
typedef struct {
    int open_checks; /* that straddle any one index */
    size_t row_bits;
} floe_checks_size;

floe_checks_size floe_checks_size_of(const floe_design *design);

/* The least term from index i on, for first <= i <= last. */
static inline int floe_check_term_from(const floe_check *check, int i)
{
    const uint64_t *word = check->terms + (i / 64 - check->first / 64);
    uint64_t rest = *word >> i % 64;
    while (!rest) {
        i = (i | 63) + 1;
        rest = *++word;
    }
    return i + __builtin_ctzll(rest);
}

#endif
