#include "fer/pilot.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "base/memory.h"
#include "decode/type.h"

static const uint64_t PILOT_STREAM = (uint64_t)1 << 39;
static const double KEPT = 0.25, FIRST_STEP = 0.8, ACCEPTANCE = 0.35;
/* The climb ends where this share of the frames fail, or this share of the rate is left. */
static const double OFTEN = 0.3, LITTLE = 0.05;

enum {
    PLATEAU = 4 /* levels */
};

double floe_pilot_mass(const floe_pilot_run *pilot, int stratum)
{
    return pilot->above[stratum] -
           (stratum + 1 < pilot->ladder.strata ? pilot->above[stratum + 1] : 0);
}

int floe_pilot_failed(const floe_pilot_run *pilot, int stratum, int light_up_to)
{
    int count = 0;
    for (int f = 0; f < pilot->failure_count; f++) {
        const floe_pilot_failure failure = pilot->failures[f];
        count +=
            failure.stratum == stratum && (!failure.distance || failure.distance > light_up_to);
    }
    return count;
}

double floe_pilot_rate(const floe_pilot_run *pilot, int light_up_to)
{
    double rate = 0;
    for (int k = 0; k < pilot->ladder.strata; k++)
        rate += floe_pilot_mass(pilot, k) *
                fmax(floe_pilot_failed(pilot, k, light_up_to) / fmax(pilot->decoded[k], 1),
                     floe_ladder_least_failing(&pilot->ladder, k));
    return rate;
}

void floe_pilot_trim(floe_pilot_run *pilot, double least)
{
    floe_ladder *ladder = &pilot->ladder;
    for (; ladder->strata > 1 && pilot->above[ladder->strata - 2] < least; ladder->strata--)
        pilot->decoded[ladder->strata - 2] += pilot->decoded[ladder->strata - 1];
    ladder->level[ladder->strata] = INFINITY;
    for (int f = 0; f < pilot->failure_count; f++)
        pilot->failures[f].stratum = FLOE_MIN(pilot->failures[f].stratum, ladder->strata - 1);
}

/* The frames that were decoded, until all the levels are known. */
typedef struct {
    int count;
    double score[FLOE_MAX_STRATA * FLOE_LANES];
    int failure[FLOE_MAX_STRATA * FLOE_LANES]; /* its place in the pilot's failures, or -1 */
} trials;

/* Decodes `count` frames from all over the population. Returns the share that failed. */
static double try_frames(floe_worker *worker, int stage, int count, floe_pilot_run *pilot,
                         trials *tried)
{
    floe_population *population = floe_worker_population(worker, pilot->ladder.blocks);
    const int spacing = pilot->ladder.blocks * FLOE_LANES / count;
    for (int lane = 0; lane < count; lane++)
        floe_population_pick(population, lane * spacing, lane);
    int distance[FLOE_LANES];
    const floe_lanes wrong = floe_worker_try_batch(worker, (uint64_t)stage, count, distance).wrong;
    for (int lane = 0; lane < count; lane++, tried->count++) {
        tried->score[tried->count] = floe_population_scores(population)[lane * spacing];
        tried->failure[tried->count] = wrong >> lane & 1 ? pilot->failure_count : -1;
        if (wrong >> lane & 1)
            pilot->failures[pilot->failure_count++].distance = distance[lane];
    }
    return (double)__builtin_popcount(wrong) / count;
}

static void sort_into_strata(floe_pilot_run *pilot, const trials *tried)
{
    for (int k = 0; k < pilot->ladder.strata; k++)
        pilot->decoded[k] = 0;
    for (int t = 0; t < tried->count; t++) {
        int stratum = 0;
        while (tried->score[t] > pilot->ladder.level[stratum + 1])
            stratum++;
        pilot->decoded[stratum]++;
        if (tried->failure[t] >= 0)
            pilot->failures[tried->failure[t]].stratum = stratum;
    }
    pilot->decodings = tried->count;
}

/* Adds the level that about a quarter of the population passes. False if none would. */
static bool add_level(floe_pilot_run *pilot, const floe_population *population)
{
    floe_ladder *ladder = &pilot->ladder;
    const size_t frames = (size_t)ladder->blocks * FLOE_LANES;
    double *scores = FLOE_COPY(double, floe_population_scores(population), frames);
    const double level = gsl_stats_select(scores, 1, frames, (size_t)((1 - KEPT) * (double)frames));
    int passed = 0;
    for (size_t frame = 0; frame < frames; frame++)
        passed += scores[frame] > level;
    free(scores);
    if (!passed)
        return false;
    pilot->above[ladder->strata] = pilot->above[ladder->strata - 1] * passed / (double)frames;
    ladder->level[ladder->strata++] = level;
    ladder->level[ladder->strata] = INFINITY;
    return true;
}

/*
 * Where only the tie-breaker has risen for several levels, the strain has stopped steering, and
 * higher levels would say nothing of the errors. The ladder then ends at the foot of that plateau.
 */
static bool ends_on_plateau(floe_pilot_run *pilot)
{
    const int top = pilot->ladder.strata - 1, foot = top - PLATEAU;
    if (foot < 1 || pilot->ladder.level[top] > pilot->ladder.level[foot] * (1 + 2e-8))
        return false;
    floe_pilot_trim(pilot, pilot->above[foot - 1] * (1 + 1e-9));
    return true;
}

static double false_passes(const floe_simulation *setup)
{
    const int check_bits = floe_precoder_check_bits(setup->design->precoder);
    return floe_decoder_type_of(setup->decoder.kind)->trusts_crc ? ldexp(1, -check_bits) : 0;
}

bool floe_pilot_climb(floe_worker *worker, const floe_simulation *setup, int blocks,
                      floe_watch *watch, floe_pilot_run *pilot)
{
    *pilot = (floe_pilot_run){{.strata = 1,
                               .blocks = blocks,
                               .false_passes = false_passes(setup),
                               .level = {-INFINITY, INFINITY}},
                              {1}};
    floe_ladder *ladder = &pilot->ladder;
    floe_population *population = floe_worker_population(worker, blocks);
    floe_population_seed(population, setup->seed, PILOT_STREAM);
    floe_population_draw(population);
    trials *tried = FLOE_NEW(trials, 1);
    double step = FIRST_STEP;
    bool going = true;
    for (int stage = 0; (going = watch->go_on(watch)); stage++) {
        const int count = pilot->failure_count ? FLOE_LANES : FLOE_LANES / 2;
        const double failed = try_frames(worker, stage, count, pilot, tried);
        const bool higher = ladder->strata < FLOE_MAX_STRATA && add_level(pilot, population);
        sort_into_strata(pilot, tried);
        /* One lucky failure low down must not end the climb. */
        const double rate = floe_pilot_rate(pilot, 0) / (pilot->failure_count >= 8 ? 1 : 100);
        if (!higher || failed >= OFTEN || pilot->above[stage] < LITTLE * rate ||
            ends_on_plateau(pilot))
            break;
        const double taken =
            floe_population_regrow(population, ladder->level[stage + 1], step, FLOE_LADDER_MOVES);
        step = FLOE_CLAMP(step * exp(1.5 * (taken - ACCEPTANCE)), 0.02, 1);
        ladder->step[stage + 1] = step;
        step *= 1 - 0.4 / (stage + 2); /* it falls about as the inverse of the depth in sigmas */
    }
    free(tried);
    return going;
}
