/* The catalogue's formats, and the way from each to the next. */
#ifndef FLOE_STORE_SQL_SCHEMA_H
#define FLOE_STORE_SQL_SCHEMA_H

#include "store/sql/connection.h"

/* SQLite's application_id: "Floe" in ASCII. */
#define SCHEMA_APPLICATION_ID 0x466C6F65

/* Step i is the SQL that turns format i into format i + 1. Format 0 is an empty file. */
typedef struct {
    const char *const *steps;
    int format; /* the latest, and so the number of steps */
} schema;

extern const schema current_schema;

/* Fails if a file of this format is too new to be read. */
void schema_check_format(catalogue *self, const schema *wanted, int64_t format);

/* Runs the steps that the file lacks, all or none. With `back_up`, it is first copied beside
 * itself. */
void schema_migrate(catalogue *self, const schema *wanted, bool back_up);

/* Replaces all that `to` holds. A failure of either is remembered in `to`. */
void schema_copy_database(catalogue *to, catalogue *from);

/* catalogue_open, for any list of formats. */
catalogue *catalogue_open_schema(const char *path, catalogue_mode mode, const schema *wanted,
                                 floe_error *error);

/* A private copy that is checked throughout and up to date. The file itself is only read. */
catalogue *catalogue_open_copy(const char *path, floe_error *error);

#endif
