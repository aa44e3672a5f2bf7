/*
 * Monte Carlo simulation of one point, on all threads and ranks.
 *
 * Frames are run in blocks whose borders depend only on N and the decoder. The blocks are added up
 * in order, and the stop is decided on that sum. So a seed gives the same counts with any number of
 * threads or ranks, and whenever a run ends, its counts are those of an unbroken stretch of frames.
 */
#ifndef FLOE_SIM_SIMULATION_H
#define FLOE_SIM_SIMULATION_H

#include "base/progress.h"
#include "sim/cluster.h"
#include "sim/link.h"

enum {
    FLOE_MAX_THREADS = 1024
};

/* Frame numbers stay below this. */
#define FLOE_MAX_FRAME ((uint64_t)1 << 62)

/* Who does the work; it never changes the counts. Zeroed, it is every core of this process. */
typedef struct {
    int threads;           /* for each rank; 0 for its share of the cores */
    floe_cluster *cluster; /* NULL for this process alone */
} floe_workers;

/*
 * The first that is reached ends the run, and 0 is no limit. They count this run's frames only.
 * `frames` is met exactly. The block that reaches `errors` is finished, but see `exact_errors`.
 */
typedef struct {
    uint64_t errors; /* frame errors */
    uint64_t frames;
    double seconds;
} floe_limits;

typedef struct {
    const floe_design *design;
    floe_decoder_spec decoder;
    floe_channel_spec channel;
    uint64_t seed;
    uint64_t first_frame; /* to continue a run, its first_frame plus the frames that it did */
    floe_limits limits;
    floe_workers workers;
    /* A last block that passes the limit on errors is run again, and cut before the one too many.
     */
    bool exact_errors;
} floe_simulation;

typedef struct {
    floe_tally tally; /* of the frames from first_frame on, with no gap */
    double seconds;   /* on the clock */
} floe_outcome;

/*
 * Is handed the outcome so far about four times a second, on the caller's thread. It returns false
 * to end the run there, which is no failure. A listener embeds this as its first member.
 */
typedef struct floe_listener {
    bool (*hear)(struct floe_listener *self, const floe_outcome *so_far);
} floe_listener;

/* Refuses what floe_simulate would refuse, and does no work. */
bool floe_simulation_check(const floe_simulation *simulation, floe_error *error);

/*
 * Runs until a limit is reached. `outcome` is always written: on FLOE_ERROR_CANCELLED it holds what
 * was done. `listener` may be NULL. Memory does not grow with the frames.
 */
bool floe_simulate(const floe_simulation *simulation, floe_listener *listener,
                   floe_progress *progress, floe_outcome *outcome, floe_error *error);

/* An estimate of a probability, with its 95 % interval. */
typedef struct {
    double value, low, high;
} floe_estimate;

/* The frame error rate with the Clopper-Pearson interval. No frames give 0, from 0 to 1. */
floe_estimate floe_tally_fer(const floe_tally *tally);

/* The error rate of the K message bits; 0 with no frames. */
double floe_tally_ber(const floe_tally *tally, int dimension);

#endif
