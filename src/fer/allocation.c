#include "fer/allocation.h"

#include <math.h>

#include "base/memory.h"

/* Nanoseconds for each normal number of a frame, and for each of its bits. */
static const double DRAW_COST = 0.9, MOVE_COST = 0.3, COPY_COST = 0.4, STRAIN_COST = 0.25;
/* The relative variance that a stage adds to a run, times the frames of the population. */
static const double STAGE_VARIANCE = 10;
/* No stratum gets less than this share of the decodings that the busiest gets. */
static const double LEAST_ATTENTION = 0.02;

/*
 * From each stratum to the next below, the share that fails falls by a growing factor. That makes
 * a guess for the next, which counts for as much as one failure would.
 */
floe_outlook floe_outlook_of(const floe_pilot_run *pilot, const floe_strata *found, int light_up_to)
{
    floe_outlook outlook = {.strata = pilot->ladder.strata};
    double guess = 0.5, fall = 4;
    for (int k = outlook.strata - 1; k >= 0; k--) {
        const floe_stratum *stratum = &found->stratum[k];
        const double failed =
            stratum->failed[FLOE_ERRORS_ALL] + floe_pilot_failed(pilot, k, light_up_to);
        const double decoded = stratum->decoded + pilot->decoded[k];
        outlook.mass[k] = (floe_pilot_mass(pilot, k) + stratum->mass) / (1 + found->runs);
        guess = fmax(guess, floe_ladder_least_failing(&pilot->ladder, k));
        outlook.failing[k] = (failed + 1) / (decoded + 1 / guess);
        outlook.rate += outlook.mass[k] * outlook.failing[k];
        const double fallen =
            k + 1 < outlook.strata ? outlook.failing[k + 1] / outlook.failing[k] : 1;
        fall = FLOE_CLAMP(3.5 * fallen, 4, 1000);
        guess = outlook.failing[k] / fall;
    }
    return outlook;
}

static double climbing_cost(const floe_simulation *setup, const floe_ladder *ladder)
{
    const int normals = floe_channel_type_of(setup->channel.kind)->normals;
    const double move = normals * MOVE_COST + STRAIN_COST;
    const double stage = normals * COPY_COST + FLOE_LADDER_MOVES * move;
    return ladder->blocks * FLOE_LANES * (FLOE_MAX(setup->design->length, FLOE_STREAMS) + 32.0) *
           (normals * DRAW_COST + move + ladder->last_stage * stage);
}

/* Neyman's allocation: decodings in proportion to each stratum's standard deviation, times `scale`.
 */
static floe_allocation allocate(const floe_simulation *setup, const floe_ladder *ladder,
                                const floe_outlook *outlook, const double *deviation, double scale)
{
    const double frames = ladder->blocks * FLOE_LANES;
    floe_allocation plan = {.cost = climbing_cost(setup, ladder),
                            .variance = ladder->last_stage * STAGE_VARIANCE / frames};
    double above[FLOE_MAX_STRATA + 1] = {0};
    for (int k = outlook->strata - 1; k >= 0; k--)
        above[k] = above[k + 1] + outlook->mass[k];
    for (int k = 0; k < outlook->strata; k++) {
        const double present = frames * outlook->mass[k] / above[FLOE_MIN(k, ladder->last_stage)];
        plan.share[k] = fmin(scale * deviation[k] / present, 1);
        const double decoded = plan.share[k] * present;
        plan.cost += decoded * (floe_decoding_cost(setup) * (1 + outlook->failing[k]) +
                                setup->design->length);
        plan.variance += pow(outlook->mass[k] / outlook->rate, 2) * outlook->failing[k] / decoded;
    }
    return plan;
}

floe_allocation floe_allocate_decodings(const floe_simulation *setup, const floe_ladder *ladder,
                                        const floe_outlook *outlook)
{
    double deviation[FLOE_MAX_STRATA], most = 0;
    for (int k = 0; k < outlook->strata; k++) {
        deviation[k] = outlook->mass[k] * sqrt(outlook->failing[k]);
        most = fmax(most, deviation[k]);
    }
    for (int k = 0; k < outlook->strata; k++)
        deviation[k] = fmax(deviation[k] / most, LEAST_ATTENTION);
    floe_allocation best = allocate(setup, ladder, outlook, deviation, 1);
    for (int step = 1; step < 24; step++) {
        const floe_allocation plan =
            allocate(setup, ladder, outlook, deviation, pow(M_SQRT2, step));
        if (plan.cost * plan.variance < best.cost * best.variance)
            best = plan;
    }
    return best;
}
