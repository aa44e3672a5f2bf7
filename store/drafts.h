/*
 * The unsaved edit of each running workbench, kept so that it can be offered back after a crash.
 *
 * A workbench holds a file lock for as long as it lives, and the system drops the lock however it
 * dies. So a draft is an orphan just when its lock is free, whichever host asks.
 */
#ifndef FLOE_STORE_DRAFTS_H
#define FLOE_STORE_DRAFTS_H

#include "search/front.h"
#include "store/catalogue.h"
#include "store/record.h"

/* Writes one workbench's draft, on a thread and a catalogue handle of its own. */
typedef struct draft_keeper draft_keeper;

/* `path` is as for catalogue_open. Nothing is opened or made before the first draft. */
draft_keeper *draft_keeper_start(const char *path);

/*
 * Copies the edit and returns at once; of edits that come faster than the disk, the last is
 * written. The record's name is the one that it was opened from; its figures are not kept. `pins`
 * holds N, or is NULL. A NULL `edit` removes the draft: post that after a save, and before a wanted
 * quit.
 */
void draft_keeper_post(draft_keeper *self, const record *edit, const floe_pin *pins);

/* Waits until the last post is written. False if that failed. */
bool draft_keeper_flush(draft_keeper *self, floe_error *error);

/* Never waits. False if the latest write failed, so that the user can be warned. */
bool draft_keeper_is_well(draft_keeper *self, floe_error *error);

/* Writes the last post, and stops. A draft that is still there becomes an orphan. */
void draft_keeper_stop(draft_keeper *self);

typedef struct {
    int64_t id;
    record *edit;
    floe_pin *pins; /* N, or NULL */
    catalogue_time written;
} draft;

typedef struct {
    draft *drafts;
    int count;
} draft_list;

/*
 * The drafts whose workbench is dead, the latest first. To take one over, post it and flush, and
 * only then discard it.
 */
bool drafts_orphans(catalogue *self, draft_list *orphans, floe_error *error);
void draft_list_free(draft_list *list);

/* It is no error when it has gone already. */
bool drafts_discard(catalogue *self, int64_t id, floe_error *error);

#endif
