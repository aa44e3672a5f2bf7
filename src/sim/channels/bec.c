/* The binary erasure channel. */
#include <gsl/gsl_cdf.h>

#include "base/memory.h"
#include "sim/channel_type.h"
#include "sim/samplers.h"

static double probability_at(double esn0)
{
    return exp(-esn0);
}

static double esn0_at(double erasure)
{
    return fabs(log(erasure));
}

static floe_noise prepare(floe_channel_spec channel, double rate)
{
    (void)rate;
    return (floe_noise){.rms = FLOE_BEC_LLR,
                        .spread = FLOE_BEC_LLR,
                        .mean = FLOE_BEC_LLR,
                        .probability = channel.erasure,
                        .threshold =
                            (float)FLOE_CLAMP(gsl_cdf_ugaussian_Pinv(channel.erasure), -100, 100)};
}

/* A bit that only just escaped erasure gets a small LLR. */
static void soften(floe_noise *noise)
{
    noise->mean = 1;
    noise->deviation = 4;
}

static double log_bhattacharyya(double esn0)
{
    return -esn0;
}

FLOE_INLINE void send(const floe_noise *noise, uint64_t seed, uint64_t block,
                      const floe_lanes *codeword, int words, float *restrict llr)
{
    floe_streams streams = floe_streams_start(seed, block, FLOE_DRAW_NOISE);
    const uint64_t erased_below = (uint64_t)llround(noise->probability * 0x1p32);
    const uint32_t threshold = (uint32_t)erased_below;
    const uint32_t any_kept = erased_below > UINT32_MAX ? 0 : ~0u;
    for (int i = 0; i < 2 * words; i++, llr += FLOE_STREAMS) {
        const floe_lanes word = codeword[i / 2] >> i % 2 * FLOE_STREAMS;
        for (int s = 0; s < FLOE_STREAMS; s++) {
            const uint32_t keep = any_kept & -(uint32_t)(next_word(&streams, s) >= threshold);
            llr[s] = float_of(bits_of(signed_by(FLOE_BEC_LLR, word, s)) & keep);
        }
    }
}

FLOE_INLINE void map(const floe_noise *noise, const float *restrict z, int words,
                     float *restrict llr)
{
    const float threshold = noise->threshold, least = noise->mean, slope = noise->deviation;
    for (int i = 0; i < words; i++, z += FLOE_LANES, llr += FLOE_LANES)
        FLOE_EACH_LANE (lane)
            llr[lane] = float_of(bits_of(least + slope * (z[lane] - threshold)) &
                                 -(uint32_t)(z[lane] >= threshold));
}

FLOE_CHANNEL_KERNELS

/* The other word ties with the sent one if all the bits in which they differ are erased. */
static double log_pairwise(const floe_noise *noise, int weight)
{
    return weight * log(noise->probability);
}

static void draw_given_error(const floe_noise *noise, int weight, floe_random *random, float *z)
{
    const float most = nextafterf(noise->threshold, -INFINITY);
    for (int i = 0; i < weight; i++)
        z[i] = fminf(-(float)floe_random_normal_tail(random, -noise->threshold), most);
}

const floe_channel_type floe_channel_bec = {
    .help = "the binary erasure channel, set by --erasure or by an SNR",
    .probability_at = probability_at,
    .esn0_at = esn0_at,
    .prepare = prepare,
    .log_bhattacharyya = log_bhattacharyya,
    .kernel = kernel_for,
    .normals = 1,
    .soften = soften,
    .log_pairwise = log_pairwise,
    .draw_given_error = draw_given_error,
};
