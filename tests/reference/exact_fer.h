/* Error rates that are known exactly, to test the estimator against. */
#ifndef FLOE_TESTS_EXACT_FER_H
#define FLOE_TESTS_EXACT_FER_H

#include "code/design.h"

/*
 * Of SC on the BEC, for N <= 256. SC guesses at each erased channel of the set, so it is right
 * with the probability E 2^-(erased channels). The two bounds are the first two of Bonferroni's,
 * from the exact probabilities that one channel, or two together, are erased.
 */
typedef struct {
    double low, high;
} fer_bounds;

fer_bounds reference_sc_on_bec(const floe_design *design, double erasure);

/* The union bound on AWGN over the words up to a weight, from their exact counts. */
double reference_union(const floe_design *design, double ebn0, int up_to);

#endif
