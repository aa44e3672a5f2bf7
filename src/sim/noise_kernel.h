/*
 * The body of floe_noise_kernel, compiled once for each instruction set. Its inner loops have fixed
 * counts and no branches, so that the compiler vectorises them. They use only operations that IEEE
 * 754 rounds exactly, and no libm, so that every machine draws the same noise.
 */
#ifndef FLOE_SIM_NOISE_KERNEL_H
#define FLOE_SIM_NOISE_KERNEL_H

#include <math.h>
#include <string.h>

#include "base/memory.h"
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
static void draw_exponentials(floe_streams *restrict streams, exponentials *restrict out)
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

static void draw_gaussians(floe_streams *restrict streams, float deviation, gaussians *restrict out)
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

FLOE_INLINE void send_awgn(const floe_noise *noise, floe_streams streams,
                           const floe_lanes *codeword, int words, float *restrict llr)
{
    const float mean = noise->mean;
    gaussians z;
    for (int i = 0; i < words; i += TILE_ROWS) {
        draw_gaussians(&streams, noise->deviation, &z);
        for (int at = 0; at < TILE; at += FLOE_STREAMS, llr += FLOE_LANES) {
            const floe_lanes word = *codeword++;
            for (int s = 0, twin = FLOE_STREAMS; s < FLOE_STREAMS; s++, twin++) {
                llr[s] = signed_by(mean + gaussian(&z, at + s, 0), word, s);
                llr[twin] = signed_by(mean + gaussian(&z, at + s, 1), word, twin);
            }
        }
    }
}

/* The LLR is 2 a y / sigma^2, where a^2 is exponential. */
FLOE_INLINE float faded(float mean, float power, float noise)
{
    return power * mean + sqrtf(power) * noise;
}

FLOE_INLINE void send_rayleigh(const floe_noise *noise, floe_streams streams, floe_streams fading,
                               const floe_lanes *codeword, int words, float *restrict llr)
{
    const float mean = noise->mean;
    gaussians z;
    exponentials power[2];
    for (int i = 0; i < words; i += TILE_ROWS) {
        draw_gaussians(&streams, noise->deviation, &z);
        draw_exponentials(&fading, &power[0]);
        draw_exponentials(&fading, &power[1]);
        for (int at = 0; at < TILE; at += FLOE_STREAMS, llr += FLOE_LANES) {
            const floe_lanes word = *codeword++;
            for (int s = 0, twin = FLOE_STREAMS; s < FLOE_STREAMS; s++, twin++) {
                const float first = faded(mean, power[0].value[at + s], gaussian(&z, at + s, 0));
                const float second = faded(mean, power[1].value[at + s], gaussian(&z, at + s, 1));
                llr[s] = signed_by(first, word, s);
                llr[twin] = signed_by(second, word, twin);
            }
        }
    }
}

FLOE_INLINE void send_bec(const floe_noise *noise, floe_streams streams, const floe_lanes *codeword,
                          int words, float *llr)
{
    const uint32_t threshold = (uint32_t)noise->erased_below;
    const uint32_t any_kept = noise->erased_below > UINT32_MAX ? 0 : ~0u;
    for (int i = 0; i < 2 * words; i++, llr += FLOE_STREAMS) {
        const floe_lanes word = codeword[i / 2] >> i % 2 * FLOE_STREAMS;
        for (int s = 0; s < FLOE_STREAMS; s++) {
            const uint32_t keep = any_kept & -(uint32_t)(next_word(&streams, s) >= threshold);
            llr[s] = float_of(bits_of(signed_by(FLOE_BEC_LLR, word, s)) & keep);
        }
    }
}

static void transmit(const floe_noise *noise, uint64_t seed, uint64_t block,
                     const floe_lanes *codeword, int words, float *llr)
{
    const floe_streams streams = floe_streams_start(seed, block, FLOE_DRAW_NOISE);
    switch (noise->kind) {
    case FLOE_CHANNEL_AWGN:
        send_awgn(noise, streams, codeword, words, llr);
        break;
    case FLOE_CHANNEL_RAYLEIGH:
        send_rayleigh(noise, streams, floe_streams_start(seed, block, FLOE_DRAW_FADING), codeword,
                      words, llr);
        break;
    case FLOE_CHANNEL_BEC:
        send_bec(noise, streams, codeword, words, llr);
        break;
    }
}

static void draw(floe_streams streams, const floe_lanes *restrict mask, int words,
                 floe_lanes *restrict bits)
{
    for (int i = 0; i < words; i += FLOE_STREAMS)
        for (int s = 0; s < FLOE_STREAMS; s++)
            bits[i + s] = next_word(&streams, s) & mask[i + s];
}

static floe_lanes differ(floe_lanes *restrict bits, const floe_lanes *restrict sent,
                         const floe_lanes *restrict mask, int words)
{
    floe_lanes any = 0;
    for (int i = 0; i < words / FLOE_STREAMS * FLOE_STREAMS; i++) {
        bits[i] = (bits[i] ^ sent[i]) & mask[i];
        any |= bits[i];
    }
    return any;
}

static uint64_t count(const floe_lanes *bits, floe_lanes wanted, int words)
{
    uint64_t ones = 0;
    for (int i = 0; i < words; i += 2)
        ones += (uint64_t)__builtin_popcountll((uint64_t)(bits[i + 1] & wanted) << 32 |
                                               (bits[i] & wanted));
    return ones;
}

/* What it costs to turn over bit i, in a lane where `flips` does. */
FLOE_INLINE float flip_cost(const float *llr, const floe_lanes *codeword, const floe_lanes *flips,
                            int i, int lane)
{
    const uint32_t counts = -(uint32_t)((flips[i] & lane_bit[lane]) != 0);
    return float_of(bits_of(signed_by(llr[i * FLOE_LANES + lane], codeword[i], lane)) & counts);
}

static floe_lanes prefer(const float *llr, const floe_lanes *codeword, const floe_lanes *flips,
                         int words)
{
    _Alignas(64) float cost[FLOE_LANES] = {0};
    for (int i = 0; i < words; i += 4, llr += 4 * FLOE_LANES, codeword += 4, flips += 4)
        for (int lane = 0; lane < FLOE_LANES; lane++)
            cost[lane] += (flip_cost(llr, codeword, flips, 0, lane) +
                           flip_cost(llr, codeword, flips, 1, lane)) +
                          (flip_cost(llr, codeword, flips, 2, lane) +
                           flip_cost(llr, codeword, flips, 3, lane));
    floe_lanes preferred = 0;
    for (int lane = 0; lane < FLOE_LANES; lane++)
        preferred |= (floe_lanes)(cost[lane] < 0) << lane;
    return preferred;
}

#define FLOE_NOISE_KERNEL                                                                          \
    {                                                                                              \
        .draw = draw, .transmit = transmit, .differ = differ, .count = count, .prefer = prefer     \
    }

#endif
