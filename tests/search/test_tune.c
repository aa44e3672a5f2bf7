/* Choosing a design by simulation: what it picks, and that nothing but the settings decides it. */
#include "tests/support/check.h"

#include "base/memory.h"
#include "search/tune.h"
#include "tests/support/recipes.h"

static floe_tune_settings small_search(int length, int dimension, int list, double ebn0)
{
    floe_settings bounds = floe_settings_default(length, dimension);
    bounds.list = list;
    bounds.ebn0 = ebn0;
    floe_tune_settings settings = floe_tune_settings_default(length, dimension, &bounds);
    settings.errors = 60;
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

static floe_tally simulated(const floe_tune_settings *settings, const floe_design *design,
                            uint64_t frames)
{
    floe_simulation simulation = {
        .design = design,
        .decoder = floe_tune_decoder(settings, design->precoder),
        .channel = floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, settings->settings.ebn0,
                                        floe_design_rate(design)),
        .seed = settings->seed,
        .limits = {.frames = frames},
    };
    floe_outcome outcome;
    assert_true(floe_simulate(&simulation, NULL, NULL, &outcome, NULL));
    return outcome.tally;
}

static void assert_same_result(const floe_tuning *a, const floe_tuning *b)
{
    assert_int_equal(a->leader, b->leader);
    assert_int_equal(a->frames, b->frames);
    assert_int_equal(a->journal.count, b->journal.count);
    assert_memory_equal(a->journal.tallies, b->journal.tallies,
                        (size_t)a->journal.count * sizeof(floe_tally));
    assert_memory_equal(&a->winner.tally, &b->winner.tally, sizeof(floe_tally));
}

/* The two ends of the front are the GA set, which needs no list, and RM, which needs a long one. */
TEST(the_winner_beats_both_ends_of_the_front_and_5g)
{
    floe_tune_settings settings = small_search(128, 64, 4, 2.5);
    floe_design *nr = design_by_recipe("nr:128,64", "crc:crc11");
    settings.reference = nr;
    floe_tuning tuning = tuned(&settings, 0, (floe_tune_journal){0});
    const floe_tally *won = &tuning.winner.tally;
    assert_true(won->frame_errors >= settings.errors);
    assert_true(tuning.reference.tally.frame_errors >= settings.errors);
    assert_true(floe_tally_fer(won).high < floe_tally_fer(&tuning.reference.tally).low);
    floe_design *winner = floe_tune_design(&settings, &tuning.candidates[tuning.leader]);
    uint64_t errors = simulated(&settings, winner, 8000).frame_errors;
    static const char *const ends[] = {"ga:128,64", "rm:128,64"};
    for (int e = 0; e < FLOE_COUNT(ends); e++) {
        floe_design *end = design_by_recipe(ends[e], "pi");
        assert_true(simulated(&settings, end, 8000).frame_errors > errors * 5 / 4);
        floe_design_destroy(end);
    }
    floe_tally again = simulated(&settings, winner, won->frames);
    assert_memory_equal(&again, won, sizeof again);
    floe_design_destroy(winner);
    floe_design_destroy(nr);
    floe_tuning_release(&tuning);
}

TEST(clear_losers_get_few_frames_and_most_points_none)
{
    floe_tune_settings settings = small_search(128, 64, 8, 1.5);
    floe_tuning tuning = tuned(&settings, 0, (floe_tune_journal){0});
    uint64_t most = tuning.candidates[tuning.leader].tally.frames;
    int idle = 0;
    for (int c = 0; c < tuning.count; c++)
        idle += tuning.candidates[c].tally.frames == 0;
    assert_true(idle > tuning.count / 3);
    assert_true(tuning.candidates[0].tally.frames > 0);
    assert_true(tuning.frames < most * (uint64_t)(tuning.count - idle));
    floe_tuning_release(&tuning);
}

TEST(threads_do_not_change_the_result_but_the_seed_does)
{
    floe_tune_settings settings = small_search(32, 16, 2, 2);
    floe_tuning alone = tuned(&settings, 1, (floe_tune_journal){0});
    floe_tuning shared = tuned(&settings, 3, (floe_tune_journal){0});
    settings.seed++;
    floe_tuning reseeded = tuned(&settings, 1, (floe_tune_journal){0});
    assert_same_result(&alone, &shared);
    assert_memory_not_equal(&alone.winner.tally, &reseeded.winner.tally, sizeof(floe_tally));
    floe_tuning_release(&alone);
    floe_tuning_release(&shared);
    floe_tuning_release(&reseeded);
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

/* With one candidate there is no race, so the first entry is the winner's first frames. */
TEST(it_goes_on_from_the_middle_of_a_simulation)
{
    floe_tune_settings settings = small_search(16, 16, 2, 3);
    floe_tuning whole = tuned(&settings, 1, (floe_tune_journal){0});
    floe_design *only = floe_tune_design(&settings, &whole.candidates[0]);
    floe_tally part = simulated(&settings, only, 100);
    floe_tuning resumed =
        tuned(&settings, 1, (floe_tune_journal){FLOE_COPY(floe_tally, &part, 1), 1});
    assert_same_result(&whole, &resumed);
    part.frames = 1 << 20;
    floe_tuning foreign = {.journal = {FLOE_COPY(floe_tally, &part, 1), 1}};
    floe_error error;
    assert_false(floe_tune(&settings, (floe_workers){1}, NULL, NULL, &foreign, &error));
    assert_int_equal(error.kind, FLOE_ERROR_DATA);
    floe_design_destroy(only);
    floe_tuning_release(&whole);
    floe_tuning_release(&resumed);
    floe_tuning_release(&foreign);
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_winner_beats_both_ends_of_the_front_and_5g),
        cmocka_unit_test(clear_losers_get_few_frames_and_most_points_none),
        cmocka_unit_test(threads_do_not_change_the_result_but_the_seed_does),
        cmocka_unit_test(a_search_that_was_cut_short_ends_the_same),
        cmocka_unit_test(it_goes_on_from_the_middle_of_a_simulation),
        cmocka_unit_test(it_keeps_to_its_frames_where_errors_never_come),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
