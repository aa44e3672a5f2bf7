/* Internal: a ladder of levels of strain, and a run up it that samples each stratum. */
#ifndef FLOE_FER_LADDER_H
#define FLOE_FER_LADDER_H

#include "fer/population.h"

enum {
    FLOE_LADDER_MOVES = 3, /* of a frame at each stage */
    FLOE_MAX_STRATA = 48,  /* each is about four times rarer than the one before */
};

/*
 * Stratum k is the frames whose score is above level[k] and not above level[k + 1]. A run draws a
 * population, which is stage 0, and regrows it above each level up to that of `last_stage`. Stage k
 * serves stratum k, and the last stage all that are left.
 */
typedef struct {
    int strata, last_stage;
    int blocks; /* of the population */
    double level[FLOE_MAX_STRATA + 1];
    double false_passes; /* the share of SC's errors, however mild, that the decoder is known to
                            keep */
    double step[FLOE_MAX_STRATA]; /* of the moves at each stage */
} floe_ladder;

/* That share, in a stratum that can hold an error of SC: every such frame has a strain above 1. */
static inline double floe_ladder_least_failing(const floe_ladder *ladder, int stratum)
{
    return ladder->level[stratum + 1] > 1 ? ladder->false_passes : 0;
}

/* Is asked every few milliseconds whether to go on. Embed it as the first member. */
typedef struct floe_watch {
    bool (*go_on)(struct floe_watch *self);
} floe_watch;

/* Frames that were picked into the population's batch. */
typedef struct {
    int count;
    int stratum[FLOE_LANES];
    double weight[FLOE_LANES]; /* the probability that each frame of its stage stands for */
} floe_picked;

/* Embed it as the first member. */
typedef struct floe_climber {
    /* Is handed each batch. False ends the climb. */
    bool (*take)(struct floe_climber *self, const floe_picked *picked);
    floe_population *population;
    floe_watch *watch;
    double mass[FLOE_MAX_STRATA]; /* each stratum's probability, summed over the runs */
} floe_climber;

/* Picks `share[k]` of the frames of stratum k, in so many runs. False if it was ended. */
bool floe_ladder_climb(const floe_ladder *ladder, const double *share, int runs,
                       floe_random *random, floe_climber *climber);

#endif
