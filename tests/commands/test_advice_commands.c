/* `suggest` and `optimise` outside the workbench: the released defaults, and --figure. */
#include <jansson.h>

#include "tests/support/check.h"
#include "tests/support/program.h"

/* A script on a code that has one of its worst channels in place of the best. */
static program_result run_spoilt(const char *lines)
{
    return program_run("printf 'open ga:32,16 --list 2 --ebn0 2\\nswap 1 31\\n%s\\n' >s.floe && "
                       "floe run s.floe",
                       lines);
}

static double number_in(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    assert_true(json_is_number(value));
    return json_number_value(value);
}

TEST(a_script_goes_by_the_tsb_and_says_what_that_is)
{
    program_result result = run_spoilt("suggest");
    assert_contains(result.out, "The best swaps for ML (TSB)");
    assert_contains(result.out, "bound for ML decoding. --figure fer");
    result = run_spoilt("optimise");
    assert_contains(result.err, ": TSB ");
    assert_contains(result.err, "--figure fer uses the decoder's own FER");
}

TEST(suggestions_by_the_fer_come_with_their_rates)
{
    json_t *advice =
        json_loads(run_spoilt("suggest --figure fer --decoder sc --json").out, 0, NULL);
    assert_non_null(advice);
    assert_string_equal(json_string_value(json_object_get(advice, "figure")), "fer");
    const json_t *before = json_object_get(advice, "before");
    const json_t *best = json_array_get(json_object_get(advice, "swaps"), 0);
    assert_string_equal(json_string_value(json_object_get(before, "decoder")), "sc");
    assert_int_equal(number_in(best, "freeze"), 1);
    assert_true(number_in(best, "fer_high") < number_in(before, "fer_low"));
    assert_true(number_in(best, "fer_ratio") < 1);
    assert_true(number_in(best, "d_min") > number_in(before, "d_min"));
    json_decref(advice);
}

TEST(any_figure_can_be_optimised)
{
    /* The least SC bound belongs to the K most reliable channels, which is the set of ga. */
    const program_result result =
        run_spoilt("optimise --figure sc_upper\\ncompare . ga:32,16,ebn0=2");
    assert_contains(result.err, "SC upper");
    assert_contains(result.out, "the two have the same set");
}

TEST(options_that_would_be_ignored_are_refused)
{
    assert_contains(run_spoilt("suggest --decoder sc").err, "give --figure fer");
    assert_contains(run_spoilt("optimise --seconds 1").err, "give --figure fer");
    assert_contains(run_spoilt("optimise --figure fer --max-d 2").err, "--max-d is for");
    assert_contains(run_spoilt("optimise --precoder pi").err, "keeps the precoder");
}

TEST(a_script_sets_the_decoder_and_the_channel)
{
    const program_result result =
        run_spoilt("set decoder sc\\nset channel bec\\nsimulate --frames 64 --json");
    assert_contains(result.out, "\"sc\"");
    assert_contains(result.out, "\"bec\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_script_goes_by_the_tsb_and_says_what_that_is),
        cmocka_unit_test(suggestions_by_the_fer_come_with_their_rates),
        cmocka_unit_test(any_figure_can_be_optimised),
        cmocka_unit_test(options_that_would_be_ignored_are_refused),
        cmocka_unit_test(a_script_sets_the_decoder_and_the_channel),
    };
    return cmocka_run_group_tests_name("commands/advice", tests, NULL, NULL);
}
