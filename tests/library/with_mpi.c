/*
 * A program that starts and ends MPI itself, and uses two clusters in between while a message of
 * its own is on the way.
 */
#include <inttypes.h>
#include <stdio.h>

#include "plugins/recipe.h"
#include "sim/simulation.h"

#if FLOE_HAVE_MPI
#include <mpi.h>

static void simulate_on(floe_cluster *cluster)
{
    floe_design *design = floe_recipe_design("nr:64,32", NULL, NULL);
    const floe_simulation simulation = {.design = design,
                                        .channel = floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, 1, 0.5),
                                        .seed = 1,
                                        .limits = {.frames = 50000},
                                        .workers = {1, cluster}};
    floe_outcome outcome;
    if (floe_simulate(&simulation, NULL, NULL, &outcome, NULL))
        printf("%d ranks, %" PRIu64 " errors\n", floe_cluster_size(cluster),
               outcome.tally.frame_errors);
    floe_design_destroy(design);
}

int main(void)
{
    int rank, level, sent = 42, received = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (rank == 1)
        MPI_Send(&sent, 1, MPI_INT, 0, 1, MPI_COMM_WORLD);
    floe_cluster *cluster;
    for (int turn = 0; turn < 2 && floe_cluster_start(&cluster, NULL); turn++) {
        if (floe_cluster_rank(cluster) > 0)
            floe_cluster_serve(cluster);
        else
            simulate_on(cluster);
        floe_cluster_stop(cluster);
    }
    if (rank == 0)
        MPI_Recv(&received, 1, MPI_INT, 1, 1, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    MPI_Finalize();
    floe_error error;
    if (!floe_cluster_start(&cluster, &error) && rank == 0)
        printf("received %d\n%s\n", received, error.message);
    return 0;
}
#else
int main(void)
{
    fputs("This build has no MPI.\n", stderr);
    return 1;
}
#endif
