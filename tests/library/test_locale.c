/* The library under a caller whose locale writes 2,5 for 2.5. */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/parse.h"
#include "plugins/recipe.h"
#include "sim/channel.h"
#include "tests/support/check.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"

static floe_error error;

static void assert_locale_has_comma(void)
{
    char text[8];
    snprintf(text, sizeof text, "%.1f", 2.5);
    assert_string_equal(text, "2,5");
}

static int speak_german(__attribute__((unused)) void **state)
{
    program_output("localedef -i de_DE -f ISO-8859-1 ./de_DE");
    setenv("LOCPATH", scratch("").text, true);
    assert_non_null(setlocale(LC_ALL, "de_DE"));
    assert_locale_has_comma();
    return 0;
}

TEST(numbers_are_read_with_a_point)
{
    double real = 0;
    assert_ok(floe_parse_real("2.5", "x", 0, 9, &real, &error), error);
    assert_true(real == 2.5);
    uint64_t count = 0;
    assert_ok(floe_parse_count("1.5e3", "x", &count, &error), error);
    assert_int_equal(count, 1500);
    assert_false(floe_parse_real("2,5", "x", 0.5, 9.5, &real, &error));
    assert_contains(error.message, "from 0.5 to 9.5");
    assert_locale_has_comma();
}

TEST(a_recipe_is_read_and_written_with_a_point)
{
    floe_registry *methods = floe_registry_create();
    floe_construction made;
    assert_ok(floe_recipe_build(methods, "ga:64,32,ebn0=2.5", NULL, &made, &error), error);
    assert_true(made.design_ebn0 == 2.5);
    assert_contains(made.recipe, "ebn0=2.5");
    floe_construction_clear(&made);
    floe_registry_destroy(methods);
    assert_locale_has_comma();
}

TEST(a_channel_keeps_the_name_and_the_step_that_results_are_stored_under)
{
    floe_channel_spec channel;
    assert_ok(floe_channel_parse("awgn-q4-step0.5", &channel, &error), error);
    assert_string_equal(floe_channel_describe(channel).text, "awgn-q4-step0.5");
    channel.quantiser.step = 0;
    const double step = floe_channel_llr_step(channel, 0.5);
    setlocale(LC_ALL, "C");
    assert_true(step == floe_channel_llr_step(channel, 0.5));
    setlocale(LC_ALL, "de_DE");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_read_with_a_point),
        cmocka_unit_test(a_recipe_is_read_and_written_with_a_point),
        cmocka_unit_test(a_channel_keeps_the_name_and_the_step_that_results_are_stored_under),
    };
    return cmocka_run_group_tests(tests, speak_german, NULL);
}
