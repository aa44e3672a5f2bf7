/*
 * Pareto fronts in the catalogue, with their settings. Their names follow store/names.h, and are
 * apart from the names of designs. An unknown name is FLOE_ERROR_NOT_FOUND.
 */
#ifndef FLOE_STORE_FRONTS_H
#define FLOE_STORE_FRONTS_H

#include "search/front.h"
#include "store/catalogue.h"
#include "store/names.h"

/* What a front over the list size gives as its method. */
#define LIST_FRONT_METHOD "tune"

/* Never reused, and kept through a rename. */
typedef int64_t front_id;

typedef struct {
    front_id id;
    /* "" if the name was free, else what its earlier front is now called: tell the user. */
    char moved_to[LONGEST_NAME + 1];
} front_receipt;

/* Saves a front with the points that it has. An earlier one of that name moves to NAME-2 or on. */
bool fronts_save(catalogue *self, const char *name, const floe_front *front, bool finished,
                 front_receipt *receipt, floe_error *error);

/* It replaces a point with the same limit. */
bool fronts_add_point(catalogue *self, front_id id, const floe_front_point *point,
                      floe_error *error);

/* Notes that the search ran to its end. */
bool fronts_finish(catalogue *self, front_id id, floe_error *error);

/*
 * A listener that stores each point of a search as it comes: pass on `&saver.listener`, and call
 * fronts_finish with `receipt.id` afterwards. Nothing is written, and the id is 0, until the first
 * point, so a search that is refused leaves no trace. It borrows the name and the settings.
 */
typedef struct {
    floe_front_listener listener;
    catalogue *into;
    const char *name;
    const floe_front_settings *settings;
    front_receipt receipt;
} front_saver;

front_saver fronts_saver(catalogue *into, const char *name, const floe_front_settings *settings);

typedef struct {
    front_id id;
    char name[LONGEST_NAME + 1];
    floe_front_settings settings; /* with NULL for the pins */
    bool has_pins;
    bool over_lists; /* see store/list_fronts.h; `settings` then has only the size and the settings
                      */
    double target;   /* the FER at which such a front gives the Eb/N0, or 0 */
    bool finished;   /* false while the search runs, and after it was interrupted */
    int point_count;
    catalogue_time saved;
} front_entry;

static inline const char *front_method_name(const front_entry *entry)
{
    return entry->over_lists ? LIST_FRONT_METHOD : floe_front_method_names[entry->settings.method];
}

/* The caller frees `entries`. */
typedef struct {
    front_entry *entries;
    int count;
} front_entries;

/* By N, K and name. */
bool fronts_list(catalogue *self, front_entries *list, floe_error *error);

bool fronts_describe(catalogue *self, const char *name, front_entry *entry, floe_error *error);

/* NULL on failure. `entry` may be NULL. A front over the list size comes with no points. */
floe_front *fronts_load(catalogue *self, const char *name, front_entry *entry, floe_error *error);

/* False too when the catalogue cannot be read. */
bool fronts_exists(catalogue *self, const char *name);

/* A taken `to` is FLOE_ERROR_EXISTS. */
bool fronts_rename(catalogue *self, const char *from, const char *to, floe_error *error);
bool fronts_delete(catalogue *self, const char *name, floe_error *error);

#endif
