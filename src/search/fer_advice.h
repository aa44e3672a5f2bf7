/*
 * Advice that goes by the decoder's own error rate: the next swap, or the best set within reach.
 * Both keep K, the pins and the precoder. They move by the forecast and confirm by decoding.
 */
#ifndef FLOE_SEARCH_FER_ADVICE_H
#define FLOE_SEARCH_FER_ADVICE_H

#include "bounds/advice.h"
#include "fer/analysis.h"

/*
 * `rate` gives the design, decoder, channel, seed and workers. Its seconds limit the whole search,
 * which with 0 does a fixed amount of work; its precision plays no part.
 */
typedef struct {
    floe_fer_request rate;
    const bool *pinned; /* N flags for channels that must stay as they are, or NULL */
} floe_fer_advice_request;

typedef struct {
    int freeze, unfreeze;
    floe_estimate fer;          /* after the swap */
    floe_fer_comparison change; /* against the design as it is; its ratio is below 1 */
} floe_fer_suggestion;

typedef struct {
    floe_estimate before;
    int count;
    floe_fer_suggestion swaps[FLOE_MAX_SUGGESTIONS]; /* best first */
} floe_fer_advice;

/*
 * Up to `count` swaps that decoding found to lower the FER, and none where no swap helps. It takes
 * two or three seconds. A decoder that cannot be forecast, which is BP, is refused.
 */
bool floe_fer_suggest(const floe_fer_advice_request *request, int count, floe_progress *progress,
                      floe_fer_advice *advice, floe_error *error);

typedef struct {
    floe_design *design; /* the caller destroys it; a copy of the start if nothing was better */
    /* All on noise that the search never saw. */
    floe_estimate before, after;
    floe_fer_comparison change;
} floe_fer_optimum;

/* The search of floe_tune, from this design. It never gives one that measures worse. */
bool floe_fer_optimise(const floe_fer_advice_request *request, floe_progress *progress,
                       floe_fer_optimum *optimum, floe_error *error);

#endif
