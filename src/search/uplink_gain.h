/* How much less Eb/N0 a design needs than the 5G uplink chain of the same size. */
#ifndef FLOE_SEARCH_UPLINK_GAIN_H
#define FLOE_SEARCH_UPLINK_GAIN_H

#include "fer/required.h"

typedef struct {
    floe_decoder_spec decoder; /* the chain's: CA-SCL with the design's list size */
    floe_required_fer chain;   /* where the chain has the design's FER */
    floe_estimate gain;        /* in dB; the interval allows for the error in both rates */
} floe_uplink_gain;

/* Whether the standard has an uplink chain that sends the design's K bits as its E. */
bool floe_uplink_covers(const floe_design *design);

/*
 * `fer` is the rate that the request's design and decoder have at its Eb/N0. The chain is estimated
 * with the request's channel, seed, precision, seconds and workers. It fails as
 * floe_fer_required_ebn0 does, and with the standard's rule for a size that is not covered.
 */
bool floe_gain_over_uplink(const floe_fer_request *request, floe_estimate fer,
                           floe_progress *progress, floe_uplink_gain *found, floe_error *error);

#endif
