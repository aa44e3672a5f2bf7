/* Decoding single blocks through the decoders' own interface. */
#ifndef FLOE_TESTS_DECODINGS_H
#define FLOE_TESTS_DECODINGS_H

#include "decode/decoder.h"
#include "sim/channel.h"

enum {
    SAMPLE_LENGTH = 256 /* the longest code that a sample holds */
};

/* Block `number` of seed 1, as a link sends it. */
typedef struct {
    _Alignas(64) float llr[SAMPLE_LENGTH * FLOE_LANES];
    floe_lanes sent[SAMPLE_LENGTH];
    const floe_design *design;
} block_sample;

void sample_block(block_sample *sample, const floe_design *design, floe_channel_spec channel,
                  int number);

typedef struct {
    floe_decoding result;
    floe_lanes u[SAMPLE_LENGTH]; /* 0 but for the wanted frames' message channels */
    floe_lanes wrong;            /* the wanted frames whose message is not the sent one */
} block_outcome;

/* For any decoder that needs no pilot. */
block_outcome decode_sample(const block_sample *sample, floe_decoder_spec spec, floe_lanes wanted,
                            bool traced);

#endif
