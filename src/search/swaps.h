/* Internal: the swaps that a forecast likes best. */
#ifndef FLOE_SEARCH_SWAPS_H
#define FLOE_SEARCH_SWAPS_H

#include "fer/forecast.h"

typedef struct {
    floe_swap swap;
    double sampled, floor; /* after it, as in floe_forecast */
    double fer;            /* the forecast */
} floe_scored_swap;

/* What each channel near the border of the set does by itself: a factor on the list errors. */
typedef struct {
    int leaving, joining; /* so many channels of the set come first, and then so many outside it */
    int *channel;
    double *factor;
} floe_border;

/* `held` has N flags for the channels that must stay as they are. It is empty if `watch` stops it.
 */
floe_border floe_border_of(floe_forecast *forecast, const floe_design *design, const bool *held,
                           floe_watch *watch);
void floe_border_release(floe_border *border);

/*
 * Pairs the border's channels that have not changed sides and are not held, and forecasts the
 * `most` likeliest pairs in full. It writes them, the best first, and returns how many there are.
 */
int floe_best_swaps(floe_forecast *forecast, const floe_border *border, const floe_design *design,
                    const bool *held, int most, floe_watch *watch, floe_scored_swap *swaps);

/*
 * Calibrates the forecast, which is about this design, for the channels of its best swaps. `pinned`
 * has N flags or is NULL. False if there are no swaps, or `watch` stops it.
 */
bool floe_calibrate_best_swaps(floe_forecast *forecast, const floe_design *design,
                               const bool *pinned, floe_watch *watch);

#endif
