/* The editor's error rate and the advice that goes by it. Rates are set beside plain counting. */
#include <stdlib.h>
#include <string.h>

#include "store/results.h"
#include "tests/support/screen.h"
#include "ui/tui/background/live_fer.h"
#include "ui/tui/views/edit/fer_text.h"

/* Swapping 0 and 63 gives it a codeword of weight 1, and several times the errors. */
static const char SMALL[] = "ga:64,32 --list 2 --ebn0 3";

static const document *edited(void)
{
    return screen_bench()->session->document;
}

static const fer_entry *rate_now(void)
{
    return live_fer_of(screen_bench()->live_fer, ROLE_NOW);
}

/* To about 3 %, on a seed of its own. */
static double count_fer(floe_decoder_spec decoder, floe_channel_kind channel, double ebn0)
{
    const floe_design *design = edited()->now->design;
    const floe_simulation simulation = {
        .design = design,
        .decoder = decoder,
        .channel = floe_channel_at_ebn0(channel, ebn0, floe_design_rate(design)),
        .seed = 77,
        .limits = {.errors = 1000},
        .workers = {.threads = 1}};
    floe_outcome outcome;
    floe_error error;
    assert_ok(floe_simulate(&simulation, NULL, NULL, &outcome, &error), error);
    return floe_tally_fer(&outcome.tally).value;
}

static double count_small(void)
{
    return count_fer((floe_decoder_spec){FLOE_DECODER_SCL, .list = 2}, FLOE_CHANNEL_AWGN, 3);
}

static double headline(void)
{
    return strtod(strstr(screen_row_with(" FER "), "FER ") + 4, NULL);
}

/* The headline is within 15 % at 95 %, and is rounded to two digits. */
static void assert_headline_near(double counted)
{
    assert_in_range(100 * headline() / counted, 75, 133);
}

TEST(the_rate_is_there_without_a_key_and_agrees_with_counting)
{
    screen_start_decoding(SMALL, 80, 24);
    assert_shown("SCL on AWGN");
    assert_contains(screen_row_with(" FER "), " ±");
    assert_headline_near(count_small());
    assert_shown("limited by ");
    assert_hidden("decoding…");
    screen_keys(":set ascii on<Enter>");
    assert_contains(screen_row_with(" FER "), " +-");
}

TEST(the_decoder_and_the_channel_can_be_set)
{
    screen_start_decoding(SMALL, 80, 24);
    screen_keys("dsc<Enter>Drayleigh<Enter>");
    assert_shown("SC on Rayleigh");
    assert_headline_near(count_fer((floe_decoder_spec){FLOE_DECODER_SC}, FLOE_CHANNEL_RAYLEIGH, 3));
    assert_hidden("edit:");
    screen_keys("dviterbi<Enter>");
    assert_shown("✗ ");
    assert_shown("SC on Rayleigh");
}

TEST(a_decoder_that_refuses_says_why_and_comes_to_rest)
{
    screen_start_decoding(SMALL, 80, 24);
    screen_keys("L20000<Enter>xb");
    assert_shown("FER n/a");
    assert_shown("the list size cannot be 20000");
    assert_shown("can be judged by FER");
}

TEST(each_edit_is_judged_and_undo_shows_the_known_rate_at_once)
{
    screen_start_decoding(SMALL, 80, 24);
    const double opened = headline();
    screen_keys(":swap 0 63<Enter>");
    assert_shown("since opened: ✗ worse");
    assert_headline_near(count_small());
    const double worse = headline();
    screen_keys(":swap 1 62<Enter>:swap 1 62<Enter>");
    assert_shown("edit: ✓ better");
    assert_shown("since opened: ✗ worse");

    screen_keys("uu");
    assert_true(headline() == worse);
    screen_send("u");
    assert_true(headline() == opened);
    assert_shown("edit: ✓ better");
    assert_hidden("since opened");
}

TEST(a_difference_within_the_noise_gets_no_tick)
{
    /* Under SC the frozen bits' values do not change the error rate. */
    screen_start_decoding("ga:64,32 --list 1 --ebn0 2", 80, 24);
    screen_keys("Cpi<Enter>");
    assert_shown("since opened: too close to tell");
    assert_lacks(screen_row_with("›FER"), "✓");
    assert_lacks(screen_row_with("›FER"), "✗");
}

TEST(a_forecast_is_marked_until_decoding_replaces_it)
{
    fer_entry entry = {.forecast = 3.14e-3};
    assert_string_equal(fer_text_of_entry(&entry).text, "~3.1e-3");
    entry.stage = FER_NARROWING;
    entry.result = (floe_fer_result){.fer = {2e-3, 1e-4, 9e-3}, .decodings = 100};
    assert_string_equal(fer_text_of_entry(&entry).text, "~3.1e-3");
    entry.result.fer = (floe_estimate){9.96e-4, 8e-4, 1.2e-3};
    assert_string_equal(fer_text_of_entry(&entry).text, "1.0e-3");
    entry.stage = FER_FINAL;
    entry.result.fer = (floe_estimate){0, 0, 2.5e-12};
    assert_string_equal(fer_text_of_entry(&entry).text, "< 2.5e-12");
}

TEST(the_chart_shows_where_the_sent_path_is_lost)
{
    screen_start_decoding("ga:64,32 --list 1 --ebn0 4", 160, 48);
    screen_keys(":swap 0 63<Enter>cg0<Enter>");
    assert_shown("9 sent path lost most");
    assert_shown("0₉");
    assert_shown("of lost paths end here");
}

TEST(a_mark_forecasts_the_partners_and_the_best_mends_the_code)
{
    screen_start_decoding(SMALL, 160, 48);
    screen_keys(":swap 0 63<Enter>g63<Enter>x");
    assert_shown("FER forecast for a swap with 63");
    assert_shown("★");
    screen_keys("b");
    assert_contains(screen_row_with("›FER"), "✓");
    screen_keys("<Enter>");
    assert_false(document_is_modified(edited()));

    screen_keys("g63<Enter>xb");
    assert_shown("no swap with 63 is forecast to lower the FER");
    assert_hidden("swapped");
}

TEST(a_suggestion_lowers_the_counted_rate)
{
    screen_start(SMALL, 80, 24);
    screen_keys(":swap 0 63<Enter>");
    const double before = count_small();
    screen_keys("s");
    assert_shown("best swaps for FER");
    assert_shown("checked by decoding");
    assert_shown("╭ freeze 0, unfreeze ");
    assert_hidden("certain to help");
    screen_send("<Enter><Esc>");
    assert_true(count_small() < before / 2);
}

TEST(where_no_swap_helps_none_is_offered)
{
    screen_start("info:8:7 --list 2 --ebn0 0", 80, 24);
    screen_keys("s<Enter>");
    assert_shown("No swap was found that lowers the FER");
    assert_false(document_is_modified(edited()));
}

TEST(optimising_lowers_the_counted_rate_and_keeps_the_pins_and_a_crc)
{
    screen_start("ga:32,10 --precoder crc:crc6 --list 2 --ebn0 3", 80, 24);
    const floe_decoder_spec decoder = {FLOE_DECODER_CA_SCL, .list = 2};
    screen_keys(":swap 0 31<Enter>:swap 1 30<Enter>:pin 30<Enter>");
    const double before = count_fer(decoder, FLOE_CHANNEL_AWGN, 3);
    screen_keys("O");
    assert_shown("FER under ca-scl-2");
    assert_false(edited()->now->design->set[30]);
    assert_int_equal(floe_design_dimension(edited()->now->design), 10);
    assert_int_equal(edited()->now->design->precoder.kind, FLOE_PRECODER_CRC);
    assert_true(count_fer(decoder, FLOE_CHANNEL_AWGN, 3) < before / 1.5);
    screen_keys("u");
    assert_true(edited()->now->design->set[0] && edited()->now->design->set[1]);
}

TEST(saving_stores_the_estimate)
{
    screen_start_decoding(SMALL, 80, 24);
    screen_keys(":swap 0 63<Enter>wmine<Enter>");
    const code_fingerprint code = code_fingerprint_of(edited()->now->design);
    result_points stored = {0};
    floe_error error;
    assert_ok(results_points(bench_catalogue(screen_bench(), NULL), &code, POINTS_SUREST, &stored,
                             &error),
              error);
    assert_int_equal(stored.count, 1);
    assert_true(result_point_fer(&stored.points[0]).value == rate_now()->result.fer.value);
    free(stored.points);
}

TEST(a_recipe_or_a_front_point_keeps_the_settings_and_a_saved_design_names_its_own)
{
    screen_start("ga:32,16 --list 4 --ebn0 1", 80, 24);
    screen_keys("wmine<Enter>:front 32 16 --ebn0 3 --list 16 --max-d 1,2 --save f<Enter><Esc>");
    screen_keys(":open rm:64,22 --list 2<Enter>");
    assert_shown("(64,22)  Eb/N0 1.00 dB  L 2");
    screen_keys(":open f@14<Enter>");
    assert_shown("(32,16)  Eb/N0 1.00 dB  L 2");
    assert_shown("the front f ends at a limit of 2");
    screen_keys(":open mine<Enter>");
    assert_shown("(32,16)  Eb/N0 1.00 dB  L 4");
    assert_shown("mine brings its own Eb/N0 1.00 dB and L 4");
}

TEST(the_picker_starts_a_design_without_a_recipe)
{
    screen_start("ga:128,64", 80, 24);
    screen_keys("n70000<Down>");
    assert_shown("N cannot be '70000'");
    screen_keys("<Left><Down>20<Down><Down><Right><Down>8<Down>1.5<Enter>");
    assert_shown("ga:64,20,ebn0=1.5  (64,20)  Eb/N0 1.50 dB  L 8  precoder pi");
    screen_keys(":new<Enter>");
    assert_shown("open ga:64,20,ebn0=1.5 --precoder pi --list 8 --ebn0 1.5");
    screen_keys("rm:32,16<Enter>");
    assert_shown("(32,16)");
}

TEST(the_picker_takes_names_and_shows_what_typing_will_do)
{
    screen_start("ga:128,64", 80, 24);
    screen_keys("n100<Down>");
    assert_contains(screen_row_with("rate 0.5"), "K follows N");
    screen_keys("200<Down>");
    assert_shown("200 is not from 1 to N");
    screen_keys("<Down>nr<Down>crc11<Down><Down>1.25");
    assert_shown("open nr:100,50 --precoder crc:crc11 --list 32 --ebn0 1.25");
    screen_keys("<Up><Up><Up>rm:32,16<Enter>");
    assert_shown("(32,16)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        screen_test(the_rate_is_there_without_a_key_and_agrees_with_counting),
        screen_test(the_decoder_and_the_channel_can_be_set),
        screen_test(a_decoder_that_refuses_says_why_and_comes_to_rest),
        screen_test(each_edit_is_judged_and_undo_shows_the_known_rate_at_once),
        screen_test(a_difference_within_the_noise_gets_no_tick),
        screen_test(a_forecast_is_marked_until_decoding_replaces_it),
        screen_test(the_chart_shows_where_the_sent_path_is_lost),
        screen_test(a_mark_forecasts_the_partners_and_the_best_mends_the_code),
        screen_test(a_suggestion_lowers_the_counted_rate),
        screen_test(where_no_swap_helps_none_is_offered),
        screen_test(optimising_lowers_the_counted_rate_and_keeps_the_pins_and_a_crc),
        screen_test(saving_stores_the_estimate),
        screen_test(a_recipe_or_a_front_point_keeps_the_settings_and_a_saved_design_names_its_own),
        screen_test(the_picker_starts_a_design_without_a_recipe),
        screen_test(the_picker_takes_names_and_shows_what_typing_will_do),
    };
    return cmocka_run_group_tests_name("screen/steering", tests, NULL, NULL);
}
