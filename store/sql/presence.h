/*
 * Whether the process behind a draft or a run is alive. It locks one byte of an empty file beside
 * the catalogue. A process id or a heartbeat would mislead across the hosts that share an NFS
 * folder, or after Ctrl-Z; a lock does not, and SQLite needs locks to work there anyway.
 */
#ifndef FLOE_STORE_SQL_PRESENCE_H
#define FLOE_STORE_SQL_PRESENCE_H

#include "store/catalogue.h"

typedef enum {
    PRESENCE_DRAFT,
    PRESENCE_RUN,
} presence_kind;

/* Zeroed, it holds nothing. */
typedef struct {
    bool held;
    int file;
} presence;

/*
 * Call it before the row with this id is committed. Where no lock can be had, the row is merely
 * taken for a dead one's, which loses nothing.
 */
presence presence_claim(const catalogue *self, presence_kind kind, int64_t id);
void presence_release(presence *claim);

/* True for a claim of this process too. */
bool presence_is_alive(const catalogue *self, presence_kind kind, int64_t id);

#endif
