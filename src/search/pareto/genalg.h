/* GenAlgT, GenAlgTS and GenAlgTB (Miloslavskaya, Algorithms 2 to 4). */
#ifndef FLOE_SEARCH_PARETO_GENALG_H
#define FLOE_SEARCH_PARETO_GENALG_H

#include "search/pareto/problem.h"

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
