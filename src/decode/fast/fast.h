/*
 * Min-sum SC and SCL in 16-bit vectors, for every precoder. Apart from rounding and ties it keeps
 * the very paths that the plain decoder keeps: each of its shortcuts is exact.
 */
#ifndef FLOE_DECODE_FAST_FAST_H
#define FLOE_DECODE_FAST_FAST_H

#include "decode/list.h"

/* It keeps neither pointer. */
floe_decoder *floe_fast_create(const floe_constraints *constraints, const floe_checks *checks,
                               floe_list_plan plan, floe_kernel kernel);

/* In bytes, for a code in which at most `open_checks` checks straddle an index. */
size_t floe_fast_memory(int length, int open_checks, int list);

#endif
