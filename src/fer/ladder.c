#include "fer/ladder.h"

typedef struct {
    const floe_ladder *ladder;
    const double *share;
    floe_climber *climber;
    double
        due[FLOE_MAX_STRATA]; /* systematic sampling: a frame is picked each time this passes 1 */
    floe_picked picked;
    bool going;
} climb;

static void hand_over(climb *self)
{
    self->going =
        self->going && (!self->picked.count || self->climber->take(self->climber, &self->picked));
    self->picked.count = 0;
}

/* Samples the strata that the stage serves. Returns how many frames are left for the next. */
static int sample_stage(climb *self, int stage, double probability)
{
    const floe_ladder *ladder = self->ladder;
    const int frames = ladder->blocks * FLOE_LANES;
    const double *scores = floe_population_scores(self->climber->population);
    floe_picked *picked = &self->picked;
    int left = 0;
    for (int frame = 0; frame < frames; frame++) {
        int stratum = stage;
        while (scores[frame] > ladder->level[stratum + 1])
            stratum++;
        if (stratum > stage && stage < ladder->last_stage) {
            left++;
            continue;
        }
        self->climber->mass[stratum] += probability / frames;
        self->due[stratum] += self->share[stratum];
        if (self->due[stratum] < 1)
            continue;
        self->due[stratum]--;
        floe_population_pick(self->climber->population, frame, picked->count);
        picked->stratum[picked->count] = stratum;
        picked->weight[picked->count++] = probability / frames;
        if (picked->count == FLOE_LANES)
            hand_over(self);
    }
    return left;
}

bool floe_ladder_climb(const floe_ladder *ladder, const double *share, int runs,
                       floe_random *random, floe_climber *climber)
{
    climb self = {ladder, share, climber, .going = true};
    for (int stratum = 0; stratum < ladder->strata; stratum++)
        self.due[stratum] = floe_random_uniform(random);
    for (int run = 0; run < runs && self.going; run++) {
        floe_population_draw(climber->population);
        double probability = 1;
        for (int stage = 0;; stage++) {
            const int left = sample_stage(&self, stage, probability);
            self.going = self.going && climber->watch->go_on(climber->watch);
            if (!left || !self.going)
                break;
            probability *= (double)left / (ladder->blocks * FLOE_LANES);
            floe_population_regrow(climber->population, ladder->level[stage + 1],
                                   ladder->step[stage + 1], FLOE_LADDER_MOVES);
        }
    }
    hand_over(&self);
    return self.going;
}
