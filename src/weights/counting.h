/* The ways of counting words, which the MWD and the partial distribution share. Internal. */
#ifndef FLOE_WEIGHTS_COUNTING_H
#define FLOE_WEIGHTS_COUNTING_H

#include <stdint.h>

#include "base/progress.h"
#include "code/constraints.h"

/* ---- The time that a count may take, and the listener who may cancel it ---- */

typedef struct {
    double deadline;
    floe_progress *progress;
    double fraction; /* what the listener is told; the count keeps it current */
    char stage[48];
    int64_t credit; /* steps left before the next look at the clock */
    bool spent;     /* the time ran out, or the listener cancelled */
    bool cancelled;
} floe_budget;

floe_budget floe_budget_start(double seconds, floe_progress *progress);

/* Names the stage, "words of weight W", and makes the fraction unknown. */
void floe_budget_begin_weight(floe_budget *budget, int weight);

/* Looks at the clock and reports. True to go on. */
bool floe_budget_renew(floe_budget *budget);

/* Accounts for `steps` of about a nanosecond each. True to go on. */
static inline bool floe_budget_spend(floe_budget *budget, int64_t steps)
{
    budget->credit -= steps;
    return budget->credit > 0 || floe_budget_renew(budget);
}

/* ---- The counts ---- */

/* No word but the zero word is lighter than this. Weights count the sent bits. */
int floe_least_weight(const floe_constraints *form);

/* The next three, and floe_count_lightest, hold only where each position is sent once. */

/* The least wt(i) of a message channel. No word is lighter than 2 to that power. */
int floe_least_ones(const floe_constraints *form);

/* No word has a weight between that least and this. */
int floe_weight_after_least(const floe_constraints *form);

/* Whether, from channel `from` on, u is always 0 where wt(i) < ones. */
bool floe_stays_within_rm(const floe_constraints *form, int ones, int from);

/*
 * Each of these stops early once the budget is spent, and what it counted is then a lower bound.
 */

/*
 * The words of weight 2^ones whose first 1 in u is on a row of that very weight: at the least
 * ones, all words of that weight. `closed_form`, unless NULL, says whether eq. 12 gave them all.
 */
long double floe_count_lightest(const floe_constraints *form, int ones, floe_budget *budget,
                                bool *closed_form);

/* Adds each of the 2^K words (K < 63) to `count`, which has E + 1 places. */
void floe_count_all(const floe_constraints *form, floe_budget *budget, long double *count);

/*
 * Raises count[w] to the number of words of weight w, for all w up to `up_to`; with `lightest_only`
 * just up to the first w > 0 that has any. The weights from 1 to below `from` are known already. It
 * returns the least weight that it has not settled, which can be anything above E when none is
 * left.
 */
int floe_count_by_walk(const floe_constraints *form, int from, int up_to, bool lightest_only,
                       floe_budget *budget, long double *count);

/* Up to this K, weighing every word is the quickest way beyond the lightest. */
enum {
    FLOE_SMALL_DIMENSION = 20
};

#endif
