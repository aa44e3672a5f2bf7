/* Limits of binary-input channels. `variance` is sigma^2; capacities are in bits per use. */
#ifndef FLOE_CHANNEL_CAPACITY_H
#define FLOE_CHANNEL_CAPACITY_H

/* Of the BI-AWGN channel. The dispersion is in bits squared. */
double floe_awgn_capacity(double variance);
double floe_awgn_dispersion(double variance);

/* The Eb/N0 in dB at which the BI-AWGN capacity equals the rate, for 0 < rate < 1. */
double floe_capacity_limit(double rate);

/* Of y = a x + noise, with a Rayleigh, E a^2 = 1, and a known to the receiver. */
double floe_rayleigh_capacity(double variance);

/* sigma^2 of the BI-AWGN channel that has the capacity of that Rayleigh channel. */
double floe_rayleigh_equivalent_variance(double variance);

/*
 * The normal approximation (Polyanskiy, Poor and Verdu) to the least frame error rate of any
 * (N, K) code on the BI-AWGN channel at Eb/N0 in dB. An estimate, not a bound.
 */
long double floe_normal_approximation(int length, int dimension, double ebn0);

/* The Eb/N0 in dB at which it falls to `target`, or NaN if it does not between -50 and 50 dB. */
double floe_normal_approximation_ebn0(int length, int dimension, double target);

#endif
