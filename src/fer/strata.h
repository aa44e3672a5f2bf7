/* Internal: what the jobs of one kind have found, and the estimates and intervals that follow. */
#ifndef FLOE_FER_STRATA_H
#define FLOE_FER_STRATA_H

#include "fer/job.h"

enum {
    FLOE_GROUPS = 64 /* jobs are dealt into so many independent groups, whose spread is the error */
};

typedef enum {
    FLOE_ERRORS_ALL,
    FLOE_ERRORS_ML,
    FLOE_ERRORS_UNDETECTED,
    FLOE_ERROR_KINDS
} floe_error_class;

typedef struct {
    double mass; /* summed over the runs */
    double decoded, failed[FLOE_ERROR_KINDS];
    /* For each group: the share that was decoded, and the weight of the failures, over its runs. */
    double exposure[FLOE_GROUPS], weight[FLOE_ERROR_KINDS][FLOE_GROUPS];
} floe_stratum;

/* Start with a zeroed one. Counting and light jobs have only stratum 0. */
typedef struct {
    floe_stratum stratum[FLOE_MAX_STRATA];
    uint64_t jobs;
    double runs;
} floe_strata;

/* Takes in a job that is done. */
void floe_strata_add(floe_strata *self, const floe_round *round, const floe_job_result *result);

/* The share of decoded frames that failed, with Clopper and Pearson's interval. */
floe_estimate floe_strata_proportion(const floe_strata *self, floe_error_class which);

/* The rate over a ladder's strata. Few jobs give a wide interval, and none give 0 to 1. */
floe_estimate floe_strata_rate(const floe_strata *self, const floe_ladder *ladder,
                               floe_error_class which);

/* The sum of two independent estimates. */
floe_estimate floe_estimate_sum(floe_estimate a, floe_estimate b);

#endif
