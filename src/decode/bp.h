/*
 * Belief propagation on the encoding graph, for plain and CRC codes. An iteration sweeps from the
 * channel to u and back. It stops once the estimate of u encodes to the estimate of the codeword,
 * and passes the CRC if there is one.
 */
#ifndef FLOE_DECODE_BP_H
#define FLOE_DECODE_BP_H

#include "decode/decoder.h"

/* Refuses every precoder but none and a CRC. */
bool floe_bp_check(const floe_design *design, floe_error *error);

/* The bytes that one decoder needs. */
size_t floe_bp_memory(int length);

/* Its effort is iterations. It keeps `constraints`, which must be those of `design`. */
floe_frame_decoder *floe_bp_create(const floe_design *design, const floe_constraints *constraints,
                                   int iterations, floe_kernel kernel);

#endif
