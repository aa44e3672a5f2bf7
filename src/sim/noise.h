/*
 * The link's work on every bit of a block: random numbers, and the comparison of words.
 * Each kernel gives the same output, bit for bit.
 */
#ifndef FLOE_SIM_NOISE_H
#define FLOE_SIM_NOISE_H

#include "decode/decoder.h"

enum {
    FLOE_STREAMS = FLOE_LANES / 2,
    FLOE_NORMALS_AT_ONCE = 512,
};

/* A loop over the lanes that compilers turn into straight vector code. */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define FLOE_EACH_LANE(lane)                                                                       \
    _Pragma("GCC unroll 8") for (int lane = 0; (lane) < FLOE_LANES; (lane)++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* That many xoshiro128++ generators (Blackman and Vigna) side by side. */
typedef struct {
    uint32_t state[4][FLOE_STREAMS];
} floe_streams;

typedef enum {
    FLOE_DRAW_MESSAGE,
    FLOE_DRAW_NOISE,
    FLOE_DRAW_FADING,
    FLOE_DRAW_NORMALS,
} floe_draw;

/* Philox gives each seed, block and purpose a starting state of its own. */
floe_streams floe_streams_start(uint64_t seed, uint64_t block, floe_draw purpose);

/* Here `words` is a multiple of FLOE_STREAMS, and LLRs are laid out as in floe_block. */
typedef struct {
    /* Random bits where `mask` has ones. */
    void (*draw)(floe_streams streams, const floe_lanes *mask, int words, floe_lanes *bits);
    /* Gaussians of mean 0. It rounds `count` up to a multiple of FLOE_NORMALS_AT_ONCE. */
    void (*draw_normals)(floe_streams *streams, float deviation, int count, float *normals);
    /* Turns LLRs that are taken in the direction of the sent symbols into those of `codeword`. */
    void (*modulate)(const float *from, const floe_lanes *codeword, int words, float *llr);
    /* Rate recovery, for any `length`; the arrays are a floe_matcher's. */
    void (*combine)(const float *received, const int *first, const int *copy,
                    const bool *is_shortened, float certain, int length, float *llr);
    /* Sets `bits` to its difference from `sent` under `mask`; returns the lanes that differ. */
    floe_lanes (*differ)(floe_lanes *bits, const floe_lanes *sent, const floe_lanes *mask,
                         int words);
    /* The ones in the lanes of `wanted`. */
    uint64_t (*count)(const floe_lanes *bits, floe_lanes wanted, int words);
    /* For each lane, ln of how much more likely `codeword` is than it would be with `flips`. */
    void (*weigh)(const float *llr, const floe_lanes *codeword, const floe_lanes *flips, int words,
                  float *cost);
} floe_noise_kernel;

extern const floe_noise_kernel floe_noise_avx512, floe_noise_avx2, floe_noise_portable;

#endif
