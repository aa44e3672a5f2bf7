/* The Edit view, by keys and the mouse. Figures are set beside the papers' or a fresh evaluation.
 */
#include <stdio.h>

#include "base/memory.h"
#include "bounds/evaluator.h"
#include "tests/support/screen.h"
#include "ui/output/number.h"

static const document *edited(void)
{
    return screen_bench()->session->document;
}

static bool is_information(int channel)
{
    return edited()->now->design->set[channel];
}

static int changed_channels(void)
{
    return floe_design_distance(edited()->now->design, edited()->saved->design);
}

static floe_figures fresh_figures(void)
{
    floe_figures figures = {0};
    assert_true(floe_evaluate(edited()->now->design, &edited()->now->settings, NULL, &figures));
    return figures;
}

/* The rows of the figures' pane on a wide screen, where each starts after the frame. */
static void assert_figure_row(floe_figure_id id, const floe_figures *figures)
{
    const floe_figure *figure = floe_figure_about(id);
    char row[64];
    snprintf(row, sizeof row, "%-10s %12s", figure->label,
             number_of_value(figures->value[id], figure->unit, 12).text);
    assert_shown(row);
}

static void assert_figures_are_current(void)
{
    floe_figures figures = fresh_figures();
    for (int id = 0; id < FLOE_FIGURE_COUNT; id++)
        assert_figure_row((floe_figure_id)id, &figures);
}

TEST(the_first_screen_shows_a_code_and_what_to_press)
{
    screen_start(NULL, 80, 24);
    assert_shown("(128,64)");
    assert_contains(screen_row_with("D_apx   "), "0.8407");
    assert_contains(screen_row_with("D_up"), "4.4418");
    static const floe_figure_id first[] = {FLOE_D_LOW,  FLOE_D_TIGHT,  FLOE_D_APX,     FLOE_D_MIN,
                                           FLOE_A_DMIN, FLOE_SC_UPPER, FLOE_SCL_LOWER, FLOE_TSB};
    for (int f = 0; f < FLOE_COUNT(first); f++)
        assert_shown(floe_figure_about(first[f])->label);
    assert_shown("›FER");
    assert_shown("log2 L┈┈┈┈");
    assert_shown("── apx");
    assert_shown("n new");
    assert_shown("Space toggle  x swap");
    assert_shown("? help");
    assert_shown("q quit");
}

TEST(the_chart_fills_column_by_column)
{
    screen_start("info:16:3,7,11,13-15", 60, 16);
    screen_keys("o<End>-");
    assert_shown("channels by index");
    assert_shown("■ ■ ■ ■");
    screen_keys("-g0<Enter>");
    assert_shown("██·");
    assert_shown("····");
    screen_keys("++");
    assert_shown("[ 0 ] 4   8  12");
    screen_keys("ll<Down>");
    assert_shown("channel 9 = 1001b");
}

TEST(a_toggle_moves_the_figures_and_says_that_k_is_off_target)
{
    screen_start("rm:128,64", 160, 48);
    assert_contains(screen_row_with("A_dmin"), "94488");
    screen_keys("g29<Enter> ");
    assert_false(is_information(29));
    assert_shown("rm:128,64,ebn0=3.5* (128,63)  K is 63; the target is 64");
    assert_shown("29◆");
    assert_figures_are_current();
    assert_contains(screen_row_with("A_dmin"), "✓");
    assert_contains(screen_row_with("A_dmin"), "94488");

    screen_keys("u");
    assert_hidden("K is");
    assert_hidden("◆]");
    assert_int_equal(changed_channels(), 0);
    screen_keys("U");
    assert_false(is_information(29));
}

TEST(swaps_reach_the_published_profile_values)
{
    screen_start("rm:128,64", 160, 48);
    screen_keys("g29<Enter>xg0<Enter>xg39<Enter>xg56<Enter><Enter>");
    assert_hidden("K is");
    assert_contains(screen_row_with("D_low  "), "3.5995 ✓       4.1268");
    assert_contains(screen_row_with("D_apx   "), "4.3985 ✗       4.3406");
    assert_figures_are_current();
}

TEST(a_selection_toggles_and_undoes_as_one)
{
    screen_start("info:32:20-31", 80, 24);
    screen_keys(":set order index<Enter>g4<Enter>vjjj ");
    for (int i = 0; i < 20; i++)
        assert_int_equal(is_information(i), i >= 4 && i <= 7);
    screen_keys("<Home>.");
    assert_shown("channel 4 =");
    screen_keys("u");
    assert_int_equal(changed_channels(), 0);
}

TEST(the_last_information_channel_cannot_be_frozen)
{
    screen_start("info:2:1", 80, 24);
    screen_keys("<End> ");
    assert_true(is_information(1));
    assert_shown("✗ ");
}

TEST(settings_change_in_place_and_the_saved_design_follows_them)
{
    screen_start("rm:128,64", 160, 48);
    screen_keys("]]{Cpac<Enter>");
    assert_shown("Eb/N0 4.00 dB  L 16  precoder pac");
    assert_contains(screen_row_with("A_dmin"), "3120 ✓        94488");
    assert_figures_are_current();
    /* The precoder does not move the SC bound, so under one SNR the two columns agree. */
    assert_lacks(screen_row_with("SC upper"), "✓");
    screen_keys("enan<Enter>");
    assert_shown("✗ ");
    assert_shown("Eb/N0 4.00 dB");
}

TEST(a_slow_figure_is_pending_and_never_stale)
{
    screen_start("rm:1024,638", 160, 48);
    assert_hidden("pending");
    /* Counting this code's words takes far longer than a frame. */
    screen_send(":set precoder random:1<Enter>");
    assert_contains(screen_row_with("A_dmin"), "A_dmin          pending");
    screen_send("u");
    screen_settle();
    assert_figures_are_current();
}

TEST(each_colouring_and_order_has_its_legend)
{
    screen_start("ga:128,64", 80, 24);
    screen_keys("cc");
    assert_shown("error rate below 1e-3");
    screen_keys("co<End>");
    assert_shown("row weight 2^3");
    assert_shown("6[7]");
    screen_keys("o");
    assert_shown("channels by GA reliability");
    screen_keys("o");
    assert_shown("channels by row weight");
    assert_shown("channel 127 =");
}

TEST(a_long_code_zooms_and_scrolls_to_the_cursor)
{
    screen_start("pw:8192,4096", 80, 24);
    assert_shown("32 per cell");
    screen_keys("o+++++++g8000<Enter>");
    assert_shown("[8000 ]");
    screen_keys("<Home>");
    assert_shown("[   0 ]");
    screen_keys("0");
    assert_shown("32 per cell");
}

TEST(the_mouse_moves_toggles_selects_and_swaps)
{
    screen_start("info:32:20-31", 160, 48);
    screen_keys("o");
    screen_click_on("17   21");
    int column, row;
    assert_true(screen_find("17 ]", &column, &row));
    screen_mouse(MOUSE_PRESS, column, row);
    screen_mouse(MOUSE_RELEASE, column, row);
    assert_true(is_information(17));

    screen_mouse(MOUSE_RIGHT, column, row);
    screen_mouse(MOUSE_RIGHT, column, row + 2);
    assert_false(is_information(17));
    assert_true(is_information(18));

    screen_mouse(MOUSE_PRESS, column - 5, row);
    screen_mouse(MOUSE_RELEASE, column - 5, row + 4);
    screen_keys(" ");
    for (int i = 12; i <= 16; i++)
        assert_int_equal(is_information(i), i >= 13 && i <= 15);
    screen_click_on("Jobs");
    assert_shown("No job has run yet");
}

TEST(clicks_that_arrive_together_all_count)
{
    screen_start("info:32:20-31", 160, 48);
    screen_keys("o");
    int column, row;
    assert_true(screen_find("17   21", &column, &row));
    char click[64], twice[128];
    snprintf(click, sizeof click, "\033[<0;%d;%dM\033[<0;%d;%dm", column + 1, row + 1, column + 1,
             row + 1);
    snprintf(twice, sizeof twice, "%s%s", click, click);
    screen_send_bytes(twice);
    assert_shown("channel 17 =");
    assert_true(is_information(17));
    /* The older form of the report, with a byte for each number. */
    snprintf(click, sizeof click, "\033[M %c%c\033[M#%c%c", '!' + column, '!' + row, '!' + column,
             '!' + row);
    screen_send_bytes(click);
    assert_false(is_information(17));
}

TEST(the_figures_pane_explains_each_figure)
{
    screen_start("ga:32,16", 80, 24);
    screen_keys("<Tab>");
    assert_shown("FER: estimate");
    assert_hidden("union");
    screen_keys("<End>");
    assert_shown("union");
    screen_keys("<Home>j");
    assert_shown("D_low: lower bound");
    screen_keys("jjjjj");
    assert_shown("d_min: exact");
    assert_shown("higher is better");
    screen_keys("<Esc>");
    assert_shown("log2 L");
}

TEST(a_mark_shows_every_partner_and_the_best_is_the_best)
{
    screen_start("ga:32,16", 160, 48);
    screen_keys(":set figure sc_upper<Enter>:swap 3 31<Enter>g3<Enter>x");
    assert_shown("SC upper after a swap with 3");
    assert_shown("31★");
    assert_shown("0×");
    screen_keys("b");
    assert_shown("swapped");
    assert_figure_row(FLOE_SC_UPPER, &edited()->saved->figures);
    assert_int_equal(changed_channels(), 2);
    screen_keys("<Enter>");
    assert_int_equal(changed_channels(), 0);
}

TEST(advice_returns_to_the_tsb_after_a_design_too_long_for_it)
{
    screen_start("ga:16,8", 80, 24);
    screen_keys("F:open info:16384:16383<Enter>");
    assert_shown("›SC upper");
    screen_keys("nga:16,8<Enter>");
    assert_shown("›ML (TSB)");
}

TEST(a_suggestion_is_applied_with_one_key_and_keeps_the_limit_and_the_pins)
{
    screen_start("ga:64,32", 160, 48);
    floe_figures before = fresh_figures();
    screen_keys(":pin 56<Enter>:suggest --figure tsb --limit d_apx=1.5<Enter>");
    assert_shown("best swaps for ML (TSB)");
    assert_shown("with D_apx at most 1.5");
    screen_keys("<Enter><Esc>");
    floe_figures after = fresh_figures();
    assert_int_equal(changed_channels(), 2);
    assert_true(is_information(56));
    assert_true(after.value[FLOE_TSB].number < before.value[FLOE_TSB].number);
    assert_true(after.value[FLOE_D_APX].number <= 1.5);
    assert_hidden("best swaps for ML");
    assert_figures_are_current();
}

TEST(optimising_keeps_the_pins_and_is_one_undo_step)
{
    screen_start("ga:64,32", 160, 48);
    screen_keys("F:swap 7 62<Enter>:swap 11 61<Enter>g11<Enter>p");
    assert_shown("11◉");
    screen_keys(" ");
    assert_shown("pinned");
    floe_figures before = fresh_figures();
    screen_keys("O");
    floe_figures after = fresh_figures();
    assert_true(is_information(11));
    assert_true(after.value[FLOE_TSB].number < before.value[FLOE_TSB].number);
    assert_true(after.value[FLOE_D_APX].number <= before.value[FLOE_D_APX].number);
    screen_keys("u");
    assert_int_equal(changed_channels(), 4);
    assert_false(is_information(62));
}

TEST(the_true_profile_comes_on_request_and_goes_with_an_edit)
{
    screen_start("ga:8,4", 160, 48);
    screen_keys("t");
    assert_shown("true peak: about");
    screen_keys(" ");
    assert_hidden("true peak");
}

TEST(each_edit_can_join_the_comparison)
{
    screen_start("ga:32,16", 80, 24);
    screen_keys("a aaj a");
    const comparison *compared = &screen_bench()->session->comparison;
    assert_int_equal(compared->count, 3);
    assert_string_not_equal(record_label(compared->records[1]), record_label(compared->records[2]));
    screen_keys(":compare rm:32,16 pw:32,16<Enter>");
    assert_int_equal(compared->count, 2);
}

TEST(barred_channels_are_shown_and_refused)
{
    screen_start("ga:24,12", 80, 24);
    screen_keys(":goto 31<Enter>");
    assert_shown("(24,12) of 32");
    assert_shown("⊘ barred");
    assert_shown("Rate matching keeps it frozen");
    screen_keys(" ");
    assert_shown("channel 31 is barred");
    assert_int_equal(changed_channels(), 0);
}

TEST(counts_of_codewords_of_different_weights_get_no_mark)
{
    screen_start("rm:32,16", 160, 48);
    screen_keys(":swap 7 3<Enter>");
    assert_contains(screen_row_with(" d_min  "), "✗");
    assert_lacks(screen_row_with("A_dmin"), "✗");
    assert_contains(screen_row_with("A_dmin"), "d_min differs");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        screen_test(the_first_screen_shows_a_code_and_what_to_press),
        screen_test(the_chart_fills_column_by_column),
        screen_test(a_toggle_moves_the_figures_and_says_that_k_is_off_target),
        screen_test(swaps_reach_the_published_profile_values),
        screen_test(a_selection_toggles_and_undoes_as_one),
        screen_test(the_last_information_channel_cannot_be_frozen),
        screen_test(settings_change_in_place_and_the_saved_design_follows_them),
        screen_test(a_slow_figure_is_pending_and_never_stale),
        screen_test(each_colouring_and_order_has_its_legend),
        screen_test(a_long_code_zooms_and_scrolls_to_the_cursor),
        screen_test(the_mouse_moves_toggles_selects_and_swaps),
        screen_test(clicks_that_arrive_together_all_count),
        screen_test(the_figures_pane_explains_each_figure),
        screen_test(a_mark_shows_every_partner_and_the_best_is_the_best),
        screen_test(advice_returns_to_the_tsb_after_a_design_too_long_for_it),
        screen_test(a_suggestion_is_applied_with_one_key_and_keeps_the_limit_and_the_pins),
        screen_test(optimising_keeps_the_pins_and_is_one_undo_step),
        screen_test(the_true_profile_comes_on_request_and_goes_with_an_edit),
        screen_test(each_edit_can_join_the_comparison),
        screen_test(barred_channels_are_shown_and_refused),
        screen_test(counts_of_codewords_of_different_weights_get_no_mark),
    };
    return cmocka_run_group_tests_name("screen/editor", tests, NULL, NULL);
}
