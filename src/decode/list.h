/* What SC and the list decoders share: each is the plain or the fast decoder with some list. */
#ifndef FLOE_DECODE_LIST_H
#define FLOE_DECODE_LIST_H

#include "decode/type.h"

typedef struct {
    int list;        /* 1 is SC */
    bool defers_crc; /* the CRC's bits are decoded as information, and checked at the end */
    bool grows;      /* start with one path, and double up to `list` while those checks fail */
} floe_list_plan;

/* ---- The plain decoder ---- */

/*
 * Min-sum SCL in floats, bit by bit and with no shortcut (Balatsoukas-Stimming, Bastani Parizi and
 * Burg). The fast decoders are measured against it, so it shares nothing with them.
 */

/* The constraints must outlive the decoder. */
floe_decoder *floe_plain_create(const floe_constraints *constraints, floe_list_plan plan);

/* In bytes. */
size_t floe_plain_memory(int length, int list);

/* ---- The fast decoder ---- */

/*
 * Min-sum SC and SCL in 16-bit vectors, for every precoder. Apart from rounding and ties it keeps
 * the very paths that the plain decoder keeps: each of its shortcuts is exact.
 */

/* It keeps neither pointer. */
floe_decoder *floe_fast_create(const floe_constraints *constraints, const floe_checks *checks,
                               floe_list_plan plan, floe_kernel kernel);

/* In bytes, for a code in which at most `open_checks` checks straddle an index. */
size_t floe_fast_memory(int length, int open_checks, int list);

#endif
