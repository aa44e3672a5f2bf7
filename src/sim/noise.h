/*
 * The link's work on every bit of a block: random words, the channel, and the comparison of words.
 * Each kernel gives the same output, bit for bit.
 */
#ifndef FLOE_SIM_NOISE_H
#define FLOE_SIM_NOISE_H

#include "decode/kernel.h"
#include "sim/channel.h"

enum {
    FLOE_STREAMS = FLOE_LANES / 2
};

/* That many xoshiro128++ generators (Blackman and Vigna) side by side. */
typedef struct {
    uint32_t state[4][FLOE_STREAMS];
} floe_streams;

typedef enum {
    FLOE_DRAW_MESSAGE,
    FLOE_DRAW_NOISE,
    FLOE_DRAW_FADING,
} floe_draw;

/* Philox gives each seed, block and purpose a starting state of its own. */
floe_streams floe_streams_start(uint64_t seed, uint64_t block, floe_draw purpose);

/* A channel as the kernels need it. */
typedef struct {
    floe_channel_kind kind;
    float mean, deviation; /* of the LLR of a 0 without fading: 2 / sigma^2 and 2 / sigma */
    float rms;             /* of all LLRs */
    uint64_t erased_below; /* the erasure probability times 2^32 */
} floe_noise;

floe_noise floe_noise_of(floe_channel_spec channel, double rate);

/* Here `words` is a multiple of FLOE_STREAMS, and LLRs are laid out as in floe_block. */
typedef struct {
    /* Random bits where `mask` has ones. */
    void (*draw)(floe_streams streams, const floe_lanes *mask, int words, floe_lanes *bits);
    void (*transmit)(const floe_noise *noise, uint64_t seed, uint64_t block,
                     const floe_lanes *codeword, int words, float *llr);
    /* Sets `bits` to its difference from `sent` under `mask`; returns the lanes that differ. */
    floe_lanes (*differ)(floe_lanes *bits, const floe_lanes *sent, const floe_lanes *mask,
                         int words);
    /* The ones in the lanes of `wanted`. */
    uint64_t (*count)(const floe_lanes *bits, floe_lanes wanted, int words);
    /* The lanes in which `codeword` would be strictly more likely with `flips` added. */
    floe_lanes (*prefer)(const float *llr, const floe_lanes *codeword, const floe_lanes *flips,
                         int words);
} floe_noise_kernel;

extern const floe_noise_kernel floe_noise_avx512, floe_noise_avx2, floe_noise_portable;

#endif
