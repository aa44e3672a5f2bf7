/* Belief propagation by the exact rule, in doubles, on the graph as it is usually drawn. */
#ifndef FLOE_TESTS_REFERENCE_BP_H
#define FLOE_TESTS_REFERENCE_BP_H

#include "sim/link.h"

/* The frames, frame errors and iterations of frames 0 .. frames - 1, for a code with no precoder.
 */
floe_tally reference_bp_tally(const floe_design *design, int iterations, floe_channel_spec channel,
                              uint64_t seed, int frames);

#endif
