/* Signal-to-noise ratios of BPSK with unit energy, and the Gaussian tail. SNRs are in dB. */
#ifndef FLOE_CHANNEL_SNR_H
#define FLOE_CHANNEL_SNR_H

/* sigma^2 = 1 / (2 R Eb/N0). */
double floe_noise_variance(double ebn0, double rate);

/* Its inverse. */
double floe_ebn0_of_variance(double variance, double rate);

/* Es/N0 = R Eb/N0. */
double floe_esn0_of_ebn0(double ebn0, double rate);
double floe_ebn0_of_esn0(double esn0, double rate);

/* Q(x): the probability that a standard normal variable exceeds x. It is 0 from x = 39 on. */
double floe_q(double x);

/* The same down to 1e-4931, which is x = 150. */
long double floe_q_long(double x);

/* ln Q(x), for any x. */
double floe_log_q(double x);

#endif
