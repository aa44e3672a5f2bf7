/*
 * One thread's whole chain: random message, encoder, rate matching, channel, rate recovery,
 * decoder, counting.
 *
 * Frame f of a seed is the same whatever the batch, thread, rank or kernel. Its noise, taken in the
 * direction of the sent symbol, is also the same for every design and decoder of that sent length
 * and is only scaled by the SNR. So designs that are run on one seed meet the same bad luck.
 */
#ifndef FLOE_SIM_LINK_H
#define FLOE_SIM_LINK_H

#include <stddef.h>

#include "decode/spec.h"
#include "sim/channel.h"

typedef struct {
    uint64_t frames;
    uint64_t frame_errors; /* frames whose message came out wrong */
    uint64_t bit_errors;   /* in the K message bits */
    uint64_t ml_errors;    /* frame errors whose codeword is strictly more likely than the sent */
    uint64_t effort;       /* BP's iterations or SQ's visits, summed; 0 for the others */
} floe_tally;

void floe_tally_add(floe_tally *total, const floe_tally *part);

typedef struct floe_link floe_link;

/*
 * The decoder and channel must have passed floe_decoder_check and floe_channel_check. The link
 * keeps its own copy of the design. Its memory does not grow with the frames that it runs.
 */
floe_link *floe_link_create(const floe_design *design, floe_decoder_spec decoder,
                            floe_channel_spec channel);
void floe_link_destroy(floe_link *link);

/*
 * Runs are fastest when `first` and `count` are multiples of this: a power of two, at most
 * FLOE_LANES, that does not depend on the instruction set.
 */
int floe_link_batch(const floe_link *link);

/* Runs frames first .. first + count - 1 of `seed`, and adds them to `tally`. */
void floe_link_run(floe_link *link, uint64_t seed, uint64_t first, uint64_t count,
                   floe_tally *tally);

/* One frame as the decoder would meet it: the N packed bits of the sent u, and the N LLRs. */
void floe_link_frame(floe_link *link, uint64_t seed, uint64_t frame, uint64_t *u, float *llr);

#endif
