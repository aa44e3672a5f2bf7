#include "sim/blocks.h"

#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

#include "base/bits.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "decode/type.h"

/* ---- The threads ---- */

/* In units of one channel of one SC frame, which is about a nanosecond. */
enum {
    BLOCK_WORK = 1 << 18,
    MOST_BLOCK_WORK = 1 << 22,
    MOST_BLOCK_FRAMES = 2048,
};

/* Whole sets of lanes, unless a frame is so slow that a kill would lose too much. */
static uint64_t block_size(int length, floe_decoder_spec decoder)
{
    const int64_t work = (int64_t)length * floe_decoder_type_of(decoder.kind)->work(decoder);
    const int64_t least = FLOE_CLAMP(MOST_BLOCK_WORK / work, 1, FLOE_LANES);
    return (uint64_t)1 << floe_log2((int)FLOE_CLAMP(BLOCK_WORK / work, least, MOST_BLOCK_FRAMES));
}

floe_blocks floe_blocks_of(const floe_simulation *simulation)
{
    const uint64_t first = simulation->first_frame, room = FLOE_MAX_FRAME - first;
    const uint64_t frames = simulation->limits.frames;
    const uint64_t end = first + (frames > 0 && frames < room ? frames : room);
    const uint64_t size = block_size(simulation->design->length, simulation->decoder);
    return (floe_blocks){first, end, size, (end - 1) / size - first / size + 1};
}

void floe_nap(double waited_seconds)
{
    const double seconds = FLOE_CLAMP(waited_seconds / 16, 1e-5, 2e-3);
    nanosleep(&(struct timespec){.tv_nsec = (long)(seconds * 1e9)}, NULL);
}

typedef struct {
    floe_task task;
    const floe_simulation *simulation;
    floe_blocks blocks;
    floe_block_source *source;
} shared_work;

typedef struct {
    const shared_work *shared;
    int thread;
    floe_link *link;
    uint64_t slice; /* frames between two looks at whether to go on */
} worker;

static void take_up_link(worker *self)
{
    const floe_simulation *simulation = self->shared->simulation;
    const uint64_t size = self->shared->blocks.size;
    self->link = floe_link_create(simulation->design, simulation->decoder, simulation->channel);
    self->slice = size > FLOE_LANES ? size : (uint64_t)floe_link_batch(self->link);
}

/* The time of a frame under SQ or BP cannot be foreseen, so the slice follows the clock. */
static void fit_slice(worker *self, double seconds)
{
    if (seconds < 0.005 && self->slice < self->shared->blocks.size)
        self->slice *= 2;
    else if (seconds > 0.04 && self->slice > (uint64_t)floe_link_batch(self->link))
        self->slice /= 2;
}

static void run_block(worker *self, uint64_t block)
{
    const floe_blocks *blocks = &self->shared->blocks;
    floe_block_source *source = self->shared->source;
    const uint64_t border = (blocks->first_frame / blocks->size + block) * blocks->size;
    const uint64_t end = FLOE_MIN(border + blocks->size, blocks->end_frame);
    floe_tally tally = {0};
    for (uint64_t frame = FLOE_MAX(border, blocks->first_frame); frame < end;) {
        if (tally.frames > 0 && !source->go_on(source, self->thread))
            return;
        const uint64_t count = FLOE_MIN(self->slice - frame % self->slice, end - frame);
        const double start = floe_now();
        floe_link_run(self->link, self->shared->simulation->seed, frame, count, &tally);
        fit_slice(self, floe_now() - start);
        frame += count;
    }
    source->post(source, block, &tally);
}

static void work(floe_task *task, int thread)
{
    worker self = {.shared = (const shared_work *)task, .thread = thread};
    floe_block_source *source = self.shared->source;
    double idle_since = floe_now();
    while (source->go_on(source, thread)) {
        uint64_t block;
        if (!source->claim(source, &block)) {
            floe_nap(floe_now() - idle_since);
            continue;
        }
        if (!self.link)
            take_up_link(&self);
        run_block(&self, block);
        idle_since = floe_now();
    }
    if (self.link)
        floe_link_destroy(self.link);
}

void floe_run_blocks(const floe_simulation *simulation, int threads, floe_block_source *source)
{
    shared_work self = {{work}, simulation, floe_blocks_of(simulation), source};
    floe_parallel_run(&self.task, (int)FLOE_MIN((uint64_t)threads, self.blocks.count));
}

/* ---- The queue ---- */

enum {
    ROOM_PER_THREAD = 512
};

struct floe_block_queue {
    pthread_mutex_t lock;
    atomic_bool closed;
    uint64_t blocks, errors;
    uint64_t claimed, added;
    floe_tally total;
    uint64_t room;
    floe_tally *waiting; /* a ring of `room`; a place with no frames is empty */
};

floe_block_queue *floe_block_queue_create(uint64_t blocks, uint64_t errors, int threads)
{
    floe_block_queue *self = FLOE_NEW(floe_block_queue, 1);
    pthread_mutex_init(&self->lock, NULL);
    atomic_init(&self->closed, false);
    self->blocks = blocks;
    self->errors = errors;
    self->room = FLOE_MIN(blocks, (uint64_t)threads * ROOM_PER_THREAD);
    self->waiting = FLOE_NEW(floe_tally, self->room);
    return self;
}

void floe_block_queue_destroy(floe_block_queue *queue)
{
    pthread_mutex_destroy(&queue->lock);
    free(queue->waiting);
    free(queue);
}

uint64_t floe_block_queue_claim(floe_block_queue *queue, uint64_t most, uint64_t *first)
{
    pthread_mutex_lock(&queue->lock);
    const uint64_t end = FLOE_MIN(queue->blocks, queue->added + queue->room);
    const uint64_t count = queue->closed ? 0 : FLOE_MIN(most, end - queue->claimed);
    *first = queue->claimed;
    queue->claimed += count;
    pthread_mutex_unlock(&queue->lock);
    return count;
}

void floe_block_queue_post(floe_block_queue *queue, uint64_t block, const floe_tally *tally)
{
    pthread_mutex_lock(&queue->lock);
    queue->waiting[block % queue->room] = *tally;
    while (!queue->closed) {
        floe_tally *next = &queue->waiting[queue->added % queue->room];
        if (next->frames == 0)
            break;
        floe_tally_add(&queue->total, next);
        next->frames = 0;
        queue->added++;
        queue->closed = queue->added == queue->blocks ||
                        (queue->errors > 0 && queue->total.frame_errors >= queue->errors);
    }
    pthread_mutex_unlock(&queue->lock);
}

floe_tally floe_block_queue_total(floe_block_queue *queue)
{
    pthread_mutex_lock(&queue->lock);
    const floe_tally total = queue->total;
    pthread_mutex_unlock(&queue->lock);
    return total;
}

void floe_block_queue_close(floe_block_queue *queue)
{
    pthread_mutex_lock(&queue->lock);
    queue->closed = true;
    pthread_mutex_unlock(&queue->lock);
}

bool floe_block_queue_is_closed(const floe_block_queue *queue)
{
    return queue->closed;
}
