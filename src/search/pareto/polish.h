/* Improving a set by swaps, which mends what the walk loses by dropping labels. */
#ifndef FLOE_SEARCH_PARETO_POLISH_H
#define FLOE_SEARCH_PARETO_POLISH_H

#include "search/pareto/relaxation.h"

/*
 * Makes the best swap of an information and a frozen channel that keeps the pins and the pass's
 * limit, until none saves more than its cost grain. No set within the limit may cost less than
 * `least`, which spares it most trials.
 */
void floe_polish(const floe_pass *pass, double least, floe_set *set);

#endif
