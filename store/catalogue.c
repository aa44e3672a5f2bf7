/* Finding and opening a catalogue, and refusing a file that is not one. */
#include "store/catalogue.h"

#include <errno.h>
#include <pwd.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/folders.h"
#include "base/memory.h"
#include "store/sql/schema.h"

enum {
    /* Larger files would be slow to open. Their damage is found by the query that meets it. */
    LARGEST_CHECKED_ON_OPENING = 4 << 20,
    /* The header of an SQLite file: https://www.sqlite.org/fileformat.html, section 1.3. */
    HEADER_SIZE = 100,
    USER_VERSION_AT = 60,
    APPLICATION_ID_AT = 68,
};

/* For a process with no $HOME, as under some job schedulers. */
static char *path_by_account(void)
{
    char room[4096];
    struct passwd entry;
    struct passwd *user = NULL;
    getpwuid_r(getuid(), &entry, room, sizeof room, &user);
    return floe_sprintf("%s/.local/share/floe/catalogue.db", user ? user->pw_dir : ".");
}

char *catalogue_default_path(void)
{
    const char *chosen = getenv("FLOE_DB");
    char *path = chosen && *chosen ? floe_strdup(chosen) : floe_data_path("catalogue.db");
    return path ? path : path_by_account();
}

/* This also keeps SQLite from reading ":memory:" or "file:..." as anything but a file's name. */
static char *absolute_path(const char *path)
{
    char *given = path ? floe_strdup(path) : catalogue_default_path();
    if (given[0] == '/')
        return given;
    char *here = getcwd(NULL, 0);
    char *whole = floe_sprintf("%s/%s", here ? here : ".", given);
    free(here);
    free(given);
    return whole;
}

/* The XDG rules keep a user's own folders private. Others may be meant for a group. */
static mode_t folder_permissions(const char *path)
{
    char *own = floe_data_path("");
    if (!own)
        own = path_by_account();
    const bool is_own = strncmp(path, own, strlen(own)) == 0;
    free(own);
    return is_own ? S_IRWXU : ACCESSPERMS;
}

/* Chooses SQLite's flags, and makes the folders of a new file. */
static bool prepare_file(const char *path, catalogue_mode mode, int *flags, floe_error *error)
{
    struct stat file;
    const bool exists = stat(path, &file) == 0;
    if (!exists && errno != ENOENT)
        return FLOE_FAIL(error, FLOE_ERROR_SYSTEM,
                         "cannot reach the catalogue %s (%s); name another with --db", path,
                         strerror(errno));
    if (exists && !S_ISREG(file.st_mode))
        return FLOE_FAIL(error, FLOE_ERROR_SYSTEM,
                         "the catalogue %s is %s; name a file, such as catalogue.db", path,
                         S_ISDIR(file.st_mode) ? "a folder" : "not an ordinary file");
    if (mode == CATALOGUE_EXISTING && (!exists || file.st_size == 0))
        return FLOE_FAIL(error, FLOE_ERROR_NOT_FOUND,
                         "there is no catalogue at %s; check the path, or save a design to make it",
                         path);
    /* A file that no one may write is meant to stay as it is, though root could write it. */
    if (exists && !(file.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)))
        *flags = SQLITE_OPEN_READONLY;
    else
        *flags = SQLITE_OPEN_READWRITE | (mode == CATALOGUE_CREATE ? SQLITE_OPEN_CREATE : 0);
    floe_error why;
    return exists || floe_make_folders(path, folder_permissions(path), &why) ||
           FLOE_FAIL(error, why.kind, "%s; name another catalogue with --db", why.message);
}

static int32_t big_endian(const unsigned char *bytes)
{
    return (int32_t)((uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 |
                     bytes[3]);
}

typedef struct {
    sqlite3_int64 size;
    int format;
} file_header;

/*
 * A query on another program's database could replay its journal, so the header is read first, as
 * bytes. That goes through SQLite's own descriptor, because closing a second one would drop the
 * locks of every thread in this process.
 */
static file_header check_header(catalogue *self, const schema *wanted)
{
    file_header header = {0};
    sqlite3_file *file = NULL;
    if (!sql_ok(self) ||
        !sql_check(self,
                   sqlite3_file_control(self->db, "main", SQLITE_FCNTL_FILE_POINTER, &file)) ||
        !sql_check(self, file->pMethods->xFileSize(file, &header.size)))
        return header;
    /* SQLite gives the size of a one-byte file as 0, and would write over it. */
    unsigned char bytes[HEADER_SIZE] = {0};
    file->pMethods->xRead(file, bytes, HEADER_SIZE, 0);
    if (header.size == 0 && bytes[0] == 0)
        return header;
    static const char magic[] = "SQLite format 3";
    if (memcmp(bytes, magic, sizeof magic) != 0 ||
        big_endian(bytes + APPLICATION_ID_AT) != SCHEMA_APPLICATION_ID)
        SQL_FAIL(self, FLOE_ERROR_DATA,
                 "%s is not a Floe catalogue and was left as it is; name another file", self->path);
    header.format = big_endian(bytes + USER_VERSION_AT);
    schema_check_format(self, wanted, header.format);
    return header;
}

static void check_pages(catalogue *self)
{
    sql_rows verdict = sql_query(self, "PRAGMA quick_check(1)", NULL);
    if (sql_next(&verdict) && strcmp(sql_text(&verdict, 0), "ok") != 0)
        sql_damaged(self, "its pages do not fit together");
    sqlite3_reset(verdict.statement);
}

/* Takes over `original`. The copy lies in a temporary file that SQLite removes. */
static catalogue *private_copy(catalogue *original, const schema *wanted)
{
    catalogue *copy = sql_connect("", original->path, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
    schema_copy_database(copy, original);
    catalogue_close(original);
    check_pages(copy);
    schema_migrate(copy, wanted, false);
    copy->read_only = true;
    return copy;
}

/* NULL where nothing could be opened; otherwise a failure is remembered in the handle. */
static catalogue *connect_to(const char *path, catalogue_mode mode, bool only_read,
                             floe_error *error)
{
    char *absolute = absolute_path(path);
    int flags = 0;
    catalogue *self = NULL;
    if (prepare_file(absolute, mode, &flags, error))
        self = sql_connect(absolute, absolute, only_read ? SQLITE_OPEN_READONLY : flags);
    free(absolute);
    return self;
}

static catalogue *settled(catalogue *self, floe_error *error)
{
    if (sql_settle(self, error))
        return self;
    catalogue_close(self);
    return NULL;
}

catalogue *catalogue_open_schema(const char *path, catalogue_mode mode, const schema *wanted,
                                 floe_error *error)
{
    catalogue *self = connect_to(path, mode, false, error);
    if (!self)
        return NULL;
    const file_header header = check_header(self, wanted);
    const bool is_older = header.format < wanted->format;
    if (sql_ok(self) && self->read_only && is_older)
        return settled(private_copy(self, wanted), error);
    /*
     * The rollback journal stays, since WAL does not work on NFS. EXTRA makes its removal, which is
     * the commit, durable. With no spilling, a long write keeps readers out only as it commits.
     */
    sql_script(self, "PRAGMA synchronous = EXTRA; PRAGMA cache_spill = OFF;"
                     "PRAGMA cell_size_check = ON; PRAGMA temp_store = MEMORY");
    if (is_older || header.size <= LARGEST_CHECKED_ON_OPENING)
        check_pages(self);
    schema_migrate(self, wanted, true);
    /* Only now, so that a step can rebuild a table without its rows cascading away. */
    sql_script(self, "PRAGMA foreign_keys = ON");
    self->generation = sql_lookup(self, "SELECT number FROM generation", NULL);
    return settled(self, error);
}

catalogue *catalogue_open(const char *path, catalogue_mode mode, floe_error *error)
{
    return catalogue_open_schema(path, mode, &current_schema, error);
}

catalogue *catalogue_open_copy(const char *path, floe_error *error)
{
    catalogue *self = connect_to(path, CATALOGUE_EXISTING, true, error);
    if (!self)
        return NULL;
    check_header(self, &current_schema);
    return settled(sql_ok(self) ? private_copy(self, &current_schema) : self, error);
}

const char *catalogue_path(const catalogue *self)
{
    return self->path;
}

bool catalogue_is_read_only(const catalogue *self)
{
    return self->read_only;
}

bool catalogue_flag(catalogue *self, const char *name)
{
    sql_begin_read(self);
    const bool on = sql_lookup(self, "SELECT 1 FROM flags WHERE name = ?", WITH(TEXT(name)));
    return sql_end(self, NULL) && on;
}

bool catalogue_set_flag(catalogue *self, const char *name, bool on, floe_error *error)
{
    sql_begin_write(self);
    sql_run(self,
            on ? "INSERT OR IGNORE INTO flags VALUES (?)" : "DELETE FROM flags WHERE name = ?",
            WITH(TEXT(name)));
    return sql_end(self, error);
}
