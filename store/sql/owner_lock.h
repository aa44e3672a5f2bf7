/*
 * Whether the process behind a draft or a run is alive. It locks one byte of an empty file beside
 * the catalogue. A process id or a heartbeat would mislead across the hosts that share an NFS
 * folder, or after Ctrl-Z; a lock does not, and SQLite needs locks to work there anyway.
 */
#ifndef FLOE_STORE_SQL_OWNER_LOCK_H
#define FLOE_STORE_SQL_OWNER_LOCK_H

#include "store/catalogue.h"

typedef enum {
    OWNER_OF_DRAFT,
    OWNER_OF_RUN,
} owner_kind;

/* Zeroed, it holds nothing. */
typedef struct {
    bool held;
    int file;
} owner_lock;

/*
 * Call it before the row with this id is committed. Where no lock can be had, the row is merely
 * taken for a dead one's, which loses nothing.
 */
owner_lock owner_lock_take(const catalogue *self, owner_kind kind, int64_t id);
void owner_lock_release(owner_lock *claim);

/* True for a claim of this process too. */
bool owner_is_alive(const catalogue *self, owner_kind kind, int64_t id);

#endif
