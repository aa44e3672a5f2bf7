/* A file that is written whole or not at all, and not over another unless told to. */
#ifndef FLOE_STORE_ATOMIC_FILE_H
#define FLOE_STORE_ATOMIC_FILE_H

#include <stdio.h>

#include "base/error.h"

/* Write to `stream`; the rest is private. */
typedef struct {
    FILE *stream;
    char *path, *draft;
    bool overwrite;
} atomic_file;

/*
 * Starts a draft beside `path`. Without `overwrite`, a file that is there gives FLOE_ERROR_EXISTS
 * (the message names --force), here or at the commit. A replaced file keeps its permissions, and a
 * link to it stays a link. A device or a pipe, such as /dev/stdout, is written directly.
 * After success, end with exactly one of the two functions below.
 */
bool atomic_file_open(atomic_file *file, const char *path, bool overwrite, floe_error *error);

/* Puts the file in place. If any write failed, it says so and leaves `path` as it was. */
bool atomic_file_commit(atomic_file *file, floe_error *error);

void atomic_file_abandon(atomic_file *file);

#endif
