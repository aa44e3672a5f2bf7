/* Internal: going downhill by the forecast, swap by swap. */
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

/*
 * Likewise, without kicks, by turns with calibrating the forecast. It moves only channels whose
 * effect has been measured by decoding.
 */
void floe_descend_calibrated(floe_forecast *forecast, floe_design *design,
                             const floe_descent_request *request, floe_watch *watch);

#endif
