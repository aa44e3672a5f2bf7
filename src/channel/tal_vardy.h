/* Upper bounds on the bit-channels' error probabilities (after Tal and Vardy, Algorithm D). */
#ifndef FLOE_CHANNEL_TAL_VARDY_H
#define FLOE_CHANNEL_TAL_VARDY_H

#include "base/progress.h"

/*
 * For the BI-AWGN channel with noise variance sigma^2 and positions with these looks
 * (code/matching.h, or NULL), each bit-channel being degraded to at most
 * `outputs` (mu, at least 2) outputs. Writes N scores ln((1 - 2 p) / p), where p is the bound, so
 * that higher is more reliable and both ends keep their digits. False if cancelled.
 */
bool floe_tal_vardy_scores(int length, const int *looks, double variance, int outputs,
                           floe_progress *progress, double *scores);

#endif
