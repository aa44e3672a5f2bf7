/* The channels that are simulated. Bit 0 is sent as +1, and a positive LLR favours 0. */
#ifndef FLOE_SIM_CHANNEL_H
#define FLOE_SIM_CHANNEL_H

#include "base/error.h"

typedef enum {
    FLOE_CHANNEL_AWGN,     /* y = x + noise, with sigma^2 = 1 / (2 R Eb/N0) */
    FLOE_CHANNEL_RAYLEIGH, /* y = a x + noise, with E a^2 = 1 and a known at the receiver */
    FLOE_CHANNEL_BEC,
    FLOE_CHANNEL_BSC,
} floe_channel_kind;

/* "awgn", "rayleigh", "bec", "bsc", and NULL for floe_parse_choice. */
extern const char *const floe_channel_names[];

/* The size of the LLR of a bit that the BEC did not erase. It is finite so that sums stay sound. */
#define FLOE_BEC_LLR 32.0f

enum {
    FLOE_LEAST_LLR_BITS = 2,
    FLOE_MOST_LLR_BITS = 16,
};

#define FLOE_LEAST_LLR_STEP 1e-6
#define FLOE_MOST_LLR_STEP 1e6

/*
 * Coarse LLRs: each is divided by the step, rounded to the nearest integer (a half away from 0),
 * and held to +-(2^(bits - 1) - 1). Zeroed, it leaves them as they are.
 */
typedef struct {
    int bits;
    double step; /* in nats; 0 leaves it to floe_channel_llr_step */
} floe_quantiser;

/*
 * A channel goes by its Eb/N0 or by a probability, and the functions below fill in both fields. The
 * BEC stands at the Eb/N0 at which AWGN has its Bhattacharyya parameter: erasure = exp(-R Eb/N0).
 * The BSC is AWGN with hard decisions: crossover = Q(sqrt(2 R Eb/N0)).
 */
typedef struct {
    floe_channel_kind kind;
    double ebn0;    /* dB; AWGN and Rayleigh go by this */
    double erasure; /* the probability: of an erasure, or of the BSC's crossover; else 0 */
    floe_quantiser quantiser;
} floe_channel_spec;

floe_channel_spec floe_channel_at_ebn0(floe_channel_kind kind, double ebn0, double rate);

/* The same channel, with its quantiser, at another Eb/N0. */
floe_channel_spec floe_channel_moved(floe_channel_spec channel, double ebn0, double rate);

/*
 * Likewise at another probability, for a channel that goes by one. The Eb/N0 is held to +-100 dB,
 * so that it is finite at both ends of the range.
 */
floe_channel_spec floe_channel_at_probability(floe_channel_spec channel, double probability,
                                              double rate);

/* That for the BEC. */
floe_channel_spec floe_channel_at_erasure(double erasure, double rate);

/* "erasure" or "crossover"; NULL for a channel that goes by its Eb/N0. */
const char *floe_channel_probability_name(floe_channel_kind kind);

/* The probability at which such a channel carries nothing. */
double floe_channel_most_probability(floe_channel_kind kind);

/* What the channel goes by: its probability, or else its Eb/N0. */
double floe_channel_level(floe_channel_spec channel);

/* AWGN with exact LLRs, which is what the bounds are derived for. */
bool floe_channel_is_plain_awgn(floe_channel_spec channel);

/*
 * The quantiser's step; 0 without one. Where none was given it is a number of two digits that
 * suits this channel at this level. Stored results rest on that choice, so it never changes.
 */
double floe_channel_llr_step(floe_channel_spec channel, double rate);

typedef struct {
    char text[48];
} floe_channel_name;

/* The text to store results under, without the level: "bsc", "awgn-q4", "awgn-q4-step0.5". */
floe_channel_name floe_channel_describe(floe_channel_spec channel);

/* Reads such a text. The level is left at 0. */
bool floe_channel_parse(const char *text, floe_channel_spec *channel, floe_error *error);

/* Refuses an Eb/N0 beyond +-100 dB, and a probability or a quantiser that is out of range. */
bool floe_channel_check(floe_channel_spec channel, floe_error *error);

#endif
