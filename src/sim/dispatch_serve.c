/* A rank above 0 in a simulation: it runs the blocks that it is granted, and sends their tallies.
 */
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "base/memory.h"
#include "sim/crew.h"
#include "sim/dispatch.h"
#include "sim/messages.h"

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

void floe_dispatch_serve(floe_cluster *cluster, uint64_t run, const floe_simulation *simulation)
{
    service self = {.supply = {go_on, claim, post}, .cluster = cluster, .run = run};
    pthread_mutex_init(&self.lock, NULL);
    floe_crew_run(simulation, simulation->workers.threads, &self.supply);
    pthread_mutex_destroy(&self.lock);
    free(self.grants);
    free(self.results);
}
