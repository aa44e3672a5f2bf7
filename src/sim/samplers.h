/*
 * Random words, exponentials and Gaussians for the kernels. The inner loops have fixed counts and
 * no branches, so that the compiler vectorises them. They use only operations that IEEE 754 rounds
 * exactly, and no libm, so that every machine draws the same noise.
 */
#ifndef FLOE_SIM_SAMPLERS_H
#define FLOE_SIM_SAMPLERS_H

#include <math.h>
#include <string.h>

#include "sim/noise.h"

#define SIGN_BIT 0x80000000u

enum {
    MANTISSA_BITS = 23,
    FINE_BITS = 9, /* of the second random word, that lengthen the first to 40 bits */
    TILE_ROWS = FLOE_STREAMS,
    TILE = TILE_ROWS * FLOE_STREAMS,
};

static const floe_lanes lane_bit[FLOE_LANES] = {
    1u << 0,  1u << 1,  1u << 2,  1u << 3,  1u << 4,  1u << 5,  1u << 6,  1u << 7,
    1u << 8,  1u << 9,  1u << 10, 1u << 11, 1u << 12, 1u << 13, 1u << 14, 1u << 15,
    1u << 16, 1u << 17, 1u << 18, 1u << 19, 1u << 20, 1u << 21, 1u << 22, 1u << 23,
    1u << 24, 1u << 25, 1u << 26, 1u << 27, 1u << 28, 1u << 29, 1u << 30, 1u << 31};

FLOE_INLINE uint32_t bits_of(float x)
{
    uint32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

FLOE_INLINE float float_of(uint32_t bits)
{
    float x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* -x where `word` has a 1 in that lane. */
FLOE_INLINE float signed_by(float x, floe_lanes word, int lane)
{
    return float_of(word & lane_bit[lane] ? bits_of(x) ^ SIGN_BIT : bits_of(x));
}

FLOE_INLINE uint32_t rotated(uint32_t x, int by)
{
    return x << by | x >> (32 - by);
}

FLOE_INLINE uint32_t next_word(floe_streams *streams, int s)
{
    const uint32_t a = streams->state[0][s], b = streams->state[1][s];
    const uint32_t c = streams->state[2][s] ^ a, d = streams->state[3][s];
    streams->state[0][s] = a ^ b ^ d;
    streams->state[1][s] = b ^ c;
    streams->state[2][s] = c ^ b << 9;
    streams->state[3][s] = rotated(b ^ d, 11);
    return rotated(a + d, 7) + a;
}

/*
 * Numbers are made a tile at a time, in short passes. One long formula for each would leave the
 * processor waiting on its own results.
 */
typedef struct {
    _Alignas(64) float value[TILE];
    uint32_t spare[TILE]; /* random above their FINE_BITS */
} exponentials;

/* -ln u, for u uniform on a grid of 2^-40. It reaches 28.4, and Box-Muller so 7.5 sigma. */
FLOE_INLINE void draw_exponentials(floe_streams *restrict streams, exponentials *restrict out)
{
    _Alignas(64) float t[TILE];
    for (int i = 0; i < TILE; i += FLOE_STREAMS) {
        for (int s = 0; s < FLOE_STREAMS; s++) {
            const uint32_t coarse = next_word(streams, s), fine = next_word(streams, s);
            const uint32_t odd = (fine << 1 | 1) & ((2 << FINE_BITS) - 1);
            out->value[i + s] =
                (float)(int32_t)(coarse >> 1) * 0x1p-31f + (float)(int32_t)odd * 0x1p-41f;
            out->spare[i + s] = fine;
        }
    }
    /* u = m / 2^e with m within a factor sqrt 2 of 1, and -ln m = 2 atanh t. */
    for (int i = 0; i < TILE; i++) {
        const uint32_t u = bits_of(out->value[i]);
        const uint32_t e = (bits_of((float)M_SQRT2) - u) >> MANTISSA_BITS;
        const float m = float_of(u + (e << MANTISSA_BITS));
        t[i] = (1 - m) / (1 + m);
        out->value[i] = (float)(int32_t)e * (float)M_LN2;
    }
    for (int i = 0; i < TILE; i++) {
        const float t2 = t[i] * t[i];
        out->value[i] += t[i] * (2 + t2 * (2.0f / 3) + t2 * t2 * (2.0f / 5 + t2 * (2.0f / 7)));
    }
}

/*
 * Box and Muller's pairs of Gaussians. With t uniform on +-pi/4, cos t -+ sin t sweeps a quarter
 * of a circle of radius sqrt 2, and two more random bits pick the quarter.
 */
typedef struct {
    exponentials radius;
    float sine[TILE], cosine[TILE];
} gaussians;

FLOE_INLINE void draw_gaussians(floe_streams *restrict streams, float deviation,
                                gaussians *restrict out)
{
    const uint32_t angle_mask = ~0u << (FINE_BITS + 2), half_step = 1u << (FINE_BITS + 1);
    draw_exponentials(streams, &out->radius);
    for (int i = 0; i < TILE; i++) {
        const uint32_t angle = (out->radius.spare[i] & angle_mask) | half_step;
        const float t = (float)(int32_t)angle * (float)(M_PI_4 * 0x1p-31), t2 = t * t;
        const float t4 = t2 * t2;
        out->cosine[i] =
            1 - t2 * (1.0f / 2) + t4 * (1.0f / 24 - t2 * (1.0f / 720) + t4 * (1.0f / 40320));
        out->sine[i] = t * (1 - t2 * (1.0f / 6) + t4 * (1.0f / 120 - t2 * (1.0f / 5040)));
        out->radius.value[i] = deviation * sqrtf(out->radius.value[i]);
    }
}

/* The first (0) or second (1) of pair i. */
FLOE_INLINE float gaussian(const gaussians *tile, int i, int which)
{
    const float side = which ? tile->cosine[i] + tile->sine[i] : tile->cosine[i] - tile->sine[i];
    const uint32_t sign = tile->radius.spare[i] << (31 - FINE_BITS - which) & SIGN_BIT;
    return float_of(bits_of(tile->radius.value[i] * side) ^ sign);
}

#endif
