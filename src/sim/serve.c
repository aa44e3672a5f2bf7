/* What the ranks above 0 do: run the blocks that rank 0 grants, and send back their tallies. */
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "base/memory.h"
#include "sim/crew.h"
#include "sim/messages.h"
#include "sim/work_order.h"

/* Finished blocks are held back no longer than this, so that a kill loses little. */
static const double MOST_DELAY = 0.1;

typedef struct {
    floe_supply supply;
    floe_cluster *cluster;
    uint64_t run;
    atomic_bool over;
    double last_sent;

    pthread_mutex_t lock; /* over the rest */
    floe_grant *grants;
    int grant_count;
    uint64_t blocks_left;
    floe_block_result *results;
    size_t result_count;
} service;

static bool claim(floe_supply *supply, uint64_t *block)
{
    service *self = (service *)supply;
    pthread_mutex_lock(&self->lock);
    const bool found = self->grant_count > 0;
    if (found) {
        *block = self->grants->first++;
        self->blocks_left--;
        if (--self->grants->count == 0)
            memmove(self->grants, self->grants + 1,
                    (size_t)--self->grant_count * sizeof *self->grants);
    }
    pthread_mutex_unlock(&self->lock);
    return found;
}

static void post(floe_supply *supply, uint64_t block, const floe_tally *tally)
{
    service *self = (service *)supply;
    pthread_mutex_lock(&self->lock);
    self->results = FLOE_RESIZE(floe_block_result, self->results, self->result_count + 1);
    self->results[self->result_count++] = (floe_block_result){self->run, block, *tally};
    pthread_mutex_unlock(&self->lock);
}

static void take_grant(service *self, const floe_grant *grant)
{
    pthread_mutex_lock(&self->lock);
    self->grants = FLOE_RESIZE(floe_grant, self->grants, self->grant_count + 1);
    self->grants[self->grant_count++] = *grant;
    self->blocks_left += grant->count;
    pthread_mutex_unlock(&self->lock);
}

/* In batches, yet early enough for the next grant to come before the stock runs out. */
static void send_results(service *self)
{
    const double now = floe_now();
    pthread_mutex_lock(&self->lock);
    if (self->result_count > 0 &&
        (3 * self->result_count >= self->blocks_left || now - self->last_sent > MOST_DELAY)) {
        floe_cluster_send(self->cluster, 0, FLOE_MESSAGE_RESULTS, self->results,
                          self->result_count * sizeof *self->results);
        self->result_count = 0;
        self->last_sent = now;
    }
    pthread_mutex_unlock(&self->lock);
}

static bool go_on(floe_supply *supply, int thread)
{
    service *self = (service *)supply;
    if (thread > 0 || self->over)
        return !self->over;
    send_results(self);
    floe_message message;
    while (!self->over && floe_cluster_poll(self->cluster, &message)) {
        if (message.kind == FLOE_MESSAGE_GRANT)
            take_grant(self, message.body);
        else
            self->over = true;
        free(message.body);
    }
    return !self->over;
}

/* This host may have less memory or an older processor than rank 0's. The counts are the same. */
static int fit_to_host(floe_simulation *simulation, const floe_cluster *cluster)
{
    if (!floe_kernel_available(simulation->decoder.kernel))
        simulation->decoder.kernel = FLOE_KERNEL_BEST;
    int threads = simulation->workers.threads;
    if (threads == 0)
        threads = floe_cluster_cores(cluster);
    while (threads > 1 && !floe_decoder_check(simulation->decoder, simulation->design,
                                              threads * floe_cluster_neighbours(cluster), NULL))
        threads--;
    return threads;
}

static void serve_run(floe_cluster *cluster, floe_work_order order)
{
    service self = {.supply = {go_on, claim, post}, .cluster = cluster, .run = order.run};
    pthread_mutex_init(&self.lock, NULL);
    const int threads = fit_to_host(&order.simulation, cluster);
    floe_crew_run(&order.simulation, threads, &self.supply);
    pthread_mutex_destroy(&self.lock);
    free(self.grants);
    free(self.results);
    floe_design_destroy(order.design);
}

void floe_cluster_serve(floe_cluster *cluster)
{
    for (bool serving = cluster != NULL; serving;) {
        const floe_message message = floe_cluster_wait(cluster);
        serving = message.kind == FLOE_MESSAGE_ORDER;
        if (serving)
            serve_run(cluster, floe_work_order_unpack(message.body));
        free(message.body);
    }
}
