#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "bounds/curves.h"
#include "bounds/evaluator.h"
#include "tests/support/canceller.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/recipes.h"

static floe_figures figures_of(const char *recipe, const char *precoder, double ebn0, int list)
{
    floe_design *design = design_by_recipe(recipe, precoder);
    floe_settings settings = floe_settings_default(design->length, floe_design_dimension(design));
    settings.ebn0 = ebn0;
    settings.list = list;
    floe_figures figures;
    assert_true(floe_evaluate(design, &settings, NULL, &figures));
    floe_design_destroy(design);
    return figures;
}

TEST(the_sc_and_scl_bounds_are_the_known_ones)
{
    static const struct {
        const char *recipe;
        double ebn0;
        int list;
        double sc_upper, path_loss, aub;
    } rows[] = {{"ga:128,64,ebn0=3.5", 3.5, 8, 7.7754e-3, 3.127e-6, 3.5208e-3},
                {"rm:128,64", 3.5, 8, 6.6951e-2, 5.013e-4, 1.0227e-4},
                {"ga:512,256,ebn0=2", 2, 4, 1.3126e-1, 3.062e-4, 1.4527e-2},
                {"mwd:512,256", 4, 4, 1.8332e-1, 4.721e-3, 8.178e-12}};
    for (int r = 0; r < FLOE_COUNT(rows); r++) {
        const floe_figures f = figures_of(rows[r].recipe, NULL, rows[r].ebn0, rows[r].list);
        assert_relative(f.value[FLOE_SC_UPPER].number, rows[r].sc_upper, 5e-5);
        assert_relative(f.value[FLOE_PATH_LOSS].number, rows[r].path_loss, 1e-3);
        assert_relative(f.value[FLOE_AUB].number, rows[r].aub, 1e-4);
        assert_relative(f.value[FLOE_SCL_LOWER].number, rows[r].path_loss + rows[r].aub, 1e-3);
        assert_int_equal(f.value[FLOE_SCL_LOWER].status, FLOE_VALUE_KNOWN);
    }
    assert_near(figures_of("mwd:32,16", NULL, 1.25, 2).value[FLOE_ENTROPY_SUM].number, 1.074, 5e-4);
}

TEST(scl_lower_is_capped_and_marked_where_it_means_nothing)
{
    const floe_figures low = figures_of("rm:128,64", NULL, 0, 32);
    assert_near(low.value[FLOE_AUB].number, 2.99, 0.005);
    assert_near(low.value[FLOE_SCL_LOWER].number, 1, 0);
    assert_int_equal(low.value[FLOE_SCL_LOWER].status, FLOE_VALUE_OUT_OF_RANGE);
    const floe_figures single = figures_of("rm:128,64", NULL, 3, 1);
    assert_near(single.value[FLOE_SCL_LOWER].number, single.value[FLOE_SC_UPPER].number, 0);
}

TEST(a_crc_is_frozen_for_d_and_the_tsb_but_not_for_sc)
{
    floe_design *with = design_by_recipe("nr:64,26", "crc:crc6");
    bool message[64];
    floe_design_message_flags(with, message);
    floe_design *without = floe_design_create(64, message);
    floe_design *whole = floe_design_create(64, with->set);
    floe_settings settings = floe_settings_default(64, 26);
    floe_figures crc;
    floe_figures plain;
    floe_evaluate(with, &settings, NULL, &crc);
    floe_evaluate(without, &settings, NULL, &plain);
    assert_near(crc.value[FLOE_D_APX].number, plain.value[FLOE_D_APX].number, 0);
    assert_near(crc.value[FLOE_TSB].number, plain.value[FLOE_TSB].number, 0);
    settings.ebn0 += 10 * log10(26.0 / 32); /* the same noise */
    floe_evaluate(whole, &settings, NULL, &plain);
    assert_relative(crc.value[FLOE_SC_UPPER].number, plain.value[FLOE_SC_UPPER].number, 1e-9);
    assert_relative(crc.value[FLOE_PATH_LOSS].number, plain.value[FLOE_PATH_LOSS].number, 1e-9);
    floe_design_destroy(with);
    floe_design_destroy(without);
    floe_design_destroy(whole);
}

static floe_design *edited(floe_design *design, floe_settings *settings, floe_random *random)
{
    const int channel = floe_random_below(random, design->length);
    switch (floe_random_below(random, 12)) {
    case 0:
        floe_design_destroy(design);
        return design_at_random(random, 16 << floe_random_below(random, 2), 9, "none");
    case 1:
        return with_precoder(design, precoder_samples[channel % PRECODER_SAMPLES]);
    case 2:
        settings->ebn0 = channel / 4.0;
        break;
    case 3:
        settings->entropy_ebn0 = channel / 8.0;
        break;
    case 4:
        settings->lambda = channel / 2;
        break;
    case 5:
        settings->list = 1 + channel;
        break;
    case 6:
        settings->alpha = channel % 2 ? 0.1 : 0;
        break;
    case 7:
        settings->exact_q = !settings->exact_q;
        break;
    case 8:
    case 9:
        floe_design_put(design, channel, !design->set[channel] || design->size < 6);
        break;
    default:
        swap_at_random(design, random, design->size < design->length);
    }
    return design;
}

TEST(after_any_edits_it_equals_a_fresh_evaluation)
{
    floe_random random = floe_random_start(21, 0);
    floe_design *design = design_by_recipe("ga:32,16", NULL);
    floe_settings settings = floe_settings_default(32, 16);
    floe_evaluator *evaluator = floe_evaluator_create();
    for (int edit = 0; edit < 800; edit++) {
        design = edited(design, &settings, &random);
        floe_evaluator_set(evaluator, design, &settings);
        floe_figures fresh;
        floe_evaluate(design, &settings, NULL, &fresh);
        /* Some figures are skipped, as when the next key comes first. */
        for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++) {
            floe_figures kept = {0};
            if (floe_random_below(&random, 3) == 0)
                continue;
            assert_true(floe_evaluator_figure(evaluator, id, INFINITY, NULL, &kept));
            assert_int_equal(kept.value[id].status, fresh.value[id].status);
            assert_near(kept.value[id].number, fresh.value[id].number, 0);
        }
    }
    floe_evaluator_destroy(evaluator);
    floe_design_destroy(design);
}

static void check_sound(const floe_figures *figures, int length)
{
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++) {
        const floe_value value = figures->value[id];
        const bool too_long = length > 8192 && floe_figure_tier(id) == FLOE_TIER_ENSEMBLE;
        assert_int_equal(floe_value_has_number(value), !too_long);
        assert_true(isfinite(value.number) && value.number >= 0);
        if (id == FLOE_SC_UPPER || id == FLOE_PATH_LOSS || id == FLOE_SCL_LOWER || id == FLOE_TSB)
            assert_true(value.number <= 1);
    }
    assert_true(figures->value[FLOE_PATH_LOSS].number <= figures->value[FLOE_SC_UPPER].number);
}

TEST(every_figure_is_sound_at_any_snr_and_size)
{
    static const char *const recipes[] = {
        "ga:2,1",     "ga:2,2",       "ga:4,1",     "ga:4,2",         "ga:4,4",
        "ga:8,7",     "ga:64,2",      "rm:64,42",   "ga:256,256",     "ga:512,1",
        "rm:512,256", "ga:2048,1100", "ga:65536,1", "ga:65536,65536", "ga:16384,8192"};
    static const double snrs[] = {-50, -20, -9, -2, 0, 3, 8, 16, 30, 50};
    floe_evaluator *evaluator = floe_evaluator_create();
    for (int r = 0; r < FLOE_COUNT(recipes); r++) {
        floe_design *design = design_by_recipe(recipes[r], NULL);
        floe_settings settings = floe_settings_default(design->length, design->size);
        for (int s = 0; s < FLOE_COUNT(snrs); s++) {
            settings.ebn0 = settings.entropy_ebn0 = snrs[s];
            settings.list = s % 2 ? 32 : 2;
            floe_figures figures;
            floe_evaluator_set(evaluator, design, &settings);
            assert_true(floe_evaluator_all(evaluator, INFINITY, NULL, &figures));
            check_sound(&figures, design->length);
        }
        floe_design_destroy(design);
    }
    floe_evaluator_destroy(evaluator);
}

TEST(a_count_that_runs_out_of_time_bounds_what_follows_from_it)
{
    floe_design *design = design_by_recipe("rm:512,256", "pac");
    const floe_settings settings = floe_settings_default(512, 256);
    floe_evaluator *evaluator = floe_evaluator_create();
    floe_evaluator_set(evaluator, design, &settings);
    floe_figures hurried = {0};
    assert_true(floe_evaluator_weights(evaluator, 0, NULL, &hurried));
    assert_int_equal(hurried.value[FLOE_SCL_LOWER].status, FLOE_VALUE_AT_LEAST);
    assert_int_not_equal(hurried.value[FLOE_A_DMIN].status, FLOE_VALUE_KNOWN);
    assert_int_equal(hurried.value[FLOE_AUB].status, hurried.value[FLOE_A_DMIN].status);
    assert_true(hurried.value[FLOE_A_DMIN].number <= 35900);
    assert_int_equal(floe_figure_compare(FLOE_AUB, &hurried, &hurried), FLOE_NOT_COMPARABLE);
    floe_evaluator_destroy(evaluator);
    floe_design_destroy(design);
}

TEST(a_cancelled_tier_writes_nothing_and_can_be_run_again)
{
    floe_design *design = design_by_recipe("ga:2048,1024,ebn0=2", NULL);
    const floe_settings settings = floe_settings_default(2048, 1024);
    floe_evaluator *evaluator = floe_evaluator_create();
    floe_evaluator_set(evaluator, design, &settings);
    floe_figures figures = {0};
    canceller stop = canceller_after(3);
    assert_false(floe_evaluator_ensemble(evaluator, &stop.progress, &figures));
    assert_int_equal(figures.value[FLOE_TSB].status, FLOE_VALUE_PENDING);
    assert_true(floe_evaluator_ensemble(evaluator, NULL, &figures));
    assert_near(figures.value[FLOE_TSB].number,
                figures_of("ga:2048,1024,ebn0=2", NULL, settings.ebn0, 32).value[FLOE_TSB].number,
                0);
    floe_evaluator_destroy(evaluator);
    floe_design_destroy(design);
}

TEST(the_facts_of_a_channel_are_its_own)
{
    floe_design *design = design_from("info:4:1,3", "none");
    const floe_settings settings = {.ebn0 = 0, .entropy_ebn0 = 0, .list = 2};
    floe_evaluator *evaluator = floe_evaluator_create();
    floe_evaluator_set(evaluator, design, &settings);
    const floe_channel_facts last = floe_evaluator_channel(evaluator, 3);
    assert_int_equal(last.row_weight, 4);
    assert_relative(last.mean, 8, 1e-12);
    assert_relative(last.error_probability, 0.02275013, 1e-6);
    assert_relative(last.bhattacharyya, exp(-2), 1e-12);
    assert_near(last.profile_entropy, last.entropy, 0.005);
    assert_false(last.violates_order);
    assert_true(floe_evaluator_channel(evaluator, 1).violates_order);
    floe_evaluator_destroy(evaluator);
    floe_design_destroy(design);
}

TEST(figures_are_named_once_and_counts_rank_by_distance_first)
{
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++) {
        const floe_figure *about = floe_figure_about(id);
        floe_figure_id parsed = FLOE_FIGURE_COUNT;
        assert_true(floe_figure_parse(about->key, &parsed, NULL));
        assert_int_equal(parsed, id);
        assert_true(strlen(about->label) <= 10 && strlen(about->nature) <= 14);
    }
    const floe_figures rm = figures_of("rm:128,64", NULL, 3, 8);   /* 94488 of weight 16 */
    const floe_figures pac = figures_of("rm:128,64", "pac", 3, 8); /* 3120 of weight 16 */
    const floe_figures nr = figures_of("nr:128,64", NULL, 3, 8);   /* 304 of weight 8 */
    assert_int_equal(floe_figure_compare(FLOE_A_DMIN, &rm, &nr), FLOE_BETTER);
    assert_int_equal(floe_figure_compare(FLOE_A_DMIN, &rm, &pac), FLOE_WORSE);
    assert_int_equal(floe_figure_compare(FLOE_TSB, &rm, &pac), FLOE_SAME);
}

TEST(the_required_snr_is_where_the_curve_meets_the_target)
{
    static const floe_figure_id wanted[] = {FLOE_SC_UPPER, FLOE_AUB, FLOE_TSB};
    static const double at_3_5_db[] = {6.6951e-2, 1.0227e-4, 9.311e-6};
    floe_design *design = design_by_recipe("rm:128,64", NULL);
    floe_settings settings = floe_settings_default(128, 64);
    floe_curve_point points[] = {{.ebn0 = 1}, {.ebn0 = 3.5}};
    floe_error error;
    assert_ok(floe_bound_curve(design, &settings, wanted, 3, NULL, points, 2, &error), error);
    floe_value ebn0;
    for (int f = 0; f < 3; f++) {
        assert_relative(points[1].figures.value[wanted[f]].number, at_3_5_db[f], 1e-4);
        settings.ebn0 = 20 * f - 15;
        assert_ok(
            floe_required_ebn0(design, &settings, wanted[f], at_3_5_db[f], NULL, &ebn0, &error),
            error);
        assert_near(ebn0.number, 3.5, 1e-3);
    }
    assert_false(floe_required_ebn0(design, &settings, FLOE_PATH_LOSS, 0.99, NULL, &ebn0, &error));
    assert_contains(error.message, "does not cross");
    canceller stop = canceller_after(4);
    assert_false(
        floe_required_ebn0(design, &settings, FLOE_TSB, 0.1, &stop.progress, &ebn0, &error));
    assert_int_equal(error.kind, FLOE_ERROR_CANCELLED);
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sc_and_scl_bounds_are_the_known_ones),
        cmocka_unit_test(scl_lower_is_capped_and_marked_where_it_means_nothing),
        cmocka_unit_test(a_crc_is_frozen_for_d_and_the_tsb_but_not_for_sc),
        cmocka_unit_test(after_any_edits_it_equals_a_fresh_evaluation),
        cmocka_unit_test(every_figure_is_sound_at_any_snr_and_size),
        cmocka_unit_test(a_count_that_runs_out_of_time_bounds_what_follows_from_it),
        cmocka_unit_test(a_cancelled_tier_writes_nothing_and_can_be_run_again),
        cmocka_unit_test(the_facts_of_a_channel_are_its_own),
        cmocka_unit_test(figures_are_named_once_and_counts_rank_by_distance_first),
        cmocka_unit_test(the_required_snr_is_where_the_curve_meets_the_target),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
