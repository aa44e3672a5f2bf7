/* Miloslavskaya's genetic algorithms on bounds. */
#ifndef FLOE_SEARCH_PARETO_GENALG_H
#define FLOE_SEARCH_PARETO_GENALG_H

#include "base/random.h"
#include "code/design.h"
#include "search/pareto/problem.h"

/* ---- The initial population (III-E1) ---- */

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

/* ---- The S- and B-constraints on the structure of a set (III-E2 and III-E3) ---- */

/* Pinned channels are left out of all of it. Read-only once made. */
typedef struct {
    const floe_problem *problem;
    floe_set reliable; /* the complement of R_0 */
    int *tau;          /* the channels by index weight v, and then by rising reliability */
    int first[FLOE_MAX_LEVELS + 2]; /* where tau_v starts in it */
} floe_structure;

floe_structure floe_structure_create(const floe_problem *problem);
void floe_structure_release(floe_structure *structure);

/* Z, the channels that a mutation may touch, as a set: here all that have no pin. */
floe_set floe_free_channels(const floe_problem *problem);

/* Z under the S-constraint: all but H_fr and H_inf (Algorithm 3, lines 5 to 9). */
floe_set floe_s_flexible(const floe_structure *structure, int s);

/* Z of one set under the B-constraint (eq. 15). */
floe_set floe_b_flexible(const floe_structure *structure, const floe_genalg_parameters *parameters,
                         const floe_set *set);

/* Definition 2. */
bool floe_b_allows(const floe_structure *structure, const floe_genalg_parameters *parameters,
                   const floe_set *set);

/* ---- One run: Evolve, and its B-constrained form ---- */

typedef struct {
    const floe_structure *structure;
    const floe_genalg_parameters *parameters;
    const floe_population *starts;
    const floe_set *flexible; /* Z; NULL for GenAlgTB, where each set has its own */
    double limit;
    floe_random *random;
    floe_progress *progress;
} floe_evolution;

/* Whether a starting set has the structure that the run keeps to. */
bool floe_evolution_admits(const floe_evolution *evolution, const floe_set *set);

/*
 * Writes the best set that the run reaches. False if no starting set is admitted and within the
 * limit. A cancelled run just ends early.
 */
bool floe_evolution_run(const floe_evolution *evolution, floe_set *best);

/* ---- GenAlgT, GenAlgTS and GenAlgTB (Algorithms 2 to 4) ---- */

/* One method with its starting sets. Read-only once made. */
typedef struct floe_genalg floe_genalg;

floe_genalg_parameters floe_genalg_defaults(int length, int dimension, floe_front_method method);

/* It reads the method, its parameters and the seed. NULL if a parameter is out of range. */
floe_genalg *floe_genalg_create(const floe_problem *problem, const floe_front_settings *settings,
                                floe_error *error);
void floe_genalg_destroy(floe_genalg *genalg);

/* The least D_apx of a starting set that the method admits. No lower limit can be searched. */
double floe_genalg_least_limit(const floe_genalg *genalg);

/*
 * Writes the best of rho runs for each limit, with the runs shared among the threads. A run's
 * random numbers depend on the seed, the limit and its number alone. False if cancelled.
 */
bool floe_genalg_search(const floe_genalg *genalg, const double *limits, int count, int threads,
                        floe_progress *progress, floe_set *best);

#endif
