/* The trellis under the true constraint, where each label carries its set so far. */
#ifndef FLOE_SEARCH_PARETO_WALK_H
#define FLOE_SEARCH_PARETO_WALK_H

#include "search/pareto/relaxation.h"

/*
 * Walks forwards under a backward guide, and writes the cheapest set that it finds within the limit
 * and the ceiling. It is a heuristic: most labels that are beaten on D and cost are dropped, though
 * their sets might have earned larger falls later. False if it finds none, or is cancelled.
 */
bool floe_walk(const floe_pass *pass, floe_set *found);

#endif
