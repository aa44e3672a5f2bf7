/*
 * Internal: what a channel is to the rest of Floe. Each is one `const floe_channel_type` in
 * sim/channels/, listed in sim/channel_list.h. All are memoryless, and treat 0 and 1 alike.
 *
 * For errors to be counted, a file needs only this:
 *
 *     FLOE_INLINE void map(...) { ... }
 *     FLOE_INLINE void send(...) { floe_send_by_map(map, 1, noise, seed, block, ...); }
 *     FLOE_CHANNEL_KERNELS
 *     const floe_channel_type floe_channel_NAME = {
 *         .help = "...", .prepare = ..., .log_bhattacharyya = ..., .kernel = kernel_for};
 *
 * For low rates to be estimated it also needs `normals`, `log_pairwise` and `draw_given_error`. A
 * fault in those gives wrong rates, so run tests/fer/test_parts.c, which checks them against
 * `send`.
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

/* A channel's constants at one SNR. `prepare` must set the first two; the rest are for its own use.
 */
typedef struct {
    float rms;     /* the root mean square of all LLRs */
    double spread; /* that of the LLRs which cause errors; it sets the quantiser's default step */
    float mean, deviation; /* of the LLR of a 0 without fading: 2 / sigma^2 and 2 / sigma */
    double probability;    /* of an erasure or the like */
    float threshold;       /* a standard normal number is below it with that probability */
    floe_levels levels;    /* the kernels round to these; floe_noise_of fills them in */
} floe_noise;

floe_noise floe_noise_of(floe_channel_spec channel, double rate);

/* `words` is the number of bit positions, a multiple of FLOE_STREAMS, and LLRs are laid out as in
 * floe_block. */
typedef struct {
    /* The LLRs of one block of a seed's frames. Counts depend on them, so they must not change. */
    void (*send)(const floe_noise *noise, uint64_t seed, uint64_t block, const floe_lanes *codeword,
                 int words, float *llr);
    /*
     * The LLRs when every sent bit is 0, as a function of the standard normal numbers
     * z[(bit * normals + j) * FLOE_LANES + lane].
     */
    void (*map)(const floe_noise *noise, const float *z, int words, float *llr);
} floe_channel_kernel;

typedef struct {
    const char *help;
    /* For a channel that is set by a probability: that, at a linear Es/N0. Otherwise NULL. */
    double (*probability_at)(double esn0);
    double (*esn0_at)(double probability); /* its inverse */
    floe_noise (*prepare)(floe_channel_spec channel, double rate);
    /* ln of the Bhattacharyya parameter at a linear Es/N0. The searches start from it. */
    double (*log_bhattacharyya)(double esn0);
    const floe_channel_kernel *(*kernel)(floe_kernel kernel);

    /* How many normal numbers `map` takes for a bit. Leave this and the rest 0 to have errors
     * counted. */
    int normals;
    /*
     * Where the LLRs take few values, this alters `noise` so that the map varies smoothly.
     * Splitting steers by those LLRs, and no decoder sees them. NULL for the other channels.
     */
    void (*soften)(floe_noise *noise);

    /* The rest is for sim/pairwise.h, and is about exact LLRs. */
    /* ln of the probability that a word at this distance is at least as likely as the sent one. */
    double (*log_pairwise)(const floe_noise *noise, int weight);
    /* Draws z[bit * normals + j] for the bits in which they differ, given that the word is that
     * likely. */
    void (*draw_given_error)(const floe_noise *noise, int weight, floe_random *random, float *z);
    /*
     * The probability that the LLR of a 0 is below x. With coarse LLRs, an error floor cannot be
     * found without this and the next, unless `soften` is given: all LLRs but 0 then have the size
     * `mean`, and rounding changes no tie.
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
