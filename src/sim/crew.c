#include "sim/crew.h"

#include <time.h>

#include "base/bits.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "decode/type.h"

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
    floe_supply *supply;
} crew;

typedef struct {
    const crew *crew;
    int thread;
    floe_link *link;
    uint64_t slice; /* frames between two looks at whether to go on */
} hand;

static void take_up_link(hand *self)
{
    const floe_simulation *simulation = self->crew->simulation;
    const uint64_t size = self->crew->blocks.size;
    self->link = floe_link_create(simulation->design, simulation->decoder, simulation->channel);
    self->slice = size > FLOE_LANES ? size : (uint64_t)floe_link_batch(self->link);
}

/* The time of a frame under SQ or BP cannot be foreseen, so the slice follows the clock. */
static void fit_slice(hand *self, double seconds)
{
    if (seconds < 0.005 && self->slice < self->crew->blocks.size)
        self->slice *= 2;
    else if (seconds > 0.04 && self->slice > (uint64_t)floe_link_batch(self->link))
        self->slice /= 2;
}

static void run_block(hand *self, uint64_t block)
{
    const floe_blocks *blocks = &self->crew->blocks;
    floe_supply *supply = self->crew->supply;
    const uint64_t border = (blocks->first_frame / blocks->size + block) * blocks->size;
    const uint64_t end = FLOE_MIN(border + blocks->size, blocks->end_frame);
    floe_tally tally = {0};
    for (uint64_t frame = FLOE_MAX(border, blocks->first_frame); frame < end;) {
        if (tally.frames > 0 && !supply->go_on(supply, self->thread))
            return;
        const uint64_t count = FLOE_MIN(self->slice - frame % self->slice, end - frame);
        const double start = floe_now();
        floe_link_run(self->link, self->crew->simulation->seed, frame, count, &tally);
        fit_slice(self, floe_now() - start);
        frame += count;
    }
    supply->post(supply, block, &tally);
}

static void work(floe_task *task, int thread)
{
    hand self = {.crew = (const crew *)task, .thread = thread};
    floe_supply *supply = self.crew->supply;
    double idle_since = floe_now();
    while (supply->go_on(supply, thread)) {
        uint64_t block;
        if (!supply->claim(supply, &block)) {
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

void floe_crew_run(const floe_simulation *simulation, int threads, floe_supply *supply)
{
    crew self = {{work}, simulation, floe_blocks_of(simulation), supply};
    floe_parallel_run(&self.task, (int)FLOE_MIN((uint64_t)threads, self.blocks.count));
}
