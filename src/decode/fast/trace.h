/*
 * Follows the sent path through the fast decoder's list. It only reads the decoder's state, so it
 * changes no decision, and it is scalar, so one copy serves every instruction set.
 */
#ifndef FLOE_DECODE_FAST_TRACE_H
#define FLOE_DECODE_FAST_TRACE_H

#include "decode/fast/state.h"

/* To be called when each of the row's `frames` has its first path. */
void floe_trace_start(floe_fast *self, floe_lanes frames);

/*
 * After a node whose only free leaf is its last, `leaf`. `bits` has each path's codeword of `size`
 * bits, and `origin` each path's parent, or is NULL if no path moved.
 */
void floe_trace_repeat(floe_fast *self, int leaf, int size, const floe_row *bits,
                       const floe_row *origin);

/* After a node of `size` free leaves from `leaf` on, in which no path moved. */
void floe_trace_free(floe_fast *self, int leaf, int size, const floe_row *bits);

/* With one path nothing need be followed: these frames lost it at their first wrong bit of u. */
void floe_trace_single(const floe_fast *self, floe_lanes frames, const floe_lanes *u);

#endif
