/*
 * Internal: the pilot run, which finds the levels and steps of a ladder. Levels that were chosen on
 * the frames that they count would leave a bias, so the pilot's frames enter no estimate.
 */
#ifndef FLOE_FER_PILOT_H
#define FLOE_FER_PILOT_H

#include "fer/job.h"

/* A frame of the pilot that failed. */
typedef struct {
    int stratum, distance; /* as in floe_failure */
} floe_pilot_failure;

typedef struct {
    floe_ladder ladder;            /* but for its last stage and its blocks */
    double above[FLOE_MAX_STRATA]; /* about the probability of a score above each level */
    int decoded[FLOE_MAX_STRATA];
    int failure_count;
    floe_pilot_failure failures[FLOE_MAX_STRATA * FLOE_LANES];
    int decodings;
} floe_pilot_run;

/* Climbs until frames often fail, or what is left is a small part of the rate. False if stopped. */
bool floe_pilot_climb(floe_worker *worker, const floe_simulation *setup, int blocks,
                      floe_watch *watch, floe_pilot_run *pilot);

/* The probability of a stratum, and its failures that are not light. */
double floe_pilot_mass(const floe_pilot_run *pilot, int stratum);
int floe_pilot_failed(const floe_pilot_run *pilot, int stratum, int light_up_to);

/* A rough rate of the errors that are not light. */
double floe_pilot_rate(const floe_pilot_run *pilot, int light_up_to);

/* Joins the strata above the first whose level is passed with a probability below `least`. */
void floe_pilot_trim(floe_pilot_run *pilot, double least);

#endif
