/*
 * Named designs in the catalogue. A name has a note, tags, and revisions; a revision has a design,
 * its origin, settings and figures. An unknown name is FLOE_ERROR_NOT_FOUND.
 * store/listing.h browses them, and store/names.h says what a name may be.
 */
#ifndef FLOE_STORE_DESIGNS_H
#define FLOE_STORE_DESIGNS_H

#include "store/catalogue.h"
#include "store/names.h"
#include "store/record.h"
#include "store/results.h"

/* Never reused, and kept through a rename. */
typedef int64_t revision_id;

typedef enum {
    SAVED_NEW,       /* the name was free */
    SAVED_REVISION,  /* what the name held is now NAME~1 */
    SAVED_UNCHANGED, /* it held this design, origin and settings; only figures were added */
} save_outcome;

typedef struct {
    save_outcome outcome;
    revision_id revision;
} save_receipt;

/*
 * Saves under `name`, whatever the record's own. A new name takes the record's note and tags; a
 * taken one keeps its own, and its earlier revisions. `receipt` may be NULL.
 */
bool designs_save(catalogue *self, const char *name, const record *saved, save_receipt *receipt,
                  floe_error *error);

/*
 * Adds figures that were pending at the save, to each revision of `name` that has the record's
 * design and settings; it is no error if none has. A known figure is never replaced by a pending,
 * unavailable or bounded one.
 */
bool designs_add_figures(catalogue *self, const char *name, const record *from, floe_error *error);

/* `back` counts from the latest revision, which is 0: NAME~1 is 1. NULL on failure. */
record *designs_load(catalogue *self, const char *name, int back, floe_error *error);

/* False too when the catalogue cannot be read. */
bool designs_exists(catalogue *self, const char *name);

/* `name` if it is free, else the first free one of NAME-2, NAME-3, ... The caller frees it. */
char *designs_free_name(catalogue *self, const char *name);

/* One revision, with the name, note and tags that it has now. */
typedef struct {
    record *record;
    revision_id revision;
    catalogue_time saved;
    int revision_count; /* of its name */
    /*
     * The surest count or estimate of its code at its own Eb/N0 and list size, on AWGN by SCL, or
     * by CA-SCL with a CRC. It may have none. Listings and histories fill it in.
     */
    result_point rate;
} design_entry;

typedef struct {
    design_entry *entries;
    int count;
} design_entries;

void design_entries_free(design_entries *list);

/* Every revision, the latest first: entry i is NAME~i. */
bool designs_history(catalogue *self, const char *name, design_entries *history, floe_error *error);

/* A taken `to` is FLOE_ERROR_EXISTS. */
bool designs_rename(catalogue *self, const char *from, const char *to, floe_error *error);

/* With all its revisions. Simulation results belong to the code, and stay. */
bool designs_delete(catalogue *self, const char *name, floe_error *error);

/* "" removes the note. */
bool designs_set_note(catalogue *self, const char *name, const char *note, floe_error *error);

/* Adds or removes a tag. It is no error when there is nothing to do. */
bool designs_set_tag(catalogue *self, const char *name, const char *tag, bool on,
                     floe_error *error);

/* Adds a record's tags to the name's, and its note below the name's unless that holds it already.
 */
bool designs_annotate(catalogue *self, const char *name, const record *from, floe_error *error);

/* For completion: up to `most` names that start with `prefix`, in order. */
bool designs_names(catalogue *self, const char *prefix, int most, name_list *list,
                   floe_error *error);

#endif
