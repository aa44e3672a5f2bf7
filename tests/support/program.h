/* Running the built program as a user would. */
#ifndef FLOE_TESTS_PROGRAM_H
#define FLOE_TESTS_PROGRAM_H

#include <jansson.h>

#include "base/error.h"

/* The texts last until the next run. */
typedef struct {
    int status;
    const char *out, *err;
} program_result;

/*
 * Runs a shell line in the scratch folder, with `floe` on the PATH, no standard input, and FLOE_DB
 * set to catalogue.db there.
 */
program_result program_run(const char *format, ...) FLOE_PRINTF(1, 2);

/* Likewise; the line must succeed. Returns its standard output. */
const char *program_output(const char *format, ...) FLOE_PRINTF(1, 2);

/* Likewise; the line must print JSON, which lasts until the next call of this. */
json_t *program_json(const char *format, ...) FLOE_PRINTF(1, 2);

/* The number under `key`, which must be there. */
double json_number_at(const json_t *object, const char *key);

#endif
