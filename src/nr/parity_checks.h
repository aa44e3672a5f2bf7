/* The three parity-check (PC) bits of a short uplink block (TS 38.212, 5.3.1.2 and 6.3.1.3.1). */
#ifndef FLOE_NR_PARITY_CHECKS_H
#define FLOE_NR_PARITY_CHECKS_H

#include "nr/segmentation.h"

enum {
    FLOE_NR_MOST_PARITY_CHECKS = 3,
    /* A PC bit is the sum of the other bits that lie a multiple of this many channels before it. */
    FLOE_NR_PARITY_PERIOD = 5,
};

/*
 * Writes the blocks.parity_checks channels of `set` that carry them. The standard's rule serves any
 * set of more than three channels, so an edited set has PC bits too.
 */
void floe_nr_parity_channels(floe_nr_blocks blocks, const bool *set, int *channels);

#endif
