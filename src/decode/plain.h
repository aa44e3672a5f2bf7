/*
 * Min-sum SCL in floats, bit by bit and with no shortcut (Balatsoukas-Stimming, Bastani Parizi and
 * Burg). The fast decoders are measured against it, so it shares nothing with them.
 */
#ifndef FLOE_DECODE_PLAIN_H
#define FLOE_DECODE_PLAIN_H

#include "decode/decoder.h"

/*
 * A list of 1 is SC. Dynamic frozen bits from index `deferred_from` on are decoded as information
 * and checked at the end; N defers none. The constraints must outlive the decoder.
 */
floe_decoder *floe_plain_create(const floe_constraints *constraints, int list, int deferred_from);

/* In bytes. */
size_t floe_plain_memory(int length, int list);

#endif
