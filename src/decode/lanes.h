/* The encoder on a block of frames at once: word i holds bit i of every frame. */
#ifndef FLOE_DECODE_LANES_H
#define FLOE_DECODE_LANES_H

#include "decode/checks.h"
#include "decode/decoder.h"

/* Lanes first .. first + count - 1, for count >= 1. */
static inline floe_lanes floe_lanes_range(int first, int count)
{
    return ~(floe_lanes)0 >> (FLOE_LANES - count) << first;
}

/* c = u F^(x n) in place, on N words. It is its own inverse. */
void floe_lanes_transform(floe_lanes *bits, int length);

/* Sets the dynamic frozen bits of u from its message channels. */
void floe_lanes_complete(const floe_checks *checks, floe_lanes *u);

/* Turns a u that is 0 off its message channels into v, where u is v convolved with `taps`. */
void floe_lanes_deconvolve(const floe_constraints *constraints, uint64_t taps, floe_lanes *u);

/* One frame's N bits, packed. */
void floe_lanes_extract(const floe_lanes *bits, int length, int lane, uint64_t *packed);

/* One frame's N LLRs out of a block's. */
void floe_lanes_extract_llr(const float *block, int length, int lane, float *llr);

#endif
