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
    FINE_BITS = 9,     /* of the second random word, that lengthen the first to 40 bits */
    ROWS_AT_ONCE = 16, /* the stages of Box-Muller take turns on so many, which stay in cache */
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

/* -ln u, for u uniform on a grid of 2^-40. It reaches 28.4, and Box-Muller so 7.5 sigma. */
FLOE_INLINE float exponential(uint32_t coarse, uint32_t fine)
{
    const float u = (float)(int32_t)(coarse >> 1) * 0x1p-31f +
                    (float)(int32_t)((fine << 1 | 1) & ((2 << FINE_BITS) - 1)) * 0x1p-41f;
    /* u = m / 2^e with m within a factor sqrt 2 of 1, and ln m = 2 atanh((m - 1) / (m + 1)). */
    const uint32_t e = (bits_of((float)M_SQRT2) - bits_of(u)) >> MANTISSA_BITS;
    const float m = float_of(bits_of(u) + (e << MANTISSA_BITS));
    const float t = (1 - m) / (1 + m), t2 = t * t;
    const float series = 2 + t2 * (2.0f / 3 + t2 * (2.0f / 5 + t2 * (2.0f / 7)));
    return (float)(int32_t)e * (float)M_LN2 + t * series;
}

typedef struct {
    float first, second;
} pair;

/*
 * Box and Muller's two Gaussians, of variance radius^2 / E for an exponential E. With t uniform on
 * +-pi/4, cos t -+ sin t sweeps a quarter circle of radius sqrt 2; two more bits pick the quarter.
 */
FLOE_INLINE pair spin(float radius, uint32_t word)
{
    const uint32_t angle_mask = ~0u << (FINE_BITS + 2), half_step = 1u << (FINE_BITS + 1);
    const float t = (float)(int32_t)((word & angle_mask) | half_step) * (float)(M_PI_4 * 0x1p-31);
    const float t2 = t * t;
    const float sine = t * (1 - t2 * (1.0f / 6 - t2 * (1.0f / 120 - t2 * (1.0f / 5040))));
    const float cosine = sqrtf(1 - sine * sine);
    return (pair){
        float_of(bits_of(radius * (cosine - sine)) ^ (word << (31 - FINE_BITS) & SIGN_BIT)),
        float_of(bits_of(radius * (cosine + sine)) ^ (word << (30 - FINE_BITS) & SIGN_BIT)),
    };
}

/* Draws `rows` times FLOE_STREAMS exponentials, and the words whose upper bits they left unused. */
FLOE_INLINE void draw_exponentials(floe_streams *restrict streams, int rows, float *restrict energy,
                                   uint32_t *restrict spare)
{
    for (int i = 0; i < rows; i++) {
        for (int s = 0; s < FLOE_STREAMS; s++) {
            const uint32_t coarse = next_word(streams, s), fine = next_word(streams, s);
            energy[i * FLOE_STREAMS + s] = exponential(coarse, fine);
            spare[i * FLOE_STREAMS + s] = fine;
        }
    }
}

/* Rows of Gaussians of the given mean and deviation, negated where `signs` has a 1. */
FLOE_INLINE void draw_gaussians(floe_streams *streams, float mean, float deviation,
                                const floe_lanes *signs, int rows, float *restrict out)
{
    _Alignas(64) float energy[ROWS_AT_ONCE * FLOE_STREAMS];
    _Alignas(64) uint32_t spare[ROWS_AT_ONCE * FLOE_STREAMS];
    draw_exponentials(streams, rows, energy, spare);
    for (int i = 0; i < rows; i++, out += FLOE_LANES) {
        const floe_lanes word = signs[i];
        for (int s = 0; s < FLOE_STREAMS; s++) {
            const int at = i * FLOE_STREAMS + s;
            const pair z = spin(deviation * sqrtf(energy[at]), spare[at]);
            out[s] = signed_by(mean + z.first, word, s);
            out[FLOE_STREAMS + s] = signed_by(mean + z.second, word, FLOE_STREAMS + s);
        }
    }
}

FLOE_INLINE void send_awgn(const floe_noise *noise, floe_streams streams,
                           const floe_lanes *codeword, int length, float *llr)
{
    const int rows = FLOE_MIN(length, ROWS_AT_ONCE);
    for (int i = 0; i < length; i += rows)
        draw_gaussians(&streams, noise->mean, noise->deviation, codeword + i, rows,
                       llr + i * FLOE_LANES);
}

/* The LLR is 2 a y / sigma^2, where a^2 is exponential. */
FLOE_INLINE void send_rayleigh(const floe_noise *noise, floe_streams streams, floe_streams fading,
                               const floe_lanes *codeword, int length, float *llr)
{
    const float mean = noise->mean;
    for (int i = 0; i < length; i++, llr += FLOE_LANES) {
        _Alignas(64) float z[FLOE_LANES], power[FLOE_LANES];
        _Alignas(64) uint32_t unused[FLOE_LANES];
        const floe_lanes word = codeword[i], no_signs = 0;
        draw_gaussians(&streams, 0, noise->deviation, &no_signs, 1, z);
        draw_exponentials(&fading, FLOE_LANES / FLOE_STREAMS, power, unused);
        for (int lane = 0; lane < FLOE_LANES; lane++)
            llr[lane] = signed_by(power[lane] * mean + sqrtf(power[lane]) * z[lane], word, lane);
    }
}

FLOE_INLINE void send_bec(const floe_noise *noise, floe_streams streams, const floe_lanes *codeword,
                          int length, float *llr)
{
    const uint32_t threshold = (uint32_t)noise->erased_below;
    const uint32_t any_kept = noise->erased_below > UINT32_MAX ? 0 : ~0u;
    for (int i = 0; i < 2 * length; i++, llr += FLOE_STREAMS) {
        const floe_lanes word = codeword[i / 2] >> i % 2 * FLOE_STREAMS;
        for (int s = 0; s < FLOE_STREAMS; s++) {
            const uint32_t keep = any_kept & -(uint32_t)(next_word(&streams, s) >= threshold);
            llr[s] = float_of(bits_of(signed_by(FLOE_BEC_LLR, word, s)) & keep);
        }
    }
}

static void transmit(const floe_noise *noise, uint64_t seed, uint64_t block,
                     const floe_lanes *codeword, int length, float *llr)
{
    const floe_streams streams = floe_streams_start(seed, block, FLOE_DRAW_NOISE);
    switch (noise->kind) {
    case FLOE_CHANNEL_AWGN:
        send_awgn(noise, streams, codeword, length, llr);
        break;
    case FLOE_CHANNEL_RAYLEIGH:
        send_rayleigh(noise, streams, floe_streams_start(seed, block, FLOE_DRAW_FADING), codeword,
                      length, llr);
        break;
    case FLOE_CHANNEL_BEC:
        send_bec(noise, streams, codeword, length, llr);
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

static floe_lanes prefer(const float *llr, const floe_lanes *codeword, const floe_lanes *flips,
                         int length)
{
    float cost[FLOE_LANES] = {0};
    for (int i = 0; i < length; i++, llr += FLOE_LANES) {
        const floe_lanes sent = codeword[i], flipped = flips[i];
        for (int lane = 0; lane < FLOE_LANES; lane++) {
            const uint32_t counts = -(uint32_t)((flipped & lane_bit[lane]) != 0);
            cost[lane] += float_of(bits_of(signed_by(llr[lane], sent, lane)) & counts);
        }
    }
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
