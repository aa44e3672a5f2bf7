/*
 * Min-sum SCL in floats, bit by bit and with no shortcut (Balatsoukas-Stimming, Bastani Parizi and
 * Burg). The fast decoders are measured against it, so it shares nothing with them.
 */
#ifndef FLOE_DECODE_PLAIN_H
#define FLOE_DECODE_PLAIN_H

#include "decode/list.h"

/* The constraints must outlive the decoder. */
floe_decoder *floe_plain_create(const floe_constraints *constraints, floe_list_plan plan);

/* In bytes. */
size_t floe_plain_memory(int length, int list);

#endif
