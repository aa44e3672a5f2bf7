/* Internal: rank 0 keeps the other ranks supplied with blocks, and takes in their tallies. */
#ifndef FLOE_SIM_DISPATCH_H
#define FLOE_SIM_DISPATCH_H

#include "base/room.h"
#include "sim/ledger.h"
#include "sim/simulation.h"

typedef struct floe_dispatch floe_dispatch;

/* The threads that a simulation has on one rank, and on all. */
int floe_threads_of_rank(floe_workers workers, int rank);
int floe_threads_in_all(floe_workers workers);

/* The processes and threads on rank 0's host, holding nothing yet. */
floe_load floe_load_of(floe_workers workers);

/* NULL when there is no cluster or it is busy with another run. The rest take NULL too. */
floe_dispatch *floe_dispatch_begin(const floe_simulation *simulation, floe_ledger *ledger);

/* Never waits. Call it between blocks. */
void floe_dispatch_attend(floe_dispatch *dispatch);

void floe_dispatch_end(floe_dispatch *dispatch);

/* The other ranks' side. It returns when rank 0 ends the run. The threads must be given. */
void floe_dispatch_serve(floe_cluster *cluster, uint64_t run, const floe_simulation *simulation);

#endif
