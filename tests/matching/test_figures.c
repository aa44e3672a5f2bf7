/* The weights, bit channels and figures of rate-matched codes, against brute force. */
#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "bounds/advice.h"
#include "bounds/evaluator.h"
#include "channel/bhattacharyya.h"
#include "channel/entropy.h"
#include "channel/ga.h"
#include "channel/snr.h"
#include "channel/tal_vardy.h"
#include "code/encoder.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/links.h"
#include "tests/support/recipes.h"
#include "weights/cosets.h"
#include "weights/counting.h"
#include "weights/mwd.h"
#include "weights/partial.h"

enum {
    MOST_SENT = 128
};

/* For N <= 64. It encodes each message, and counts the ones that are sent. */
static void weigh_all(const floe_design *design, double *count)
{
    floe_constraints *form = floe_constraints_create(design);
    uint64_t rows[64], word = 0, sent[2];
    for (int k = 0; k < form->dimension; k++) {
        floe_encode(design, form, &(uint64_t){(uint64_t)1 << k}, &word);
        floe_match_bits(design, &word, sent);
        rows[k] = sent[0];
    }
    assert_true(form->sent_length <= 64);
    word = 0;
    count[0] = 1;
    for (uint64_t step = 1; step >> form->dimension == 0; step++)
        count[__builtin_popcountll(word ^= rows[__builtin_ctzll(step)])]++;
    floe_constraints_destroy(form);
}

/* Returns d_min. */
static int assert_weights(const floe_design *design, int up_to)
{
    double count[MOST_SENT] = {0};
    weigh_all(design, count);
    floe_partial_weights partial;
    assert_true(floe_partial_weights_count(design, up_to, INFINITY, NULL, &partial, NULL));
    assert_int_equal(partial.exact_up_to, up_to);
    floe_constraints *form = floe_constraints_create(design);
    floe_budget budget = floe_budget_start(INFINITY, NULL);
    long double walked[MOST_SENT] = {0};
    floe_count_by_walk(form, 1, up_to, false, &budget, walked);
    for (int w = 0; w <= up_to; w++) {
        assert_near(partial.count[w], count[w], 0);
        assert_near(walked[w], count[w], 0);
    }
    count[0]--;
    int distance = 0;
    while (count[distance] == 0)
        distance++;
    floe_mwd mwd;
    assert_true(floe_mwd_count(design, INFINITY, NULL, &mwd, NULL));
    assert_true(mwd.distance_exact && mwd.count_exact);
    assert_int_equal(mwd.distance, distance);
    assert_near(mwd.count, count[distance], 0);
    assert_true(floe_least_weight(form) <= distance);
    floe_constraints_destroy(form);
    free(partial.count);
    return distance;
}

TEST(weights_count_the_sent_bits)
{
    const char *const recipes[] = {"ga:23,9,match=shorten",
                                   "ga:23,9,match=puncture",
                                   "ga:45,10,match=repeat",
                                   "nr:49,12",
                                   "nr:37,18",
                                   "ga:47,21,match=shorten",
                                   "ga:51,21,match=puncture",
                                   "ga:43,21,match=repeat"};
    const char *const precoders[] = {"none", "pi", "pac", "crc:0xB"};
    for (int r = 0; r < FLOE_COUNT(recipes); r++) {
        for (int p = 0; p < FLOE_COUNT(precoders); p++) {
            floe_design *design = design_by_recipe(recipes[r], precoders[p]);
            assert_weights(design, 11);
            floe_design_destroy(design);
        }
    }
}

TEST(any_list_of_positions_is_weighed_and_can_hide_a_word)
{
    floe_random random = floe_random_start(1, 0);
    int hidden = 0;
    for (int trial = 0; trial < 60; trial++) {
        floe_design *design = design_at_random(&random, 32, trial % 15 ? 10 : 21,
                                               precoder_samples[trial % PRECODER_SAMPLES]);
        int sent[40];
        const int count = 22 + floe_random_below(&random, 18);
        for (int k = 0; k < count; k++)
            sent[k] = floe_random_below(&random, 32);
        floe_design_set_matching(design, (floe_matching){FLOE_MATCH_CUSTOM, {count, sent}});
        hidden += assert_weights(design, 6) == 0;
        floe_design_destroy(design);
    }
    assert_in_range(hidden, 5, 55);
}

TEST(the_light_ensemble_is_the_mean_over_random_precoders)
{
    const char *const recipes[] = {"ga:23,9,match=shorten", "ga:23,9,match=puncture",
                                   "ga:45,10,match=repeat"};
    enum {
        SEEDS = 1000,
        UP_TO = 16
    };
    for (int r = 0; r < FLOE_COUNT(recipes); r++) {
        floe_design *design = design_by_recipe(recipes[r], NULL);
        long double *expected = floe_ensemble_light_weights(design, UP_TO);
        double total[MOST_SENT] = {0};
        for (uint64_t seed = 0; seed < SEEDS; seed++) {
            floe_design_set_precoder(design, (floe_precoder){FLOE_PRECODER_RANDOM, seed});
            weigh_all(design, total);
        }
        for (int w = 1; w <= UP_TO; w++)
            assert_near(total[w] / SEEDS, expected[w], 0.2 * sqrtl(expected[w]));
        free(expected);
        floe_design_destroy(design);
    }
}

static const int mixed_looks[8] = {0, 1, 3, 1, 0, 2, 1, FLOE_LOOKS_KNOWN};

/* Whether some u whose first 1 is at i has its whole codeword on erased positions. */
static bool is_erased(int i, uint64_t erased)
{
    for (uint64_t later = 0; later >> (7 - i) == 0; later++) {
        uint64_t word = (2 * later + 1) << i;
        floe_transform(&word, 8);
        if (!(word & ~erased))
            return true;
    }
    return false;
}

TEST(bhattacharyya_values_are_the_erasure_probabilities)
{
    floe_bhattacharyya values[8];
    floe_bhattacharyya_matched_values(8, mixed_looks, log(0.4), values);
    for (int i = 0; i < 8; i++) {
        double expected = 0;
        for (uint64_t erased = 0; erased < 256; erased++) {
            double chance = is_erased(i, erased);
            for (int j = 0; j < 8; j++) {
                const double lost = mixed_looks[j] < 0 ? 0 : pow(0.4, mixed_looks[j]);
                chance *= erased >> j & 1 ? lost : 1 - lost;
            }
            expected += chance;
        }
        assert_near(exp(values[i].log_z), expected, 1e-13);
        assert_near(exp(values[i].log_rest), 1 - expected, 1e-13);
    }
}

/* 1 - phi, by the trapezoid rule. */
static double mean_tanh(double mean)
{
    double sum = 0;
    for (int k = -1200; k <= 1200; k++)
        sum += tanh((mean + sqrt(2 * mean) * k / 100) / 2) * exp(-k * k / 2e4);
    return sum / 100 / sqrt(2 * M_PI);
}

TEST(two_unequal_means_combine_by_phi)
{
    const int looks[][2] = {{1, 2}, {5, 1}, {3, 40}, {0, 2}};
    const double variances[] = {1e6, 40, 3, 0.7, 0.2};
    for (int l = 0; l < FLOE_COUNT(looks); l++) {
        for (int v = 0; v < FLOE_COUNT(variances); v++) {
            const double a = 2 * looks[l][0] / variances[v], b = 2 * looks[l][1] / variances[v];
            double means[2];
            floe_ga_matched_means(2, looks[l], variances[v], means);
            assert_relative(means[1], a + b, 1e-12);
            const double expected = mean_tanh(a) * mean_tanh(b);
            assert_near(mean_tanh(means[0]), expected, 1e-4 * fmin(expected, 1 - expected) + 1e-14);
        }
    }
}

TEST(no_pattern_or_snr_gives_a_nan)
{
    int looks[1024];
    double scores[1024];
    for (int j = 0; j < 1024; j++)
        looks[j] = j < 77 ? 0 : j > 900 ? FLOE_LOOKS_KNOWN : 1 + (j < 300);
    for (int ebn0 = -50; ebn0 <= 50; ebn0 += 5) {
        for (floe_phi phi = FLOE_PHI_TRUE; phi <= FLOE_PHI_AGA4; phi++) {
            floe_ga_matched_log_means(1024, looks, floe_noise_variance(ebn0, 0.5), phi, scores);
            for (int i = 0; i < 1024; i++)
                assert_true(scores[i] >= -INFINITY);
        }
        floe_matched_entropies(1024, looks, floe_noise_variance(ebn0, 0.5), scores);
        for (int i = 0; i < 1024; i++)
            assert_true(scores[i] >= 0 && scores[i] <= 1);
    }
}

/* Exact SC with a genie, on the all-zero word. */
static void genie_llrs(floe_random *random, double variance, double *llr)
{
    for (int j = 0; j < 8; j++) {
        const double mean = 2 * mixed_looks[j] / variance;
        llr[j] = mean < 0 ? 1e3 : mean + sqrt(2 * mean) * floe_random_normal(random);
    }
    for (int half = 4; half; half /= 2) {
        for (int j = 0; j < 8; j++) {
            if (j & half)
                continue;
            const double a = llr[j], b = llr[j + half];
            llr[j] = 2 * atanh(tanh(a / 2) * tanh(b / 2));
            llr[j + half] = a + b;
        }
    }
}

TEST(tal_vardy_and_the_entropies_follow_a_genie)
{
    enum {
        FRAMES = 100000
    };
    floe_random random = floe_random_start(2, 0);
    double wrong[8] = {0}, entropy[8] = {0}, llr[8], scores[8], entropies[8];
    for (int frame = 0; frame < FRAMES; frame++) {
        genie_llrs(&random, 1.5, llr);
        for (int i = 0; i < 8; i++) {
            wrong[i] += (llr[i] == 0 ? 0.5 : llr[i] < 0) / FRAMES;
            entropy[i] += log2(1 + exp(-llr[i])) / FRAMES;
        }
    }
    assert_true(floe_tal_vardy_scores(8, mixed_looks, 1.5, 64, NULL, scores));
    floe_matched_entropies(8, mixed_looks, 1.5, entropies);
    for (int i = 0; i < 8; i++) {
        assert_near(1 / (2 + exp(scores[i])), wrong[i], 4 * sqrt(wrong[i] / FRAMES));
        assert_near(entropies[i], entropy[i], 0.02);
    }
}

TEST(figures_are_the_codes_own_or_not_available)
{
    const char *const recipes[] = {"ga:100,50", "ga:100,30", "ga:75,20,match=repeat", "nr:100,30"};
    floe_evaluator *evaluator = floe_evaluator_create();
    for (int r = 0; r < FLOE_COUNT(recipes); r++) {
        floe_design *design = design_by_recipe(recipes[r], NULL);
        floe_design *mother = floe_design_create(design->length, design->set);
        const floe_settings settings = floe_settings_for(design);
        floe_figures figures;
        floe_evaluator_set(evaluator, mother, &settings);
        assert_true(floe_evaluator_all(evaluator, INFINITY, NULL, &figures));
        floe_evaluator_set(evaluator, design, &settings);
        assert_true(floe_evaluator_all(evaluator, INFINITY, NULL, &figures));
        for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++) {
            const bool for_equals = id == FLOE_D_TIGHT || id == FLOE_D_APX || id == FLOE_UNION ||
                                    id == FLOE_TSB || id == FLOE_ORDER_VIOLATIONS;
            assert_int_equal(figures.value[id].status == FLOE_VALUE_UNAVAILABLE, for_equals);
            assert_int_equal(floe_figure_obstacle(id, design) != NULL, for_equals);
        }
        const floe_tally tally = tally_of(design, decoder_named("sc", FLOE_KERNEL_BEST),
                                          awgn_at(design, settings.ebn0), 100000);
        assert_relative(figures.value[FLOE_SC_UPPER].number, tally_fer(tally), 0.25);
        floe_design_destroy(mother);
        floe_design_destroy(design);
    }
    floe_evaluator_destroy(evaluator);
}

/* Shortening makes the barred channels look perfect. */
TEST(advice_leaves_barred_channels_alone)
{
    floe_design *design = design_by_recipe("rm:24,12,match=shorten", NULL);
    const floe_settings settings = floe_settings_for(design);
    floe_advice *advice = FLOE_NEW(floe_advice, 1);
    floe_swap_effect effects[32];
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++) {
        const floe_advice_request request = {.figure = id, .count = 5};
        const bool served = floe_suggest(design, &settings, &request, NULL, advice, NULL);
        assert_int_equal(served, !floe_figure_obstacle(id, design));
        assert_int_equal(advice->count, served ? 5 : 0);
        for (int s = 0; s < advice->count; s++)
            assert_true(advice->swaps[s].unfreeze < 24);
        assert_true(floe_swap_effects(design, &settings, 23, id, NULL, effects));
        for (int j = 0; j < 32; j++)
            assert_int_equal(floe_value_has_number(effects[j].value),
                             served && j < 24 && !design->set[j]);
    }
    free(advice);
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_count_the_sent_bits),
        cmocka_unit_test(any_list_of_positions_is_weighed_and_can_hide_a_word),
        cmocka_unit_test(the_light_ensemble_is_the_mean_over_random_precoders),
        cmocka_unit_test(bhattacharyya_values_are_the_erasure_probabilities),
        cmocka_unit_test(two_unequal_means_combine_by_phi),
        cmocka_unit_test(no_pattern_or_snr_gives_a_nan),
        cmocka_unit_test(tal_vardy_and_the_entropies_follow_a_genie),
        cmocka_unit_test(figures_are_the_codes_own_or_not_available),
        cmocka_unit_test(advice_leaves_barred_channels_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
