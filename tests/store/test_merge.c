/* Merging one catalogue into another. */
#include <stdio.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/random.h"
#include "store/merge.h"
#include "tests/support/catalogues.h"
#include "tests/support/check.h"
#include "tests/support/scratch.h"

#define CODE "info:8:3,5-7"

static floe_error error;
static catalogue *ours, *theirs;

static int open_both(void **state)
{
    (void)state;
    unlink(scratch("ours.db").text);
    unlink(scratch("theirs.db").text);
    ours = scratch_catalogue("ours.db");
    theirs = scratch_catalogue("theirs.db");
    return 0;
}

static int close_both(void **state)
{
    (void)state;
    catalogue_close(ours);
    catalogue_close(theirs);
    return 0;
}

/* Each merge is done twice: the second must change no byte, and neither may touch the source. */
static merge_report merge_into(catalogue *into, const char *file, const char *source)
{
    const file_snapshot source_before = snapshot_of(source);
    merge_report report;
    assert_ok(catalogue_merge(into, scratch(source).text, &report, NULL, &error), error);
    const file_snapshot merged = snapshot_of(file);
    merge_report again;
    assert_ok(catalogue_merge(into, scratch(source).text, &again, NULL, &error), error);
    assert_int_equal(again.designs + again.revisions + again.annotated + again.fronts +
                         again.points + again.runs,
                     0);
    assert_untouched(merged);
    assert_untouched(source_before);
    const merge_report counts = report;
    merge_report_free(&report);
    return counts;
}

static merge_report pull(void)
{
    return merge_into(ours, "ours.db", "theirs.db");
}

static merge_report push(void)
{
    return merge_into(theirs, "theirs.db", "ours.db");
}

static void save_front(catalogue *into, const char *name, int points, uint64_t seed)
{
    floe_front *front = front_with(points, seed);
    assert_ok(fronts_save(into, name, front, points > 2, NULL, &error), error);
    floe_front_destroy(front);
}

TEST(everything_comes_in)
{
    save_literal(theirs, "a", "info:8:7");
    record *saved = record_from(CODE);
    saved->figures.value[FLOE_TSB] = (floe_value){FLOE_VALUE_KNOWN, 1e-500L};
    record_set_text(&saved->note, "a note");
    record_add_tag(saved, "a tag");
    assert_ok(designs_save(theirs, "b", saved, NULL, &error), error);
    record_destroy(saved);
    save_literal(theirs, "a", "info:8:6");
    save_front(theirs, "f", 3, 1);
    store_run(theirs, CODE, 1, RUN_CONTINUE, 100);

    const merge_report report = pull();
    assert_true(report.designs == 2 && report.revisions == 3 && report.annotated == 0);
    assert_true(report.fronts == 1 && report.points == 3 && report.frames == 100);
    assert_string_equal(history_text(ours, "a"), "6 | 7");
    assert_string_equal(listed_names(ours, "tsb<1e-499 note tag=\"a tag\"", "name"), "b");
    assert_int_equal(stored_frames(ours, CODE), 100);
    assert_int_equal(push().revisions, 0);
    assert_int_equal(merge_into(ours, "ours.db", "ours.db").revisions, 0);
}

TEST(a_clash_of_names_loses_nothing)
{
    save_literal(ours, "a", "info:8:7");
    save_literal(theirs, "a", "info:8:6");
    save_literal(theirs, "a-2", "info:8:5");
    assert_int_equal(pull().renaming_count, 1);
    assert_string_equal(history_text(ours, "a"), "7");
    assert_string_equal(history_text(ours, "a-2"), "5");
    assert_string_equal(history_text(ours, "a-3"), "6");

    assert_ok(designs_rename(ours, "a-3", "hers", &error), error);
    save_literal(theirs, "a", "info:8:4");
    assert_int_equal(pull().designs, 0);
    assert_string_equal(history_text(ours, "hers"), "4 | 6");
}

TEST(work_on_both_sides_is_kept_apart)
{
    save_literal(ours, "a", "info:8:7");
    push();
    save_literal(ours, "a", "info:8:6");
    save_literal(theirs, "a", "info:8:5");
    pull();
    assert_string_equal(history_text(ours, "a"), "6 | 7");
    assert_string_equal(history_text(ours, "a-2"), "5");
}

TEST(the_same_content_is_the_same_design)
{
    save_literal(theirs, "a", "info:8:5");
    catalogue *sides[] = {ours, theirs};
    const char *words[] = {"ours", "theirs"};
    for (int s = 0; s < 2; s++) {
        save_literal(sides[s], "a", "info:8:7");
        assert_ok(designs_set_note(sides[s], "a", words[s], &error), error);
        assert_ok(designs_set_tag(sides[s], "a", words[s], true, &error), error);
    }
    assert_int_equal(pull().annotated, 1);
    push();
    for (int s = 0; s < 2; s++) {
        assert_string_equal(history_text(sides[s], "a"), "7 | 5");
        assert_string_equal(listed_names(sides[s], "tag=ours tag=theirs", "name"), "a");
    }
    assert_string_equal(raw_sql("theirs.db", "SELECT note FROM designs"), "ours\ntheirs");
    save_literal(theirs, "a", "info:8:6");
    pull();
    save_literal(theirs, "a", "info:8:7");
    pull();
    assert_string_equal(history_text(ours, "a"), "7 | 6 | 7 | 5");
}

static int count_sets(const char *files)
{
    char *query = floe_sprintf("ATTACH '%s' AS theirs; SELECT count(DISTINCT info) FROM (%s)",
                               scratch("theirs.db").text, files);
    const int count = (int)strtol(raw_sql("ours.db", query), NULL, 10);
    free(query);
    return count;
}

TEST(no_course_of_saves_and_merges_loses_a_set)
{
    floe_random random = floe_random_start(5, 0);
    for (int round = 0; round < 30; round++) {
        for (int s = 0; s < 3; s++) {
            char literal[32];
            snprintf(literal, sizeof literal, "info:64:%d", round + floe_random_below(&random, 3));
            const char name[] = {"ab"[floe_random_below(&random, 2)], '\0'};
            save_literal(floe_random_below(&random, 2) ? ours : theirs, name, literal);
        }
        const int all =
            count_sets("SELECT info FROM main.revisions UNION SELECT info FROM theirs.revisions");
        if (floe_random_below(&random, 2))
            push();
        pull();
        assert_int_equal(count_sets("SELECT info FROM main.revisions"), all);
    }
}

TEST(fronts_are_joined_only_when_they_are_one_search)
{
    save_front(ours, "same", 2, 1);
    save_front(theirs, "same", 3, 1);
    save_front(ours, "other", 2, 1);
    save_front(theirs, "other", 2, 2);
    const merge_report report = pull();
    assert_true(report.fronts == 1 && report.points == 3 && report.renaming_count == 1);
    assert_true(fronts_exists(ours, "other-2"));
    assert_string_equal(raw_sql("ours.db", "SELECT name FROM fronts WHERE finished"), "same");
}

TEST(no_frame_is_counted_twice)
{
    store_run(ours, CODE, 1, RUN_CONTINUE, 100);
    store_run(theirs, CODE, 1, RUN_CONTINUE, 150);
    run_start start;
    result_run *growing = run_of(theirs, CODE, 2, RUN_CONTINUE, &start);
    run_up_to(growing, 40);
    assert_int_equal(pull().frames, 90);
    run_up_to(growing, 70);
    results_close_run(growing);
    assert_int_equal(push().frames, 0);
    assert_int_equal(pull().frames, 30);
    assert_int_equal(stored_frames(ours, CODE), 220);
    assert_int_equal(stored_frames(theirs, CODE), 220);

    store_run(ours, CODE, 1, RUN_FRESH, 10);
    pull();
    assert_int_equal(stored_frames(ours, CODE), 10);
    push();
    assert_int_equal(stored_frames(theirs, CODE), 220);
}

static bool stop_half_way(floe_progress *self, double fraction, const char *what)
{
    (void)self, (void)what;
    return fraction < 0.5;
}

TEST(a_merge_that_fails_leaves_nothing)
{
    save_literal(theirs, "a", "info:8:7");
    save_literal(theirs, "b", "info:8:6");
    const file_snapshot before = snapshot_of("ours.db");
    merge_report report;
    floe_progress cancel = {stop_half_way};
    assert_false(catalogue_merge(ours, scratch("theirs.db").text, &report, &cancel, &error));
    assert_int_equal(error.kind, FLOE_ERROR_CANCELLED);
    raw_sql("theirs.db", "UPDATE revisions SET info = '9' WHERE info = '6'");
    assert_false(catalogue_merge(ours, scratch("theirs.db").text, &report, NULL, &error));
    assert_contains(error.message, "theirs.db is damaged");
    assert_false(catalogue_merge(ours, scratch("absent.db").text, &report, NULL, &error));
    assert_int_not_equal(access(scratch("absent.db").text, F_OK), 0);
    assert_untouched(before);
    save_literal(ours, "still", "info:8:7");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(everything_comes_in, open_both, close_both),
        cmocka_unit_test_setup_teardown(a_clash_of_names_loses_nothing, open_both, close_both),
        cmocka_unit_test_setup_teardown(work_on_both_sides_is_kept_apart, open_both, close_both),
        cmocka_unit_test_setup_teardown(the_same_content_is_the_same_design, open_both, close_both),
        cmocka_unit_test_setup_teardown(no_course_of_saves_and_merges_loses_a_set, open_both,
                                        close_both),
        cmocka_unit_test_setup_teardown(fronts_are_joined_only_when_they_are_one_search, open_both,
                                        close_both),
        cmocka_unit_test_setup_teardown(no_frame_is_counted_twice, open_both, close_both),
        cmocka_unit_test_setup_teardown(a_merge_that_fails_leaves_nothing, open_both, close_both),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
