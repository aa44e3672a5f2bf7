/* Where the catalogue is, which files are refused, and how old formats are brought up to date. */
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"
#include "store/checkpoints.h"
#include "store/drafts.h"
#include "store/estimates.h"
#include "store/sql/schema.h"
#include "tests/support/catalogues.h"
#include "tests/support/check.h"
#include "tests/support/scratch.h"

static floe_error error;

static bool exists(const char *file)
{
    return access(scratch(file).text, F_OK) == 0;
}

static void assert_default_path(const char *expected)
{
    char *path = catalogue_default_path();
    assert_string_equal(path, expected);
    free(path);
}

TEST(the_default_path_follows_the_environment)
{
    setenv("HOME", "/h", true);
    setenv("XDG_DATA_HOME", "relative", true);
    setenv("FLOE_DB", "", true);
    assert_default_path("/h/.local/share/floe/catalogue.db");
    setenv("XDG_DATA_HOME", "/x", true);
    assert_default_path("/x/floe/catalogue.db");
    setenv("FLOE_DB", "mine.db", true);
    assert_default_path("mine.db");
}

TEST(it_is_made_on_first_use_and_only_then)
{
    assert_null(catalogue_open(scratch("a/b/c.db").text, CATALOGUE_EXISTING, &error));
    assert_int_equal(error.kind, FLOE_ERROR_NOT_FOUND);
    assert_false(exists("a"));
    catalogue_close(scratch_catalogue("a/b/c.db"));
    assert_true(exists("a/b/c.db"));
    assert_null(catalogue_open(scratch("a").text, CATALOGUE_CREATE, &error));
    assert_contains(error.message, "is a folder");
    assert_null(catalogue_open(scratch("a/b/c.db/d.db").text, CATALOGUE_CREATE, &error));
    assert_int_equal(error.kind, FLOE_ERROR_SYSTEM);
}

static mode_t permissions_of(const char *name)
{
    struct stat folder;
    assert_int_equal(stat(scratch(name).text, &folder), 0);
    return folder.st_mode & ACCESSPERMS;
}

TEST(only_the_users_own_folders_are_made_private)
{
    const mode_t mask = umask(022);
    setenv("HOME", scratch("home").text, true);
    unsetenv("XDG_DATA_HOME");
    unsetenv("FLOE_DB");
    catalogue_close(catalogue_open(NULL, CATALOGUE_CREATE, &error));
    assert_int_equal(permissions_of("home/.local"), 0700);
    assert_int_equal(permissions_of("home/.local/share/floe"), 0700);
    setenv("XDG_DATA_HOME", scratch("data").text, true);
    catalogue_close(scratch_catalogue("data/floe/other.db"));
    assert_int_equal(permissions_of("data"), 0700);
    assert_int_equal(permissions_of("data/floe"), 0700);
    catalogue_close(scratch_catalogue("group/c.db"));
    assert_int_equal(permissions_of("group"), 0755);
    umask(mask);
}

/* Both as the catalogue and as the other file of a merge. */
static void assert_refused(const char *file, const char *why)
{
    const file_snapshot before = snapshot_of(file);
    assert_null(catalogue_open(scratch(file).text, CATALOGUE_CREATE, &error));
    assert_int_equal(error.kind, FLOE_ERROR_DATA);
    assert_contains(error.message, why);
    assert_null(catalogue_open_copy(scratch(file).text, &error));
    assert_contains(error.message, why);
    assert_untouched(before);
}

TEST(a_foreign_file_is_refused)
{
    scratch_text("text", "3 5 6 7\n");
    assert_refused("text", "not a Floe catalogue");
    scratch_text("byte", "\n");
    assert_refused("byte", "not a Floe catalogue");
    raw_sql("other.db", "PRAGMA journal_mode = WAL; CREATE TABLE designs (name)");
    scratch_text("other.db-wal", "what its own program has yet to write back");
    const file_snapshot log = snapshot_of("other.db-wal");
    assert_refused("other.db", "not a Floe catalogue");
    assert_untouched(log);
    assert_false(exists("other.db-shm"));
}

static void make_small(const char *file)
{
    catalogue *db = scratch_catalogue(file);
    save_literal(db, "mine", "info:8:3,5-7");
    catalogue_close(db);
}

TEST(a_newer_file_is_refused)
{
    make_small("newer.db");
    raw_sql("newer.db", "PRAGMA user_version = 1000");
    assert_refused("newer.db", "newer Floe");
}

TEST(a_file_damaged_in_any_page_is_refused)
{
    enum {
        PAGE = 4096,
        HEADER = 100
    };
    make_small("sound.db");
    const file_snapshot sound = snapshot_of("sound.db");
    for (size_t at = 0; at < sound.size; at += PAGE) {
        char *bytes = FLOE_COPY(char, sound.bytes, sound.size);
        memset(bytes + (at ? at : HEADER), 0x5A, 64);
        scratch_bytes("damaged.db", bytes, sound.size);
        assert_refused("damaged.db", "is damaged");
        scratch_bytes("cut.db", sound.bytes, at ? at : HEADER);
        assert_refused("cut.db", "is damaged");
        free(bytes);
    }
    free(sound.bytes);
}

TEST(damage_within_a_row_stops_all_writing)
{
    static const char *const harms[] = {"UPDATE revisions SET length = 7",
                                        "UPDATE revisions SET info = '3,99'",
                                        "UPDATE revisions SET info = ''",
                                        "UPDATE revisions SET precoder = 'x'",
                                        "UPDATE revisions SET settings = '[]'",
                                        "UPDATE revisions SET expressions = '[[2,[5]]]'",
                                        "DROP TABLE figures"};
    for (int h = 0; h < FLOE_COUNT(harms); h++) {
        unlink(scratch("row.db").text);
        make_small("row.db");
        raw_sql("row.db", harms[h]);
        const file_snapshot before = snapshot_of("row.db");
        catalogue *db = scratch_catalogue("row.db");
        assert_null(designs_load(db, "mine", 0, &error));
        assert_contains(error.message, "is damaged");
        assert_false(designs_set_note(db, "mine", "x", &error));
        catalogue_close(db);
        assert_untouched(before);
    }
}

static void restore_format(int format, const char *file)
{
    const char *root = getenv("FLOE_ROOT");
    char *path = floe_sprintf("%s/tests/store/fixtures/format-%d.sql", root ? root : ".", format);
    char *dump = scratch_read(path, NULL);
    raw_sql(file, dump);
    free(dump);
    free(path);
}

/* The fixtures of all formats hold this. */
static void assert_holds_format_1(const char *file)
{
    catalogue *db = scratch_catalogue(file);
    assert_string_equal(history_text(db, "mine"), "3,5-7 | 7");
    assert_string_equal(listed_names(db, "tag=paper tsb<1e-499 note", "name"), "mine");
    record *loaded = designs_load(db, "dynamic", 0, &error);
    assert_ok(loaded, error);
    assert_int_equal(loaded->design->expressions[4].terms[0], 3);
    result_codes codes;
    assert_ok(results_recent(db, 1, &codes, &error), error);
    assert_string_equal(codes.codes[0].fingerprint.text, code_fingerprint_of(loaded->design).text);
    result_codes_free(&codes);
    record_destroy(loaded);
    assert_int_equal(stored_frames(db, "info:8:3,5-7"), 300);

    floe_front *front = fronts_load(db, "front", NULL, &error);
    assert_ok(front, error);
    assert_true(front && front->count == 2 && front->settings.seed == UINT64_MAX);
    floe_front_destroy(front);
    draft_list orphans;
    assert_ok(drafts_orphans(db, &orphans, &error), error);
    assert_true(orphans.count == 1 && orphans.drafts[0].pins[7] == FLOE_PIN_INFO);
    draft_list_free(&orphans);
    json_t *checkpoint = NULL;
    assert_ok(checkpoints_get(db, "search", &checkpoint, &error), error);
    assert_int_equal(json_array_size(checkpoint), 2);
    json_decref(checkpoint);
    assert_true(catalogue_flag(db, "flag"));
    catalogue_close(db);
}

TEST(format_1_is_read_in_full)
{
    restore_format(1, "one.db");
    assert_holds_format_1("one.db");
}

TEST(format_2_is_read_in_full)
{
    restore_format(2, "two.db");
    assert_holds_format_1("two.db");
    catalogue *db = scratch_catalogue("two.db");
    record *code = record_from("info:8:3,5-7");
    const floe_fer_request request =
        floe_fer_request_default(code->design, (floe_decoder_spec){.kind = FLOE_DECODER_SC},
                                 floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, 2, 0.5));
    floe_fer_result found;
    assert_ok(estimates_find(db, &request, RUN_BESIDE, &found, &error), error);
    assert_true(found.fer.high == 0.11 && found.ml.low == 0.06 &&
                found.method == FLOE_FER_SCREENING);
    assert_true(found.lost_at && found.lost_at[3] == 0.75 && isnan(found.undetected.value));
    floe_fer_result_release(&found);
    record_destroy(code);
    catalogue_close(db);
}

static int statements_to_live;

static int die_in_time(unsigned event, void *context, void *statement, void *text)
{
    (void)event;
    (void)context;
    (void)statement;
    (void)text;
    if (statements_to_live-- == 0)
        raise(SIGKILL);
    return 0;
}

/* A cache of one page makes SQLite write to the file before the commit. */
static int watch_statements(sqlite3 *db, const char **message, const sqlite3_api_routines *api)
{
    (void)message;
    (void)api;
    sqlite3_exec(db, "PRAGMA cache_size = 1; PRAGMA cache_spill = 1", NULL, NULL, NULL);
    return sqlite3_trace_v2(db, SQLITE_TRACE_STMT, die_in_time, NULL);
}

/* Whether a process that opens the file was killed before it had run so many statements. */
static bool is_killed_while_opening(const char *file, int statements)
{
    const scratch_path path = scratch(file);
    fflush(NULL);
    const pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        statements_to_live = statements;
        sqlite3_auto_extension((void (*)(void))watch_statements);
        _exit(catalogue_open(path.text, CATALOGUE_EXISTING, NULL) == NULL);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status) ? WTERMSIG(status) == SIGKILL : WEXITSTATUS(status) == 0);
    return WIFSIGNALED(status);
}

TEST(a_kill_at_any_statement_of_the_upgrade_loses_nothing)
{
    restore_format(1, "released.db");
    const file_snapshot released = snapshot_of("released.db");
    int within_transaction = 0;
    for (int statements = 0, killed = true; killed; statements++) {
        char file[32], journal[48];
        snprintf(file, sizeof file, "killed-%d.db", statements);
        snprintf(journal, sizeof journal, "%s-journal", file);
        scratch_bytes(file, released.bytes, released.size);
        killed = is_killed_while_opening(file, statements);
        within_transaction += exists(journal);
        assert_holds_format_1(file);
        assert_string_equal(raw_sql(file, "SELECT count(*) FROM estimates"), "0");
        assert_string_equal(raw_sql(file, "PRAGMA integrity_check"), "ok");
    }
    assert_true(within_transaction >= 3);
    free(released.bytes);
}

/* This fails when a released step is edited, where a new one should have been added. */
TEST(a_new_file_has_the_schema_of_an_upgraded_one)
{
    const char *query =
        "SELECT group_concat(sql) FROM (SELECT sql FROM sqlite_master ORDER BY name)";
    catalogue_close(scratch_catalogue("new.db"));
    char *fresh = floe_strdup(raw_sql("new.db", query));
    assert_contains(fresh, "CREATE INDEX tags_by_tag");
    for (int format = 1; format <= current_schema.format; format++) {
        unlink(scratch("upgraded.db").text);
        restore_format(format, "upgraded.db");
        catalogue_close(scratch_catalogue("upgraded.db"));
        assert_string_equal(raw_sql("upgraded.db", query), fresh);
    }
    free(fresh);
}

static catalogue *open_with_step(const char *file, const char *step)
{
    char *longer = floe_sprintf("%s%s", current_schema.steps[1], step);
    const char *steps[] = {current_schema.steps[0], longer};
    catalogue *opened =
        catalogue_open_schema(scratch(file).text, CATALOGUE_CREATE, &(schema){steps, 2}, &error);
    free(longer);
    return opened;
}

TEST(a_migration_makes_a_backup_first)
{
    restore_format(1, "old.db");
    scratch_text("old.db.format-1.bak", "an earlier backup");
    const file_snapshot earlier = snapshot_of("old.db.format-1.bak");
    for (int opening = 0; opening < 2; opening++) {
        catalogue *db = open_with_step("old.db", "UPDATE designs SET name = name || '!'");
        assert_ok(db, error);
        assert_string_equal(listed_names(db, "", "name"), "dynamic! mine!");
        catalogue_close(db);
    }
    assert_string_equal(raw_sql("old.db", "PRAGMA user_version"), "2");
    assert_untouched(earlier);
    assert_false(exists("old.db.format-1.3.bak"));
    catalogue *backup = scratch_catalogue("old.db.format-1.2.bak");
    assert_string_equal(listed_names(backup, "", "name"), "dynamic mine");
    catalogue_close(backup);
}

TEST(a_migration_that_fails_changes_nothing)
{
    restore_format(1, "failing.db");
    const file_snapshot before = snapshot_of("failing.db");
    assert_null(open_with_step("failing.db", "DELETE FROM tags; DELETE FROM absent"));
    assert_null(open_with_step("failing.db", "DELETE FROM designs"));
    /* No backup can be written through a link into a missing folder. */
    assert_int_equal(symlink("absent/file", scratch("failing.db.format-1.3.bak").text), 0);
    assert_null(open_with_step("failing.db", "DELETE FROM tags"));
    assert_contains(error.message, "no backup");
    assert_untouched(before);
}

TEST(an_old_read_only_file_is_read_through_a_copy)
{
    restore_format(1, "archive.db");
    chmod(scratch("archive.db").text, 0444);
    const file_snapshot before = snapshot_of("archive.db");
    catalogue *db = open_with_step("archive.db", "UPDATE designs SET name = name || '!'");
    assert_ok(db, error);
    assert_string_equal(listed_names(db, "", "name"), "dynamic! mine!");
    assert_false(designs_delete(db, "mine!", &error));
    assert_contains(error.message, "is read-only");
    catalogue_close(db);
    assert_untouched(before);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_default_path_follows_the_environment),
        cmocka_unit_test(it_is_made_on_first_use_and_only_then),
        cmocka_unit_test(only_the_users_own_folders_are_made_private),
        cmocka_unit_test(a_foreign_file_is_refused),
        cmocka_unit_test(a_newer_file_is_refused),
        cmocka_unit_test(a_file_damaged_in_any_page_is_refused),
        cmocka_unit_test(damage_within_a_row_stops_all_writing),
        cmocka_unit_test(format_1_is_read_in_full),
        cmocka_unit_test(a_new_file_has_the_schema_of_an_upgraded_one),
        cmocka_unit_test(a_migration_makes_a_backup_first),
        cmocka_unit_test(a_migration_that_fails_changes_nothing),
        cmocka_unit_test(an_old_read_only_file_is_read_through_a_copy),
        cmocka_unit_test(format_2_is_read_in_full),
        cmocka_unit_test(a_kill_at_any_statement_of_the_upgrade_loses_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
