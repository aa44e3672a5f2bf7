#include "sim/dispatch.h"

#include "base/memory.h"
#include "sim/messages.h"
#include "sim/work_order.h"

struct floe_dispatch {
    floe_workers workers;
    floe_ledger *ledger;
    uint64_t run;
    uint64_t *granted, *returned; /* blocks, for each rank */
};

int floe_threads_of_rank(floe_workers workers, int rank)
{
    if (workers.threads > 0)
        return workers.threads;
    return workers.cluster ? floe_cluster_cores_of(workers.cluster, rank)
                           : floe_cluster_cores(NULL);
}

int floe_threads_in_all(floe_workers workers)
{
    int threads = 0;
    for (int rank = 0; rank < floe_cluster_size(workers.cluster); rank++)
        threads += floe_threads_of_rank(workers, rank);
    return threads;
}

floe_load floe_load_of(floe_workers workers)
{
    return (floe_load){floe_cluster_neighbours(workers.cluster), floe_threads_of_rank(workers, 0)};
}

/*
 * A rank holds blocks in hand so as not to wait for rank 0. What is in hand at the stop is wasted,
 * so the stock starts small and grows with the run.
 */
static void top_up(floe_dispatch *self, int rank)
{
    const uint64_t threads = (uint64_t)floe_threads_of_rank(self->workers, rank);
    const uint64_t stock = FLOE_CLAMP(self->returned[rank] / 128, 4 * threads, 128 * threads);
    const uint64_t in_hand = self->granted[rank] - self->returned[rank];
    if (in_hand > stock - stock / 4)
        return;
    floe_grant grant;
    grant.count = floe_ledger_claim(self->ledger, stock - in_hand, &grant.first);
    if (grant.count > 0)
        floe_cluster_send(self->workers.cluster, rank, FLOE_MESSAGE_GRANT, &grant, sizeof grant);
    self->granted[rank] += grant.count;
}

floe_dispatch *floe_dispatch_begin(const floe_simulation *simulation, floe_ledger *ledger)
{
    floe_cluster *cluster = simulation->workers.cluster;
    const uint64_t run = cluster ? floe_work_order_send(simulation, FLOE_MESSAGE_ORDER) : 0;
    if (run == 0)
        return NULL;
    const int ranks = floe_cluster_size(cluster);
    floe_dispatch *self = FLOE_NEW(floe_dispatch, 1);
    *self = (floe_dispatch){simulation->workers, ledger, run, FLOE_NEW(uint64_t, ranks),
                            FLOE_NEW(uint64_t, ranks)};
    return self;
}

static void take_results(floe_dispatch *self, const floe_message *message)
{
    const floe_block_result *results = message->body;
    for (size_t r = 0; r < message->size / sizeof *results; r++) {
        if (results[r].run != self->run)
            continue;
        floe_ledger_post(self->ledger, results[r].block, &results[r].tally);
        self->returned[message->sender]++;
    }
}

void floe_dispatch_attend(floe_dispatch *dispatch)
{
    if (!dispatch)
        return;
    floe_message message;
    while (floe_cluster_poll(dispatch->workers.cluster, &message)) {
        take_results(dispatch, &message);
        free(message.body);
    }
    for (int rank = 1; rank < floe_cluster_size(dispatch->workers.cluster); rank++)
        top_up(dispatch, rank);
}

void floe_dispatch_end(floe_dispatch *dispatch)
{
    if (!dispatch)
        return;
    floe_cluster_tell_all(dispatch->workers.cluster, FLOE_MESSAGE_STOP, NULL, 0);
    floe_cluster_release(dispatch->workers.cluster);
    free(dispatch->granted);
    free(dispatch->returned);
    free(dispatch);
}
