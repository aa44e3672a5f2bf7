/*
 * Sequential decoding: Miloslavskaya and Trifonov's stack decoder with Trifonov's bias, for every
 * precoder. A path's score is its min-sum penalty less the correct path's mean penalty up to the
 * same phase. The best path is always extended, and no phase is visited more than L times.
 */
#ifndef FLOE_DECODE_SQ_H
#define FLOE_DECODE_SQ_H

#include "decode/checks.h"
#include "decode/decoder.h"

/* A source of the channel's output, from which the bias is found. Embed it as the first member. */
typedef struct floe_pilot {
    /*
     * Writes block `number` of frames in which the all-zero word was sent, laid out as floe_block's
     * llr. They must depend on nothing but the channel, N and `number`.
     */
    void (*send)(struct floe_pilot *self, uint64_t number, float *llr);
} floe_pilot;

/* The bytes that one decoder needs for the worst frame. Most frames touch a small part of them. */
size_t floe_sq_memory(const floe_design *design, int list);

/* Its effort is visits: N for a frame with no search. It keeps all but `pilot`. */
floe_frame_decoder *floe_sq_create(const floe_constraints *constraints, const floe_checks *checks,
                                   int list, floe_pilot *pilot);

#endif
