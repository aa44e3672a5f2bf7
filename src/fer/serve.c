/* What the ranks above 0 do: take rank 0's orders, each for a simulation or an estimate. */
#include "base/memory.h"
#include "decode/type.h"
#include "fer/load.h"
#include "fer/team.h"
#include "sim/ranks.h"

/* This host may have less memory or an older processor than rank 0's. The counts are the same. */
static void fit_to_host(floe_simulation *simulation, const floe_cluster *cluster, bool estimates)
{
    if (!floe_kernel_available(simulation->decoder.kernel))
        simulation->decoder.kernel = FLOE_KERNEL_BEST;
    if (simulation->workers.threads == 0)
        simulation->workers.threads = floe_cluster_cores(cluster);
    floe_memory_use load =
        estimates ? floe_fer_load(simulation, 0) : floe_memory_use_of(simulation->workers);
    load.processes = floe_cluster_neighbours(cluster);
    while (load.threads > 1 &&
           !floe_decoder_check_beside(simulation->decoder, simulation->design, load, NULL))
        load.threads--;
    simulation->workers.threads = load.threads;
}

void floe_cluster_serve(floe_cluster *cluster)
{
    for (bool serving = cluster != NULL; serving;) {
        const floe_message message = floe_cluster_wait(cluster);
        serving = message.kind == FLOE_MESSAGE_SIMULATE || message.kind == FLOE_MESSAGE_ESTIMATE;
        if (serving) {
            floe_run_request order = floe_run_request_unpack(message.body);
            fit_to_host(&order.simulation, cluster, message.kind == FLOE_MESSAGE_ESTIMATE);
            if (message.kind == FLOE_MESSAGE_SIMULATE)
                floe_rank_simulate(cluster, order.run, &order.simulation);
            else
                floe_team_serve(cluster, &order.simulation);
            floe_design_destroy(order.design);
        }
        free(message.body);
    }
}
