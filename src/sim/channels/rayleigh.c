/* Rayleigh fading: each bit has a gain a of its own, with E a^2 = 1, that the receiver knows. */
#include "base/memory.h"
#include "channel/snr.h"
#include "sim/channel_type.h"
#include "sim/samplers.h"

/* The LLR's density is in proportion to exp(x / 2 - c |x|). This is c. */
static double decay_of(const floe_noise *noise)
{
    return sqrt(0.25 + 1.0 / noise->mean);
}

static floe_noise prepare(floe_channel_spec channel, double rate)
{
    floe_noise noise = floe_gaussian_noise(channel, rate, 2);
    noise.spread = M_SQRT2 / decay_of(&noise);
    return noise;
}

static double log_bhattacharyya(double esn0)
{
    return -log1p(esn0);
}

/* The LLR is 2 a y / sigma^2, where a^2 is exponential. */
FLOE_INLINE float faded(float mean, float power, float noise)
{
    return power * mean + sqrtf(power) * noise;
}

FLOE_INLINE void send(const floe_noise *noise, uint64_t seed, uint64_t block,
                      const floe_lanes *codeword, int words, float *restrict llr)
{
    floe_streams streams = floe_streams_start(seed, block, FLOE_DRAW_NOISE);
    floe_streams fading = floe_streams_start(seed, block, FLOE_DRAW_FADING);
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

/* The noise, then the real and imaginary parts of the gain. */
FLOE_INLINE void map(const floe_noise *noise, const float *restrict z, int words,
                     float *restrict llr)
{
    const float mean = noise->mean, deviation = noise->deviation;
    for (int i = 0; i < words; i++, z += 3 * FLOE_LANES, llr += FLOE_LANES) {
        FLOE_EACH_LANE (lane) {
            const float real = z[FLOE_LANES + lane], imaginary = z[2 * FLOE_LANES + lane];
            llr[lane] = faded(mean, (real * real + imaginary * imaginary) / 2, deviation * z[lane]);
        }
    }
}

FLOE_CHANNEL_KERNELS

/* That of BPSK with `weight`-fold diversity: p^w sum over k < w of C(w - 1 + k, k) (1 - p)^k. */
static double log_pairwise(const floe_noise *noise, int weight)
{
    const double esn0 = noise->mean / 4, p = 1 / (2 * (1 + esn0 + sqrt(esn0 * (1 + esn0))));
    double log_term = 0, log_sum = 0;
    for (int k = 1; k < weight; k++) {
        log_term += log((1 - p) * (weight - 1 + k) / k);
        log_sum += log1p(exp(log_term - log_sum));
    }
    return weight * log(p) + log_sum;
}

/*
 * Writes the squared gains, given the error, and returns their sum S. Their density is the usual
 * one times Q(x), with x^2 = 2 S Es/N0, and is reached by rejection from Q(x) <= exp(-x^2 / 2) / 2.
 */
static double draw_powers(double esn0, int weight, floe_random *random, double *power)
{
    for (;;) {
        double sum = 0;
        for (int i = 0; i < weight; i++) {
            power[i] = -log(floe_random_uniform(random)) / (1 + esn0);
            sum += power[i];
        }
        if (log(floe_random_uniform(random) / 2) <= floe_log_q(sqrt(2 * esn0 * sum)) + esn0 * sum)
            return sum;
    }
}

static void draw_phase(double power, floe_random *random, float *z)
{
    const double phase = 2 * M_PI * floe_random_uniform(random);
    z[1] = (float)(sqrt(2 * power) * cos(phase));
    z[2] = (float)(sqrt(2 * power) * sin(phase));
}

static void draw_given_error(const floe_noise *noise, int weight, floe_random *random, float *z)
{
    double *power = FLOE_NEW(double, weight);
    const double length = sqrt(draw_powers(noise->mean / 4, weight, random, power));
    double along = 0;
    for (int i = 0; i < weight; i++) {
        draw_phase(power[i], random, z + 3 * i);
        z[3 * i] = (float)floe_random_normal(random);
        along += z[3 * i] * sqrt(power[i]) / length;
    }
    const double shift =
        -floe_random_normal_tail(random, length * noise->mean / noise->deviation) - along;
    for (int i = 0; i < weight; i++)
        z[3 * i] += (float)(shift * sqrt(power[i]) / length);
    free(power);
}

static double llr_below(const floe_noise *noise, double x)
{
    const double c = decay_of(noise), negative = (c - 0.5) / (2 * c);
    return x < 0 ? negative * exp((c + 0.5) * x) : negative - (1 - negative) * expm1((0.5 - c) * x);
}

/* Given the LLR, 1 / a^2 is inverse Gaussian. It is drawn as by Michael, Schucany and Haas (1976).
 */
static void draw_at(const floe_noise *noise, double share, floe_random *random, float *z)
{
    const double c = decay_of(noise), negative = llr_below(noise, 0);
    const double llr = share < negative ? log(share / negative) / (c + 0.5)
                                        : log1p((negative - share) / (1 - negative)) / (0.5 - c);
    const double centre = fabs(llr) / (2 * c * noise->mean);
    const double excess = pow(floe_random_normal(random), 2) / (4 + noise->mean);
    const double larger = centre + excess + sqrt(excess * (excess + 2 * centre));
    const double power = floe_random_uniform(random) * (larger + centre) <= larger
                             ? larger
                             : centre * centre / larger;
    z[0] = (float)((llr - power * noise->mean) / (sqrt(power) * noise->deviation));
    draw_phase(power, random, z);
}

const floe_channel_type floe_channel_rayleigh = {
    .help = "BPSK with Rayleigh fading, whose gains the receiver knows",
    .prepare = prepare,
    .log_bhattacharyya = log_bhattacharyya,
    .kernel = kernel_for,
    .normals = 3,
    .log_pairwise = log_pairwise,
    .draw_given_error = draw_given_error,
    .llr_below = llr_below,
    .draw_at = draw_at,
};
