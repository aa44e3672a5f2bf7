/* Estimates in the catalogue: kept whole, found again, merged, and never mixed with counts. */
#include <math.h>

#include "base/memory.h"
#include "store/estimates.h"
#include "store/merge.h"
#include "tests/support/catalogues.h"
#include "tests/support/check.h"
#include "tests/support/scratch.h"

#define CODE "info:8:3,5-7"

static floe_error error;
static record *code;
static double shares[8] = {[3] = 1.0 / 3, [5] = 2.0 / 3};

/* At the point of store_run, whose rate is 0.1. */
static floe_fer_request request_for(double precision)
{
    floe_fer_request request =
        floe_fer_request_default(code->design, (floe_decoder_spec){.kind = FLOE_DECODER_SC},
                                 floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, 2, 0.5));
    request.seed = UINT64_MAX;
    request.precision = precision;
    return request;
}

static floe_fer_result estimate_of(double rate, double precision)
{
    return (floe_fer_result){.fer = {rate, rate * (1 - precision), rate * (1 + precision)},
                             .ml = {rate / 3, rate / 7, rate / 2},
                             .undetected = {NAN, NAN, NAN},
                             .lost_at = shares,
                             .method = FLOE_FER_SPLITTING,
                             .converged = true,
                             .decodings = (uint64_t)(100 / precision),
                             .seconds = 1};
}

static estimate_entry put(catalogue *into, double asked, run_mode mode, floe_fer_result estimate)
{
    const floe_fer_request request = request_for(asked);
    estimate_entry entry;
    assert_ok(estimates_open(into, &request, "code", mode, &entry, &error), error);
    assert_ok(estimates_update(&entry, &estimate, &error), error);
    return entry;
}

/* 0 where none answers. */
static double rate_found(catalogue *from, double asked, run_mode mode)
{
    const floe_fer_request request = request_for(asked);
    floe_fer_result found;
    assert_ok(estimates_find(from, &request, mode, &found, &error), error);
    floe_fer_result_release(&found);
    return found.fer.value;
}

static result_point only_point(catalogue *from, point_choice which)
{
    const code_fingerprint print = code_fingerprint_of(code->design);
    result_points list;
    assert_ok(results_points(from, &print, which, &list, &error), error);
    assert_int_equal(list.count, 1);
    const result_point point = list.points[0];
    free(list.points);
    return point;
}

TEST(an_estimate_comes_back_whole)
{
    catalogue *db = scratch_catalogue("whole.db");
    const floe_fer_result stored = estimate_of(1e-12 / 3, 0.1);
    put(db, 0.2, RUN_BESIDE, stored);
    floe_fer_request request = request_for(0.2);
    floe_fer_result found;
    assert_ok(estimates_find(db, &request, RUN_BESIDE, &found, &error), error);
    assert_memory_equal(&found.fer, &stored.fer, sizeof found.fer);
    assert_memory_equal(&found.ml, &stored.ml, sizeof found.ml);
    assert_memory_equal(found.lost_at, shares, sizeof shares);
    assert_true(isnan(found.undetected.high) && found.method == FLOE_FER_SPLITTING);
    floe_fer_result_release(&found);
    request.undetected_precision /= 2;
    for (run_mode mode = RUN_CONTINUE; mode <= RUN_BESIDE; mode++) {
        assert_ok(estimates_find(db, &request, mode, &found, &error), error);
        assert_int_equal(found.decodings, 0);
    }
    request = request_for(0.2);
    request.seed = 1;
    assert_ok(estimates_find(db, &request, RUN_CONTINUE, &found, &error), error);
    assert_int_equal(found.decodings, 0);
    result_codes codes;
    assert_ok(results_recent(db, 5, &codes, &error), error);
    assert_int_equal(codes.count, 1);
    result_codes_free(&codes);
    catalogue_close(db);
}

TEST(the_mode_decides_which_estimate_answers)
{
    catalogue *db = scratch_catalogue("modes.db");
    store_run(db, CODE, 1, RUN_CONTINUE, 100);
    floe_fer_result unfinished = estimate_of(0.13, 0.01);
    unfinished.converged = false;
    put(db, 0.001, RUN_BESIDE, unfinished);
    put(db, 0.2, RUN_BESIDE, estimate_of(0.11, 0.19));
    put(db, 0.1, RUN_BESIDE, estimate_of(0.12, 0.05));
    assert_true(rate_found(db, 0.2, RUN_BESIDE) == 0.11 && rate_found(db, 0.3, RUN_BESIDE) == 0);
    assert_true(rate_found(db, 0.2, RUN_CONTINUE) == 0.12 &&
                rate_found(db, 0.06, RUN_CONTINUE) == 0.12);
    assert_true(rate_found(db, 0.02, RUN_CONTINUE) == 0 && rate_found(db, 0.001, RUN_BESIDE) == 0);
    assert_true(rate_found(db, 0.2, RUN_FRESH) == 0);

    put(db, 0.3, RUN_FRESH, estimate_of(0.14, 0.3));
    assert_true(rate_found(db, 0.2, RUN_CONTINUE) == 0);
    assert_int_equal(stored_frames(db, CODE), 100);
    store_run(db, CODE, 1, RUN_FRESH, 10);
    assert_true(only_point(db, POINTS_SUREST).estimate.fer.value == 0.14);
    catalogue_close(db);
}

TEST(a_point_shows_its_narrower_interval_unless_that_has_missed_a_floor)
{
    catalogue *db = scratch_catalogue("surest.db");
    store_run(db, CODE, 1, RUN_CONTINUE, 1000);
    const estimate_entry entry = put(db, 0.01, RUN_BESIDE, estimate_of(0.11, 0.5));
    assert_false(only_point(db, POINTS_SUREST).estimated);
    floe_fer_result grown = estimate_of(0.11, 0.02);
    assert_ok(estimates_update(&entry, &grown, &error), error);
    assert_true(only_point(db, POINTS_SUREST).estimated);
    assert_int_equal(only_point(db, POINTS_COUNTED).tally.frame_errors, 100);
    grown = estimate_of(0.001, 0.01);
    grown.floor_unknown = true;
    assert_ok(estimates_update(&entry, &grown, &error), error);
    assert_false(only_point(db, POINTS_SUREST).estimated);
    catalogue_close(db);
}

static int merged_estimates(catalogue *into, const char *file)
{
    merge_report report;
    assert_ok(catalogue_merge(into, scratch(file).text, &report, NULL, &error), error);
    assert_int_equal(report.frames, 0);
    const int estimates = report.estimates;
    merge_report_free(&report);
    return estimates;
}

TEST(a_merge_brings_each_estimate_once_and_follows_its_growth)
{
    catalogue *ours = scratch_catalogue("ours.db"), *theirs = scratch_catalogue("theirs.db");
    const estimate_entry entry = put(theirs, 0.1, RUN_BESIDE, estimate_of(0.11, 0.5));
    assert_int_equal(merged_estimates(ours, "theirs.db"), 1);
    const file_snapshot before = snapshot_of("ours.db");
    assert_int_equal(merged_estimates(ours, "theirs.db"), 0);
    assert_untouched(before);
    const floe_fer_result grown = estimate_of(0.12, 0.1);
    assert_ok(estimates_update(&entry, &grown, &error), error);
    assert_int_equal(merged_estimates(theirs, "ours.db"), 0);
    assert_int_equal(merged_estimates(ours, "theirs.db"), 1);
    assert_true(rate_found(ours, 0.1, RUN_BESIDE) == 0.12);

    put(ours, 0.4, RUN_FRESH, estimate_of(0.13, 0.4));
    assert_int_equal(merged_estimates(ours, "theirs.db"), 0);
    assert_true(only_point(ours, POINTS_ALL).estimate.fer.value == 0.13);

    raw_sql("theirs.db", "UPDATE estimates SET lost_at = '[[8, 1]]'");
    merge_report report;
    assert_false(catalogue_merge(ours, scratch("theirs.db").text, &report, NULL, &error));
    assert_contains(error.message, "is damaged");
    catalogue_close(ours);
    catalogue_close(theirs);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_estimate_comes_back_whole),
        cmocka_unit_test(the_mode_decides_which_estimate_answers),
        cmocka_unit_test(a_point_shows_its_narrower_interval_unless_that_has_missed_a_floor),
        cmocka_unit_test(a_merge_brings_each_estimate_once_and_follows_its_growth),
    };
    code = record_from(CODE);
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    record_destroy(code);
    return failures;
}
