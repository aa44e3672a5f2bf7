/* Internal: the steps of the search for the best design that choose the frozen bits' expressions.
 */
#ifndef FLOE_SEARCH_FREE_PRECODER_H
#define FLOE_SEARCH_FREE_PRECODER_H

#include "fer/fer.h"
#include "fer/ladder.h"

/*
 * Replaces each design by one with the same set and an explicit precoder that is no worse. `rate`
 * gives the channel, seed and threads. It spends about `cost` nanoseconds on each, and returns the
 * sum.
 */
double floe_improve_expressions(floe_design **designs, int count, const floe_fer_request *rate,
                                double cost, floe_watch *watch);

/* A copy with few and short expressions, for about that cost. NULL if `watch` stops it. */
floe_design *floe_shorten_precoder(const floe_design *design, const floe_fer_request *rate,
                                   double cost, floe_watch *watch);

#endif
