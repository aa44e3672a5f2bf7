/*
 * Internal: a forecast, without decoding, of the errors in which the sent path is lost.
 *
 * A frame's chance of failing is a logistic function of the logarithm of its strain. It is fitted
 * to real decodings of one design, and holds for sets near it.
 */
#ifndef FLOE_FER_LIST_FORECAST_H
#define FLOE_FER_LIST_FORECAST_H

#include "fer/strained_sample.h"

/* The log2 of the odds of failing is bias + slope log2 strain. */
typedef struct {
    floe_strain_constants constants; /* its s is the sample's */
    double bias, slope;
    double
        *correction; /* NULL, or N logarithms of a factor on the rate of a set with that channel */
} floe_failure_model;

/* To a sample of the design that was decoded. */
floe_failure_model floe_fit_failures(const floe_strained *decoded, const floe_design *design,
                                     floe_strain_constants constants);

/* A set that differs from a design's in up to two channels; -1 for none. */
typedef struct {
    int freeze, unfreeze;
} floe_swap;

/* Writes the rate after each swap. The threads do not change it. False if `watch` stops it. */
bool floe_forecast_list_errors(const floe_strained *sample, const floe_failure_model *model,
                               const floe_design *design, const floe_swap *swaps, int count,
                               int threads, floe_watch *watch, double *rates);

/* Of one swap, in nanoseconds. */
double floe_list_forecast_cost(const floe_strained *sample);

/* Makes the swap, or takes it back. */
void floe_swap_apply(floe_swap swap, floe_design *design);
void floe_swap_revert(floe_swap swap, floe_design *design);

#endif
