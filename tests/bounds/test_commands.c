/* The commands suggest, bounds and required, as a user runs them. */
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"

static const json_t *item(const json_t *object, const char *key, size_t position)
{
    const json_t *found = json_array_get(json_object_get(object, key), position);
    assert_non_null(found);
    return found;
}

TEST(an_applied_suggestion_has_the_figures_that_were_shown)
{
    const char *const ask = "--figure tsb --limit d_apx=1.5";
    const json_t *advice = program_json("floe suggest ga:128,64 %s --count 3 --json", ask);
    json_t *second = json_deep_copy(item(advice, "swaps", 1));
    assert_int_equal(json_array_size(json_object_get(advice, "swaps")), 3);
    assert_true(json_number_at(second, "d_apx") <= 1.5);
    assert_true(json_number_at(second, "tsb") < 3.3675e-3 / 2);
    const json_t *after = program_json("printf 'open ga:128,64\\nsuggest %s --apply 2\\neval "
                                       "--json\\n' >s && floe run s | tail -1",
                                       ask);
    static const char *const keys[] = {"info", "tsb", "d_apx", "a_dmin", "scl_lower"};
    for (int k = 0; k < FLOE_COUNT(keys); k++)
        assert_true(json_equal(json_object_get(after, keys[k]), json_object_get(second, keys[k])));
    json_decref(second);
}

TEST(suggest_says_when_it_has_nothing_better)
{
    assert_contains(program_run("floe suggest ga:32,16 --figure sc_upper").err,
                    "improves SC upper");
    assert_contains(program_run("floe suggest ga:32,16 --limit 'd_min>=32'").err,
                    "meets the limit");
    assert_contains(program_run("floe suggest ga:8,8").err, "nothing to swap");
}

TEST(bounds_gives_each_figure_at_each_snr)
{
    const json_t *result = program_json("floe bounds rm:128,64 --ebn0 0,3.5 --list 8 --json");
    assert_relative(json_number_at(item(result, "points", 1), "sc_upper"), 6.6951e-2, 1e-4);
    assert_relative(json_number_at(item(result, "points", 1), "scl_lower"), 6.036e-4, 1e-3);
    assert_relative(json_number_at(item(result, "points", 1), "tsb"), 9.311e-6, 1e-4);
    const json_t *caveats = json_object_get(item(result, "points", 0), "caveats");
    assert_string_equal(json_string_value(json_object_get(caveats, "scl_lower")), "out_of_range");

    result = program_json("floe bounds ga:64,32 ga:16384,4096 --esn0 0 --figure tsb --json");
    assert_near(json_number_at(item(result, "points", 0), "ebn0"), 3.0103, 1e-4);
    assert_near(json_number_at(item(result, "points", 1), "ebn0"), 6.0206, 1e-4);
    assert_true(json_is_null(json_object_get(item(result, "points", 1), "tsb")));
}

TEST(bounds_plots_with_the_normal_approximation)
{
    program_output("floe bounds nr:64,32 pw:64,32 --plot b.svg");
    char *svg = scratch_read(scratch("b.svg").text, NULL);
    assert_contains(svg, "normal approximation (64,32)");
    assert_contains(svg, "nr:64,32: SC upper");
    free(svg);
}

/* Piao's MWD paper, Fig. 3(a): at rate 3/4 the MWD sequence is about 1.1 dB ahead of 5G's. */
TEST(required_shows_the_gain_of_the_mwd_sequence)
{
    const json_t *result =
        program_json("floe required 128 nr mwd --rates 0.75 --list 8 --target 1e-4 --json");
    assert_near(json_number_at(item(result, "points", 0), "ebn0") -
                    json_number_at(item(result, "points", 1), "ebn0"),
                1.13, 0.15);
    result = program_json(
        "floe required 128 ga:ebn0=3.5 --rates 0.5 --figure sc_upper --target 7.7754e-3 --json");
    assert_near(json_number_at(item(result, "points", 0), "ebn0"), 3.5, 1e-3);
}

TEST(a_method_that_cannot_serve_is_left_out)
{
    const program_result result = program_run("floe required 2048 nr pw --rates 0.25,0.5 --csv");
    assert_int_equal(result.status, 0);
    assert_contains(result.err, "nr is left out at 2 of 2 rates");
    assert_contains(result.out, "nr,2048,512,0.25,,");
    assert_contains(result.out, "pw,2048,1024,0.5,2.");
    assert_int_equal(program_run("floe required 2048 nr").status, 1);
}

/* A repetition code is uncoded BPSK, which errs once in 100 at 4.323 dB. */
TEST(required_simulates_where_asked)
{
    const json_t *result = program_json("floe required 16 ga --rates 0.0625 --target 0.01 "
                                        "--simulate --errors 2000 --threads 1 --json");
    const json_t *point = item(result, "points", 0);
    assert_near(json_number_at(point, "ebn0"), 4.323, 1e-3);
    assert_near(json_number_at(point, "simulated"), 4.323, 0.1);
    assert_true(json_number_at(point, "simulated_low") < json_number_at(point, "simulated_high"));
}

TEST(wrong_usage_names_the_mend)
{
    static const char *const cases[][2] = {
        {"suggest ga:8,4 --limit d_apx", "d_apx=3"},
        {"suggest ga:8,4 --limit 'd_apx>=2'", "greatest"},
        {"suggest ga:8,4 --figure speed", "d_low"},
        {"suggest ga:8,4 --apply 1", "being edited"},
        {"bounds ga:8,4 --figure tsb,d_apx", "not an error rate"},
        {"required", "N is missing"},
        {"required 100", "128"},
        {"required 64 ga:64,32", "ga:key=value"},
        {"required 64 --ebn0 2", "ga:ebn0=2"},
        {"required 64 --seed 2", "--simulate"},
        {"required 64 --target 2", "--target"},
    };
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        const program_result result = program_run("floe %s", cases[c][0]);
        assert_contains(result.err, cases[c][1]);
        assert_int_equal(result.status, 2);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_applied_suggestion_has_the_figures_that_were_shown),
        cmocka_unit_test(suggest_says_when_it_has_nothing_better),
        cmocka_unit_test(bounds_gives_each_figure_at_each_snr),
        cmocka_unit_test(bounds_plots_with_the_normal_approximation),
        cmocka_unit_test(required_shows_the_gain_of_the_mwd_sequence),
        cmocka_unit_test(a_method_that_cannot_serve_is_left_out),
        cmocka_unit_test(required_simulates_where_asked),
        cmocka_unit_test(wrong_usage_names_the_mend),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
