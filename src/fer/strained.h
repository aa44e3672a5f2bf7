/*
 * Internal: a weighted sample of frames that leans to those of high strain under one design. It
 * keeps their lambda_i, which do not depend on the set, so it can score any nearby set.
 */
#ifndef FLOE_FER_STRAINED_H
#define FLOE_FER_STRAINED_H

#include "fer/pilot.h"

typedef struct {
    int length, blocks;
    const floe_strain_kernel *kernel;
    floe_row *lambda;   /* N rows for each block */
    float *weight;      /* FLOE_LANES for each block, over `unit`; 0 for a lane with no frame */
    double unit;        /* a probability */
    floe_lanes *failed; /* for each block, if it was decoded: its errors, less a list's ML errors */
} floe_strained;

typedef struct {
    const floe_simulation *setup;
    double s; /* of the strain that will be worked out from lambda */
    const floe_pilot_run *pilot;
    double least,
        most;        /* the strata are sampled fully where they have a probability in this range */
    int frames;      /* about so many in all */
    uint64_t stream; /* with the seed, it decides the frames */
    bool decode;
} floe_strained_request;

/* On this process's threads, which do not change the result. It is empty if `watch` stops it. */
floe_strained floe_strained_draw(const floe_strained_request *request, floe_watch *watch);
void floe_strained_release(floe_strained *sample);

#endif
