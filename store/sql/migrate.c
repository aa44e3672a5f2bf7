/* Bringing a catalogue up to the latest format. */
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "store/sql/schema.h"

void schema_check_format(catalogue *self, const schema *wanted, int64_t format)
{
    if (format < 0)
        sql_damaged(self, "its format is negative");
    if (format > wanted->format)
        SQL_FAIL(self, FLOE_ERROR_DATA,
                 "the catalogue %s is from a newer Floe (format %" PRId64 ", where this one reads "
                 "up to %d) and was left as it is; update Floe, or name another with --db",
                 self->path, format, wanted->format);
}

void schema_copy_database(catalogue *to, catalogue *from)
{
    sql_begin_read(from);
    /* Takes the read lock now, so that a fault of the source is told as the source's. */
    sql_lookup(from, "SELECT count(*) FROM sqlite_master", NULL);
    if (sql_ok(from) && sql_ok(to)) {
        sqlite3_backup *backup = sqlite3_backup_init(to->db, "main", from->db, "main");
        sql_check(to, backup ? sqlite3_backup_step(backup, -1) : sqlite3_errcode(to->db));
        sqlite3_backup_finish(backup);
    }
    sql_end(from, sql_ok(to) ? &to->failure : NULL);
}

/* An earlier backup is never written over. */
static char *free_backup_path(const char *path, int format)
{
    char *backup = floe_sprintf("%s.format-%d.bak", path, format);
    for (int n = 2; access(backup, F_OK) == 0; n++) {
        free(backup);
        backup = floe_sprintf("%s.format-%d.%d.bak", path, format, n);
    }
    return backup;
}

/* SQLite copies from no connection that is writing, so a second one reads under the first's lock.
 */
static void make_backup(catalogue *self, int format)
{
    char *path = free_backup_path(self->path, format);
    catalogue *from = sql_connect(self->path, self->path, SQLITE_OPEN_READONLY);
    catalogue *to = sql_connect(path, path, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
    struct stat original;
    if (stat(self->path, &original) == 0)
        chmod(path, original.st_mode & ACCESSPERMS);
    schema_copy_database(to, from);
    if (!sql_settle(to, &self->failure)) {
        floe_error_prefix(&self->failure, "no backup could be made before an upgrade");
        unlink(path);
    }
    catalogue_close(to);
    catalogue_close(from);
    free(path);
}

static void run_steps(catalogue *self, const schema *wanted, int format)
{
    for (int step = format; step < wanted->format; step++)
        sql_script(self, wanted->steps[step]);
    char *stamp = floe_sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d",
                               SCHEMA_APPLICATION_ID, wanted->format);
    sql_script(self, stamp);
    free(stamp);
    sql_rows broken = sql_query(self, "PRAGMA foreign_key_check", NULL);
    if (sql_next(&broken))
        sql_damaged(self, "a row refers to one that is missing");
}

static int64_t read_format(catalogue *self, const schema *wanted)
{
    const int64_t format = sql_lookup(self, "PRAGMA user_version", NULL);
    schema_check_format(self, wanted, format);
    return format;
}

void schema_migrate(catalogue *self, const schema *wanted, bool back_up)
{
    if (read_format(self, wanted) == wanted->format || !sql_ok(self))
        return;
    sql_begin_write(self);
    /* Again, since another process may have done the work while this one waited. */
    const int format = (int)read_format(self, wanted);
    if (sql_ok(self) && format < wanted->format) {
        if (back_up && format > 0)
            make_backup(self, format);
        run_steps(self, wanted, format);
    }
    floe_error failure = {0};
    sql_end(self, &failure);
    self->failure = failure;
}
