/* The channel models and bounds, written straight from their formulas with no thought of speed. */
#ifndef FLOE_TESTS_REFERENCE_BOUNDS_H
#define FLOE_TESTS_REFERENCE_BOUNDS_H

#include "bounds/settings.h"

/* E f(L) for L ~ N(mean, 2 mean), by the midpoint rule. */
double plain_llr_expectation(double (*f)(double llr), double mean);

/* log2(1 + e^-llr). */
double plain_entropy_given(double llr);

/* The N means by the true phi and bisection. Good for means from 1e-4 to 200. */
void plain_ga_means(int length, double variance, double *means);

/* The four D profiles, one after another, of N message flags. */
void plain_profiles(const bool *message, int length, const floe_settings *settings,
                    double *profiles);

/* 1 - prod (1 - p_i). */
double plain_sc_upper(const double *means, const bool *set, int length);

/* The m-fold integrals of the path loss over `samples` quasi-random points. L = 2^depth >= 2. */
double plain_path_loss(const double *means, const bool *set, int length, int depth, double alpha,
                       int samples);

/* P(N,i,t) at [i * (N + 1) + t]. The caller frees it. */
double *plain_row_spectra(int length);

/* Poltyrev's double integrals at one radius, from W_0 .. W_N. */
double plain_tsb(const long double *weights, int length, double radius, double variance);

#endif
