/* Internal: numbered pieces of work on this process's threads, under one watch. */
#ifndef FLOE_FER_SHARE_OUT_H
#define FLOE_FER_SHARE_OUT_H

#include "base/progress.h"
#include "fer/ladder.h"

/* The work embeds this as its first member. */
typedef struct floe_pieces {
    /* `watch` is the thread's own, and says no once the caller's has. */
    void (*run)(struct floe_pieces *self, int piece, int thread, floe_watch *watch);
} floe_pieces;

/* Runs pieces `first` to `end` - 1. `watch` is asked on the caller's thread alone. False if it said
 * no. */
bool floe_share_out(floe_pieces *work, int first, int end, int threads, floe_watch *watch);

/* A watch that says no once a listener has cancelled, and the other way round. */
typedef struct {
    floe_watch watch;
    floe_progress *progress;
} floe_progress_watch;

typedef struct {
    floe_progress progress;
    floe_watch *watch;
} floe_watch_progress;

floe_progress_watch floe_watch_of(floe_progress *progress);
floe_watch_progress floe_progress_of(floe_watch *watch);

#endif
