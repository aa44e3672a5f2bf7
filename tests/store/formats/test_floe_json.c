#include <float.h>
#include <string.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/files.h"
#include "tests/support/scratch.h"

#define START "{\"format\": \"floe-design\", \"version\": 1, \"N\": 8, "

static char *version_1(void)
{
    char *path =
        floe_sprintf("%s/tests/store/formats/fixtures/design-v1.json", getenv("FLOE_ROOT"));
    char *text = scratch_read(path, NULL);
    free(path);
    return text;
}

TEST(version_1_is_read_in_full_and_written_again)
{
    char *text = version_1();
    file_outcome outcome = outcome_of(text, strlen(text), "");
    assert_ok(outcome.ok, outcome.error);
    const record *found = outcome.result.records[0];
    floe_design *expected = design_from("hex:0117", "pac");
    assert_true(floe_design_equal(found->design, expected));
    assert_int_equal(found->design->expressions[12].terms[1], 11);
    assert_int_equal(found->design->expressions[13].count, 1);
    assert_string_equal(found->name, "Ar\xC4\xB1kan's \"RM\"");
    assert_string_equal(found->origin, "rm:16,5");
    assert_string_equal(found->note, "two\nlines");
    assert_int_equal(found->tag_count, 2);
    assert_string_equal(found->tags[0], "=1+1");
    const floe_settings settings = {2.5, 0.1, 8, 4, 0.25, true};
    assert_true(found->has_settings && floe_settings_equal(&found->settings, &settings));
    const floe_value *value = found->figures.value;
    assert_int_equal(value[FLOE_D_MIN].status, FLOE_VALUE_AT_LEAST);
    assert_true(value[FLOE_A_DMIN].number == (long double)UINT64_MAX);
    assert_int_equal(value[FLOE_TSB].status, FLOE_VALUE_UNAVAILABLE);
    assert_int_equal(value[FLOE_UNION].status, FLOE_VALUE_PENDING);

    char *again = written_as(found, "json", NULL);
    assert_string_equal(again, text);
    free(again);
    free(text);
    floe_design_destroy(expected);
    read_result_release(&outcome.result);
}

TEST(figures_keep_every_bit)
{
    const long double numbers[] = {1 / 3.0L, 1e-4000L, 1.234e500L, DBL_MIN, 0.1, -0.75, 0};
    record *source = record_create(design_from("hex:17", "random:18446744073709551615"), "");
    source->has_settings = true;
    source->settings = (floe_settings){.ebn0 = 1 / 3.0, .list = 1};
    for (int n = 0; n < FLOE_COUNT(numbers); n++)
        source->figures.value[n] = (floe_value){FLOE_VALUE_KNOWN, numbers[n]};
    char *text = written_as(source, "json", NULL);
    file_outcome outcome = outcome_of(text, strlen(text), "");
    assert_ok(outcome.ok, outcome.error);
    const record *back = outcome.result.records[0];
    assert_true(floe_design_equal(back->design, source->design));
    assert_true(back->settings.ebn0 == 1 / 3.0);
    for (int n = 0; n < FLOE_COUNT(numbers); n++)
        assert_true(back->figures.value[n].number == numbers[n]);
    read_result_release(&outcome.result);
    free(text);
    record_destroy(source);
}

TEST(another_precoder_drops_the_figures)
{
    char *text = version_1();
    file_outcome outcome = outcome_of(text, strlen(text), "--precoder explicit --bit-reversed");
    assert_ok(outcome.ok, outcome.error);
    assert_int_equal(outcome.result.records[0]->design->precoder.kind, FLOE_PRECODER_EXPLICIT);
    assert_int_equal(outcome.result.records[0]->figures.value[FLOE_D_LOW].status,
                     FLOE_VALUE_PENDING);
    assert_contains(outcome.warnings, "were ignored");
    assert_refused(text, "-K 4", "its code is (16,5)");
    read_result_release(&outcome.result);
    free(text);
}

TEST(newer_and_damaged_files_are_refused)
{
    assert_int_equal(
        assert_refused("{\"format\": \"floe-design\", \"version\": 3}", "", "newer Floe"),
        FLOE_ERROR_UNAVAILABLE);
    static const char *const cases[][2] = {
        {"{\"format\": \"floe-design\", \"N\": 8}", "\"version\" must be"},
        {START "\"info\": [3, 3], \"precoder\": \"none\"}", "entry 2 of \"info\" is repeated"},
        {START "\"info\": [8], \"precoder\": \"none\"}", "out of range"},
        {START "\"info\": [], \"precoder\": \"none\"}", "every channel would be frozen"},
        {START "\"info\": [7], \"K\": 2, \"precoder\": \"none\"}", "\"K\" is not the 1"},
        {START "\"info\": [7]}", "\"precoder\" must be"},
        {START "\"info\": [7], \"precoder\": \"magic\"}", "no precoder 'magic'"},
        {START "\"info\": [7], \"precoder\": \"none\", \"tags\": [1]}", "\"tags\" must be"},
        {START "\"info\": [7], \"precoder\": \"none\", \"info\": [6]}", "duplicate"},
        {START "\"info\": [7], \"precoder\": \"none\", \"settings\": {\"ebn0\": 1e3, "
               "\"entropy_ebn0\": 1, \"lambda\": 0}}",
         "\"ebn0\" must be"},
        {"{\"N\": 8, \"info\": [7], \"precoder\": \"explicit\", \"entropy_ebn0\": 1}",
         "do not hold the expressions"},
    };
    for (int c = 0; c < FLOE_COUNT(cases); c++)
        assert_refused(cases[c][0], "", cases[c][1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(version_1_is_read_in_full_and_written_again),
        cmocka_unit_test(figures_keep_every_bit),
        cmocka_unit_test(another_precoder_drops_the_figures),
        cmocka_unit_test(newer_and_damaged_files_are_refused),
    };
    return cmocka_run_group_tests_name("formats: Floe's JSON", tests, NULL, NULL);
}
