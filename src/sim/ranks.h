/*
 * Internal: a simulation on MPI ranks. Rank 0 keeps the others supplied with blocks, and takes in
 * their tallies.
 */
#ifndef FLOE_SIM_RANKS_H
#define FLOE_SIM_RANKS_H

#include "base/memory_limit.h"
#include "sim/blocks.h"
#include "sim/messages.h"
#include "sim/simulation.h"

/* ---- A simulation as bytes, for rank 0 to send to the others ---- */

typedef struct {
    uint64_t run;
    floe_design *design;        /* the reader destroys it */
    floe_simulation simulation; /* of that design, with no cluster */
} floe_run_request;

/* The caller frees the bytes. */
void *floe_run_request_pack(const floe_simulation *simulation, uint64_t run, size_t *size);

/*
 * Reserves the simulation's cluster and sends the request to each rank, as a message of this kind.
 * Returns the run's number, or 0 if the ranks are busy with another.
 */
uint64_t floe_run_request_send(const floe_simulation *simulation, floe_message_kind kind);

floe_run_request floe_run_request_unpack(const void *bytes);

/* ---- Sharing out its blocks ---- */

typedef struct floe_coordinator floe_coordinator;

/* The threads that a simulation has on one rank, and on all. */
int floe_threads_of_rank(floe_workers workers, int rank);
int floe_threads_in_all(floe_workers workers);

/* The processes and threads on rank 0's host, holding nothing yet. */
floe_memory_use floe_memory_use_of(floe_workers workers);

/* NULL when there is no cluster or it is busy with another run. The rest take NULL too. */
floe_coordinator *floe_coordinator_begin(const floe_simulation *simulation,
                                         floe_block_queue *queue);

/* Never waits. Call it between blocks. */
void floe_coordinator_poll(floe_coordinator *coordinator);

void floe_coordinator_end(floe_coordinator *coordinator);

/* The other ranks' side. It returns when rank 0 ends the run. The threads must be given. */
void floe_rank_simulate(floe_cluster *cluster, uint64_t run, const floe_simulation *simulation);

#endif
