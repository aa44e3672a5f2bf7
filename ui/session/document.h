/* The design being edited, with its pins and its history. */
#ifndef FLOE_UI_DOCUMENT_H
#define FLOE_UI_DOCUMENT_H

#include "search/front.h"
#include "store/record.h"

typedef struct edit_history edit_history;

/*
 * Read the fields freely. Change the design, settings and pins only through the functions below,
 * which each make one undo step and set `now->figures` back to pending. Whoever computes figures
 * may put them in `now->figures` and `saved->figures`.
 */
typedef struct {
    record *now;
    record *saved;    /* as last saved, or as opened */
    floe_pin *pins;   /* N */
    int target;       /* the K that the user is aiming at: at first, the K that was opened */
    bool recovered;   /* it came from a draft, so it is unsaved even where it equals `saved` */
    uint64_t serial;  /* differs for each design that is opened; a copy keeps it */
    uint64_t version; /* rises with each change */
    edit_history *history;
} document;

/* Takes over `opened`, which has its settings. */
document *document_create(record *opened);
/* Without the history. */
document *document_copy(const document *original);
void document_destroy(document *self);

/* Whether the design or its settings differ from the saved ones. */
bool document_is_modified(const document *self);

/*
 * A copy of the present state. Once the design differs from the saved one it has no name, and its
 * origin says what it was edited from, so that it never passes for that.
 */
record *document_snapshot(const document *self);

/* Makes the present state the saved one, under `name`. */
void document_mark_saved(document *self, const char *name);

/*
 * Takes the set, precoder and expressions of `design`, whose N is the same. It refuses a design
 * with no message bit, and a change to a pinned channel.
 */
bool document_apply(document *self, const floe_design *design, floe_error *error);

/* Catches up, in one step, with a copy that has been edited or saved since. */
void document_follow(document *self, const document *ahead);

/* Toggles the channels whose flags are true. */
bool document_toggle(document *self, const bool *flags, floe_error *error);

/* Exchanges an information channel and a frozen one, given in either order. */
bool document_swap(document *self, int i, int j, floe_error *error);

/* The set stays, so a CRC changes K, and the target with it. */
bool document_set_precoder(document *self, floe_precoder precoder, floe_error *error);

/* N flags for the channels that are pinned. The caller frees them. */
bool *document_pinned(const document *self);

void document_set_settings(document *self, const floe_settings *settings);

/* Pins the flagged channels as they now are, or frees them. */
void document_pin(document *self, const bool *flags, bool pinned);

/* Each fails when there is no such step. */
bool document_undo(document *self, floe_error *error);
bool document_redo(document *self, floe_error *error);

#endif
