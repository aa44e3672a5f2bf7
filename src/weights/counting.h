/* The ways of counting words, which the MWD and the partial distribution share. Internal. */
#ifndef FLOE_WEIGHTS_COUNTING_H
#define FLOE_WEIGHTS_COUNTING_H

#include "code/constraints.h"
#include "weights/budget.h"

/* A code, and what its rows alone say of its weights. */
typedef struct {
    const floe_constraints *form;
    int least_ones;  /* the least wt(i) of a message channel: no word is lighter than 2^that */
    bool within_rm;  /* no lighter row is ever used, so the code lies in a Reed-Muller code */
    int next_weight; /* no weight lies between 2^least_ones and this */
} floe_weighed_code;

floe_weighed_code floe_weighed_code_of(const floe_constraints *form);

/*
 * Each of these stops early once the budget is spent, and what it counted is then a lower bound.
 */

/* The words of weight 2^least_ones. `closed_form` says whether eq. 12 gave them all. */
long double floe_count_lightest(const floe_weighed_code *code, floe_budget *budget,
                                bool *closed_form);

/* Adds each of the 2^K words (K < 63) to `count`, which has N + 1 places. */
void floe_count_all(const floe_constraints *form, floe_budget *budget, long double *count);

/*
 * Raises count[w] to the number of words of weight w, for all w up to `up_to`; with `lightest_only`
 * just up to the first w > 0 that has any. The weights below `from` are known already. It returns
 * the least weight that it has not settled, which can be anything above N when none is left.
 */
int floe_count_by_walk(const floe_constraints *form, int from, int up_to, bool lightest_only,
                       floe_budget *budget, long double *count);

/* Up to this K, weighing every word is the quickest way beyond the lightest. */
enum {
    FLOE_SMALL_DIMENSION = 20
};

#endif
