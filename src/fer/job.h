/*
 * Internal: the units of work of an estimate, and the worker that does them. What a job gives
 * depends on nothing but the request, its round and its number, so any thread or rank may do it.
 */
#ifndef FLOE_FER_JOB_H
#define FLOE_FER_JOB_H

#include "fer/ladder.h"
#include "sim/link_errors.h"
#include "sim/simulation.h"
#include "weights/word_sample.h"

typedef enum {
    FLOE_JOB_COUNT,  /* `size` of the seed's own frames; with keep_noise, mapped ones */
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
    float *noise; /* with keep_noise: floe_noise_count normal numbers for each failure */
} floe_job_result;

/* The normal numbers behind one frame, sent bit by sent bit. */
int floe_noise_count(const floe_simulation *setup);

void floe_job_result_release(floe_job_result *result);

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

enum {
    FLOE_MOST_POPULATION_BLOCKS = 40
};

/* The nearest number of blocks that is sound, and keeps a thread's memory small. */
int floe_population_blocks(const floe_simulation *setup, int wanted);

/* At least 1, and otherwise no more than the weight of any word, in sent bits. */
int floe_lightest_row(const floe_design *design);

/* The decoder's list size, or 1. */
int floe_list_of(floe_decoder_spec decoder);

/* At a very high SNR a strain needs a smaller s, to keep e_i within a float. */
double floe_strain_s_within_reach(const floe_simulation *setup, double s);

/* About how many nanoseconds the decoder takes for a frame that is near to failing. */
double floe_decoding_cost(const floe_simulation *setup);

#endif
