/*
 * The trellis with the constraint relaxed: every frozen bit lowers D by the most that any set
 * allows. D then depends on nothing but itself, so dynamic programming gives true lower bounds.
 *
 * The peak of such a D is the largest sum of its steps over a run of channels, which reads the same
 * from either end. So one routine walks both ways, and a prefix with D = a joins a suffix with
 * D = b exactly when a + b is within the limit. Each pass prunes the next, which runs the other
 * way.
 */
#ifndef FLOE_SEARCH_PARETO_RELAXATION_H
#define FLOE_SEARCH_PARETO_RELAXATION_H

#include <math.h>
#include <stddef.h>

#include "search/pareto/problem.h"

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

#endif
