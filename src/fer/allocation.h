/* Internal: how much of each stratum to decode, for the least variance in a given time. */
#ifndef FLOE_FER_ALLOCATION_H
#define FLOE_FER_ALLOCATION_H

#include "fer/pilot.h"
#include "fer/strata.h"

/* What is believed of a ladder's strata. It steers the effort, and enters no estimate. */
typedef struct {
    int strata;
    double mass[FLOE_MAX_STRATA];
    double failing[FLOE_MAX_STRATA]; /* the share of frames that fail; never 0 */
    double rate;
} floe_outlook;

/* From the pilot and the jobs so far. */
floe_outlook floe_outlook_of(const floe_pilot_run *pilot, const floe_strata *found,
                             int light_up_to);

/* Of one run up a ladder. Costs are in nanoseconds, by a model that does not read the clock. */
typedef struct {
    double share[FLOE_MAX_STRATA];
    double cost;
    double variance; /* over the square of the rate */
} floe_allocation;

floe_allocation floe_allocate_decodings(const floe_simulation *setup, const floe_ladder *ladder,
                                        const floe_outlook *outlook);

#endif
