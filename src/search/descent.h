/* Internal: going downhill by the forecast, swap by swap, without decoding. */
#ifndef FLOE_SEARCH_DESCENT_H
#define FLOE_SEARCH_DESCENT_H

#include "search/swaps.h"

typedef struct {
    const bool *pinned; /* N flags, or NULL */
    int kicks;          /* swaps that are made first, at random among the least bad */
    double most_cost;   /* of the forecast, in nanoseconds */
    uint64_t seed;
} floe_descent_request;

/*
 * Changes the design, which the forecast must be about and stays about. It ends at a set that no
 * swap improves, or once the rate has fallen so far that the forecast should be fitted again, and
 * returns whether it was the first. The design is sound even if `watch` stops it.
 */
bool floe_descend(floe_forecast *forecast, floe_design *design, const floe_descent_request *request,
                  floe_watch *watch);

/* The factor by which a change lowers the rate, from a sample that had no part in choosing it. */
double floe_unbiased_factor(const floe_forecast *forecast, const floe_strained *fresh,
                            const floe_design *before, const floe_design *after,
                            double floor_after);

#endif
