/*
 * Upper bounds on the ML frame error rate of a randomly precoded code: the union bound and
 * Poltyrev's tangential-sphere bound (TSB). `weights` is W_0 .. W_N from weights/ensemble.h.
 *
 * The TSB is valid at any radius r of its cone, and at a fixed r it is linear in W. A radius of
 * INFINITY stands for the union bound throughout.
 */
#ifndef FLOE_BOUNDS_TSB_H
#define FLOE_BOUNDS_TSB_H

#include <stdbool.h>

/* The tables of one length, up to FLOE_ENSEMBLE_MAX_LENGTH. Read-only, so threads may share it. */
typedef struct floe_tsb floe_tsb;

floe_tsb *floe_tsb_create(int length);
void floe_tsb_destroy(floe_tsb *tsb);

/* The best radius, which is the same at every SNR. INFINITY where there is none, or N < 4. */
double floe_tsb_radius(const floe_tsb *tsb, const long double *weights);

/* The bound at one radius and sigma^2. It is not capped at 1. */
long double floe_tsb_at(const floe_tsb *tsb, const long double *weights, double radius,
                        double variance);

/* The figure `tsb` of N message flags: at its best radius, which is written too, and at most 1. */
long double floe_tsb_of_set(const floe_tsb *tsb, const bool *message, double variance,
                            double *radius);

/*
 * The bound of any set at one radius: outside + sum_{i in A} 2^(information bits after i) row[i].
 * The row costs go down to 2^-K and below, but each product ldexpl(row[i], bits after i) that
 * matters fits a double.
 */
typedef struct {
    int length;
    double radius;
    long double outside; /* c0: the probability of leaving the cone */
    long double *row;    /* the N costs w_i */
} floe_tsb_form;

floe_tsb_form *floe_tsb_form_create(const floe_tsb *tsb, double radius, double variance);
void floe_tsb_form_destroy(floe_tsb_form *form);

/* Of N message flags, in linear time. It is not capped at 1. */
long double floe_tsb_form_value(const floe_tsb_form *form, const bool *message);

#endif
