/*
 * What the parts of the catalogue share: the handle, transactions and queries.
 *
 * Work goes between sql_begin_read or sql_begin_write and sql_end. The first failure in between is
 * remembered, and after it queries do nothing and give no rows. sql_end then undoes the work and
 * reports that failure, so the steps need no checks of their own.
 */
#ifndef FLOE_STORE_SQL_CONNECTION_H
#define FLOE_STORE_SQL_CONNECTION_H

#include <sqlite3.h>

#include "store/catalogue.h"

typedef struct {
    const char *text;
    sqlite3_stmt *statement;
} sql_prepared;

struct catalogue {
    sqlite3 *db;
    char *path;
    bool read_only;
    bool damaged;           /* damage was met, so nothing more is written */
    int depth;              /* of nested transactions */
    int64_t changes_before; /* SQLite's count of changed rows when the outermost began */
    int64_t generation;     /* as last read */
    floe_error failure;
    sql_prepared *prepared;
    int prepared_count;
};

/* `flags` are SQLite's. `file` is what it opens, and `path` what messages name. Never NULL. */
catalogue *sql_connect(const char *file, const char *path, int flags);

void sql_begin_read(catalogue *self);
void sql_begin_write(catalogue *self);
bool sql_end(catalogue *self, floe_error *error);

/* Call it just before sql_end, when views need not hear of the writes. */
void sql_keep_generation(catalogue *self);

bool sql_ok(const catalogue *self);

/* Hands over the remembered failure, if any, and forgets it. True if there was none. */
bool sql_settle(catalogue *self, floe_error *error);

#define SQL_FAIL(self, ...) floe_error_set(sql_ok(self) ? &(self)->failure : NULL, __VA_ARGS__)

/* Fails because the file holds something that Floe did not write. */
void sql_damaged(catalogue *self, const char *what);

/* Fails unless SQLite's result `code` is a success. Returns sql_ok. */
bool sql_check(catalogue *self, int code);

typedef struct {
    enum {
        SQL_END,
        SQL_INTEGER,
        SQL_REAL,
        SQL_TEXT, /* NULL is SQL's NULL */
    } kind;
    union {
        int64_t integer;
        double real;
        const char *text;
    };
} sql_value;

#define INTEGER(value) ((sql_value){.kind = SQL_INTEGER, .integer = (value)})
#define REAL(value) ((sql_value){.kind = SQL_REAL, .real = (value)})
#define TEXT(value) ((sql_value){.kind = SQL_TEXT, .text = (value)})
#define WITH(...) ((const sql_value[]){__VA_ARGS__, {.kind = SQL_END}})

typedef struct {
    catalogue *from;
    sqlite3_stmt *statement;
} sql_rows;

/*
 * `text` must be a literal, since its statement is kept for the next call, which ends this one's
 * rows. `values` is WITH(...) or NULL. The rows need no closing.
 */
sql_rows sql_query(catalogue *self, const char *text, const sql_value *values);
bool sql_next(sql_rows *rows);

int64_t sql_integer(const sql_rows *row, int column);
bool sql_is_null(const sql_rows *row, int column);
/* NULL reads as NaN, which is how SQLite stores one. */
double sql_real(const sql_rows *row, int column);
/* NULL reads as "". It lasts until the next row. */
const char *sql_text(const sql_rows *row, int column);

/* Runs a statement that gives no rows. Returns how many it changed. */
int sql_run(catalogue *self, const char *text, const sql_value *values);

/* Runs an INSERT. Returns the new row's id. */
int64_t sql_insert(catalogue *self, const char *text, const sql_value *values);

/* As those two; the parameters after `values` are the columns of `row`, from `first_column` on. */
int sql_run_row(catalogue *self, const char *text, const sql_value *values, const sql_rows *row,
                int first_column);
int64_t sql_insert_row(catalogue *self, const char *text, const sql_value *values,
                       const sql_rows *row, int first_column);

/* The first column of the first row, or 0. */
int64_t sql_lookup(catalogue *self, const char *text, const sql_value *values);

/* Runs any number of statements, and keeps none. */
void sql_script(catalogue *self, const char *text);

catalogue_time sql_now(void);

/* An expression for an identity that follows a row from one catalogue to another. */
#define SQL_NEW_UID "lower(hex(randomblob(16)))"

#endif
