/* The Gaussian approximation (GA): the LLR of each bit-channel is N(mean, 2 mean). */
#ifndef FLOE_CHANNEL_GA_H
#define FLOE_CHANNEL_GA_H

#include "code/design.h"

typedef enum {
    FLOE_PHI_TRUE,  /* phi(mean) = 1 - E tanh(L / 2) */
    FLOE_PHI_CHUNG, /* the textbook two-piece fit, which ruins long codes */
    FLOE_PHI_AGA4,  /* the four-piece fit of Dai et al. */
} floe_phi;

/* Writes the N mean LLRs at noise variance sigma^2. The worst of a long code underflow to 0. */
void floe_ga_means(int length, double variance, floe_phi phi, double *means);

/* Their natural logarithms, which do not underflow with the true phi: rank by these. */
void floe_ga_log_means(int length, double variance, floe_phi phi, double *log_means);

/*
 * Likewise for positions with these looks (code/matching.h), which may be NULL. Punctured bits can
 * leave a channel a mean of 0, and shortened bits an infinite one.
 */
void floe_ga_matched_log_means(int length, const int *looks, double variance, floe_phi phi,
                               double *log_means);
void floe_ga_matched_means(int length, const int *looks, double variance, double *means);

/*
 * Writes N scores by which to choose a design's channels at this Eb/N0 in dB: the logarithms of
 * their means under its rate and pattern. Barred channels, and no others, get -INFINITY.
 */
void floe_design_reliabilities(const floe_design *design, double ebn0, double *scores);

/* Writes N flags: the `size` most reliable channels, with the true phi. */
void floe_ga_set(int length, int size, double variance, bool *set);

/* Q(sqrt(mean / 2)): the probability that SC first errs at a channel with this mean. */
double floe_ga_error_probability(double mean);

/* The entropy in bits of the input of a Gaussian channel with this mean LLR, given its output. */
double floe_ga_entropy(double mean);

/*
 * The default design Eb/N0 in dB: the multiple of 0.25 at which the SC bound of the GA set of K
 * channels is nearest 0.01 in ratio.
 */
double floe_default_design_ebn0(int length, int dimension);

/* Likewise at a rate, for `dimension` channels of the N of `pattern` as it sends them. */
double floe_matched_design_ebn0(const floe_design *pattern, int dimension, double rate);

#endif
