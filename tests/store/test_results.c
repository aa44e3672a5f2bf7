/* What searches and simulations store: results, fronts and checkpoints. */
#include <math.h>

#include "base/memory.h"
#include "store/checkpoints.h"
#include "tests/support/catalogues.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"

#define CODE "info:8:3,5-7"

static floe_error error;

static code_fingerprint print_of(const char *literal, const char *precoder)
{
    floe_design *design = design_from(literal, precoder);
    const code_fingerprint print = code_fingerprint_of(design);
    floe_design_destroy(design);
    return print;
}

TEST(a_fingerprint_follows_the_code_and_not_its_spelling)
{
    const char *set = "info:32:7,11,13-15,19,21-23,25-31";
    for (int p = 0; p < PRECODER_SAMPLES; p++)
        for (int q = 0; q < p; q++)
            assert_string_not_equal(print_of(set, precoder_samples[p]).text,
                                    print_of(set, precoder_samples[q]).text);
    assert_string_not_equal(print_of("info:8:7", "none").text, print_of("info:16:7", "none").text);
    assert_string_not_equal(print_of("info:8:7", "none").text, print_of("info:8:6", "none").text);

    /* With the taps 11, frozen bit 4 repeats bit 3, and nothing else is constrained. */
    floe_design *spelled = design_from(CODE, "none");
    assert_ok(floe_design_set_expression(spelled, 4, (int[]){3}, 1, &error), error);
    assert_string_equal(code_fingerprint_of(spelled).text, print_of(CODE, "pac:11").text);
    floe_design_destroy(spelled);
}

TEST(a_run_is_continued_with_new_frames)
{
    catalogue *db = scratch_catalogue("continue.db");
    run_start start;
    result_run *run = run_of(db, CODE, UINT64_MAX, RUN_CONTINUE, &start);
    assert_int_equal(start.first_frame, 0);
    run_up_to(run, 100);
    run_up_to(run, 300);
    results_close_run(run);
    store_run(db, CODE, UINT64_MAX, RUN_CONTINUE, 200);
    store_run(db, CODE, UINT64_MAX - 1, RUN_CONTINUE, 40);

    results_close_run(run_of(db, CODE, UINT64_MAX, RUN_CONTINUE, &start));
    assert_int_equal(start.first_frame, 500);
    const floe_tally expected = {540, 54, 108, 27, 1620};
    assert_memory_equal(&start.earlier.tally, &expected, sizeof expected);
    assert_near(start.earlier.seconds, 5.4, 1e-12);
    assert_int_equal(stored_frames(db, "info:8:4-7"), 0);
    catalogue_close(db);
}

TEST(two_runs_at_once_take_different_frames)
{
    catalogue *db = scratch_catalogue("at-once.db");
    catalogue *other = scratch_catalogue("at-once.db");
    run_start starts[2];
    result_run *first = run_of(db, CODE, 1, RUN_CONTINUE, &starts[0]);
    result_run *second = run_of(other, CODE, 1, RUN_CONTINUE, &starts[1]);
    assert_true(starts[1].first_frame > starts[0].first_frame + 1000000000000);
    run_up_to(first, 100);
    run_up_to(second, 70);
    assert_int_equal(stored_frames(db, CODE), 170);
    results_close_run(first);
    results_close_run(second);
    catalogue_close(other);
    catalogue_close(db);
}

TEST(starting_afresh)
{
    catalogue *db = scratch_catalogue("fresh.db");
    store_run(db, CODE, 1, RUN_CONTINUE, 500);
    store_run(db, CODE, 1, RUN_BESIDE, 100);
    assert_int_equal(stored_frames(db, CODE), 500);
    store_run(db, CODE, 1, RUN_BESIDE, 600);
    assert_int_equal(stored_frames(db, CODE), 600);
    store_run(db, CODE, 1, RUN_FRESH, 30);
    store_run(db, CODE, 1, RUN_CONTINUE, 20);
    assert_int_equal(stored_frames(db, CODE), 50);
    assert_string_equal(raw_sql("fresh.db", "SELECT sum(frames) FROM runs WHERE set_aside"),
                        "1200");
    catalogue_close(db);
}

enum {
    RUNS = 9,
    SPAN = 32
};

/* Each run is a mask of frames, the two seeds in the two halves of a word. */
static int most_frames_by_brute_force(const uint64_t *runs, int count, uint64_t taken)
{
    if (count == 0)
        return __builtin_popcountll(taken);
    const int without = most_frames_by_brute_force(runs + 1, count - 1, taken);
    const int with =
        taken & *runs ? 0 : most_frames_by_brute_force(runs + 1, count - 1, taken | *runs);
    return FLOE_MAX(with, without);
}

TEST(totals_are_the_best_choice_with_no_overlap)
{
    catalogue *db = scratch_catalogue("overlap.db");
    for (int r = 0; r < RUNS; r++)
        store_run(db, CODE, 0, RUN_BESIDE, 1);
    floe_random random = floe_random_start(3, 0);
    for (int trial = 0; trial < 40; trial++) {
        uint64_t runs[RUNS];
        char *script = floe_strdup("PRAGMA synchronous = OFF;");
        for (int r = 0; r < RUNS; r++) {
            const int seed = floe_random_below(&random, 2);
            const int frames = 1 + floe_random_below(&random, SPAN / 2);
            const int first = floe_random_below(&random, SPAN - frames);
            runs[r] = (((uint64_t)1 << frames) - 1) << (first + SPAN * seed);
            char *longer = floe_sprintf(
                "%s UPDATE runs SET (seed, first_frame, frames) = (%d, %d, %d) WHERE id = %d;",
                script, seed, first, frames, r + 1);
            free(script);
            script = longer;
        }
        raw_sql("overlap.db", script);
        free(script);
        assert_int_equal(stored_frames(db, CODE), most_frames_by_brute_force(runs, RUNS, 0));
    }
    catalogue_close(db);
}

static void store_point(catalogue *db, floe_decoder_spec decoder, floe_channel_spec channel)
{
    floe_design *design = design_from(CODE, "none");
    const run_request request = {design, "mine", decoder, channel, 1, RUN_CONTINUE};
    run_start start;
    result_run *run = results_open_run(db, &request, &start, &error);
    assert_ok(run, error);
    run_up_to(run, 10);
    results_close_run(run);
    floe_design_destroy(design);
}

TEST(points_are_told_apart_by_decoder_channel_and_level)
{
    catalogue *db = scratch_catalogue("points.db");
    const floe_decoder_spec list_8 = {.kind = FLOE_DECODER_SCL, .list = 8};
    const floe_decoder_spec list_4 = {.kind = FLOE_DECODER_SCL, .list = 4};
    store_point(db, list_8, floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, 0.3, 0.5));
    store_point(db, list_8, floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, 0.1 + 0.2, 0.5));
    store_point(db, list_8, floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, -1, 0.5));
    store_point(db, list_8, floe_channel_at_erasure(0.4, 0.5));
    store_point(db, list_4, floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, 0.3, 0.5));
    const code_fingerprint code = print_of(CODE, "none");
    result_points list;
    assert_ok(results_points(db, &code, POINTS_COUNTED, &list, &error), error);
    assert_int_equal(list.count, 4);
    assert_int_equal(list.points[0].decoder.list, 4);
    assert_near(list.points[1].channel.ebn0, -1, 0);
    assert_int_equal(list.points[2].tally.frames, 20);
    assert_near(list.points[3].channel.erasure, 0.4, 0);
    assert_int_equal(list.points[3].tally.frames, 10);
    free(list.points);
    catalogue_close(db);
}

static void assert_latest_label(catalogue *db, const char *label)
{
    result_codes codes;
    assert_ok(results_recent(db, 5, &codes, &error), error);
    assert_int_equal(codes.count, 2);
    assert_string_equal(codes.codes[0].label, label);
    assert_string_equal(codes.codes[0].fingerprint.text, print_of(CODE, "none").text);
    assert_int_equal(codes.codes[0].design->size, 4);
    result_codes_free(&codes);
}

TEST(a_label_never_lends_results_to_an_edited_design)
{
    catalogue *db = scratch_catalogue("labels.db");
    store_run(db, "info:8:7", 1, RUN_CONTINUE, 10);
    store_run(db, "info:8:6", 1, RUN_CONTINUE, 0);
    store_run(db, CODE, 1, RUN_CONTINUE, 10);
    assert_latest_label(db, "simulated");
    save_literal(db, "simulated", "info:8:5");
    assert_latest_label(db, "simulated (not as saved)");
    save_literal(db, "simulated", CODE);
    assert_latest_label(db, "simulated");
    save_literal(db, "simulated", "info:8:4-7");
    assert_latest_label(db, "simulated~1");
    catalogue_close(db);
}

static floe_front *load_front(catalogue *db, const char *name, front_entry *entry)
{
    floe_front *loaded = fronts_load(db, name, entry, &error);
    assert_ok(loaded, error);
    if (!loaded)
        abort();
    return loaded;
}

TEST(a_front_comes_back_with_its_settings)
{
    catalogue *db = scratch_catalogue("front.db");
    floe_front *front = front_with(2, UINT64_MAX);
    floe_front_settings *settings = &front->settings;
    settings->method = FLOE_FRONT_GENALG_TB;
    settings->objective = FLOE_OBJECTIVE_UNION;
    settings->genalg = (floe_genalg_parameters){1, 2, 3, FLOE_GENALG_RAISE_S, {5, 6}, {7, 8}};
    settings->min_weight = 4;
    settings->pins = FLOE_COPY(floe_pin, ((floe_pin[8]){FLOE_PIN_FROZEN, [7] = FLOE_PIN_INFO}), 8);
    front->points[1] =
        (floe_front_point){2, 1.0 / 3, 1e-300, 0.5, NAN, INFINITY, 0.01, front->points[1].set};
    assert_ok(fronts_save(db, "f", front, true, NULL, &error), error);

    front_entry entry;
    floe_front *loaded = load_front(db, "f", &entry);
    assert_true(entry.finished && entry.has_pins && entry.point_count == 2);
    assert_true(loaded->settings.seed == UINT64_MAX && loaded->settings.min_weight == 4);
    assert_true(loaded->settings.method == settings->method &&
                loaded->settings.objective == settings->objective);
    assert_true(floe_settings_equal(&loaded->settings.settings, &settings->settings));
    assert_memory_equal(&loaded->settings.genalg, &settings->genalg, sizeof settings->genalg);
    assert_memory_equal(loaded->settings.pins, settings->pins, 8 * sizeof(floe_pin));
    assert_memory_equal(&loaded->points[1], &front->points[1], offsetof(floe_front_point, set));
    assert_memory_equal(loaded->points[1].set, front->points[1].set, 8);
    floe_front_destroy(loaded);
    floe_front_destroy(front);
    catalogue_close(db);
}

TEST(a_search_keeps_its_points_and_the_earlier_front)
{
    catalogue *db = scratch_catalogue("search.db");
    floe_front *front = front_with(3, 1);
    assert_ok(fronts_save(db, "f", front, true, NULL, &error), error);
    front_saver saver = fronts_saver(db, "f", &front->settings);
    assert_false(fronts_exists(db, "f-2"));
    for (int p = 0; p < 3; p++)
        assert_ok(saver.listener.found(&saver.listener, &front->points[p / 2], &error), error);
    assert_string_equal(saver.receipt.moved_to, "f-2");

    front_entries list;
    assert_ok(fronts_list(db, &list, &error), error);
    assert_true(list.count == 2 && !list.entries[0].finished && list.entries[0].point_count == 2);
    assert_true(list.entries[1].finished && list.entries[1].point_count == 3);
    free(list.entries);

    assert_false(fronts_rename(db, "f", "f-2", &error));
    assert_ok(fronts_rename(db, "f", "g", &error), error);
    assert_ok(fronts_finish(db, saver.receipt.id, &error), error);
    assert_string_equal(raw_sql("search.db", "SELECT finished FROM fronts WHERE name = 'g'"), "1");
    assert_ok(fronts_delete(db, "g", &error), error);
    assert_false(fronts_add_point(db, saver.receipt.id, &front->points[2], &error));
    floe_front_destroy(front);
    catalogue_close(db);
}

TEST(a_checkpoint_is_replaced)
{
    catalogue *db = scratch_catalogue("checkpoints.db");
    json_t *put = json_pack("{si sf}", "generation", 1, "fitness", 0.1 + 0.2);
    json_t *got = NULL;
    assert_ok(checkpoints_put(db, "key", put, &error), error);
    json_object_set_new(put, "generation", json_integer(2));
    assert_ok(checkpoints_put(db, "key", put, &error), error);
    assert_ok(checkpoints_get(db, "key", &got, &error), error);
    assert_true(json_equal(put, got));
    json_decref(got);
    json_decref(put);
    assert_ok(checkpoints_get(db, "another key", &got, &error), error);
    assert_null(got);
    catalogue_close(db);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fingerprint_follows_the_code_and_not_its_spelling),
        cmocka_unit_test(a_run_is_continued_with_new_frames),
        cmocka_unit_test(two_runs_at_once_take_different_frames),
        cmocka_unit_test(starting_afresh),
        cmocka_unit_test(totals_are_the_best_choice_with_no_overlap),
        cmocka_unit_test(points_are_told_apart_by_decoder_channel_and_level),
        cmocka_unit_test(a_label_never_lends_results_to_an_edited_design),
        cmocka_unit_test(a_front_comes_back_with_its_settings),
        cmocka_unit_test(a_search_keeps_its_points_and_the_earlier_front),
        cmocka_unit_test(a_checkpoint_is_replaced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
