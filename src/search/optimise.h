/*
 * Improving a given design under a limit on a metric: the searches behind `optimise` and `suggest`
 * that join the bounds to a Pareto search or to decoding. All keep K, the pins and the precoder.
 */
#ifndef FLOE_SEARCH_OPTIMISE_H
#define FLOE_SEARCH_OPTIMISE_H

#include "search/fer_advice.h"
#include "search/front.h"

typedef struct {
    floe_design *design; /* the caller destroys it; a copy of the start if nothing was better */
    double tsb_before, d_apx_before;
    double tsb, d_apx;
    double gap; /* as in floe_front_point */
} floe_tsb_optimum;

/*
 * The set with the least TSB whose D_apx is at most `max_d`, or at most the design's own where that
 * is NaN. The TSB never rises unless `max_d` is below the design's D_apx. A CRC keeps its bit
 * channels. `pins` is NULL or has N entries. It refuses a design that has no TSB, and a 5G chain
 * that moves its check bits, and otherwise fails as floe_front_search does.
 */
bool floe_tsb_optimise(const floe_design *design, const floe_settings *settings,
                       const floe_pin *pins, double max_d, floe_progress *progress,
                       floe_tsb_optimum *optimum, floe_error *error);

/*
 * floe_fer_suggest for the design of `rate`, with the count, limit and pins of `swaps`, whose
 * figure plays no part. `listed` gets the same swaps as `rates`, in the same order, with their
 * metrics.
 */
bool floe_fer_suggest_within(const floe_fer_request *rate, const floe_settings *settings,
                             const floe_advice_request *swaps, floe_progress *progress,
                             floe_fer_advice *rates, floe_advice *listed, floe_error *error);

#endif
