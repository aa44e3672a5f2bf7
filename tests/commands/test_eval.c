/* eval, compare, profile and chart, through the program. */
#include <string.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/program.h"

TEST(eval_has_every_promised_key)
{
    char keys[] = "N K info precoder ebn0 entropy_ebn0 lambda list d_low d_tight d_apx d_up "
                  "entropy_sum d_min a_dmin mwd_exact order_violations sc_upper path_loss aub "
                  "scl_lower union tsb";
    const json_t *figures = program_json("floe eval rm:128,64 --list 8 --json");
    for (char *rest = keys; rest;)
        assert_non_null(json_object_get(figures, strsep(&rest, " ")));
    assert_near(json_number_at(figures, "ebn0"), 3.5, 0);
    assert_near(json_number_at(figures, "entropy_ebn0"), 0.5, 0);
    assert_near(json_number_at(figures, "lambda"), 32, 0);
    assert_near(json_number_at(figures, "d_apx"), 4.3406, 5e-5);
    assert_relative(json_number_at(figures, "path_loss"), 5.013e-4, 0.01);
    assert_relative(json_number_at(figures, "tsb"), 9.311e-6, 1e-4);
    assert_int_equal(json_integer_value(json_object_get(figures, "a_dmin")), 94488);
    assert_true(json_is_true(json_object_get(figures, "mwd_exact")));
    assert_int_equal(json_array_size(json_object_get(figures, "info")), 64);
    assert_int_equal(program_run("test -e catalogue.db").status, 1);
}

TEST(a_crc_is_taken_from_a_given_set_and_added_to_a_recipe)
{
    const json_t *given =
        program_json("floe eval info:32:7,11-15,17-31 --precoder crc:0x29 --json");
    assert_near(json_number_at(given, "K"), 16, 0);
    assert_near(json_number_at(given, "a_dmin"), 14, 0);
    const json_t *made = program_json("floe eval nr:128,64 --precoder crc:crc11 --esn0 -1 --json");
    assert_near(json_number_at(made, "K"), 64, 0);
    assert_int_equal(json_array_size(json_object_get(made, "info")), 75);
    assert_near(json_number_at(made, "ebn0"), 2.0103, 1e-4);
}

TEST(a_figure_that_is_not_available_is_null)
{
    const json_t *figures = program_json("floe eval pw:65536,8 --json");
    assert_true(json_is_null(json_object_get(figures, "tsb")));
    assert_contains(program_output("floe eval pw:65536,8"), "not available");
}

TEST(compare_shares_the_first_design_s_settings)
{
    const json_t *all = program_json("floe compare ga:128,64 ga:128,32 --json");
    assert_int_equal(json_array_size(all), 2);
    assert_near(json_number_at(json_array_get(all, 1), "lambda"), 32, 0);
    assert_near(json_number_at(json_array_get(all, 1), "entropy_ebn0"), 0.5, 0);
}

TEST(compare_marks_the_best_and_lists_the_difference)
{
    const char *text = program_output("floe compare info:8:4-7 hex:17 --sort d_min");
    assert_contains(text, "1  hex:17");
    assert_contains(text, "4*");
    assert_contains(text, "bit channels that carry information only in design 1: 3\nbit channels "
                          "that carry information only in design 2: 4\n");
}

TEST(compare_goes_on_without_a_method_that_cannot_serve)
{
    const program_result result = program_run("floe compare all:2048,4 --csv");
    assert_int_equal(result.status, 0);
    assert_contains(result.err, "nr is left out");
    assert_contains(result.out, "\"pw:2048,4");
    assert_lacks(result.out, "nr:");
}

TEST(a_profile_peaks_at_its_figure)
{
    const json_t *points = json_object_get(program_json("floe profile rm:128,64 --json"), "points");
    double peak = 0;
    for (size_t m = 0; m < json_array_size(points); m++)
        peak = FLOE_MAX(peak, json_number_at(json_array_get(points, m), "d_tight"));
    assert_int_equal(json_array_size(points), 128);
    assert_near(peak, 4.1398, 5e-5);
}

TEST(a_chart_fills_by_columns_and_lights_differences)
{
    assert_contains(
        program_output("LC_ALL=C floe chart info:16:7,11-15 info:16:10-15 --order index"),
        "######..\n###.#...\n\n(16,6) info:16:10-15\n#####+..\n###-#...\n");
}

TEST(options_for_reading_a_file_are_refused_without_one)
{
    const program_result result = program_run("floe eval info:8:1,3,5,7 --bit-reversed");
    assert_int_equal(result.status, 2);
    assert_contains(result.err, "--bit-reversed tells how to read a file");
    assert_int_equal(program_run("floe compare all:16,8 -K 3").status, 2);
    const json_t *mixed = program_json(
        "echo 7 6 5 3 4 2 1 0 >order.txt && floe compare hex:17 order.txt -K 3 --json");
    assert_near(json_number_at(json_array_get(mixed, 1), "K"), 3, 0);
}

TEST(csv_has_every_setting_and_caveat)
{
    static const char *const lines[] = {"floe eval rm:128,64", "floe compare rm:128,64",
                                        "floe save low rm:128,64"};
    for (int i = 0; i < FLOE_COUNT(lines); i++) {
        const char *csv = program_output("%s --ebn0 0 --alpha 0.25 --exact-q --csv", lines[i]);
        assert_contains(csv, ",list,alpha,exact_q,");
        assert_contains(csv, ",32,0.25,true,");
        assert_contains(csv, ",scl_lower:out_of_range,");
    }
    assert_contains(program_output("floe list --csv"), ",scl_lower:out_of_range,");
}

TEST(another_design_snr_that_gives_the_same_set_is_told)
{
    assert_contains(program_output("floe compare ga:8,4,ebn0=1 ga:8,4,ebn0=2"),
                    "0 channels changed");
    assert_contains(program_run("printf 'open ga:8,4,ebn0=%%d\\n' 1 2 | floe run -").err,
                    "0 channels changed");
}

TEST(a_label_that_is_cut_does_not_pass_for_a_whole_set)
{
    assert_contains(program_output("floe eval info:256:$(seq -s, 100 255)"), "...  (256,156)");
    assert_contains(program_output("floe compare info:64:$(seq -s, 20 63) hex:17"), "...  64");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(eval_has_every_promised_key),
        cmocka_unit_test(a_crc_is_taken_from_a_given_set_and_added_to_a_recipe),
        cmocka_unit_test(a_figure_that_is_not_available_is_null),
        cmocka_unit_test(compare_shares_the_first_design_s_settings),
        cmocka_unit_test(compare_marks_the_best_and_lists_the_difference),
        cmocka_unit_test(compare_goes_on_without_a_method_that_cannot_serve),
        cmocka_unit_test(a_profile_peaks_at_its_figure),
        cmocka_unit_test(a_chart_fills_by_columns_and_lights_differences),
        cmocka_unit_test(options_for_reading_a_file_are_refused_without_one),
        cmocka_unit_test(csv_has_every_setting_and_caveat),
        cmocka_unit_test(another_design_snr_that_gives_the_same_set_is_told),
        cmocka_unit_test(a_label_that_is_cut_does_not_pass_for_a_whole_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
