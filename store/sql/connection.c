#include "store/sql/connection.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <time.h>

#include "base/memory.h"

/* ---- The handle, its transactions, and SQLite's failures put into words ---- */

enum {
    PATIENCE_MS = 1000 * CATALOGUE_PATIENCE
};

bool sql_ok(const catalogue *self)
{
    return self->failure.kind == FLOE_OK;
}

bool sql_settle(catalogue *self, floe_error *error)
{
    if (sql_ok(self))
        return true;
    if (error)
        *error = self->failure;
    self->failure.kind = FLOE_OK;
    return false;
}

void sql_damaged(catalogue *self, const char *what)
{
    self->damaged |= sql_ok(self);
    SQL_FAIL(self, FLOE_ERROR_DATA,
             "the catalogue %s is damaged (%.*s) and was left as it is; restore it from a backup, "
             "or name another with --db",
             self->path, (int)FLOE_MIN(strcspn(what, "\n"), 120), what);
}

static void fail_read_only(catalogue *self)
{
    SQL_FAIL(self, FLOE_ERROR_SYSTEM,
             "the catalogue %s is read-only; make it and its folder writable, name another with "
             "--db, or export the design",
             self->path);
}

static void fail_on_disk(catalogue *self, int code)
{
    const int cause = code == SQLITE_FULL ? ENOSPC : sqlite3_system_errno(self->db);
    if (cause == ENOSPC || cause == EDQUOT || cause == EFBIG)
        SQL_FAIL(self, FLOE_ERROR_SYSTEM,
                 "the disk or quota is full, so the catalogue %s was not changed; free some space "
                 "and try again, or export the design elsewhere",
                 self->path);
    else
        SQL_FAIL(self, FLOE_ERROR_SYSTEM,
                 "cannot use the catalogue %s (%s); check its disk and permissions, or name "
                 "another with --db",
                 self->path, cause ? strerror(cause) : sqlite3_errstr(code));
}

bool sql_check(catalogue *self, int code)
{
    switch (code & 0xFF) {
    case SQLITE_OK:
    case SQLITE_ROW:
    case SQLITE_DONE:
        break;
    case SQLITE_BUSY:
        SQL_FAIL(self, FLOE_ERROR_SYSTEM,
                 "another program keeps the catalogue %s locked; let it finish and try again",
                 self->path);
        break;
    case SQLITE_READONLY:
        if (code == SQLITE_READONLY_ROLLBACK)
            SQL_FAIL(self, FLOE_ERROR_SYSTEM,
                     "the catalogue %s was cut off in a write; run floe list on it once, with "
                     "leave to write, to mend it",
                     self->path);
        else if (code == SQLITE_READONLY_DBMOVED)
            SQL_FAIL(self, FLOE_ERROR_SYSTEM,
                     "the catalogue %s was moved or deleted while open; export the design, and "
                     "start again",
                     self->path);
        else
            fail_read_only(self);
        break;
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
    case SQLITE_CONSTRAINT:
    case SQLITE_ERROR: /* a table or column is missing */
        sql_damaged(self, sqlite3_errmsg(self->db));
        break;
    case SQLITE_FULL:
    case SQLITE_IOERR:
    case SQLITE_CANTOPEN:
        fail_on_disk(self, code);
        break;
    default:
        SQL_FAIL(self, FLOE_ERROR_SYSTEM, "cannot use the catalogue %s (%s)", self->path,
                 sqlite3_errstr(code));
    }
    return sql_ok(self);
}

catalogue *sql_connect(const char *file, const char *path, int flags)
{
    catalogue *self = FLOE_NEW(catalogue, 1);
    self->path = floe_strdup(path);
    if (!sql_check(self, sqlite3_open_v2(file, &self->db, flags | SQLITE_OPEN_NOMUTEX, NULL)))
        return self;
    self->read_only = sqlite3_db_readonly(self->db, "main") == 1;
    sqlite3_extended_result_codes(self->db, true);
    sqlite3_busy_timeout(self->db, PATIENCE_MS);
    /* Catalogues are passed around, so nothing in one may run as code. */
    sqlite3_db_config(self->db, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
    sqlite3_db_config(self->db, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    sqlite3_db_config(self->db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    sqlite3_db_config(self->db, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    return self;
}

void catalogue_close(catalogue *self)
{
    if (!self)
        return;
    for (int p = 0; p < self->prepared_count; p++)
        sqlite3_finalize(self->prepared[p].statement);
    sqlite3_close(self->db);
    free(self->prepared);
    free(self->path);
    free(self);
}

/* After a full disk, SQLite may undo the whole transaction and not just the statement. */
static void check_still_open(catalogue *self)
{
    if (sqlite3_get_autocommit(self->db))
        SQL_FAIL(self, FLOE_ERROR_SYSTEM,
                 "a write to the catalogue %s failed, and those with it were undone; try again",
                 self->path);
}

static void begin(catalogue *self, const char *outermost)
{
    if (self->depth++ == 0) {
        self->changes_before = sqlite3_total_changes(self->db);
        sql_run(self, outermost, NULL);
        return;
    }
    check_still_open(self);
    sql_run(self, "SAVEPOINT nested", NULL);
}

void sql_begin_read(catalogue *self)
{
    begin(self, "BEGIN");
}

void sql_begin_write(catalogue *self)
{
    begin(self, "BEGIN IMMEDIATE");
    if (self->damaged)
        sql_damaged(self, "as an earlier step found");
    if (self->read_only)
        fail_read_only(self);
}

void sql_keep_generation(catalogue *self)
{
    if (self->depth == 1)
        self->changes_before = sqlite3_total_changes(self->db);
}

static void end_outermost(catalogue *self)
{
    for (int p = 0; p < self->prepared_count; p++)
        sqlite3_reset(self->prepared[p].statement);
    if (sql_ok(self) && sqlite3_total_changes(self->db) != self->changes_before)
        sql_run(self, "UPDATE generation SET number = number + 1", NULL);
    sql_run(self, "COMMIT", NULL);
    if (!sqlite3_get_autocommit(self->db))
        sqlite3_exec(self->db, "ROLLBACK", NULL, NULL, NULL);
}

bool sql_end(catalogue *self, floe_error *error)
{
    if (sql_ok(self))
        check_still_open(self);
    if (--self->depth == 0)
        end_outermost(self);
    else if (sql_ok(self))
        sql_run(self, "RELEASE nested", NULL);
    else
        sqlite3_exec(self->db, "ROLLBACK TO nested; RELEASE nested", NULL, NULL, NULL);
    return sql_settle(self, error);
}

bool catalogue_begin(catalogue *self, floe_error *error)
{
    sql_begin_write(self);
    return sql_ok(self) || sql_end(self, error);
}

bool catalogue_end(catalogue *self, bool ok, floe_error *error)
{
    if (!ok)
        SQL_FAIL(self, FLOE_ERROR_CANCELLED, "undone");
    return sql_end(self, ok ? error : NULL);
}

int64_t catalogue_generation(catalogue *self)
{
    sqlite3_busy_timeout(self->db, 0);
    sql_begin_read(self);
    const int64_t number = sql_lookup(self, "SELECT number FROM generation", NULL);
    if (sql_end(self, NULL))
        self->generation = number;
    sqlite3_busy_timeout(self->db, PATIENCE_MS);
    return self->generation;
}

catalogue_time sql_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (catalogue_time)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

/* ---- Prepared statements, their parameters and their rows ---- */

static sqlite3_stmt *prepare(catalogue *self, const char *text)
{
    for (int p = 0; p < self->prepared_count; p++) {
        if (self->prepared[p].text == text) {
            sqlite3_reset(self->prepared[p].statement);
            return self->prepared[p].statement;
        }
    }
    sqlite3_stmt *statement = NULL;
    if (!sql_check(self, sqlite3_prepare_v2(self->db, text, -1, &statement, NULL)))
        return NULL;
    self->prepared = FLOE_RESIZE(sql_prepared, self->prepared, self->prepared_count + 1);
    self->prepared[self->prepared_count++] = (sql_prepared){text, statement};
    return statement;
}

static int bind(sqlite3_stmt *statement, int parameter, sql_value value)
{
    if (value.kind == SQL_INTEGER)
        return sqlite3_bind_int64(statement, parameter, value.integer);
    if (value.kind == SQL_REAL)
        return sqlite3_bind_double(statement, parameter, value.real);
    return sqlite3_bind_text(statement, parameter, value.text, -1, SQLITE_TRANSIENT);
}

static int count_values(const sql_value *values)
{
    int count = 0;
    while (values && values[count].kind != SQL_END)
        count++;
    return count;
}

sql_rows sql_query(catalogue *self, const char *text, const sql_value *values)
{
    const sql_rows rows = {self, sql_ok(self) ? prepare(self, text) : NULL};
    for (int v = 0; values && values[v].kind != SQL_END && sql_ok(self); v++)
        sql_check(self, bind(rows.statement, v + 1, values[v]));
    return rows;
}

bool sql_next(sql_rows *rows)
{
    if (!rows->statement || !sql_ok(rows->from))
        return false;
    const int code = sqlite3_step(rows->statement);
    if (code == SQLITE_ROW)
        return true;
    sql_check(rows->from, code);
    sqlite3_reset(rows->statement);
    rows->statement = NULL;
    return false;
}

int64_t sql_integer(const sql_rows *row, int column)
{
    return sqlite3_column_int64(row->statement, column);
}

bool sql_is_null(const sql_rows *row, int column)
{
    return sqlite3_column_type(row->statement, column) == SQLITE_NULL;
}

double sql_real(const sql_rows *row, int column)
{
    return sql_is_null(row, column) ? (double)NAN : sqlite3_column_double(row->statement, column);
}

const char *sql_text(const sql_rows *row, int column)
{
    const unsigned char *text = sqlite3_column_text(row->statement, column);
    return text ? (const char *)text : "";
}

int sql_run(catalogue *self, const char *text, const sql_value *values)
{
    sql_rows rows = sql_query(self, text, values);
    sql_next(&rows);
    return sql_ok(self) ? sqlite3_changes(self->db) : 0;
}

int64_t sql_insert(catalogue *self, const char *text, const sql_value *values)
{
    return sql_run(self, text, values) ? sqlite3_last_insert_rowid(self->db) : 0;
}

int sql_run_row(catalogue *self, const char *text, const sql_value *values, const sql_rows *row,
                int first_column)
{
    sql_rows insert = sql_query(self, text, values);
    int parameter = count_values(values);
    for (int c = first_column; c < sqlite3_column_count(row->statement) && sql_ok(self); c++)
        sql_check(self, sqlite3_bind_value(insert.statement, ++parameter,
                                           sqlite3_column_value(row->statement, c)));
    sql_next(&insert);
    return sql_ok(self) ? sqlite3_changes(self->db) : 0;
}

int64_t sql_insert_row(catalogue *self, const char *text, const sql_value *values,
                       const sql_rows *row, int first_column)
{
    return sql_run_row(self, text, values, row, first_column) ? sqlite3_last_insert_rowid(self->db)
                                                              : 0;
}

int64_t sql_lookup(catalogue *self, const char *text, const sql_value *values)
{
    sql_rows rows = sql_query(self, text, values);
    const int64_t found = sql_next(&rows) ? sql_integer(&rows, 0) : 0;
    sqlite3_reset(rows.statement);
    return found;
}

void sql_script(catalogue *self, const char *text)
{
    if (sql_ok(self))
        sql_check(self, sqlite3_exec(self->db, text, NULL, NULL, NULL));
}
