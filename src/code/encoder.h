/* From message to codeword and back, on packed bits (base/bits.h) with zero padding. */
#ifndef FLOE_CODE_ENCODER_H
#define FLOE_CODE_ENCODER_H

#include "code/constraints.h"

/* c = u F^(x n) in place, on N bits. It is its own inverse. */
void floe_transform(uint64_t *bits, int length);

/* The N bits of u whose message channels hold the K bits of `values`. */
void floe_expand(const floe_constraints *constraints, const uint64_t *values, uint64_t *u);

/*
 * The codeword of a K-bit message. The message sits on the message channels of u, except under
 * PAC, where it sits on those of v. For a systematic design, use sim/frames.h.
 */
void floe_encode(const floe_design *design, const floe_constraints *constraints,
                 const uint64_t *message, uint64_t *codeword);

/* The K-bit message that gave `u`. It is linear, so a difference of u gives the bits in error. */
void floe_message_of(const floe_design *design, const floe_constraints *constraints,
                     const uint64_t *u, uint64_t *message);

#endif
