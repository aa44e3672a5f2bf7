/*
 * Internal: a weighted sample of frames that leans to those of high strain under one design. It
 * keeps their lambda_i, which do not depend on the set, so it can score any nearby set.
 */
#ifndef FLOE_FER_STRAINED_SAMPLE_H
#define FLOE_FER_STRAINED_SAMPLE_H

#include "fer/pilot.h"

/* FLOE_LANES frames. */
typedef struct {
    floe_row *lambda;         /* N rows */
    float weight[FLOE_LANES]; /* over the sample's unit; 0 for a lane with no frame */
    /* If the sample was decoded. */
    floe_lanes failed; /* its errors, less a list decoder's ML errors */
    uint16_t *llr;     /* for each frame, the upper halves of its N LLRs */
} floe_strained_block;

typedef struct {
    int length, blocks;
    const floe_strain_kernel *kernel;
    floe_strained_block *block;
    double unit; /* a probability */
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

/* Writes N rows of LLRs, with these frames of a decoded sample in the first lanes. */
void floe_strained_gather(const floe_strained *sample, const int *frames, int count, float *llr);

#endif
