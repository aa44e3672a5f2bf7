/*
 * A user's own frames: from messages to the bits that are sent, and from their LLRs back. Frames
 * lie one after another, first bit first, and a bit is a byte that is 0 or 1. Any number may be
 * given at once, but multiples of FLOE_LANES are fastest. A transmitter or receiver is one thread's
 * own.
 */
#ifndef FLOE_SIM_FRAMES_H
#define FLOE_SIM_FRAMES_H

#include <stddef.h>

#include "decode/spec.h"
#include "sim/channel.h"

typedef struct {
    int message; /* K */
    int sent;    /* E */
} floe_frame_size;

floe_frame_size floe_frame_size_of(const floe_design *design);

/*
 * The K codeword positions, rising, at which a systematic encoder puts the message; the caller
 * frees them. They are the first independent ones among the sent positions, taking those of the set
 * first. Only if the sent bits cannot determine the message do others follow.
 */
int *floe_message_positions(const floe_design *design);

/* The same as N flags. */
bool *floe_message_position_flags(const floe_design *design);

typedef struct floe_transmitter floe_transmitter;

/* NULL for a design that fails floe_design_check. It keeps its own copy of the design. */
floe_transmitter *floe_transmitter_create(const floe_design *design, floe_error *error);
void floe_transmitter_destroy(floe_transmitter *self);

/* Encodes and rate-matches `count` messages; systematically if the design says so. */
void floe_transmit(floe_transmitter *self, size_t count, const uint8_t *messages, uint8_t *sent);

typedef struct floe_receiver floe_receiver;

/*
 * NULL where floe_decoder_check or floe_channel_check fails. Of `channel` it uses the quantiser,
 * and SQ takes its bias from it.
 */
floe_receiver *floe_receiver_create(const floe_design *design, floe_decoder_spec decoder,
                                    floe_channel_spec channel, floe_error *error);
void floe_receiver_destroy(floe_receiver *self);

typedef enum {
    FLOE_CRC_UNCHECKED, /* there is none, or the decoder forces its bits, as SCL and SQ do */
    FLOE_CRC_PASSED,
    FLOE_CRC_FAILED,
} floe_crc_verdict;

typedef struct {
    floe_crc_verdict crc;
    /* Of the sum of the LLRs' sizes, the share whose signs the decoded codeword contradicts. */
    float disagreement;
} floe_reception;

/*
 * Decodes `count` frames of E LLRs, ln(P0 / P1), and fails only at a NaN. An LLR may be infinite.
 * A frame whose LLRs are far too large or small for the decoder's arithmetic is first scaled by a
 * power of two. `receptions` may be NULL. A frame's outcome does not depend on the other frames.
 */
bool floe_receive(floe_receiver *self, size_t count, const float *llr, uint8_t *messages,
                  floe_reception *receptions, floe_error *error);

#endif
