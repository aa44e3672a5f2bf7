/*
 * Internal: what a channel is to the rest of Floe. Each is one `const floe_channel_type` in
 * sim/channels/, listed in sim/channel_list.h. All are memoryless, and treat 0 and 1 alike.
 *
 * The least that a new file needs is `prepare`, `log_bhattacharyya`, a `map`, a `send` that calls
 * floe_send_by_map, and FLOE_CHANNEL_KERNELS.
 */
#ifndef FLOE_SIM_CHANNEL_TYPE_H
#define FLOE_SIM_CHANNEL_TYPE_H

#include "base/random.h"
#include "sim/channel.h"
#include "sim/noise.h"

/* The values that coarse LLRs take: k units, for k from -most to most. Zeroed, LLRs are exact. */
typedef struct {
    int most;
    float step;
    /* The step to five binary digits, so that sums of LLRs are exact and a tie is seen as one. */
    float unit;
} floe_levels;

floe_levels floe_levels_of(int bits, double step);

/* x, rounded to that many binary digits. */
float floe_few_digits(double x, int bits);

/* The coarse LLR that stands for this one, which may be infinite. It is never -0. */
static inline float floe_coarse_llr(float llr, floe_levels levels)
{
    const float steps = __builtin_fabsf(llr) / levels.step + 0.5f, most = (float)levels.most;
    return (float)(int)__builtin_copysignf(steps < most ? steps : most, llr) * levels.unit;
}

/* A channel at one level, as its functions need it. Each fills in the first two, and what it uses.
 */
typedef struct {
    float rms;             /* of all LLRs */
    double spread;         /* the rms of the LLRs in which two words that tie differ */
    float mean, deviation; /* of the LLR of a 0 without fading: 2 / sigma^2 and 2 / sigma */
    double probability;    /* of an erasure or the like */
    float threshold;       /* a standard normal number is below it with that probability */
    floe_levels levels;    /* the kernels round to these; floe_noise_of fills them in */
} floe_noise;

floe_noise floe_noise_of(floe_channel_spec channel, double rate);

/* `words` is a multiple of FLOE_STREAMS, and LLRs are laid out as in floe_block. */
typedef struct {
    /* The LLRs of one block of a seed's frames. Counts depend on them, so they must not change. */
    void (*send)(const floe_noise *noise, uint64_t seed, uint64_t block, const floe_lanes *codeword,
                 int words, float *llr);
    /*
     * LLRs with the same distribution, in the direction of the sent symbols, as a function of
     * standard normal numbers. Each bit has `normals` rows of FLOE_LANES of them in `z`.
     */
    void (*map)(const floe_noise *noise, const float *z, int words, float *llr);
} floe_channel_kernel;

typedef struct {
    const char *help;
    /* NULL where the channel goes by Eb/N0; else its probability at an Es/N0 that is not in dB. */
    double (*probability_at)(double esn0);
    double (*esn0_at)(double probability); /* its inverse */
    floe_noise (*prepare)(floe_channel_spec channel, double rate);
    double (*log_bhattacharyya)(double esn0);
    const floe_channel_kernel *(*kernel)(floe_kernel kernel);

    /*
     * A channel that leaves the rest 0 has its error rates counted, and never estimated. One that
     * sets `normals` needs log_pairwise and draw_given_error too.
     */
    int normals;
    /*
     * Where the LLRs take few values, this alters `noise` so that the map varies smoothly.
     * Splitting steers by those LLRs, and no decoder sees them. NULL for the other channels.
     */
    void (*soften)(floe_noise *noise);

    /* The rest is for sim/pairwise.h, and is about exact LLRs. */
    /* ln of the probability that a word at this distance is at least as likely as the sent one. */
    double (*log_pairwise)(const floe_noise *noise, int weight);
    /* Draws the normal numbers of the bits in which the two differ, given that it is. */
    void (*draw_given_error)(const floe_noise *noise, int weight, floe_random *random, float *z);
    /*
     * The probability that the LLR of a 0 is below x. Coarse LLRs need this and the next, unless
     * `soften` is given: all LLRs but 0 then have the size `mean`, and rounding changes no tie.
     */
    double (*llr_below)(const floe_noise *noise, double x);
    /* Draws one bit's normal numbers, given that this share of all LLRs lies below its own. */
    void (*draw_at)(const floe_noise *noise, double share, floe_random *random, float *z);
} floe_channel_type;

const floe_channel_type *floe_channel_type_of(floe_channel_kind kind);

/* The mean and deviation of BPSK in Gaussian noise, with fading gains of fourth moment `moment`. */
floe_noise floe_gaussian_noise(floe_channel_spec channel, double rate, double moment);

/* A `send` for a channel that has no faster sampler of its own: `map` on the seed's numbers. */
void floe_send_by_map(void (*map)(const floe_noise *noise, const float *z, int words, float *llr),
                      int normals, const floe_noise *noise, uint64_t seed, uint64_t block,
                      const floe_lanes *codeword, int words, float *llr);

FLOE_INLINE void floe_coarsen(floe_levels levels, int words, float *restrict llr)
{
    for (int i = 0; levels.most && i < words; i++, llr += FLOE_LANES)
        for (int lane = 0; lane < FLOE_LANES; lane++)
            llr[lane] = floe_coarse_llr(llr[lane], levels);
}

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define FLOE_CHANNEL_KERNEL(name, attributes)                                                      \
    attributes static void send_##name(const floe_noise *noise, uint64_t seed, uint64_t block,     \
                                       const floe_lanes *codeword, int words, float *restrict llr) \
    {                                                                                              \
        send(noise, seed, block, codeword, words, llr);                                            \
        floe_coarsen(noise->levels, words, llr);                                                   \
    }                                                                                              \
    attributes static void map_##name(const floe_noise *noise, const float *restrict z, int words, \
                                      float *restrict llr)                                         \
    {                                                                                              \
        map(noise, z, words, llr);                                                                 \
        floe_coarsen(noise->levels, words, llr);                                                   \
    }                                                                                              \
    static const floe_channel_kernel kernel_##name = {send_##name, map_##name};
/* NOLINTEND(bugprone-macro-parentheses) */

#ifdef __x86_64__
#define FLOE_VECTOR_CHANNEL_KERNELS                                                                \
    FLOE_CHANNEL_KERNEL(avx2, __attribute__((target("avx2"))))                                     \
    FLOE_CHANNEL_KERNEL(avx512, __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl"))))
#else
#define FLOE_VECTOR_CHANNEL_KERNELS
#endif

/* Compiles a file's inline `send` and `map` for each instruction set, and defines `kernel_for`. */
#define FLOE_CHANNEL_KERNELS                                                                       \
    FLOE_VECTOR_CHANNEL_KERNELS                                                                    \
    FLOE_CHANNEL_KERNEL(portable, )                                                                \
    static const floe_channel_kernel *kernel_for(floe_kernel wanted)                               \
    {                                                                                              \
        return FLOE_KERNEL_CHOICE(wanted, kernel);                                                 \
    }

#endif
