/* BPSK in additive white Gaussian noise. */
#include <gsl/gsl_cdf.h>

#include "channel/snr.h"
#include "sim/channel_type.h"
#include "sim/samplers.h"

static floe_noise prepare(floe_channel_spec channel, double rate)
{
    return floe_gaussian_noise(channel, rate, 1);
}

static double log_bhattacharyya(double esn0)
{
    return -esn0;
}

FLOE_INLINE void send(const floe_noise *noise, uint64_t seed, uint64_t block,
                      const floe_lanes *codeword, int words, float *restrict llr)
{
    floe_streams streams = floe_streams_start(seed, block, FLOE_DRAW_NOISE);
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

FLOE_INLINE void map(const floe_noise *noise, const float *restrict z, int words,
                     float *restrict llr)
{
    const float mean = noise->mean, deviation = noise->deviation;
    for (int i = 0; i < words; i++, z += FLOE_LANES, llr += FLOE_LANES)
        FLOE_EACH_LANE (lane)
            llr[lane] = mean + deviation * z[lane];
}

FLOE_CHANNEL_KERNELS

/* In standard deviations, from the sent word to the boundary between the two. */
static double distance(const floe_noise *noise, int weight)
{
    return sqrt(weight) * noise->mean / noise->deviation;
}

static double log_pairwise(const floe_noise *noise, int weight)
{
    return floe_log_q(distance(noise, weight));
}

/* The noise along the other word is replaced by one from beyond the boundary. */
static void draw_given_error(const floe_noise *noise, int weight, floe_random *random, float *z)
{
    double sum = 0;
    for (int i = 0; i < weight; i++) {
        z[i] = (float)floe_random_normal(random);
        sum += z[i];
    }
    const double along = -floe_random_normal_tail(random, distance(noise, weight));
    for (int i = 0; i < weight; i++)
        z[i] += (float)(along / sqrt(weight) - sum / weight);
}

static double llr_below(const floe_noise *noise, double x)
{
    return erfc((noise->mean - x) / noise->deviation * M_SQRT1_2) / 2;
}

static void draw_at(const floe_noise *noise, double share, floe_random *random, float *z)
{
    (void)noise;
    (void)random;
    *z = (float)gsl_cdf_ugaussian_Pinv(share);
}

const floe_channel_type floe_channel_awgn = {
    .help = "BPSK with additive white Gaussian noise",
    .prepare = prepare,
    .log_bhattacharyya = log_bhattacharyya,
    .kernel = kernel_for,
    .normals = 1,
    .log_pairwise = log_pairwise,
    .draw_given_error = draw_given_error,
    .llr_below = llr_below,
    .draw_at = draw_at,
};
