/* Internal: hands out a run's blocks, and adds up their tallies in order. Threads may share it. */
#ifndef FLOE_SIM_LEDGER_H
#define FLOE_SIM_LEDGER_H

#include "sim/link.h"

typedef struct floe_ledger floe_ledger;

/*
 * It closes itself after `blocks` blocks, or the block that reaches `errors` frame errors unless
 * that is 0. `threads`, over all ranks, sizes the room for blocks that finish out of turn.
 */
floe_ledger *floe_ledger_create(uint64_t blocks, uint64_t errors, int threads);
void floe_ledger_destroy(floe_ledger *ledger);

/* Hands out up to `most` blocks from `first` on, and returns how many: 0 if there is no room. */
uint64_t floe_ledger_claim(floe_ledger *ledger, uint64_t most, uint64_t *first);

void floe_ledger_post(floe_ledger *ledger, uint64_t block, const floe_tally *tally);

/* The sum of the blocks from 0 up to the first that is missing. */
floe_tally floe_ledger_total(floe_ledger *ledger);

/* The total does not change after this. */
void floe_ledger_close(floe_ledger *ledger);
bool floe_ledger_is_closed(const floe_ledger *ledger);

#endif
