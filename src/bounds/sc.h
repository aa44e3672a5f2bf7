/* Bounds on the frame error rate of SC decoding, under the Gaussian approximation. */
#ifndef FLOE_BOUNDS_SC_H
#define FLOE_BOUNDS_SC_H

#include <stdbool.h>

typedef struct {
    long double upper; /* 1 - prod (1 - p_i): Piao's SCL paper, eq. 30 */
    long double sum;   /* sum p_i, which may exceed 1 */
} floe_sc_bounds;

/* From the N mean LLRs (channel/ga.h) and the N flags of the set, CRC channels included. */
floe_sc_bounds floe_sc_bound(const double *means, const bool *set, int length);

#endif
