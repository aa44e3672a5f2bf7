/* Internal: how a run's frames fall into blocks, and one process's threads that work on them. */
#ifndef FLOE_SIM_CREW_H
#define FLOE_SIM_CREW_H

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

/* Where a crew gets its blocks. All its threads call these at once. Embed it as the first member.
 */
typedef struct floe_supply {
    /* False once the run is over. Thread 0, the caller's, attends to everything else in here. */
    bool (*go_on)(struct floe_supply *self, int thread);
    /* False when there is no block to be had just now. */
    bool (*claim)(struct floe_supply *self, uint64_t *block);
    void (*post)(struct floe_supply *self, uint64_t block, const floe_tally *tally);
} floe_supply;

/* Works until the supply says that the run is over. A block in hand is then dropped. */
void floe_crew_run(const floe_simulation *simulation, int threads, floe_supply *supply);

/* Sleeps for a small part of the time already spent waiting: prompt at first, and cheap later. */
void floe_nap(double waited_seconds);

#endif
