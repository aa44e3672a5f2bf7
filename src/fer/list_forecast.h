/*
 * Internal: a forecast, without decoding, of the errors in which the sent path is lost.
 *
 * A frame's chance of failing is a logistic function of the logarithms of several strains, which
 * have different constants. It is fitted to real decodings of one design, and holds for sets near
 * it.
 */
#ifndef FLOE_FER_LIST_FORECAST_H
#define FLOE_FER_LIST_FORECAST_H

#include "fer/strained.h"

enum {
    FLOE_MOST_FEATURES = 4
};

/* A strain, with s as a multiple of that of a floe_strained. */
typedef struct {
    int multiple;
    double h;
} floe_feature;

typedef struct {
    int count;
    floe_feature feature[FLOE_MOST_FEATURES];
} floe_features;

/* The log2 of the odds of failing is bias + the sum of slope times log2 strain. */
typedef struct {
    floe_features features;
    double bias, slope[FLOE_MOST_FEATURES];
} floe_failure_model;

/* Those that forecast best for this decoder; a `variant` above 0 gives others that are nearly as
 * good. */
floe_features floe_features_for(floe_decoder_spec decoder, int variant);

/* To a sample of the design that was decoded. */
floe_failure_model floe_fit_failures(const floe_strained *decoded, const floe_design *design,
                                     floe_features features);

/* A set that differs from a design's in up to two channels; -1 for none. */
typedef struct {
    int freeze, unfreeze;
} floe_swap;

/* Writes the rate after each swap. The threads do not change it. False if `watch` stops it. */
bool floe_forecast_list_errors(const floe_strained *sample, const floe_failure_model *model,
                               const floe_design *design, const floe_swap *swaps, int count,
                               int threads, floe_watch *watch, double *rates);

/* Of one swap, in nanoseconds. */
double floe_list_forecast_cost(const floe_strained *sample, const floe_failure_model *model);

/* Makes the swap, or takes it back. */
void floe_swap_apply(floe_swap swap, floe_design *design);
void floe_swap_revert(floe_swap swap, floe_design *design);

#endif
