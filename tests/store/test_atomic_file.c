#include <glob.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "store/atomic_file.h"
#include "tests/support/check.h"
#include "tests/support/scratch.h"

/* It also checks that no draft is left. */
static void assert_holds(const char *path, const char *expected)
{
    char *text = scratch_read(path, NULL);
    assert_string_equal(text, expected);
    free(text);
    glob_t drafts;
    assert_int_equal(glob(scratch(".floe-*").text, 0, NULL, &drafts), GLOB_NOMATCH);
    globfree(&drafts);
}

static atomic_file started(const char *path, bool overwrite, const char *text)
{
    atomic_file file;
    floe_error error;
    assert_ok(atomic_file_open(&file, path, overwrite, &error), error);
    fputs(text, file.stream);
    return file;
}

TEST(a_file_appears_only_when_whole)
{
    const scratch_path path = scratch("new");
    atomic_file file = started(path.text, false, "text");
    fflush(file.stream);
    assert_int_not_equal(access(path.text, F_OK), 0);
    assert_true(atomic_file_commit(&file, NULL));
    assert_holds(path.text, "text");

    file = started(path.text, true, "other");
    atomic_file_abandon(&file);
    assert_holds(path.text, "text");
}

TEST(another_file_is_kept_even_if_it_came_later)
{
    atomic_file file = started(scratch("late").text, false, "mine");
    const scratch_path path = scratch_text("late", "theirs");
    floe_error error;
    assert_false(atomic_file_commit(&file, &error));
    assert_int_equal(error.kind, FLOE_ERROR_EXISTS);
    assert_false(atomic_file_open(&file, path.text, false, &error));
    assert_contains(error.message, "--force");
    assert_holds(path.text, "theirs");
}

TEST(replacing_keeps_links_and_permissions)
{
    const scratch_path target = scratch_text("target", "old");
    const scratch_path alias = scratch("alias");
    assert_int_equal(chmod(target.text, 0640) | symlink(target.text, alias.text), 0);
    atomic_file file = started(alias.text, true, "new");
    assert_true(atomic_file_commit(&file, NULL));
    assert_holds(target.text, "new");
    struct stat status;
    assert_true(stat(target.text, &status) == 0 && (status.st_mode & ACCESSPERMS) == 0640);
    assert_true(lstat(alias.text, &status) == 0 && S_ISLNK(status.st_mode));
}

TEST(a_failed_write_leaves_the_old_file)
{
    const scratch_path path = scratch_text("kept", "old");
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    atomic_file file = started(path.text, true, "more than four bytes");
    floe_error error;
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    const bool ok = atomic_file_commit(&file, &error);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_false(ok);
    assert_contains(error.message, "too large");
    assert_holds(path.text, "old");

    assert_false(atomic_file_open(&file, scratch("no/folder").text, true, &error));
    assert_int_equal(error.kind, FLOE_ERROR_SYSTEM);
    assert_false(atomic_file_open(&file, scratch("").text, true, &error));
    assert_contains(error.message, "directory");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_appears_only_when_whole),
        cmocka_unit_test(another_file_is_kept_even_if_it_came_later),
        cmocka_unit_test(replacing_keeps_links_and_permissions),
        cmocka_unit_test(a_failed_write_leaves_the_old_file),
    };
    return cmocka_run_group_tests_name("atomic file", tests, NULL, NULL);
}
