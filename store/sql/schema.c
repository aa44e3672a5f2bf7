/*
 * A released step is never edited: users' files were made by it. To change the schema, add a step,
 * and add a dump of the new format to tests/store/fixtures.
 */
#include "store/sql/schema.h"

#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "store/sql/columns.h"

/* A design, wherever one is kept: N, the set as an index list, and what its frozen bits are. */
#define CODE_1                                                                                     \
    " length INTEGER NOT NULL, info TEXT NOT NULL, precoder TEXT NOT NULL, expressions TEXT"

static const char format_1[] =
    "CREATE TABLE generation (number INTEGER NOT NULL);"
    "INSERT INTO generation VALUES (1);"
    "CREATE TABLE flags (name TEXT PRIMARY KEY) WITHOUT ROWID;"

    /* The columns from `latest` on repeat other tables, so that a listing reads this one alone. */
    "CREATE TABLE designs (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE,"
    " note TEXT NOT NULL DEFAULT '',"
    " latest INTEGER, saved INTEGER, length INTEGER, dimension INTEGER, words TEXT);"
    "CREATE INDEX designs_by_name ON designs (name COLLATE NOCASE, latest);"
    "CREATE INDEX designs_by_date ON designs (saved, latest);"
    "CREATE INDEX designs_by_length ON designs (length, dimension, latest);"
    "CREATE INDEX designs_by_dimension ON designs (dimension, length, latest);"

    "CREATE TABLE tags (design INTEGER NOT NULL REFERENCES designs ON DELETE CASCADE,"
    " tag TEXT NOT NULL, PRIMARY KEY (design, tag)) WITHOUT ROWID;"
    "CREATE INDEX tags_by_tag ON tags (tag);"

    "CREATE TABLE revisions (id INTEGER PRIMARY KEY AUTOINCREMENT, uid TEXT NOT NULL UNIQUE,"
    " design INTEGER NOT NULL REFERENCES designs ON DELETE CASCADE, position INTEGER NOT NULL,"
    " saved INTEGER NOT NULL, origin TEXT NOT NULL, settings TEXT,"
    " dimension INTEGER NOT NULL," CODE_1 ", UNIQUE (design, position));"

    "CREATE TABLE figures (revision INTEGER NOT NULL REFERENCES revisions ON DELETE CASCADE,"
    " key TEXT NOT NULL, status TEXT NOT NULL, number TEXT, rank REAL,"
    " PRIMARY KEY (revision, key)) WITHOUT ROWID;"
    "CREATE INDEX figures_by_rank ON figures (key, rank);"

    "CREATE TABLE fronts (id INTEGER PRIMARY KEY AUTOINCREMENT, uid TEXT NOT NULL UNIQUE,"
    " name TEXT NOT NULL UNIQUE, saved INTEGER NOT NULL, finished INTEGER NOT NULL,"
    " length INTEGER NOT NULL, dimension INTEGER NOT NULL, settings TEXT NOT NULL,"
    " search TEXT NOT NULL, pins TEXT);"
    "CREATE TABLE front_points (front INTEGER NOT NULL REFERENCES fronts ON DELETE CASCADE,"
    " max_d REAL NOT NULL, d_apx REAL, tsb REAL, sc_upper REAL, floor REAL, radius REAL,"
    " gap REAL, info TEXT NOT NULL, PRIMARY KEY (front, max_d));"

    "CREATE TABLE codes (id INTEGER PRIMARY KEY, fingerprint TEXT NOT NULL UNIQUE,"
    " label TEXT NOT NULL, updated INTEGER NOT NULL," CODE_1 ");"
    "CREATE INDEX codes_by_date ON codes (updated);"
    "CREATE TABLE runs (id INTEGER PRIMARY KEY AUTOINCREMENT, uid TEXT NOT NULL UNIQUE,"
    " code INTEGER NOT NULL REFERENCES codes, decoder TEXT NOT NULL, channel TEXT NOT NULL,"
    " level REAL NOT NULL, ebn0 REAL NOT NULL, seed TEXT NOT NULL, first_frame INTEGER NOT NULL,"
    " frames INTEGER NOT NULL DEFAULT 0, frame_errors INTEGER NOT NULL DEFAULT 0,"
    " bit_errors INTEGER NOT NULL DEFAULT 0, ml_errors INTEGER NOT NULL DEFAULT 0,"
    " effort INTEGER NOT NULL DEFAULT 0, seconds REAL NOT NULL DEFAULT 0,"
    " started INTEGER NOT NULL, set_aside INTEGER);"
    "CREATE INDEX runs_by_point ON runs (code, decoder, channel, level, seed);"

    "CREATE TABLE checkpoints (key TEXT PRIMARY KEY, written INTEGER NOT NULL,"
    " state TEXT NOT NULL);"

    "CREATE TABLE drafts (id INTEGER PRIMARY KEY AUTOINCREMENT, written INTEGER NOT NULL,"
    " name TEXT NOT NULL, note TEXT NOT NULL, tags TEXT NOT NULL, pins TEXT,"
    " origin TEXT NOT NULL, settings TEXT," CODE_1 ");";

/*
 * A design's extras, as a JSON object or NULL; and estimated error rates, in which a part of the
 * rate that does not apply is NULL.
 */
static const char format_2[] =
    "ALTER TABLE revisions ADD COLUMN extras TEXT;"
    "ALTER TABLE codes ADD COLUMN extras TEXT;"
    "ALTER TABLE drafts ADD COLUMN extras TEXT;"

    "CREATE TABLE estimates (id INTEGER PRIMARY KEY AUTOINCREMENT, uid TEXT NOT NULL UNIQUE,"
    " code INTEGER NOT NULL REFERENCES codes, decoder TEXT NOT NULL, channel TEXT NOT NULL,"
    " level REAL NOT NULL, ebn0 REAL NOT NULL, seed TEXT NOT NULL, precision REAL NOT NULL,"
    " undetected_precision REAL NOT NULL,"
    " decodings INTEGER NOT NULL DEFAULT 0, seconds REAL NOT NULL DEFAULT 0, method TEXT,"
    " converged INTEGER NOT NULL DEFAULT 0, floor_unknown INTEGER NOT NULL DEFAULT 0,"
    " fer REAL, fer_low REAL, fer_high REAL, ml REAL, ml_low REAL, ml_high REAL,"
    " undetected REAL, undetected_low REAL, undetected_high REAL, lost_at TEXT,"
    " started INTEGER NOT NULL, set_aside INTEGER);"
    "CREATE INDEX estimates_by_point ON estimates (code, decoder, channel, level, seed);"

    /* The points of a front over the list size. `rates` is JSON. */
    "CREATE TABLE list_points (front INTEGER NOT NULL REFERENCES fronts ON DELETE CASCADE,"
    " list INTEGER NOT NULL, rates TEXT NOT NULL, origin TEXT NOT NULL, settings TEXT," CODE_1
    ", extras TEXT, PRIMARY KEY (front, list));"

    /* For listings: by the settings, and from a design to its results and back. */
    "CREATE INDEX revisions_by_ebn0 ON revisions (" REVISION_EBN0 ");"
    "CREATE INDEX revisions_by_list ON revisions (" REVISION_LIST ");"
    "CREATE INDEX revisions_by_precoder ON revisions (precoder);"
    "CREATE INDEX revisions_by_set ON revisions (info);"
    "CREATE INDEX codes_by_set ON codes (info);";

static const char *const steps[] = {format_1, format_2};

const schema current_schema = {steps, FLOE_COUNT(steps)};

/* ---- Bringing a catalogue up to the latest format ---- */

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
