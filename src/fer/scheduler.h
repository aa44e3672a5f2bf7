/* Internal: the threads and ranks that share out the jobs of an estimate's rounds. */
#ifndef FLOE_FER_SCHEDULER_H
#define FLOE_FER_SCHEDULER_H

#include "fer/job.h"
#include "sim/messages.h"

typedef struct floe_scheduler floe_scheduler;

/* `setup` must outlive it. Its limits play no part. */
floe_scheduler *floe_scheduler_create(const floe_simulation *setup);
void floe_scheduler_destroy(floe_scheduler *self);

/* The worker of the caller's thread. */
floe_worker *floe_scheduler_worker(floe_scheduler *self);

/*
 * Returns a result for each job; the caller releases them and frees the array. `watch` is asked on
 * the caller's thread alone, and once it says no, the jobs that are left come back not done.
 */
floe_job_result *floe_scheduler_run(floe_scheduler *self, const floe_round *round,
                                    const floe_word_list *words, floe_watch *watch);

/*
 * Refuses what floe_simulation_check refuses, and a setup whose populations do not fit in memory
 * beside the frames that `banks` estimates keep.
 */
bool floe_fer_check_memory(const floe_simulation *setup, int banks, floe_error *error);

#endif
