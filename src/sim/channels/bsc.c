/* The binary symmetric channel. */
#include <gsl/gsl_cdf.h>

#include "base/memory.h"
#include "sim/channel_type.h"
#include "sim/samplers.h"

static double probability_at(double esn0)
{
    return erfc(sqrt(esn0)) / 2;
}

static double esn0_at(double crossover)
{
    return pow(gsl_cdf_ugaussian_Pinv(crossover), 2) / 2;
}

/* The LLR is finite and not 0 at both ends of the range, and short enough for exact sums. */
static floe_noise prepare(floe_channel_spec channel, double rate)
{
    (void)rate;
    const double p = channel.erasure;
    const float size = floe_few_digits(FLOE_CLAMP(log((1 - p) / p), 0x1p-10, FLOE_BEC_LLR), 10);
    return (floe_noise){.rms = size,
                        .spread = size,
                        .mean = size,
                        .probability = p,
                        .threshold = (float)fmax(gsl_cdf_ugaussian_Pinv(p), -100)};
}

/* A bit that only just escaped a crossover gets a small LLR. */
static void soften(floe_noise *noise)
{
    noise->mean = 4;
    noise->deviation = 3;
}

static double log_bhattacharyya(double esn0)
{
    const double p = probability_at(esn0);
    return log(4 * fmax(p, 1e-300) * (1 - p)) / 2;
}

FLOE_INLINE void send(const floe_noise *noise, uint64_t seed, uint64_t block,
                      const floe_lanes *codeword, int words, float *restrict llr)
{
    floe_streams streams = floe_streams_start(seed, block, FLOE_DRAW_NOISE);
    const uint32_t threshold = (uint32_t)llround(noise->probability * 0x1p32);
    const float size = noise->mean;
    for (int i = 0; i < 2 * words; i++, llr += FLOE_STREAMS) {
        const floe_lanes word = codeword[i / 2] >> i % 2 * FLOE_STREAMS;
        for (int s = 0; s < FLOE_STREAMS; s++) {
            const uint32_t flip = SIGN_BIT & -(uint32_t)(next_word(&streams, s) < threshold);
            llr[s] = float_of(bits_of(signed_by(size, word, s)) ^ flip);
        }
    }
}

FLOE_INLINE void map(const floe_noise *noise, const float *restrict z, int words,
                     float *restrict llr)
{
    const float threshold = noise->threshold, size = noise->mean, dip = noise->deviation;
    for (int i = 0; i < words; i++, z += FLOE_LANES, llr += FLOE_LANES) {
        FLOE_EACH_LANE (lane) {
            const float nearness = 1 - 2 * (z[lane] - threshold);
            const uint32_t flipped = -(uint32_t)(z[lane] < threshold);
            const uint32_t near = -(uint32_t)(nearness > 0) & ~flipped;
            llr[lane] = float_of(bits_of(size - float_of(bits_of(dip * nearness) & near)) ^
                                 (flipped & SIGN_BIT));
        }
    }
}

FLOE_CHANNEL_KERNELS

/* The other word is at least as likely if half or more of the bits in which they differ flip. */
static int least_flips(int weight)
{
    return (weight + 1) / 2;
}

/* The probability of one more flip than `flips`, over that of `flips`. */
static double next_over(double p, int weight, int flips)
{
    return p / (1 - p) * (weight - flips) / (flips + 1);
}

/* The probability of the least flips or more, over that of just so many. */
static double tail_over_first(double p, int weight)
{
    double sum = 0, term = 1;
    for (int flips = least_flips(weight); flips <= weight; flips++) {
        sum += term;
        term *= next_over(p, weight, flips);
    }
    return sum;
}

static double log_pairwise(const floe_noise *noise, int weight)
{
    const double p = noise->probability;
    const int flips = least_flips(weight);
    double log_first = flips * log(p) + (weight - flips) * log1p(-p);
    for (int i = 0; i < flips; i++)
        log_first += log((double)(weight - i) / (i + 1));
    return log_first + log(tail_over_first(p, weight));
}

static void draw_given_error(const floe_noise *noise, int weight, floe_random *random, float *z)
{
    const double p = noise->probability;
    int flips = least_flips(weight);
    double rest = floe_random_uniform(random) * tail_over_first(p, weight), term = 1;
    for (; flips < weight && rest > term; flips++) {
        rest -= term;
        term *= next_over(p, weight, flips);
    }
    const float threshold = noise->threshold, below = nextafterf(threshold, -INFINITY);
    for (int i = 0; i < weight; i++) {
        const bool flipped = floe_random_below(random, weight - i) < flips;
        flips -= flipped;
        z[i] = flipped ? fminf(-(float)floe_random_normal_tail(random, -threshold), below)
                       : fmaxf((float)floe_random_normal_tail(random, threshold), threshold);
    }
}

const floe_channel_type floe_channel_bsc = {
    .help = "the binary symmetric channel, set by --crossover or by an SNR",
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
