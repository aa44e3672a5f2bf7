/*
 * Internal: the weights, in sent bits, of the words whose first 1 in u is at channel i, with all
 * later bits of u free. They stand in for the rows' weights where positions are sent unequally.
 * `looks` is as in code/matching.h, and may be NULL.
 */
#ifndef FLOE_WEIGHTS_COSETS_H
#define FLOE_WEIGHTS_COSETS_H

#include "code/matching.h"

typedef struct {
    int weight;        /* the least; FLOE_NO_WORD where a shortened position forbids the channel */
    double log2_count; /* roughly, of those that have it in a set that obeys the partial order */
    double choices;    /* of a half of the positions, that those words have */
} floe_coset;

enum {
    FLOE_NO_WORD = 1 << 29
};

/* N of them, for the caller to free. With one look each they are 2^wt(i) and floe_mwd_row_log2. */
floe_coset *floe_cosets(int length, const int *looks);

/* The least weight of those of the marked channels. No word that they lead is lighter. */
int floe_least_coset_weight(int length, const int *looks, const bool *marked);

/*
 * These two are weights/ensemble.h for any pattern, up to a weight. The first gives that many mean
 * counts and one more, for the caller to free; the second takes as many costs.
 */
long double *floe_ensemble_light_weights(const floe_design *design, int up_to);
void floe_ensemble_light_costs(int length, const int *looks, const long double *costs, int up_to,
                               long double *rows);

#endif
