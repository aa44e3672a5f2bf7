/* What follows from measured error rates: why a decoder fails, and how two designs compare. */
#ifndef FLOE_FER_ANALYSIS_H
#define FLOE_FER_ANALYSIS_H

#include "bounds/figures.h"
#include "fer/fer.h"

typedef enum {
    FLOE_LIMIT_UNKNOWN, /* the estimate is too rough to tell, or may miss an error floor */
    FLOE_LIMIT_CODE,    /* at least 70 % of the errors are ML errors, which no decoder avoids */
    FLOE_LIMIT_DECODER, /* at least 70 % are not */
    FLOE_LIMIT_BOTH,
} floe_fer_limit;

/* The share of all errors that are ML errors. NaN where the estimate does not tell. */
double floe_fer_ml_share(const floe_fer_result *estimate);

/* Whether the code or the decoder limits the error rate. */
floe_fer_limit floe_fer_limit_of(const floe_fer_result *estimate);

typedef struct {
    int channel;
    double share; /* of the errors that are not ML errors */
} floe_fer_loss;

/* The bit channels at which the sent path is ever lost, the worst first. The caller frees them. */
floe_fer_loss *floe_fer_losses(const floe_fer_result *estimate, int length, int *count);

/* a / b with its 95 % interval, for independent rates. NaN unless both have seen an error. */
floe_estimate floe_fer_ratio(floe_estimate a, floe_estimate b);

typedef struct {
    floe_estimate ratio; /* of the two FERs, with its 95 % interval; NaN if one has seen no error */
    floe_verdict verdict; /* FLOE_SAME where the interval holds 1: too close to tell */
} floe_fer_comparison;

typedef struct {
    int first_below;    /* every point from this one on meets the target; `count` if none does */
    floe_estimate ebn0; /* in dB; NaN unless that point has seen errors, and one lies before it */
} floe_crossing;

/*
 * Where a curve of `count` rates, by rising Eb/N0, falls to the target for the last time. It
 * interpolates in the logarithm of the rate. A rate with no interval has NaN as its ends.
 */
floe_crossing floe_curve_crossing(const double *ebn0, const floe_estimate *rates, int count,
                                  double target);

/* Half the width of the 95 % interval of the difference of two independent Eb/N0 values, in dB. */
double floe_gain_margin(floe_estimate a, floe_estimate b);

#endif
