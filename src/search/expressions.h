/*
 * Internal: choosing the frozen bits' expressions for a fixed set. Both functions run on one
 * thread, and a request always gives the same design. A design with any precoder but a CRC
 * may be passed in, if its barred channels are constant, at a length up to
 * FLOE_ENSEMBLE_MAX_LENGTH.
 */
#ifndef FLOE_SEARCH_EXPRESSIONS_H
#define FLOE_SEARCH_EXPRESSIONS_H

#include "base/progress.h"
#include "code/design.h"
#include "sim/channel.h"

typedef struct {
    floe_channel_spec channel;
    uint64_t seed;
    double work; /* about nanoseconds, by a count of steps and not by the clock */
} floe_expression_request;

/*
 * The same set with an explicit precoder whose union bound over the light words is as low as could
 * be found, and never above that of `start`. NULL if cancelled.
 *
 * The light weights go up to the first by which a random precoder leaves 20000 words, so they
 * depend on the set. In `bound`, which may be NULL, the weights that the work sufficed to list are
 * exact, and the heavier ones are estimated. Only the former are sure not to rise.
 */
floe_design *floe_choose_expressions(const floe_design *start,
                                     const floe_expression_request *request,
                                     floe_progress *progress, double *bound);

/*
 * The same set with as few and as short expressions as could be found, whose terms may be frozen
 * bits. The union bound rises by at most 1 % on the weights that the work suffices to list, and by
 * no more than a sample can tell on the rest. A list decoder meets about as many light wrong paths
 * as before. NULL if cancelled.
 */
floe_design *floe_shorten_expressions(const floe_design *design,
                                      const floe_expression_request *request,
                                      floe_progress *progress);

#endif
