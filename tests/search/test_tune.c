/* The search for the best design: what it picks, and that nothing but the settings decides it. */
#include "tests/support/check.h"

#include "base/memory.h"
#include "search/fer_advice.h"
#include "search/tune.h"
#include "tests/support/canceller.h"
#include "tests/support/designs.h"
#include "tests/support/links.h"
#include "tests/support/recipes.h"

static floe_tune_settings small_search(int length, int dimension, int list, double ebn0)
{
    floe_settings bounds = floe_settings_default(length, dimension);
    bounds.list = list;
    bounds.ebn0 = ebn0;
    floe_tune_settings settings = floe_tune_settings_default(length, dimension, &bounds);
    settings.errors = 60;
    settings.frames = 150000;
    return settings;
}

static floe_tuning tuned(const floe_tune_settings *settings, int threads, floe_tune_journal journal)
{
    floe_error error;
    floe_tuning tuning = {.journal = journal};
    assert_ok(floe_tune(settings, (floe_workers){threads}, NULL, NULL, &tuning, &error), error);
    assert_int_equal(tuning.stage, FLOE_TUNE_DONE);
    assert_true(tuning.frames <= settings->frames);
    return tuning;
}

/* By counting, on a seed that no search here has. */
static floe_estimate counted(const floe_design *design, floe_decoder_spec decoder, double ebn0)
{
    const floe_simulation simulation = {design, decoder, awgn_at(design, ebn0), 99,
                                        .limits = {400}};
    floe_outcome outcome;
    assert_true(floe_simulate(&simulation, NULL, NULL, &outcome, NULL));
    return floe_tally_fer(&outcome.tally);
}

static void assert_same_result(const floe_tuning *a, const floe_tuning *b)
{
    assert_int_equal(a->leader, b->leader);
    assert_int_equal(a->frames, b->frames);
    assert_true(
        floe_design_equal(a->candidates[a->leader].design, b->candidates[b->leader].design));
    assert_true(a->winner_rate.fer.value == b->winner_rate.fer.value);
}

/* The two ends of the front are the GA set, which needs no list, and RM, which needs a long one. */
TEST(the_winner_beats_both_ends_of_the_front)
{
    const floe_tune_settings settings = small_search(128, 64, 4, 2.5);
    const floe_decoder_spec decoder = floe_tune_decoder(&settings, settings.precoder);
    floe_tuning tuning = tuned(&settings, 0, (floe_tune_journal){0});
    const floe_estimate won = counted(tuning.candidates[tuning.leader].design, decoder, 2.5);
    assert_true(tuning.winner_rate.fer.low < won.high && won.low < tuning.winner_rate.fer.high);
    static const char *const ends[] = {"ga:128,64", "rm:128,64"};
    for (int e = 0; e < FLOE_COUNT(ends); e++) {
        floe_design *end = design_by_recipe(ends[e], "pi");
        assert_true(won.high < counted(end, decoder, 2.5).low);
        floe_design_destroy(end);
    }
    floe_tuning_release(&tuning);
}

TEST(it_takes_a_crc_and_measures_the_reference)
{
    floe_tune_settings settings = small_search(64, 24, 4, 2);
    floe_design *nr = design_by_recipe("nr:64,24", "crc:crc11");
    assert_true(floe_precoder_parse("crc:crc6", &settings.precoder, NULL));
    settings.reference = nr;
    floe_tuning tuning = tuned(&settings, 0, (floe_tune_journal){0});
    assert_int_equal(tuning.candidates[tuning.leader].design->size, 30);
    const floe_estimate theirs = counted(nr, decoder_named("ca-scl-4", FLOE_KERNEL_BEST), 2);
    assert_true(tuning.reference_rate.fer.low < theirs.high &&
                theirs.low < tuning.reference_rate.fer.high);
    assert_true(tuning.winner_rate.fer.high < theirs.low);
    floe_tuning_release(&tuning);
    floe_design_destroy(nr);
}

/* The best (16,1) code repeats its bit, and needs the 11.97 dB of uncoded BPSK for 1e-8. */
TEST(a_target_gives_the_ebn0_that_it_needs)
{
    floe_tune_settings settings = small_search(16, 1, 2, 10);
    settings.target = 1e-8;
    settings.frames = 3000000;
    floe_tuning tuning = tuned(&settings, 0, (floe_tune_journal){0});
    assert_true(tuning.candidates[tuning.leader].set[15]);
    assert_near(tuning.ebn0, 11.97, 0.1);
    assert_int_equal(tuning.winner.tally.frames, 0);
    floe_tuning_release(&tuning);
}

typedef struct {
    floe_tune_listener listener;
    int entries;
} killer;

static bool kill_at_entry(floe_tune_listener *listener, const floe_tuning *so_far,
                          floe_error *error)
{
    return so_far->journal.count < ((killer *)listener)->entries || floe_cancelled(error);
}

static floe_tune_journal take_journal(floe_tuning *tuning)
{
    floe_tune_journal journal = tuning->journal;
    tuning->journal = (floe_tune_journal){0};
    floe_tuning_release(tuning);
    return journal;
}

TEST(a_search_that_was_cut_short_ends_the_same)
{
    floe_tune_settings settings = small_search(32, 16, 2, 2);
    floe_tuning whole = tuned(&settings, 1, (floe_tune_journal){0});
    for (int entries = 1; entries < whole.journal.count; entries += whole.journal.count / 3) {
        killer early = {{kill_at_entry}, entries};
        floe_tuning cut = {0};
        floe_error error;
        assert_false(floe_tune(&settings, (floe_workers){1}, &early.listener, NULL, &cut, &error));
        assert_int_equal(error.kind, FLOE_ERROR_CANCELLED);
        floe_tuning resumed = tuned(&settings, 2, take_journal(&cut));
        assert_same_result(&whole, &resumed);
        floe_tuning_release(&resumed);
    }
    floe_tuning_release(&whole);
}

TEST(a_foreign_or_damaged_journal_changes_nothing)
{
    floe_tune_settings settings = small_search(16, 8, 2, 2);
    floe_tuning whole = tuned(&settings, 1, (floe_tune_journal){0});
    const floe_tally released = {256, 10, 30, 2};
    floe_tune_journal journals[] = {
        {FLOE_COPY(floe_tally, &released, 1), 1},
        {FLOE_COPY(floe_tally, whole.journal.tallies, whole.journal.count), whole.journal.count}};
    journals[1].tallies[7].frame_errors ^= 1;
    for (int j = 0; j < FLOE_COUNT(journals); j++) {
        floe_tuning again = tuned(&settings, 1, journals[j]);
        assert_same_result(&whole, &again);
        floe_tuning_release(&again);
    }
    floe_tuning_release(&whole);
}

TEST(it_keeps_to_its_frames_where_errors_never_come)
{
    static const int sizes[][2] = {{2, 1}, {4, 2}, {64, 1}, {64, 32}};
    for (int s = 0; s < FLOE_COUNT(sizes); s++) {
        floe_tune_settings settings = small_search(sizes[s][0], sizes[s][1], 1 + s, 30);
        settings.frames = FLOE_TUNE_LEAST_FRAMES;
        floe_tuning tuning = tuned(&settings, 1, (floe_tune_journal){0});
        assert_true(tuning.winner.tally.frames > 0);
        assert_int_equal(tuning.winner.tally.frame_errors, 0);
        floe_tuning_release(&tuning);
    }
}

static floe_fer_advice_request advice_for(const floe_design *design, const char *decoder,
                                          double ebn0)
{
    floe_fer_advice_request request = {floe_fer_request_default(
        design, decoder_named(decoder, FLOE_KERNEL_BEST), awgn_at(design, ebn0))};
    request.rate.seconds = 0;
    return request;
}

/* Channel 7 is far too weak for this set, and channel 31 the best of all. */
TEST(a_suggestion_mends_a_bad_edit_unless_it_is_pinned)
{
    floe_design *design = design_from("info:32:7,15,23,27,29,30", "pi");
    floe_fer_advice_request request = advice_for(design, "scl-2", 2);
    floe_fer_advice advice;
    floe_error error;
    assert_ok(floe_fer_suggest(&request, 1, NULL, &advice, &error), error);
    assert_int_equal(advice.count, 1);
    assert_int_equal(advice.swaps->freeze, 7);
    assert_int_equal(advice.swaps->unfreeze, 31);
    assert_int_equal(advice.swaps->change.verdict, FLOE_BETTER);
    const bool pinned[32] = {[31] = true};
    request.pinned = pinned;
    assert_ok(floe_fer_suggest(&request, 3, NULL, &advice, &error), error);
    for (int s = 0; s < advice.count; s++)
        assert_int_not_equal(advice.swaps[s].unfreeze, 31);
    floe_design_destroy(design);
}

TEST(no_swap_is_offered_for_a_repetition_code_or_for_bp)
{
    floe_design *design = design_from("info:16:15", "none");
    floe_fer_advice_request request = advice_for(design, "sc", 3);
    floe_fer_advice advice;
    floe_error error;
    assert_ok(floe_fer_suggest(&request, 5, NULL, &advice, &error), error);
    assert_int_equal(advice.count, 0);
    request = advice_for(design, "bp-5", 3);
    assert_false(floe_fer_suggest(&request, 5, NULL, &advice, &error));
    assert_contains(error.message, "cannot be forecast");
    floe_design_destroy(design);
}

TEST(optimise_keeps_the_pins_and_the_crc_and_lowers_the_count)
{
    floe_design *design = design_from("info:32:3,7,11,13-15,19,21-23,25-29", "crc:0xB");
    floe_fer_advice_request request = advice_for(design, "ca-scl-2", 2);
    const bool pinned[32] = {[7] = true, [30] = true};
    request.pinned = pinned;
    floe_fer_optimum optimum;
    floe_error error;
    canceller early = canceller_after(5);
    assert_false(floe_fer_optimise(&request, &early.progress, &optimum, &error));
    assert_int_equal(error.kind, FLOE_ERROR_CANCELLED);
    assert_ok(floe_fer_optimise(&request, NULL, &optimum, &error), error);
    assert_true(optimum.design->set[7] && !optimum.design->set[30]);
    assert_int_equal(optimum.design->size, design->size);
    assert_true(floe_precoder_equal(optimum.design->precoder, design->precoder));
    assert_true(counted(optimum.design, request.rate.decoder, 2).high <
                counted(design, request.rate.decoder, 2).low);
    floe_design_destroy(optimum.design);
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_winner_beats_both_ends_of_the_front),
        cmocka_unit_test(it_takes_a_crc_and_measures_the_reference),
        cmocka_unit_test(a_target_gives_the_ebn0_that_it_needs),
        cmocka_unit_test(a_search_that_was_cut_short_ends_the_same),
        cmocka_unit_test(a_foreign_or_damaged_journal_changes_nothing),
        cmocka_unit_test(it_keeps_to_its_frames_where_errors_never_come),
        cmocka_unit_test(a_suggestion_mends_a_bad_edit_unless_it_is_pinned),
        cmocka_unit_test(no_swap_is_offered_for_a_repetition_code_or_for_bp),
        cmocka_unit_test(optimise_keeps_the_pins_and_the_crc_and_lowers_the_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
