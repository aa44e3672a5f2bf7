/* The decoder and the channel that `set` has asked for. They belong to a session, not a design. */
#ifndef FLOE_UI_LINK_CHOICE_H
#define FLOE_UI_LINK_CHOICE_H

#include "decode/spec.h"
#include "sim/channel.h"
#include "store/record.h"

/* Zeroed, it asks for SCL, or CA-SCL where there is a CRC, on the AWGN channel. */
typedef struct {
    bool has_decoder;
    floe_decoder_kind decoder;
    int iterations; /* of BP; 0 for the default */
    floe_channel_kind channel;
    floe_quantiser quantiser;
} link_choice;

/* "decoder", "iterations", "channel", "llr-bits" and "llr-step", ending in NULL. */
extern const char *const link_choice_keys[];

/*
 * FLOE_ERROR_NOT_FOUND if `key` is none of those. "auto" takes back the choice of a decoder or a
 * step, and "off" that of the bits.
 */
bool link_choice_set(link_choice *self, const char *key, const char *value, floe_error *error);

bool link_choice_equal(link_choice a, link_choice b);

/* With the list size of the design's settings. SCL stands in where a decoder misses its CRC. */
floe_decoder_spec link_choice_decoder(link_choice self, const record *design);

/* At the Eb/N0 of the design's settings. */
floe_channel_spec link_choice_channel(link_choice self, const record *design);

#endif
