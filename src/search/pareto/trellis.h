/* The trellis search for one point of a front, and the floor under any point. */
#ifndef FLOE_SEARCH_PARETO_TRELLIS_H
#define FLOE_SEARCH_PARETO_TRELLIS_H

#include <math.h>
#include <stddef.h>

#include "search/pareto/problem.h"

/* ---- The relaxed trellis ---- */

/*
 * The trellis with the constraint relaxed: every frozen bit lowers D by the most that any set
 * allows. D then depends on nothing but itself, so dynamic programming gives true lower bounds.
 *
 * The peak of such a D is the largest sum of its steps over a run of channels, which reads the same
 * from either end. So one routine walks both ways, and a prefix with D = a joins a suffix with
 * D = b exactly when a + b is within the limit. Each pass prunes the next, which runs the other
 * way.
 */

typedef struct {
    double d, cost;
} floe_label;

/* The labels of one state, by rising D and falling cost. */
typedef struct {
    const floe_label *labels;
    int count;
} floe_staircase;

typedef struct floe_relaxation floe_relaxation;

/* One pass over the trellis, relaxed or not. */
typedef struct {
    const floe_problem *problem;
    const floe_tsb_form *form;    /* NULL makes every set free, which leaves only the limit */
    double limit;                 /* on D */
    double ceiling;               /* sets that cost more are of no interest */
    double d_grain, cost_grain;   /* labels closer than either are thinned to one */
    const floe_relaxation *guide; /* a pass the other way, with no lower limit or ceiling */
    floe_progress *progress;
} floe_pass;

/*
 * Runs against the guide's direction, or forwards with none. Thinning keeps the least D and the
 * least cost of the labels that it merges, so no bound is ever too high. NULL if cancelled.
 */
floe_relaxation *floe_relax(const floe_pass *pass);
void floe_relaxation_destroy(floe_relaxation *relaxation);

/* No set within the limit and the ceiling costs less. Infinite if there is no such set. */
double floe_relaxation_least(const floe_relaxation *relaxation);

/* The labels after so many channels, of which `info` are information. There may be none. */
floe_staircase floe_relaxation_state(const floe_relaxation *relaxation, int channels, int info);

/* The least cost of a label with D <= room. It drops the rest, so `room` must only shrink. */
static inline double floe_staircase_within(floe_staircase *staircase, double room)
{
    while (staircase->count > 0 && staircase->labels[staircase->count - 1].d > room + FLOE_ROUNDING)
        staircase->count--;
    return staircase->count > 0 ? staircase->labels[staircase->count - 1].cost : INFINITY;
}

static inline double floe_pass_bit_cost(const floe_pass *pass, int m, int after)
{
    return pass->form ? floe_problem_bit_cost(pass->problem, pass->form, m, after) : 0;
}

/* ---- The true constraint, where each label carries its set so far ---- */

/*
 * Walks forwards under a backward guide, and writes the cheapest set that it finds within the limit
 * and the ceiling. It is a heuristic: most labels that are beaten on D and cost are dropped, though
 * their sets might have earned larger falls later. False if it finds none, or is cancelled.
 */
bool floe_walk(const floe_pass *pass, floe_set *found);

/* ---- Swaps, which mend what the walk loses by dropping labels ---- */

/*
 * Makes the best swap of an information and a frozen channel that keeps the pins and the pass's
 * limit, until none saves more than its cost grain. No set within the limit may cost less than
 * `least`, which spares it most trials.
 */
void floe_polish(const floe_pass *pass, double least, floe_set *set);

/* ---- The whole search ---- */

/*
 * `best` must be within the limit on D_apx. Replaces it by the best set that the search finds, and
 * writes the floor at that set's radius unless `floor` is NULL. False if cancelled.
 */
bool floe_trellis_improve(const floe_problem *problem, double limit, floe_progress *progress,
                          floe_fit *best, double *floor);

/* At the radius of `fit`, no set within the limit has a bound below the floor. False likewise. */
bool floe_trellis_floor(const floe_problem *problem, double limit, floe_progress *progress,
                        const floe_fit *fit, double *floor);

/* Replaces `set` by the one of least D_apx that the search can find. False likewise. */
bool floe_trellis_least_d(const floe_problem *problem, floe_progress *progress, floe_set *set);

#endif
