/* Internal: the threads and ranks that share out the jobs of an estimate's rounds. */
#ifndef FLOE_FER_TEAM_H
#define FLOE_FER_TEAM_H

#include "fer/job.h"
#include "sim/messages.h"

typedef struct floe_team floe_team;

/* `setup` must outlive it. Its limits play no part. */
floe_team *floe_team_create(const floe_simulation *setup);
void floe_team_destroy(floe_team *self);

/* The worker of the caller's thread. */
floe_worker *floe_team_worker(floe_team *self);

/*
 * Returns a result for each job; the caller releases them and frees the array. `watch` is asked on
 * the caller's thread alone, and once it says no, the jobs that are left come back not done.
 */
floe_job_result *floe_team_run(floe_team *self, const floe_round *round,
                               const floe_word_list *words, floe_watch *watch);

/* For a rank above 0 that has got a FLOE_MESSAGE_ESTIMATE: does rounds until the estimate ends. */
void floe_team_serve(floe_cluster *cluster, const floe_simulation *setup);

#endif
