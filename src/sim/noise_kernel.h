/* The body of floe_noise_kernel, compiled once for each instruction set. */
#ifndef FLOE_SIM_NOISE_KERNEL_H
#define FLOE_SIM_NOISE_KERNEL_H

#include "sim/samplers.h"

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

static void weigh(const float *llr, const floe_lanes *codeword, const floe_lanes *flips, int words,
                  float *total)
{
    _Alignas(64) float cost[FLOE_LANES] = {0};
    for (int i = 0; i < words; i += 4, llr += 4 * FLOE_LANES, codeword += 4, flips += 4)
        for (int lane = 0; lane < FLOE_LANES; lane++)
            cost[lane] += (flip_cost(llr, codeword, flips, 0, lane) +
                           flip_cost(llr, codeword, flips, 1, lane)) +
                          (flip_cost(llr, codeword, flips, 2, lane) +
                           flip_cost(llr, codeword, flips, 3, lane));
    memcpy(total, cost, sizeof cost);
}

static void modulate(const float *restrict from, const floe_lanes *restrict codeword, int words,
                     float *restrict llr)
{
    for (int i = 0; i < words; i++, from += FLOE_LANES, llr += FLOE_LANES)
        for (int lane = 0; lane < FLOE_LANES; lane++)
            llr[lane] = signed_by(from[lane], codeword[i], lane);
}

static void combine(const float *restrict received, const int *first, const int *copy,
                    const bool *is_shortened, float certain, int length, float *restrict llr)
{
    for (int j = 0; j < length; j++, llr += FLOE_LANES) {
        if (first[j] == first[j + 1]) {
            const float unsent = is_shortened[j] ? certain : 0;
            FLOE_EACH_LANE (lane)
                llr[lane] = unsent;
            continue;
        }
        const float *row = received + copy[first[j]] * FLOE_LANES;
        FLOE_EACH_LANE (lane)
            llr[lane] = row[lane];
        for (int c = first[j] + 1; c < first[j + 1]; c++) {
            row = received + copy[c] * FLOE_LANES;
            FLOE_EACH_LANE (lane)
                llr[lane] += row[lane];
        }
    }
}

static void draw_normals(floe_streams *restrict streams, float deviation, int count,
                         float *restrict normals)
{
    _Static_assert(FLOE_NORMALS_AT_ONCE == 2 * TILE, "a tile holds that many pairs");
    gaussians z;
    for (; count > 0; count -= 2 * TILE, normals += 2 * TILE) {
        draw_gaussians(streams, deviation, &z);
        for (int i = 0; i < TILE; i++) {
            normals[i] = gaussian(&z, i, 0);
            normals[TILE + i] = gaussian(&z, i, 1);
        }
    }
}

#define FLOE_NOISE_KERNEL                                                                          \
    {                                                                                              \
        .draw = draw, .draw_normals = draw_normals, .modulate = modulate, .differ = differ,        \
        .combine = combine, .count = count, .weigh = weigh                                         \
    }

#endif
