/* The Compare, Fronts and Curves views, through the real key path. */
#include <string.h>

#include "tests/support/program.h"
#include "tests/support/screen.h"

static const floe_design *edited(void)
{
    return screen_bench()->session->document->now->design;
}

/* By plain counting, on a seed that the views do not use. */
static double counted_fer(const char *design, const char *options)
{
    const json_t *run = program_json("floe simulate %s %s --errors 1500 --seed 77 --fresh --json "
                                     "--db counts.db",
                                     design, options);
    return json_number_at(json_array_get(json_object_get(run, "points"), 0), "fer");
}

TEST(one_key_compares_every_method_and_stars_the_least_fer)
{
    screen_start("nr:128,64", 160, 48);
    screen_keys("2");
    assert_shown("nothing to compare yet");
    screen_keys(":set list 2<Enter>m");
    assert_contains(screen_row_with("4.3406"), "9.31e-06 ");
    assert_contains(screen_row_with("4.3406"), "94488 ");
    assert_contains(screen_row_with("4.3406"), " = ");
    assert_contains(screen_row_with(" 1 nr:128,64"), "3.37e-03 ");
    assert_shown("ebch:128,64,ebn0=3.5");
    assert_hidden("pending");
    assert_shown("* best, within 20 %");
    int column = 0, row = 0;
    assert_true(screen_find("  * ", &column, &row));
    assert_int_equal(row, 3);
    screen_keys("<Enter>y");
    const char *options = "--list 2 --ebn0 3.5";
    const double first = counted_fer(screen_bench()->session->document->now->origin, options);
    assert_true(first < 1.25 * counted_fer("ga:128,64,ebn0=3.5", options));
    assert_true(first < counted_fer("rm:128,64", options) / 2);

    screen_keys("2<Right><Right>");
    assert_contains(screen_row_with("4.3406"), "9.31e-06*");
    screen_keys("<Enter>");
    assert_true(edited()->set[15]); /* the least TSB is Reed-Muller's */
    assert_string_equal(screen_bench()->session->document->now->aliases, "");
}

TEST(the_methods_take_the_precoder_and_a_table_is_replaced_only_if_agreed)
{
    screen_start("nr:128,64", 80, 24);
    screen_keys(":set precoder crc:crc6<Enter>:set ebn0 1<Enter>:set list 2<Enter>a2mn");
    const comparison *table = &screen_bench()->session->comparison;
    assert_int_equal(table->count, 1);
    screen_keys("my");
    assert_true(table->count > 1);
    assert_hidden("differ ─");
    assert_shown("ca-scl-2");
    for (int i = 0; i < table->count; i++) {
        const floe_design *design = table->records[i]->design;
        assert_true(floe_precoder_equal(design->precoder, edited()->precoder));
        assert_int_equal(floe_design_dimension(design), floe_design_dimension(edited()));
        for (int j = 0; j < i; j++)
            assert_true(floe_design_distance(design, table->records[j]->design) > 0);
    }
    screen_keys(":set decoder sc<Enter>");
    assert_shown(", sc: estimated FER");
}

TEST(a_comparison_has_one_set_of_settings)
{
    screen_start("ga:128,64", 80, 24);
    screen_keys(":set list 4<Enter>a:compare --add rm:128,64 --ebn0 1 --list 2<Enter>2");
    assert_shown("Eb/N0 3.50 dB, L 4");
    assert_contains(screen_row_with(" 2 rm:128,64"), "9.31e-06");
    screen_keys("]");
    assert_shown("Eb/N0 3.75 dB");
    assert_hidden("9.31e-06");
    screen_keys("<Left><Down>");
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
    screen_keys("r<Esc>2:simulate %% --ebn0 1 --errors 5000<Enter><Esc>2");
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

TEST(an_estimate_is_marked_in_the_curves_and_the_fer_column)
{
    screen_start("nr:32,16", 160, 48);
    screen_keys(":compare . pw:32,12 --ebn0 1<Enter>4");
    screen_keys(":fer --ebn0 1,2<Enter><Esc>4");
    assert_shown("scl-32, estimated");
    assert_shown("○");
    assert_shown("1.00  estimate");
    screen_keys("2");
    assert_shown("estimated FER");
}

TEST(a_refilled_comparison_starts_at_its_top_and_says_how_its_rows_differ)
{
    screen_start("nr:32,16", 80, 24);
    screen_keys(":compare . pw:32,16 pw:32,12<Enter><End>");
    assert_shown("sizes differ");
    screen_keys("my2");
    assert_shown("Choose a design");
    assert_hidden("sizes differ");
    assert_hidden("precoders differ");
    screen_keys(":compare --add pw:32,16 --precoder pi<Enter>");
    assert_shown("precoders differ");
}

TEST(an_edited_design_does_not_pass_for_its_method)
{
    screen_start("nr:32,16", 80, 24);
    screen_keys(":swap 3 31<Enter>a2<S-Tab>");
    assert_shown("This plot compares construction methods");
}

TEST(small_plots_of_several_designs_keep_their_legends_whole)
{
    screen_start("nr:32,16", 80, 24);
    screen_keys(":compare . rm:32,16<Enter><Tab><Tab>");
    assert_shown("2 rm: SCL lower");
    assert_hidden("SC upper");
    screen_resize(120, 50);
    screen_settle();
    assert_shown("2 rm: SC upper");
    screen_resize(80, 24);
    screen_keys("4:simulate . pw:32,12 --ebn0 3,4 --errors 10<Enter>");
    assert_shown("scl-32 approximation");
    assert_shown("nr:32,16 scl-32");
    assert_shown("pw:32,12 scl-32");
    screen_keys("<Home>");
    const bool first_is_nr = strstr(screen_text(), "bounds of nr:32,16");
    screen_keys("<Down>");
    assert_shown(first_is_nr ? "bounds of pw:32,12" : "bounds of nr:32,16");
}

TEST(the_numbers_of_a_curve_name_the_erasure_probability)
{
    screen_start("nr:32,16", 80, 24);
    screen_keys("4:simulate --decoder sc --channel bec --erasure 0.35 --errors 10<Enter><Tab>");
    assert_shown("sc bec 0.35");
}

TEST(a_front_is_walked_and_a_point_taken_into_the_editor)
{
    screen_start("ga:128,64", 80, 24);
    screen_keys(":set list 2<Enter>:set ebn0 2<Enter>3");
    assert_shown("starter-512-128");
    assert_shown("your design");
    screen_keys("<Home>");
    assert_shown("point 1 of");
    while (!strstr(screen_text(), "limit 3 "))
        screen_keys("<Right>");
    screen_keys("a<Enter>y");
    assert_shown("starter-128-64@3");
    assert_int_equal(edited()->precoder.kind, FLOE_PRECODER_PI);
    assert_int_equal(screen_bench()->session->comparison.count, 1);
    const record *opened = screen_bench()->session->document->now;
    assert_int_equal(opened->settings.list, 2);
    assert_true(opened->settings.ebn0 == 2);
    screen_keys(":set ebn0 3.5<Enter>");
    const floe_figures *figures = &screen_bench()->session->document->now->figures;
    assert_true(figures->value[FLOE_D_APX].number <= 3);
    assert_true(figures->value[FLOE_TSB].number < 1.61e-4); /* the best known for a limit of 2 */

    screen_keys(":open --force ga:32,16 --ebn0 1<Enter>3n<Esc>3");
    assert_shown("(32,16)");
    screen_keys("dy");
    assert_lacks(program_output("floe fronts"), "front-32-16");
}

/* With a list of 1 the least TSB, at the front's far end, fails several times as often. */
TEST(a_front_over_the_list_size_is_walked_and_its_points_keep_their_settings)
{
    program_output("floe tune 32 16 --list 1,4 --ebn0 2 --precoder free --errors 30 --frames 20000 "
                   "--save by-list");
    screen_start("ga:32,16 --list 8 --ebn0 3", 80, 24);
    screen_keys("3");
    assert_shown("point 2 of 2");
    assert_shown("FER over log2 L");
    screen_keys("t");
    assert_shown("tune 32 16 --ebn0 2 --list 4 --precoder free");
    screen_keys("<Esc><Left><Enter>");
    assert_shown("by-list@L1  (32,16)  Eb/N0 2.00 dB  L 1");
    assert_int_equal(edited()->precoder.kind, FLOE_PRECODER_EXPLICIT);
    program_output("floe rm --front by-list");
}

TEST(fronts_selects_the_point_with_the_least_fer_and_measures_the_edited_design_by_it)
{
    program_output("floe front 64 32 --ebn0 3 --max-d 0.7,1,2,4,8 --save mine");
    program_output("floe front 64 32 --ebn0 3 --max-d 0.7,1,2,4,8 --save mine --db counts.db");
    screen_start("rm:64,32", 80, 24);
    screen_keys(":set list 1<Enter>:set ebn0 3<Enter>3");
    assert_shown("(64,32), scl-1 at 3 dB: FER over D_apx");
    assert_shown("★ the best point");
    screen_keys("<End>");
    assert_shown("× the best  ");
    screen_keys("f");
    assert_shown("TSB over D_apx");
    screen_keys("fX<Enter>");
    assert_contains(program_output("cat front.svg"), ">FER<");
    screen_keys("b<Enter>y");
    const double chosen =
        counted_fer(screen_bench()->session->document->now->origin, "--list 1 --ebn0 3");
    assert_true(chosen < 1.25 * counted_fer("mine@0.7", "--list 1 --ebn0 3"));
    assert_true(chosen < counted_fer("mine@8", "--list 1 --ebn0 3") / 1.5);
    screen_keys("3");
    assert_shown("your FER is close to the best point's");
    screen_keys("<End><Enter>3");
    assert_shown("× the best point's");
    screen_keys("4");
    assert_shown("Nothing is simulated yet");
}

TEST(the_catalogue_shows_and_sorts_by_the_settings_and_the_fer)
{
    program_output("floe save low nr:32,16 --ebn0 1 --list 2 --precoder pi");
    program_output("floe save high nr:32,16 --ebn0 3 --list 4");
    program_output("floe save unrated nr:32,16 --ebn0 2 --list 4");
    program_output("floe fer high --list 4 --ebn0 3");
    program_output("floe simulate low --list 2 --ebn0 1");
    const json_t *listed = program_json("floe list --sort fer --json");
    assert_true(json_number_at(json_array_get(listed, 0), "ebn0") == 3);
    assert_true(json_is_true(json_object_get(json_array_get(listed, 0), "estimated")));
    assert_true(json_number_at(json_array_get(listed, 1), "fer_low") > 0.05);
    assert_true(json_is_null(json_object_get(json_array_get(listed, 2), "fer")));
    screen_start("ga:16,8", 80, 24);
    screen_keys("5");
    assert_contains(screen_row_with("│ low"), "1.00     2  pi ");
    assert_contains(screen_row_with("│ low"), "e-1");
    assert_contains(screen_row_with("│ high"), " ~");
    screen_click_on("FER");
    screen_keys("<Home>");
    assert_shown("╭ high");
    screen_click_on("Eb/N0");
    screen_keys("<Home>");
    assert_shown("╭ low");
}

/* One bit repeated: its FER is Q(sqrt(2 Eb/N0)), which passes 1e-9 at 12.55 dB. */
TEST(one_key_draws_a_curve_down_to_1e_9)
{
    screen_start("info:8:7", 80, 24);
    screen_keys(":set ebn0 11<Enter>:set list 1<Enter>4r");
    assert_shown("estimated FER");
    screen_keys("<Tab>");
    assert_contains(screen_row_with("13.00"), "e-10");
    assert_hidden("14.00");
}

TEST(many_curves_keep_their_names_and_are_exported_as_shown)
{
    screen_start("nr:32,16", 80, 24);
    screen_keys(
        "4:simulate . pw:32,16,beta=1.9 bhattacharyya:32,16,ebn0=-9 --ebn0 1,2 --errors 9<Enter>");
    screen_keys(":simulate . --precoder pi --ebn0 1 --errors 9<Enter>");
    screen_keys(":simulate rm:32,16 --precoder pac --ebn0 1 --errors 9<Enter>");
    screen_keys(":simulate ga:32,16 --precoder random:1 --ebn0 1 --errors 9<Enter>");
    assert_shown("(32,16), scl-32: simulated FER");
    assert_shown(" nr  ");
    assert_hidden("SCL lower");
    screen_keys("X");
    assert_hidden("code:");
    screen_keys("<Enter>b");
    assert_lacks(program_output("cat curves.svg"), "SCL lower");
    assert_contains(program_output("cat curves.svg"), ">nr<");
    assert_shown("SCL lower");
}

/* One bit repeated, as above: the FER is 2.3e-3 at 6 dB and 9e-9 at 12 dB. */
TEST(r_counts_only_where_that_is_quick_and_turns_the_curves_to_its_designs)
{
    screen_start_decoding("info:8:7 --list 1 --ebn0 12", 80, 24);
    screen_keys("wother<Enter>:compare info:4:3 --list 1 --ebn0 12<Enter>r");
    assert_lacks(program_output("floe curves info:4:3 --json"), "\"errors\"");
    screen_keys("4");
    assert_shown("info:4:3: estimated FER");
    assert_hidden("● other");
    assert_hidden("upper bound");
    screen_keys("b");
    assert_shown("upper bound");

    screen_keys("1r<Esc>4");
    assert_shown("other: estimated FER");
    assert_hidden("● info:4:3");

    screen_keys("2D:compare info:2:1 --list 1 --ebn0 6<Enter>r4");
    assert_shown("simulated and estimated (hollow)");
    assert_hidden(", estimated");
    screen_keys("<Tab><End>");
    assert_contains(screen_row_with("13.00"), "e-10");
}

TEST(a_plot_of_estimates_has_no_bound_but_the_normal_approximation)
{
    const char *designs = "nr:32,16 rm:32,16 --list 2 --precoder pi --ebn0 1,2 --plot -";
    const char *estimated = program_output("floe fer %s", designs);
    assert_contains(estimated, "normal approximation");
    assert_lacks(estimated, "SCL lower");
    assert_lacks(estimated, "TSB");
    assert_contains(
        program_output("floe simulate %s", "nr:32,16 --list 2 --precoder pi --ebn0 1,2 --plot -"),
        "ML decoding bound (TSB)");
}

TEST(the_rows_of_a_narrow_comparison_say_what_they_are)
{
    screen_start("nr:64,32 --precoder pi --list 1 --ebn0 0", 80, 50);
    screen_keys("2m");
    assert_shown("designs of (64,32) at");
    assert_contains(screen_row_with("ebch"), "(set only)");
    screen_keys(":compare . bhattacharyya:64,32,ebn0=0 bit-swap:64,32,ebn0=-0.123456789<Enter>");
    assert_shown(" 2 bhattacharyya  ");
}

TEST(a_rate_matched_design_is_listed_by_its_sent_length_and_has_no_front)
{
    screen_start("ga:24,12", 80, 24);
    screen_keys("wshort<Enter>5");
    assert_contains(screen_row_with("│ short"), " 24  ");
    assert_shown("short, N 24 of 32");
    /* With a front saved, the view does not first compute its own. */
    program_output("floe front 16 8 --max-d 1 --save tiny");
    screen_keys("3n");
    assert_shown(":tune 24 12");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        screen_test(one_key_compares_every_method_and_stars_the_least_fer),
        screen_test(the_methods_take_the_precoder_and_a_table_is_replaced_only_if_agreed),
        screen_test(a_comparison_has_one_set_of_settings),
        screen_test(the_panes_draw_their_plots_and_export_them),
        screen_test(a_simulation_fills_the_fer_column_and_the_curves),
        screen_test(a_front_is_walked_and_a_point_taken_into_the_editor),
        screen_test(a_front_over_the_list_size_is_walked_and_its_points_keep_their_settings),
        screen_test(
            fronts_selects_the_point_with_the_least_fer_and_measures_the_edited_design_by_it),
        screen_test(the_catalogue_shows_and_sorts_by_the_settings_and_the_fer),
        screen_test(one_key_draws_a_curve_down_to_1e_9),
        screen_test(many_curves_keep_their_names_and_are_exported_as_shown),
        screen_test(a_refilled_comparison_starts_at_its_top_and_says_how_its_rows_differ),
        screen_test(an_edited_design_does_not_pass_for_its_method),
        screen_test(small_plots_of_several_designs_keep_their_legends_whole),
        screen_test(the_numbers_of_a_curve_name_the_erasure_probability),
        screen_test(an_estimate_is_marked_in_the_curves_and_the_fer_column),
        screen_test(r_counts_only_where_that_is_quick_and_turns_the_curves_to_its_designs),
        screen_test(a_plot_of_estimates_has_no_bound_but_the_normal_approximation),
        screen_test(the_rows_of_a_narrow_comparison_say_what_they_are),
        screen_test(a_rate_matched_design_is_listed_by_its_sent_length_and_has_no_front),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
