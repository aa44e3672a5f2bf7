#include "fer/scheduler.h"

#include <string.h>

#include "base/memory.h"
#include "decode/type.h"
#include "fer/job.h"
#include "fer/share_out.h"
#include "sim/blocks.h"
#include "sim/ranks.h"

struct floe_scheduler {
    floe_pieces pieces;
    const floe_simulation *setup;
    int threads;
    floe_worker **workers; /* each is made when its thread first has a job */
    floe_cluster *cluster; /* while this scheduler holds the other ranks */

    /* The round in hand. */
    const floe_round *round;
    const floe_word_list *words;
    floe_watch *watch;
    floe_job_result *results;
    bool stopped;
};

/* ---- Threads ---- */

static floe_worker *worker_of(floe_scheduler *self, int thread)
{
    if (!self->workers[thread])
        self->workers[thread] = floe_worker_create(self->setup);
    return self->workers[thread];
}

static void run_job(floe_pieces *pieces, int job, int thread, floe_watch *watch)
{
    floe_scheduler *self = (floe_scheduler *)pieces;
    self->results[job] =
        floe_worker_run(worker_of(self, thread), self->round, self->words, job, watch);
}

static void run_here(floe_scheduler *self, int first, int end)
{
    self->stopped = !floe_share_out(&self->pieces, first, end, self->threads, self->watch);
}

floe_scheduler *floe_scheduler_create(const floe_simulation *setup)
{
    floe_scheduler *self = FLOE_NEW(floe_scheduler, 1);
    self->pieces.run = run_job;
    self->setup = setup;
    self->threads = floe_threads_of_rank(setup->workers, 0);
    self->workers = FLOE_NEW(floe_worker *, self->threads);
    floe_cluster *cluster = setup->workers.cluster;
    if (cluster && floe_run_request_send(setup, FLOE_MESSAGE_ESTIMATE))
        self->cluster = cluster;
    return self;
}

void floe_scheduler_destroy(floe_scheduler *self)
{
    if (!self)
        return;
    if (self->cluster) {
        floe_cluster_tell_all(self->cluster, FLOE_MESSAGE_STOP, NULL, 0);
        floe_cluster_release(self->cluster);
    }
    for (int thread = 0; thread < self->threads; thread++)
        floe_worker_destroy(self->workers[thread]);
    free(self->workers);
    free(self);
}

floe_worker *floe_scheduler_worker(floe_scheduler *self)
{
    return worker_of(self, 0);
}

/* ---- Ranks ---- */

typedef struct {
    char *bytes;
    size_t size; /* written or read so far */
} parcel;

static void put(parcel *into, const void *from, size_t size)
{
    into->bytes = FLOE_RESIZE(char, into->bytes, into->size + size);
    if (size)
        memcpy(into->bytes + into->size, from, size);
    into->size += size;
}

static void take(parcel *from, void *into, size_t size)
{
    if (size)
        memcpy(into, from->bytes + from->size, size);
    from->size += size;
}

/* A FLOE_MESSAGE_ROUND is this, and then the words and their messages. */
typedef struct {
    floe_round round;
    int first, end;
    int word_count, message_words;
} round_header;

/* The jobs are shared out in proportion to the threads. */
static int first_job_of(const floe_scheduler *self, int rank)
{
    int64_t before = 0;
    for (int r = 0; r < rank; r++)
        before += floe_threads_of_rank(self->setup->workers, r);
    return (int)(self->round->jobs * before / floe_threads_in_all(self->setup->workers));
}

static void send_round(const floe_scheduler *self, int rank)
{
    const floe_word_list *words = self->words;
    const size_t count = self->round->kind == FLOE_JOB_LIGHT ? (size_t)words->size : 0;
    const round_header header = {*self->round, first_job_of(self, rank),
                                 first_job_of(self, rank + 1), (int)count,
                                 count ? words->message_words : 0};
    parcel out = {0};
    put(&out, &header, sizeof header);
    if (count) {
        put(&out, words->words, count * sizeof *words->words);
        put(&out, words->messages, count * (size_t)words->message_words * sizeof *words->messages);
    }
    floe_cluster_send(self->cluster, rank, FLOE_MESSAGE_ROUND, out.bytes, out.size);
    free(out.bytes);
}

static size_t noise_count(const floe_scheduler *self, const floe_job_result *result)
{
    const int length = self->round->keep_noise ? floe_noise_count(self->setup) : 0;
    return (size_t)result->failure_count * (size_t)length;
}

static void take_results(floe_scheduler *self, const floe_message *message)
{
    parcel in = {message->body};
    for (int job = first_job_of(self, message->sender); in.size < message->size; job++) {
        floe_job_result *result = &self->results[job];
        take(&in, result, sizeof *result);
        result->failures = FLOE_NEW(floe_failure, result->failure_count);
        result->noise = FLOE_NEW(float, noise_count(self, result));
        take(&in, result->failures, (size_t)result->failure_count * sizeof *result->failures);
        take(&in, result->noise, noise_count(self, result) * sizeof *result->noise);
    }
}

/* Every rank answers every round, even one that it is told to give up. */
static void await_ranks(floe_scheduler *self)
{
    const double since = floe_now();
    bool told = false;
    for (int waiting = floe_cluster_size(self->cluster) - 1; waiting > 0;) {
        if (!told && (self->stopped || !self->watch->go_on(self->watch))) {
            floe_cluster_tell_all(self->cluster, FLOE_MESSAGE_GIVE_UP, NULL, 0);
            told = true;
        }
        floe_message message;
        if (!floe_cluster_poll(self->cluster, &message)) {
            floe_nap(floe_now() - since);
            continue;
        }
        if (message.kind == FLOE_MESSAGE_JOBS) {
            take_results(self, &message);
            waiting--;
        }
        free(message.body);
    }
}

static void begin_round(floe_scheduler *self, const floe_round *round, const floe_word_list *words,
                        floe_watch *watch)
{
    self->round = round;
    self->words = words;
    self->watch = watch;
    self->results = FLOE_NEW(floe_job_result, round->jobs);
}

floe_job_result *floe_scheduler_run(floe_scheduler *self, const floe_round *round,
                                    const floe_word_list *words, floe_watch *watch)
{
    begin_round(self, round, words, watch);
    for (int rank = 1; rank < floe_cluster_size(self->cluster); rank++)
        send_round(self, rank);
    run_here(self, 0, self->cluster ? first_job_of(self, 1) : round->jobs);
    if (self->cluster)
        await_ranks(self);
    return self->results;
}

typedef struct {
    floe_watch watch;
    floe_cluster *cluster;
} rank_watch;

/* While a round is open, rank 0 sends nothing but the word to give it up. */
static bool rank_goes_on(floe_watch *watch)
{
    floe_message message;
    if (!floe_cluster_poll(((rank_watch *)watch)->cluster, &message))
        return true;
    free(message.body);
    return false;
}

static void serve_round(floe_scheduler *self, floe_cluster *cluster, const floe_message *message)
{
    parcel in = {message->body}, out = {0};
    round_header header;
    take(&in, &header, sizeof header);
    const size_t count = (size_t)header.word_count, longs = count * (size_t)header.message_words;
    floe_word_list words = {header.message_words, header.word_count,
                            FLOE_NEW(floe_sampled_word, count), FLOE_NEW(uint64_t, longs)};
    take(&in, words.words, count * sizeof *words.words);
    take(&in, words.messages, longs * sizeof *words.messages);

    rank_watch watch = {{rank_goes_on}, cluster};
    begin_round(self, &header.round, &words, &watch.watch);
    run_here(self, header.first, header.end);
    for (int job = header.first; job < header.end; job++) {
        floe_job_result *result = &self->results[job];
        put(&out, result, sizeof *result);
        put(&out, result->failures, (size_t)result->failure_count * sizeof *result->failures);
        put(&out, result->noise, noise_count(self, result) * sizeof *result->noise);
        floe_job_result_release(result);
    }
    floe_cluster_send(cluster, 0, FLOE_MESSAGE_JOBS, out.bytes, out.size);
    free(out.bytes);
    free(self->results);
    floe_word_list_release(&words);
}

static void serve_estimate(floe_cluster *cluster, const floe_simulation *setup)
{
    floe_scheduler *self = floe_scheduler_create(setup);
    for (bool serving = true; serving;) {
        const floe_message message = floe_cluster_wait(cluster);
        serving = message.kind != FLOE_MESSAGE_STOP;
        if (message.kind == FLOE_MESSAGE_ROUND)
            serve_round(self, cluster, &message);
        free(message.body);
    }
    floe_scheduler_destroy(self);
}

/* ---- Memory ---- */

/* As bank.h says. */
enum {
    BANK_BYTES_PER_BIT = 45000,
    MOST_BANK_BYTES = 50 << 20,
};

/* A population for each thread, and what the banks keep. */
static floe_memory_use memory_use(const floe_simulation *setup, int banks)
{
    const int length = setup->design->length;
    floe_memory_use load = floe_memory_use_of(setup->workers);
    load.each = floe_population_memory(length, floe_noise_count(setup) / length,
                                       floe_population_blocks(setup, FLOE_MOST_POPULATION_BLOCKS));
    load.shared = (size_t)banks * FLOE_MIN((size_t)length * BANK_BYTES_PER_BIT, MOST_BANK_BYTES);
    return load;
}

bool floe_fer_check_memory(const floe_simulation *setup, int banks, floe_error *error)
{
    return floe_simulation_check(setup, error) &&
           floe_decoder_check_beside(setup->decoder, setup->design, memory_use(setup, banks),
                                     error);
}

/* ---- The ranks above 0, which take rank 0's orders for a simulation or an estimate ---- */

/* This host may have less memory or an older processor than rank 0's. The counts are the same. */
static void fit_to_host(floe_simulation *simulation, const floe_cluster *cluster, bool estimates)
{
    if (!floe_kernel_available(simulation->decoder.kernel))
        simulation->decoder.kernel = FLOE_KERNEL_BEST;
    if (simulation->workers.threads == 0)
        simulation->workers.threads = floe_cluster_cores(cluster);
    floe_memory_use load =
        estimates ? memory_use(simulation, 0) : floe_memory_use_of(simulation->workers);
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
                serve_estimate(cluster, &order.simulation);
            floe_design_destroy(order.design);
        }
        free(message.body);
    }
}
