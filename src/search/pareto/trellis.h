/* The trellis search for one point of a front, and the floor under any point. */
#ifndef FLOE_SEARCH_PARETO_TRELLIS_H
#define FLOE_SEARCH_PARETO_TRELLIS_H

#include "search/pareto/problem.h"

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
