#include "sim/ledger.h"

#include <pthread.h>
#include <stdatomic.h>

#include "base/memory.h"

enum {
    ROOM_PER_THREAD = 512
};

struct floe_ledger {
    pthread_mutex_t lock;
    atomic_bool closed;
    uint64_t blocks, errors;
    uint64_t claimed, added;
    floe_tally total;
    uint64_t room;
    floe_tally *waiting; /* a ring of `room`; a place with no frames is empty */
};

floe_ledger *floe_ledger_create(uint64_t blocks, uint64_t errors, int threads)
{
    floe_ledger *self = FLOE_NEW(floe_ledger, 1);
    pthread_mutex_init(&self->lock, NULL);
    atomic_init(&self->closed, false);
    self->blocks = blocks;
    self->errors = errors;
    self->room = FLOE_MIN(blocks, (uint64_t)threads * ROOM_PER_THREAD);
    self->waiting = FLOE_NEW(floe_tally, self->room);
    return self;
}

void floe_ledger_destroy(floe_ledger *ledger)
{
    pthread_mutex_destroy(&ledger->lock);
    free(ledger->waiting);
    free(ledger);
}

uint64_t floe_ledger_claim(floe_ledger *ledger, uint64_t most, uint64_t *first)
{
    pthread_mutex_lock(&ledger->lock);
    const uint64_t end = FLOE_MIN(ledger->blocks, ledger->added + ledger->room);
    const uint64_t count = ledger->closed ? 0 : FLOE_MIN(most, end - ledger->claimed);
    *first = ledger->claimed;
    ledger->claimed += count;
    pthread_mutex_unlock(&ledger->lock);
    return count;
}

void floe_ledger_post(floe_ledger *ledger, uint64_t block, const floe_tally *tally)
{
    pthread_mutex_lock(&ledger->lock);
    ledger->waiting[block % ledger->room] = *tally;
    while (!ledger->closed) {
        floe_tally *next = &ledger->waiting[ledger->added % ledger->room];
        if (next->frames == 0)
            break;
        floe_tally_add(&ledger->total, next);
        next->frames = 0;
        ledger->added++;
        ledger->closed = ledger->added == ledger->blocks ||
                         (ledger->errors > 0 && ledger->total.frame_errors >= ledger->errors);
    }
    pthread_mutex_unlock(&ledger->lock);
}

floe_tally floe_ledger_total(floe_ledger *ledger)
{
    pthread_mutex_lock(&ledger->lock);
    const floe_tally total = ledger->total;
    pthread_mutex_unlock(&ledger->lock);
    return total;
}

void floe_ledger_close(floe_ledger *ledger)
{
    pthread_mutex_lock(&ledger->lock);
    ledger->closed = true;
    pthread_mutex_unlock(&ledger->lock);
}

bool floe_ledger_is_closed(const floe_ledger *ledger)
{
    return ledger->closed;
}
