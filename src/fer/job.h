/*
 * Internal: the units of work of an estimate, and the worker that does them. What a job gives
 * depends on nothing but the request, its round and its number, so any thread or rank may do it.
 */
#ifndef FLOE_FER_JOB_H
#define FLOE_FER_JOB_H

#include "fer/population.h"
#include "sim/link_errors.h"
#include "sim/simulation.h"
#include "weights/word_sample.h"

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

typedef enum {
    FLOE_JOB_COUNT,  /* `size` of the seed's own frames */
    FLOE_JOB_STRATA, /* `size` runs up the ladder, which leave out the light errors */
    FLOE_JOB_LIGHT,  /* `size` frames in which a light word is at least as likely as the sent one */
} floe_job_kind;

/* Jobs 0 .. jobs - 1 of one kind. It has no pointers, since it travels between ranks. */
typedef struct {
    floe_job_kind kind;
    int jobs, size;
    uint64_t first; /* the number of the first frame when counting, and else of the first job */
    floe_ladder ladder;
    double share[FLOE_MAX_STRATA]; /* of each stratum's frames that are decoded */
    int light_up_to;               /* an ML error within this distance is a light error */
    bool trace, keep_noise;
} floe_round;

typedef struct {
    double weight; /* the probability that the frame stands for in its run; 1 where there is none */
    int stratum;
    int lost_at;  /* or -1 */
    int distance; /* of an ML error from the sent word; 0 for any other */
    bool rejected;
} floe_failure;

typedef struct {
    bool done;                    /* false if it was stopped; the rest then says nothing */
    double mass[FLOE_MAX_STRATA]; /* each stratum's probability, summed over the runs */
    int decoded[FLOE_MAX_STRATA];
    int failure_count;
    floe_failure *failures;
    float *noise; /* with keep_noise: each failure's N LLRs, in the direction of the sent symbols */
} floe_job_result;

void floe_job_result_release(floe_job_result *result);

/* Is asked every few milliseconds whether to go on. Embed it as the first member. */
typedef struct floe_watch {
    bool (*go_on)(struct floe_watch *self);
} floe_watch;

typedef struct floe_worker floe_worker;

/* For the design, decoder, channel and seed of `setup`, which must outlive it. */
floe_worker *floe_worker_create(const floe_simulation *setup);
void floe_worker_destroy(floe_worker *self);

/* Light jobs draw from `words`, each in proportion to its count times its pairwise probability. */
floe_job_result floe_worker_run(floe_worker *self, const floe_round *round,
                                const floe_word_list *words, int job, floe_watch *watch);

/* The pilot drives a worker by these. A population lasts until one of another size is asked for. */
floe_population *floe_worker_population(floe_worker *self, int blocks);
const floe_constraints *floe_worker_constraints(const floe_worker *self);
/* Decodes the first `count` frames of the batch. `distance` gets that of each ML error. */
floe_link_errors floe_worker_try_batch(floe_worker *self, uint64_t block, int count, int *distance);

/* The decoder's list size, or 1. */
int floe_list_of(floe_decoder_spec decoder);

floe_strain_constants floe_strain_constants_for(const floe_simulation *setup);

/* About how many nanoseconds the decoder takes for a frame that is near to failing. */
double floe_decoding_cost(const floe_simulation *setup);

#endif
