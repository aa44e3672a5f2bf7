/* Internal: how a run's frames fall into blocks, and one process's threads that work on them. */
#ifndef FLOE_SIM_BLOCKS_H
#define FLOE_SIM_BLOCKS_H

#include "sim/link.h"
#include "sim/simulation.h"

/*
 * Blocks are numbered from 0 in each run. Their borders lie at multiples of `size` in the seed's
 * frames, wherever the run starts, so a run that is broken off and continued stops where an
 * unbroken one does.
 */
typedef struct {
    uint64_t first_frame, end_frame;
    uint64_t size, count;
} floe_blocks;

floe_blocks floe_blocks_of(const floe_simulation *simulation);

/* Where the threads get their blocks. They all call these at once. Embed it as the first member.
 */
typedef struct floe_block_source {
    /* False once the run is over. Thread 0, the caller's, attends to everything else in here. */
    bool (*go_on)(struct floe_block_source *self, int thread);
    /* False when there is no block to be had just now. */
    bool (*claim)(struct floe_block_source *self, uint64_t *block);
    void (*post)(struct floe_block_source *self, uint64_t block, const floe_tally *tally);
} floe_block_source;

/* Works until the source says that the run is over. A block in hand is then dropped. */
void floe_run_blocks(const floe_simulation *simulation, int threads, floe_block_source *source);

/* Sleeps for a small part of the time already spent waiting: prompt at first, and cheap later. */
void floe_nap(double waited_seconds);

/* ---- The queue: it hands out blocks and adds up their tallies in order, for any threads ---- */

typedef struct floe_block_queue floe_block_queue;

/*
 * It closes itself after `blocks` blocks, or the block that reaches `errors` frame errors unless
 * that is 0. `threads`, over all ranks, sizes the room for blocks that finish out of turn.
 */
floe_block_queue *floe_block_queue_create(uint64_t blocks, uint64_t errors, int threads);
void floe_block_queue_destroy(floe_block_queue *queue);

/* Hands out up to `most` blocks from `first` on, and returns how many: 0 if there is no room. */
uint64_t floe_block_queue_claim(floe_block_queue *queue, uint64_t most, uint64_t *first);

void floe_block_queue_post(floe_block_queue *queue, uint64_t block, const floe_tally *tally);

/* The sum of the blocks from 0 up to the first that is missing. */
floe_tally floe_block_queue_total(floe_block_queue *queue);

/* The total does not change after this. */
void floe_block_queue_close(floe_block_queue *queue);
bool floe_block_queue_is_closed(const floe_block_queue *queue);

#endif
