/*
 * The catalogue: one SQLite file that holds a user's designs, fronts and results.
 *
 * A handle belongs to one thread at a time; other threads open their own. Any number of handles
 * and processes may share a file. Every call that writes is atomic, and is on the disk when it
 * returns true. A call waits up to CATALOGUE_PATIENCE seconds for another's write, then fails.
 */
#ifndef FLOE_STORE_CATALOGUE_H
#define FLOE_STORE_CATALOGUE_H

#include <stdint.h>

#include "base/error.h"

enum {
    CATALOGUE_PATIENCE = 30
};

typedef struct catalogue catalogue;

/* Microseconds since 1970, UTC. */
typedef int64_t catalogue_time;

typedef enum {
    CATALOGUE_CREATE,   /* makes the file and its folders where they are missing */
    CATALOGUE_EXISTING, /* makes nothing: a missing file is FLOE_ERROR_NOT_FOUND */
} catalogue_mode;

/* $FLOE_DB, else floe/catalogue.db under $XDG_DATA_HOME or ~/.local/share. The caller frees it. */
char *catalogue_default_path(void);

/*
 * A NULL `path` is the default one. A read-only file opens, and each write to it fails. A foreign,
 * damaged or newer file is FLOE_ERROR_DATA and is left as it was. An older one is backed up beside
 * itself, then brought up to date.
 */
catalogue *catalogue_open(const char *path, catalogue_mode mode, floe_error *error);
void catalogue_close(catalogue *self);

/* Absolute, so another thread can open it. */
const char *catalogue_path(const catalogue *self);
bool catalogue_is_read_only(const catalogue *self);

/*
 * A number that differs from the last one given by this handle if anything was written in between,
 * through any handle; drafts do not count. Each view keeps the one that it last drew, and polls.
 * It takes microseconds and never waits: while the file is locked it repeats the last number.
 */
int64_t catalogue_generation(catalogue *self);

/*
 * Makes the writes up to catalogue_end one, which is also much faster. Other writers wait
 * meanwhile, so do no long work inside. Pairs may nest.
 */
bool catalogue_begin(catalogue *self, floe_error *error);

/* Keeps the writes if `ok`, else undoes them and leaves `error` alone. True if they were kept. */
bool catalogue_end(catalogue *self, bool ok, floe_error *error);

/* Small named facts, such as "starter-fronts". One that was never set, or cannot be read, is off.
 */
bool catalogue_flag(catalogue *self, const char *name);
bool catalogue_set_flag(catalogue *self, const char *name, bool on, floe_error *error);

#endif
