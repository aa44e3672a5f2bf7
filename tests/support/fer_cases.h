/* A design, decoder and channel, named in a few words, for checks of the estimator. */
#ifndef FLOE_TESTS_FER_CASES_H
#define FLOE_TESTS_FER_CASES_H

#include "fer/fer.h"

typedef struct {
    const char *recipe, *precoder, *decoder;
    floe_channel_kind channel;
    double level; /* Eb/N0 in dB, or the BEC's erasure probability */
    int edits;    /* swaps of a weak channel of the set with a strong frozen one, at random */
} fer_case;

/* With no time limit. The caller destroys `*design`. */
floe_fer_request fer_case_request(fer_case which, floe_design **design);

typedef struct {
    char text[80];
} fer_case_name;

fer_case_name fer_case_describe(fer_case which);

/* By plain counting, on a seed that no estimate has. */
floe_tally fer_counted(const floe_fer_request *request, int errors);

/* The caller releases it. */
floe_fer_result fer_estimated(const floe_fer_request *request);

/* The difference of two independent estimates, in its standard errors. */
double fer_discrepancy(floe_estimate a, floe_estimate b);

#endif
