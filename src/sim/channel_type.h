/*
 * Internal: what a channel is to the rest of Floe. Each is one `const floe_channel_type` in
 * sim/channels/, listed in sim/channel.c. All are memoryless, and treat 0 and 1 alike.
 */
#ifndef FLOE_SIM_CHANNEL_TYPE_H
#define FLOE_SIM_CHANNEL_TYPE_H

#include "base/random.h"
#include "sim/channel.h"
#include "sim/noise.h"

/* A channel at one level, as its functions need it. Each fills in what it uses, and `rms`. */
typedef struct {
    float rms;             /* of all LLRs */
    float mean, deviation; /* of the LLR of a 0 without fading: 2 / sigma^2 and 2 / sigma */
    double probability;    /* of an erasure or the like */
    float threshold;       /* a standard normal number is below it with that probability */
} floe_noise;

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
    floe_noise (*prepare)(floe_channel_spec channel, double rate);
    double (*log_bhattacharyya)(double esn0);
    const floe_channel_kernel *(*kernel)(floe_kernel kernel);

    /* A channel that leaves the rest 0 has its error rates counted, and never estimated. */
    int normals;
    /*
     * Where the LLRs take few values, this alters `noise` so that the map varies smoothly.
     * Splitting steers by those LLRs, and no decoder sees them. NULL for the other channels.
     */
    void (*soften)(floe_noise *noise);
    /* ln of the probability that a word at this distance is at least as likely as the sent one. */
    double (*log_pairwise)(const floe_noise *noise, int weight);
    /* Draws the normal numbers of the bits in which the two differ, given that it is: bit by bit.
     */
    void (*draw_given_error)(const floe_noise *noise, int weight, floe_random *random, float *z);
} floe_channel_type;

const floe_channel_type *floe_channel_type_of(floe_channel_kind kind);

/* The mean and deviation of BPSK in Gaussian noise, with fading gains of fourth moment `moment`. */
floe_noise floe_gaussian_noise(floe_channel_spec channel, double rate, double moment);

#define FLOE_CHANNEL_KERNEL(name, attributes)                                                      \
    attributes static void send_##name(const floe_noise *noise, uint64_t seed, uint64_t block,     \
                                       const floe_lanes *codeword, int words, float *restrict llr) \
    {                                                                                              \
        send(noise, seed, block, codeword, words, llr);                                            \
    }                                                                                              \
    attributes static void map_##name(const floe_noise *noise, const float *restrict z, int words, \
                                      float *restrict llr)                                         \
    {                                                                                              \
        map(noise, z, words, llr);                                                                 \
    }                                                                                              \
    static const floe_channel_kernel kernel_##name = {send_##name, map_##name};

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
