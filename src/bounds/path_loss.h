/*
 * The probability that SC or SCL decoding drops the correct path, under the Gaussian approximation
 * (Piao's SCL paper, eqs. 20 to 75).
 */
#ifndef FLOE_BOUNDS_PATH_LOSS_H
#define FLOE_BOUNDS_PATH_LOSS_H

#include <stdbool.h>

typedef struct {
    long double upper; /* 1 - prod (1 - p_i): Piao's SCL paper, eq. 30 */
    long double sum;   /* sum p_i, which may exceed 1 */
} floe_sc_bounds;

/* From the N mean LLRs (channel/ga.h) and the N flags of the set, CRC channels included. */
floe_sc_bounds floe_sc_bound(const double *means, const bool *set, int length);

/*
 * An approximate lower bound, computed to 1 %, from the N mean LLRs (channel/ga.h) and the N flags
 * of the set, CRC channels included. L is rounded up to a power of two. At L = 1 it is the SC upper
 * bound, and it is 0 where the list holds every word. 0 <= alpha <= 1.
 */
long double floe_path_loss(const double *means, const bool *set, int length, int list,
                           double alpha);

#endif
