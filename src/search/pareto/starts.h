/* The initial population of the genetic algorithms (Miloslavskaya, III-E1). */
#ifndef FLOE_SEARCH_PARETO_STARTS_H
#define FLOE_SEARCH_PARETO_STARTS_H

#include "search/pareto/problem.h"

typedef struct {
    floe_set set;
    double d_apx;
    double cost; /* at whichever radius its population is ranked */
} floe_member;

/* No two members are the same set. The owner frees `members`. */
typedef struct {
    floe_member *members;
    int count, room;
} floe_population;

/* Adds a copy, unless the set is there already. */
void floe_population_add(floe_population *population, const floe_problem *problem,
                         const floe_member *member);

/*
 * The reliability-based sets, 0.25 dB apart, and those that lead from the one at the design Eb/N0
 * to a Reed-Muller set. That one comes first. All keep the pins.
 */
floe_population floe_starting_sets(const floe_problem *problem);

#endif
