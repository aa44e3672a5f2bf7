#include "sim/ranks.h"

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "base/memory.h"
#include "code/extras.h"
#include "sim/blocks.h"
#include "sim/messages.h"

/* ---- The request ---- */

typedef struct {
    uint64_t run;
    floe_simulation simulation;
    floe_precoder precoder;
    int length;
    /* For each channel IN_SET, or its terms; then each extra. A list follows its count. */
    int numbers[];
} packed_request;

enum {
    IN_SET = -1
};

static floe_expression expression_in_force(const floe_design *design, int i)
{
    const bool counts =
        design->precoder.kind == FLOE_PRECODER_EXPLICIT && design->expressions && !design->set[i];
    return counts ? design->expressions[i] : (floe_expression){0};
}

static int *append(int *next, int count, const int *numbers)
{
    *next++ = count;
    for (int k = 0; k < count; k++)
        *next++ = numbers[k];
    return next;
}

void *floe_run_request_pack(const floe_simulation *simulation, uint64_t run, size_t *size)
{
    const floe_design *design = simulation->design;
    *size = sizeof(packed_request);
    for (int i = 0; i < design->length; i++)
        *size += (1 + (size_t)expression_in_force(design, i).count) * sizeof(int);
    floe_index_list *extras = FLOE_NEW(floe_index_list, floe_extra_count);
    for (int e = 0; e < floe_extra_count; e++) {
        extras[e] = floe_extra_get(design, &floe_extras[e]);
        *size += (1 + (size_t)extras[e].count) * sizeof(int);
    }

    packed_request *request = floe_allocate(*size, 1);
    request->run = run;
    request->simulation = *simulation;
    request->precoder = design->precoder;
    request->length = design->length;
    int *next = request->numbers;
    for (int i = 0; i < design->length; i++) {
        const floe_expression expression = expression_in_force(design, i);
        next = append(next, design->set[i] ? IN_SET : expression.count, expression.terms);
    }
    for (int e = 0; e < floe_extra_count; e++) {
        next = append(next, extras[e].count, extras[e].at);
        free(extras[e].at);
    }
    free(extras);
    return request;
}

uint64_t floe_run_request_send(const floe_simulation *simulation, floe_message_kind kind)
{
    const uint64_t run = floe_cluster_reserve(simulation->workers.cluster);
    if (run == 0)
        return 0;
    size_t size;
    void *request = floe_run_request_pack(simulation, run, &size);
    floe_cluster_tell_all(simulation->workers.cluster, kind, request, size);
    free(request);
    return run;
}

floe_run_request floe_run_request_unpack(const void *bytes)
{
    const packed_request *packed = bytes;
    floe_design *design = floe_design_create(packed->length, NULL);
    const int *next = packed->numbers;
    for (int i = 0; i < packed->length; i++) {
        const int count = *next++;
        if (count == IN_SET) {
            floe_design_put(design, i, true);
        } else if (count > 0) {
            floe_design_set_expression(design, i, next, count, NULL);
            next += count;
        }
    }
    floe_design_set_precoder(design, packed->precoder);
    for (int e = 0; e < floe_extra_count; e++) {
        const floe_index_list numbers = {*next, FLOE_COPY(int, next + 1, *next)};
        floe_extra_set(design, &floe_extras[e], numbers);
        next += 1 + numbers.count;
        free(numbers.at);
    }

    floe_run_request request = {packed->run, design, packed->simulation};
    request.simulation.design = design;
    request.simulation.workers.cluster = NULL;
    return request;
}

/* ---- Rank 0 ---- */

struct floe_coordinator {
    floe_workers workers;
    floe_block_queue *queue;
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

floe_memory_use floe_memory_use_of(floe_workers workers)
{
    return (floe_memory_use){floe_cluster_neighbours(workers.cluster),
                             floe_threads_of_rank(workers, 0)};
}

/*
 * A rank holds blocks in hand so as not to wait for rank 0. What is in hand at the stop is wasted,
 * so the stock starts small and grows with the run.
 */
static void top_up(floe_coordinator *self, int rank)
{
    const uint64_t threads = (uint64_t)floe_threads_of_rank(self->workers, rank);
    const uint64_t stock = FLOE_CLAMP(self->returned[rank] / 128, 4 * threads, 128 * threads);
    const uint64_t in_hand = self->granted[rank] - self->returned[rank];
    if (in_hand > stock - stock / 4)
        return;
    floe_grant grant;
    grant.count = floe_block_queue_claim(self->queue, stock - in_hand, &grant.first);
    if (grant.count > 0)
        floe_cluster_send(self->workers.cluster, rank, FLOE_MESSAGE_GRANT, &grant, sizeof grant);
    self->granted[rank] += grant.count;
}

floe_coordinator *floe_coordinator_begin(const floe_simulation *simulation, floe_block_queue *queue)
{
    floe_cluster *cluster = simulation->workers.cluster;
    const uint64_t run = cluster ? floe_run_request_send(simulation, FLOE_MESSAGE_SIMULATE) : 0;
    if (run == 0)
        return NULL;
    const int ranks = floe_cluster_size(cluster);
    floe_coordinator *self = FLOE_NEW(floe_coordinator, 1);
    *self = (floe_coordinator){simulation->workers, queue, run, FLOE_NEW(uint64_t, ranks),
                               FLOE_NEW(uint64_t, ranks)};
    return self;
}

static void take_results(floe_coordinator *self, const floe_message *message)
{
    const floe_block_result *results = message->body;
    for (size_t r = 0; r < message->size / sizeof *results; r++) {
        if (results[r].run != self->run)
            continue;
        floe_block_queue_post(self->queue, results[r].block, &results[r].tally);
        self->returned[message->sender]++;
    }
}

void floe_coordinator_poll(floe_coordinator *coordinator)
{
    if (!coordinator)
        return;
    floe_message message;
    while (floe_cluster_poll(coordinator->workers.cluster, &message)) {
        take_results(coordinator, &message);
        free(message.body);
    }
    for (int rank = 1; rank < floe_cluster_size(coordinator->workers.cluster); rank++)
        top_up(coordinator, rank);
}

void floe_coordinator_end(floe_coordinator *coordinator)
{
    if (!coordinator)
        return;
    floe_cluster_tell_all(coordinator->workers.cluster, FLOE_MESSAGE_STOP, NULL, 0);
    floe_cluster_release(coordinator->workers.cluster);
    free(coordinator->granted);
    free(coordinator->returned);
    free(coordinator);
}

/* ---- The other ranks ---- */

/* Finished blocks are held back no longer than this, so that a kill loses little. */
static const double MOST_DELAY = 0.1;

typedef struct {
    floe_block_source source;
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
} rank_state;

static bool claim(floe_block_source *source, uint64_t *block)
{
    rank_state *self = (rank_state *)source;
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

static void post(floe_block_source *source, uint64_t block, const floe_tally *tally)
{
    rank_state *self = (rank_state *)source;
    pthread_mutex_lock(&self->lock);
    self->results = FLOE_RESIZE(floe_block_result, self->results, self->result_count + 1);
    self->results[self->result_count++] = (floe_block_result){self->run, block, *tally};
    pthread_mutex_unlock(&self->lock);
}

static void take_grant(rank_state *self, const floe_grant *grant)
{
    pthread_mutex_lock(&self->lock);
    self->grants = FLOE_RESIZE(floe_grant, self->grants, self->grant_count + 1);
    self->grants[self->grant_count++] = *grant;
    self->blocks_left += grant->count;
    pthread_mutex_unlock(&self->lock);
}

/* In batches, yet early enough for the next grant to come before the stock runs out. */
static void send_results(rank_state *self)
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

static bool go_on(floe_block_source *source, int thread)
{
    rank_state *self = (rank_state *)source;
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

void floe_rank_simulate(floe_cluster *cluster, uint64_t run, const floe_simulation *simulation)
{
    rank_state self = {.source = {go_on, claim, post}, .cluster = cluster, .run = run};
    pthread_mutex_init(&self.lock, NULL);
    floe_run_blocks(simulation, simulation->workers.threads, &self.source);
    pthread_mutex_destroy(&self.lock);
    free(self.grants);
    free(self.results);
}
