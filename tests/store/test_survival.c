/* Nothing is lost to a kill, to other writers, to a full disk or to a crash of the workbench. */
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/progress.h"
#include "base/random.h"
#include "store/drafts.h"
#include "tests/support/catalogues.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/scratch.h"

#define CODE "info:8:3,5-7"

static floe_error error;

/* A failed assertion must end a child, and not carry it on into the next test. */
static pid_t start_child(void)
{
    fflush(NULL);
    const pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0)
        setenv("CMOCKA_TEST_ABORT", "1", true);
    return child;
}

static int status_of(pid_t child)
{
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return status;
}

static void kill_child(pid_t child)
{
    kill(child, SIGKILL);
    assert_int_equal(WTERMSIG(status_of(child)), SIGKILL);
}

typedef struct {
    char name[16], set[16], literal[32];
} numbered_design;

static numbered_design numbered(int number)
{
    numbered_design design;
    snprintf(design.name, sizeof design.name, "d%d", number);
    snprintf(design.set, sizeof design.set, "%d", number % 64);
    snprintf(design.literal, sizeof design.literal, "info:64:%s", design.set);
    return design;
}

/* Tells each number to the pipe once it is saved. The last one before the kill is acknowledged. */
static _Noreturn void save_until_killed(int first, int pipe_end)
{
    catalogue *db = scratch_catalogue("killed.db");
    for (int saved = first - 1; write(pipe_end, &saved, sizeof saved) == sizeof saved;) {
        const numbered_design design = numbered(++saved);
        save_literal(db, design.name, design.literal);
    }
    _exit(1);
}

/* Kills are spread over this, so that they meet every stage of a write on any disk. */
static int microseconds_for_a_save(void)
{
    catalogue *db = scratch_catalogue("timed.db");
    const double start = floe_now();
    for (int number = 0; number < 5; number++)
        save_literal(db, "timed", numbered(number).literal);
    const double seconds = (floe_now() - start) / 5;
    catalogue_close(db);
    return 1 + (int)(1e6 * FLOE_MIN(seconds, 0.03));
}

TEST(every_acknowledged_save_survives_200_kills)
{
    const scratch_path journal = scratch("killed.db-journal");
    floe_random random = floe_random_start(7, 0);
    const int span = microseconds_for_a_save();
    int saved = 0;
    int cut_short = 0;
    for (int kills = 0; kills < 200; kills++) {
        int ends[2];
        assert_int_equal(pipe(ends), 0);
        const pid_t child = start_child();
        if (child == 0)
            save_until_killed(saved + 1, ends[1]);
        close(ends[1]);
        /* The first few land as the file is being made; the others wait for the opening, and some
         * for a save. */
        for (int wait = kills < 5 ? 0 : 1 + (kills % 8 == 0); wait > 0; wait--)
            assert_int_equal(read(ends[0], &saved, sizeof saved), sizeof saved);
        usleep((useconds_t)floe_random_below(&random, span + span / 4));
        kill_child(child);
        while (read(ends[0], &saved, sizeof saved) > 0)
            continue;
        close(ends[0]);
        cut_short += access(journal.text, F_OK) == 0;
        catalogue *db = scratch_catalogue("killed.db");
        assert_true(saved == 0 || designs_exists(db, numbered(saved).name));
        catalogue_close(db);
    }
    assert_true(cut_short > 0 && saved > 0);
    catalogue *db = scratch_catalogue("killed.db");
    for (int number = 1; number <= saved; number++)
        assert_string_equal(history_text(db, numbered(number).name), numbered(number).set);
    catalogue_close(db);
    assert_string_equal(raw_sql("killed.db", "PRAGMA integrity_check"), "ok");
}

enum {
    ROUNDS = 30
};

static void act_as_workbench(int which)
{
    catalogue *db = scratch_catalogue("shared.db");
    draft_keeper *keeper = draft_keeper_start(catalogue_path(db));
    for (int round = 0; round < ROUNDS; round++) {
        const numbered_design design = numbered(which * ROUNDS + round);
        record *edit = record_from(design.literal);
        draft_keeper_post(keeper, edit, NULL);
        record_destroy(edit);
        save_literal(db, design.name, design.literal);
        save_literal(db, "both", design.literal);
    }
    assert_ok(draft_keeper_flush(keeper, &error), error);
}

static void act_as_simulation(void)
{
    catalogue *db = scratch_catalogue("shared.db");
    for (int round = 0; round < ROUNDS; round++)
        store_run(db, CODE, 1, RUN_CONTINUE, 100);
}

TEST(two_workbenches_and_two_simulations_lose_nothing)
{
    scratch("");
    pid_t children[4];
    for (int c = 0; c < 4; c++) {
        children[c] = start_child();
        if (children[c] == 0) {
            c < 2 ? act_as_workbench(c) : act_as_simulation();
            _exit(0);
        }
    }
    for (int c = 0; c < 4; c++)
        assert_int_equal(status_of(children[c]), 0);
    catalogue *db = scratch_catalogue("shared.db");
    for (int number = 0; number < 2 * ROUNDS; number++)
        assert_string_equal(history_text(db, numbered(number).name), numbered(number).set);
    design_entries both;
    assert_ok(designs_history(db, "both", &both, &error), error);
    assert_int_equal(both.count, 2 * ROUNDS);
    design_entries_free(&both);
    assert_int_equal(stored_frames(db, CODE), 2 * ROUNDS * 100);
    assert_string_equal(raw_sql("shared.db", "SELECT count(*) FROM drafts"), "2");
    catalogue_close(db);
}

static bool save_within(catalogue *db, const record *edit, rlim_t bytes)
{
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){bytes, usual.rlim_max});
    const bool saved = designs_save(db, "large", edit, NULL, &error);
    setrlimit(RLIMIT_FSIZE, &usual);
    return saved;
}

TEST(a_full_disk_is_a_clear_error_and_passes)
{
    signal(SIGXFSZ, SIG_IGN);
    catalogue *db = scratch_catalogue("full.db");
    save_literal(db, "earlier", CODE);
    floe_random random = floe_random_start(1, 0);
    record *edit = record_create(design_at_random(&random, 65536, 32768, "none"), "");
    const file_snapshot before = snapshot_of("full.db");
    /* With no room for the journal, and then with none for the file to grow. */
    const rlim_t limits[] = {0, before.size};
    for (int l = 0; l < FLOE_COUNT(limits); l++) {
        assert_false(save_within(db, edit, limits[l]));
        assert_int_equal(error.kind, FLOE_ERROR_SYSTEM);
        assert_contains(error.message, "is full");
        assert_string_equal(listed_names(db, "", "name"), "earlier");
    }
    assert_untouched(before);
    assert_ok(designs_save(db, "large", edit, NULL, &error), error);
    record_destroy(edit);
    catalogue_close(db);
}

TEST(a_read_only_file_is_read_and_never_written)
{
    catalogue *db = scratch_catalogue("locked.db");
    save_literal(db, "earlier", CODE);
    catalogue_close(db);
    assert_int_equal(chmod(scratch("locked.db").text, 0444), 0);
    const file_snapshot before = snapshot_of("locked.db");
    db = scratch_catalogue("locked.db");
    assert_true(catalogue_is_read_only(db));
    record *edit = record_from("info:8:7");
    assert_false(designs_save(db, "new", edit, NULL, &error));
    assert_contains(error.message, "is read-only");
    assert_string_equal(listed_names(db, "", "name"), "earlier");
    draft_keeper *keeper = draft_keeper_start(catalogue_path(db));
    draft_keeper_post(keeper, edit, NULL);
    assert_false(draft_keeper_flush(keeper, NULL));
    assert_false(draft_keeper_is_well(keeper, &error));
    assert_contains(error.message, "is read-only");
    draft_keeper_stop(keeper);
    record_destroy(edit);
    catalogue_close(db);
    assert_untouched(before);
}

static int count_orphans(catalogue *db)
{
    draft_list orphans;
    assert_ok(drafts_orphans(db, &orphans, &error), error);
    const int count = orphans.count;
    draft_list_free(&orphans);
    return count;
}

static _Noreturn void edit_and_hang(void)
{
    draft_keeper *keeper = draft_keeper_start(scratch("crash.db").text);
    record *edit = record_from("info:8:7");
    record_set_text(&edit->name, "mine");
    record_add_tag(edit, "paper");
    for (int i = 0; i < 3; i++) {
        floe_design_put(edit->design, i, true);
        draft_keeper_post(keeper, edit, (floe_pin[8]){[7] = FLOE_PIN_INFO});
    }
    assert_ok(draft_keeper_flush(keeper, &error), error);
    raise(SIGSTOP);
    _exit(1);
}

TEST(a_draft_is_offered_only_once_its_workbench_is_dead)
{
    catalogue_close(scratch_catalogue("crash.db"));
    const pid_t child = start_child();
    if (child == 0)
        edit_and_hang();
    int status = 0;
    assert_true(waitpid(child, &status, WUNTRACED) == child && WIFSTOPPED(status));
    catalogue *db = scratch_catalogue("crash.db");
    const int while_alive = count_orphans(db);
    kill_child(child);
    assert_int_equal(while_alive, 0);

    draft_list orphans;
    assert_ok(drafts_orphans(db, &orphans, &error), error);
    assert_int_equal(orphans.count, 1);
    const draft *found = &orphans.drafts[0];
    assert_string_equal(found->edit->name, "mine");
    assert_string_equal(found->edit->tags[0], "paper");
    assert_true(found->edit->design->size == 4 && found->edit->has_settings);
    assert_true(found->pins[7] == FLOE_PIN_INFO && found->pins[6] == FLOE_PIN_FREE);
    assert_ok(drafts_discard(db, found->id, &error), error);
    draft_list_free(&orphans);
    assert_int_equal(count_orphans(db), 0);
    catalogue_close(db);
}

TEST(a_keeper_leaves_a_draft_only_for_unsaved_work)
{
    draft_keeper *idle = draft_keeper_start(scratch("keeper.db").text);
    draft_keeper_post(idle, NULL, NULL);
    draft_keeper_stop(idle);
    assert_int_not_equal(access(scratch("keeper.db").text, F_OK), 0);

    catalogue *db = scratch_catalogue("keeper.db");
    const int64_t generation = catalogue_generation(db);
    record *edit = record_from(CODE);
    for (int unsaved = 0; unsaved < 2; unsaved++) {
        draft_keeper *keeper = draft_keeper_start(catalogue_path(db));
        draft_keeper_post(keeper, edit, NULL);
        assert_ok(draft_keeper_flush(keeper, &error), error);
        assert_int_equal(count_orphans(db), 0);
        draft_keeper_post(keeper, unsaved ? edit : NULL, NULL);
        draft_keeper_stop(keeper);
        assert_int_equal(count_orphans(db), unsaved);
    }
    assert_int_equal(catalogue_generation(db), generation);
    record_destroy(edit);
    catalogue_close(db);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_acknowledged_save_survives_200_kills),
        cmocka_unit_test(two_workbenches_and_two_simulations_lose_nothing),
        cmocka_unit_test(a_full_disk_is_a_clear_error_and_passes),
        cmocka_unit_test(a_read_only_file_is_read_and_never_written),
        cmocka_unit_test(a_draft_is_offered_only_once_its_workbench_is_dead),
        cmocka_unit_test(a_keeper_leaves_a_draft_only_for_unsaved_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
