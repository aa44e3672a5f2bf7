/* Internal: telling designs apart by decoding. Ever finer estimates go to ever fewer of them. */
#ifndef FLOE_SEARCH_RACE_H
#define FLOE_SEARCH_RACE_H

#include "fer/comparison.h"

typedef struct {
    const floe_design *design;
    int tag; /* the caller's */
    floe_estimate fer, ml;
    floe_fer_comparison change; /* against the baseline, if there is one */
    floe_estimator *estimator;  /* while it runs */
} floe_runner;

/* What may be spent, and what is. Costs are in the nanoseconds of the estimator's model. */
typedef struct {
    double most_cost, cost;
    uint64_t most_decodings, decodings;
} floe_effort;

typedef struct {
    floe_fer_request rate; /* for every runner; its precision is the finest that is wanted */
    double first_precision;
    floe_runner
        *baseline; /* or NULL. It runs in every round, and each runner is compared with it */
    int places;    /* so many run on to the end, unless they are clearly behind */
} floe_race_rules;

/*
 * Sorts the runners: the best first, and then those that were dropped, the latest first. One that
 * never ran has no estimate, which is 0 from 0 to 1. It ends early if `watch` stops it.
 */
void floe_race(const floe_race_rules *rules, floe_runner *runners, int count, floe_effort *effort,
               floe_watch *watch);

#endif
