/*
 * Internal: rate matching and rate recovery on a block of frames. Bits and LLRs are laid out as in
 * floe_block, a row for each position.
 */
#ifndef FLOE_SIM_MATCHER_H
#define FLOE_SIM_MATCHER_H

#include "sim/noise.h"

/* Read-only once made. */
typedef struct {
    int length, sent_length; /* N and E */
    int sent_rows;           /* E, rounded up to a multiple of FLOE_STREAMS */
    int *sent;               /* E: the codeword position of each sent bit */
    int *first;              /* N + 1: the copies of position j are copy[first[j]] up to the next */
    int *copy;               /* E: sent bits, in the order of their positions */
    bool *is_shortened;      /* N */
    const floe_noise_kernel *kernel;
} floe_matcher;

floe_matcher *floe_matcher_create(const floe_design *design, const floe_constraints *constraints,
                                  floe_kernel kernel);
void floe_matcher_destroy(floe_matcher *matcher);

/* From the N words of the codeword to the E that are sent. */
void floe_matcher_select(const floe_matcher *matcher, const floe_lanes *codeword, floe_lanes *sent);

/*
 * From E rows of LLRs to N. The copies of a position add, a punctured one gets 0, and a shortened
 * one a value that is finite, yet certain beside channel LLRs of this root mean square.
 */
void floe_matcher_recover(const floe_matcher *matcher, const float *received, float rms,
                          float *llr);

/* How many sent bits of one frame lie on the positions that `bits` (N words) marks. */
int floe_matcher_weight(const floe_matcher *matcher, const floe_lanes *bits, int lane);

#endif
