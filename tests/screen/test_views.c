/* The Compare, Fronts and Curves views, through the real key path. */
#include "tests/support/program.h"
#include "tests/support/screen.h"

static const floe_design *edited(void)
{
    return screen_bench()->session->document->now->design;
}

TEST(one_key_compares_every_method_and_stars_the_best)
{
    screen_start("nr:128,64", 160, 48);
    screen_keys("2");
    assert_shown("nothing to compare yet");
    screen_keys("m");
    assert_contains(screen_row_with("4.3406"), "9.31e-06*");
    assert_contains(screen_row_with("4.3406"), "94488*");
    assert_contains(screen_row_with(" 1 nr:128,64"), "3.37e-03 ");
    assert_shown("ebch:128,64");
    assert_hidden("pending");
    screen_keys("<Right><Right><Enter>");
    assert_shown("figures");
    assert_true(edited()->set[15]); /* the least TSB is Reed-Muller's */
}

TEST(a_comparison_has_one_set_of_settings)
{
    screen_start("ga:128,64", 80, 24);
    screen_keys(":set list 8<Enter>a:compare --add rm:128,64 --ebn0 1 --list 2<Enter>2");
    assert_shown("Eb/N0 3.50 dB, L 8");
    assert_contains(screen_row_with(" 2 rm:128,64"), "9.31e-06");
    screen_keys("]");
    assert_shown("Eb/N0 3.75 dB");
    assert_hidden("9.31e-06");
    screen_keys("<Down>");
    assert_contains(screen_row_with("information "), "15,23,27,29,39");
}

TEST(the_panes_draw_their_plots_and_export_them)
{
    screen_start("nr:32,16", 80, 24);
    screen_keys(":compare . rm:32,16<Enter><Tab>");
    assert_shown("log2 L");
    screen_keys("<Tab>");
    assert_shown("normal");
    screen_keys("X<Enter>");
    assert_contains(program_output("cat bounds.svg"), "rm:32,16");
    screen_keys("<Esc>2<Tab>");
    assert_shown("rate");
}

TEST(a_simulation_fills_the_fer_column_and_the_curves)
{
    screen_start("nr:32,16", 160, 48);
    screen_keys("4");
    assert_shown("Nothing is simulated yet");
    screen_keys(":compare . pw:32,12 --ebn0 1<Enter>  ");
    assert_hidden("errors, FER");
    screen_keys("r<Esc>2");
    assert_shown("errors, FER");
    screen_keys("4");
    assert_shown("● nr:32,16");
    assert_shown("● pw:32,12");
    const char *frames = "floe curves pw:32,12 --json";
    const double before = json_number_at(
        json_array_get(json_object_get(program_json("%s", frames), "points"), 0), "errors");
    screen_keys("m<Esc>");
    const double after = json_number_at(
        json_array_get(json_object_get(program_json("%s", frames), "points"), 0), "errors");
    assert_true(before >= 100 && after >= before + 300);
}

TEST(a_front_is_walked_and_a_point_taken_into_the_editor)
{
    screen_start("ga:128,64", 80, 24);
    screen_keys("3");
    assert_shown("starter-512-128");
    assert_shown("your design");
    assert_shown("limit 3 ");
    screen_keys("<Right>");
    assert_hidden("limit 3 ");
    screen_keys("<Left>a<Enter>");
    assert_shown("starter-128-64@3");
    assert_int_equal(edited()->precoder.kind, FLOE_PRECODER_PI);
    assert_int_equal(screen_bench()->session->comparison.count, 1);
    const floe_figures *figures = &screen_bench()->session->document->now->figures;
    assert_true(figures->value[FLOE_D_APX].number <= 3);
    assert_true(figures->value[FLOE_TSB].number < 1.61e-4); /* the best known for a limit of 2 */

    screen_keys(":open ga:32,16<Enter>3n<Esc>3");
    assert_shown("(32,16)");
    screen_keys("dy");
    assert_lacks(program_output("floe fronts"), "front-32-16");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(one_key_compares_every_method_and_stars_the_best,
                                  screen_teardown),
        cmocka_unit_test_teardown(a_comparison_has_one_set_of_settings, screen_teardown),
        cmocka_unit_test_teardown(the_panes_draw_their_plots_and_export_them, screen_teardown),
        cmocka_unit_test_teardown(a_simulation_fills_the_fer_column_and_the_curves,
                                  screen_teardown),
        cmocka_unit_test_teardown(a_front_is_walked_and_a_point_taken_into_the_editor,
                                  screen_teardown),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
