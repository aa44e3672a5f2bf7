/*
 * Simulation on several processes, through MPI. Rank 0 runs the program and names the cluster in
 * its floe_workers; the other ranks only serve it:
 *
 *     floe_cluster *cluster;
 *     if (!floe_cluster_start(&cluster, &error))
 *         return fail(&error);
 *     if (floe_cluster_rank(cluster) > 0)
 *         floe_cluster_serve(cluster);
 *     else
 *         status = run_the_program(cluster);
 *     floe_cluster_stop(cluster);
 *
 * Every function takes NULL as the cluster of one process.
 */
#ifndef FLOE_SIM_CLUSTER_H
#define FLOE_SIM_CLUSTER_H

#include "base/error.h"

typedef struct floe_cluster floe_cluster;

/*
 * Starts MPI if mpirun or srun started this process as one of several; otherwise it sets `cluster`
 * to NULL at once. Call it once, before any thread starts. A build without MPI fails under such a
 * launcher, since each process would repeat the others' work.
 *
 * Where the caller has started MPI, the cluster is all of MPI_COMM_WORLD, on a communicator of its
 * own, and finalising MPI is left to the caller.
 */
bool floe_cluster_start(floe_cluster **cluster, floe_error *error);

int floe_cluster_rank(const floe_cluster *cluster);
int floe_cluster_size(const floe_cluster *cluster);

/* The cores that fall to this rank: ranks that may run on the same cores share them out. */
int floe_cluster_cores(const floe_cluster *cluster);

/* For ranks above 0: works on rank 0's simulations until rank 0 calls floe_cluster_stop. */
void floe_cluster_serve(floe_cluster *cluster);

/* Every rank must call it before it exits, on the thread that started the cluster. */
void floe_cluster_stop(floe_cluster *cluster);

#endif
