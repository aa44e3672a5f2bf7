/*
 * The weight distribution averaged over all precoders of one information set (Li et al.;
 * Miloslavskaya, II-B). It describes a randomly precoded code, not the plain one.
 */
#ifndef FLOE_WEIGHTS_ENSEMBLE_H
#define FLOE_WEIGHTS_ENSEMBLE_H

#include "base/progress.h"

enum {
    FLOE_ENSEMBLE_MAX_LENGTH = 8192
};

/* Fails with FLOE_ERROR_UNAVAILABLE above that length, which nothing else here accepts. */
bool floe_ensemble_check_length(int length, floe_error *error);

/*
 * Writes W_0 .. W_N, with W_0 = 0, so that they sum to 2^K - 1. `message` holds N flags, in which
 * CRC bits count as frozen (floe_design_message_flags). False if cancelled.
 */
bool floe_ensemble_weights(const bool *message, int length, floe_progress *progress,
                           long double *weights);

/*
 * From a cost c_t for each weight 0 .. N, writes the N row costs w_i = sum_t P(N,i,t) c_t. Then
 * sum_t W_t c_t = sum_{i in A} 2^(information bits after i) w_i for every set A.
 */
void floe_ensemble_row_costs(const long double *weight_costs, int length, long double *row_costs);

#endif
