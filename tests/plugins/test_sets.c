/* The methods that choose a set for one K. */
#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "bounds/evaluator.h"
#include "channel/ga.h"
#include "channel/snr.h"
#include "code/order.h"
#include "plugins/recipe.h"
#include "tests/reference/spectrum.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/recipes.h"
#include "weights/mwd.h"
#include "weights/partial.h"

static floe_construction built(const char *recipe, const floe_precoder *precoder)
{
    floe_registry *registry = floe_registry_create();
    floe_error error;
    floe_construction made;
    assert_ok(floe_recipe_build(registry, recipe, &(floe_recipe_options){.precoder = precoder},
                                &made, &error),
              error);
    floe_registry_destroy(registry);
    return made;
}

/* Destroys `expected`. */
static void check_design(const char *recipe, floe_design *expected)
{
    floe_design *design = design_by_recipe(recipe, NULL);
    assert_true(floe_design_equal(design, expected));
    floe_design_destroy(design);
    floe_design_destroy(expected);
}

static floe_mwd mwd_of(const floe_design *design)
{
    floe_mwd mwd;
    assert_true(floe_mwd_count(design, INFINITY, NULL, &mwd, NULL));
    return mwd;
}

static long double figure_of(const floe_design *design, double ebn0, int list, floe_figure_id id)
{
    floe_settings settings = floe_settings_default(design->length, design->size);
    settings.ebn0 = ebn0;
    settings.list = list;
    floe_figures figures = {0};
    floe_evaluator *evaluator = floe_evaluator_create();
    floe_evaluator_set(evaluator, design, &settings);
    assert_true(floe_evaluator_figure(evaluator, id, INFINITY, NULL, &figures));
    floe_evaluator_destroy(evaluator);
    return figures.value[id].number;
}

/* Piao's MWD paper, eqs. 45 to 48, with the true phi. */
TEST(both_reorders_swap_7_for_24_as_in_the_paper)
{
    floe_design *before = design_from("info:32:7,11,13-15,19,21-23,25-31", "none");
    floe_design *after = design_from("info:32:11,13-15,19,21-31", "none");
    assert_near(figure_of(before, 1.25, 2, FLOE_ENTROPY_SUM), 1.074, 0.0005);
    assert_near(figure_of(after, 1.25, 2, FLOE_ENTROPY_SUM), 0.998, 0.0005);
    check_design("mwd:32,16", floe_design_copy(before));
    check_design("bgr-mwd:32,16,list=4,ebn0=1.25", before);
    check_design("bgr-mwd:32,16,list=2,ebn0=1.25", floe_design_copy(after));
    check_design("bgr-mwd-pw:32,16,list=2,ebn0=1.25", after);
}

TEST(a_reorder_that_cannot_meet_the_list_ends_at_the_plain_set_and_says_so)
{
    check_design("bgr-mwd:256,128,list=1,ebn0=1", design_by_recipe("ga:256,128,ebn0=1", NULL));
    check_design("bgr-mwd-pw:256,128,list=1,ebn0=1", design_by_recipe("pw:256,128", NULL));
    floe_construction made = built("bgr-mwd:256,128,list=1,ebn0=1", NULL);
    assert_contains(made.remark, "no set meets log2 L >= H(A)");
    floe_construction_clear(&made);
    made = built("bgr-mwd:32,16,list=2,ebn0=1.25", NULL);
    assert_string_equal(made.remark, "");
    floe_construction_clear(&made);
}

TEST(a_reorder_that_is_not_needed_gives_the_mwd_set_and_says_so)
{
    static const char *const recipes[] = {"bgr-mwd:1024,512", "bgr-mwd-pw:1024,512"};
    for (int r = 0; r < FLOE_COUNT(recipes); r++) {
        check_design(recipes[r], design_by_recipe("mwd:1024,512", NULL));
        floe_construction made = built(recipes[r], NULL);
        assert_contains(made.remark, "a lower ebn0= reorders");
        floe_construction_clear(&made);
    }
}

/* The worst channel of the set, or the best frozen one, among those of least .. most ones. */
static int extreme(const floe_design *design, const double *means, bool in_set, int least, int most)
{
    int found = -1;
    for (int i = 0; i < design->length; i++)
        if (design->set[i] == in_set && floe_index_weight(i) >= least &&
            floe_index_weight(i) <= most && (found < 0 || (means[i] < means[found]) == in_set))
            found = i;
    return found;
}

/* Algorithm 2 of Piao's SCL paper as printed, for (256,128), judged by the evaluator. */
static floe_design *plain_bit_swap(double ebn0, int list)
{
    double means[256];
    floe_ga_means(256, floe_noise_variance(ebn0, 0.5), FLOE_PHI_TRUE, means);
    floe_design *best = design_by_recipe("mwd:256,128", NULL);
    long double best_bound = figure_of(best, ebn0, list, FLOE_SCL_LOWER);
    for (int least = 4, most = 5; least >= 0; least--, most++) {
        floe_design *trial = floe_design_copy(best);
        for (;;) {
            const int out = extreme(trial, means, true, least, most);
            const int in = extreme(trial, means, false, least, most);
            if (out < 0 || in < 0 || means[in] <= means[out])
                break;
            floe_design_put(trial, out, false);
            floe_design_put(trial, in, true);
            assert_int_equal(floe_order_violations(trial->set, 256, NULL), 0);
            const long double bound = figure_of(trial, ebn0, list, FLOE_SCL_LOWER);
            if (bound < best_bound) {
                best_bound = bound;
                floe_design_destroy(best);
                best = floe_design_copy(trial);
            }
        }
        floe_design_destroy(trial);
    }
    return best;
}

TEST(bit_swap_follows_the_printed_algorithm)
{
    check_design("bit-swap:256,128,ebn0=2.5,list=4", plain_bit_swap(2.5, 4));
    check_design("bit-swap:256,128,ebn0=3.5,list=2", plain_bit_swap(3.5, 2));
    check_design("bit-swap:256,128,ebn0=3,list=1", design_by_recipe("ga:256,128,ebn0=3", NULL));
}

TEST(bit_swap_beats_both_ends_on_its_own_bound)
{
    const char *const recipes[] = {"bit-swap:512,256,ebn0=2.75,list=4", "ga:512,256,ebn0=2.75",
                                   "mwd:512,256"};
    long double bounds[FLOE_COUNT(recipes)];
    for (int r = 0; r < FLOE_COUNT(recipes); r++) {
        floe_design *design = design_by_recipe(recipes[r], NULL);
        bounds[r] = figure_of(design, 2.75, 4, FLOE_SCL_LOWER);
        floe_design_destroy(design);
    }
    assert_true(bounds[0] < bounds[1] && bounds[0] < bounds[2]);
}

TEST(rm_polar_lies_between_ga_and_reed_muller)
{
    check_design("rm-polar:128,64,dmin=1", design_by_recipe("ga:128,64", NULL));
    check_design("rm-polar:128,64,dmin=9", design_by_recipe("rm:128,64", NULL));
    floe_construction made = built("rm-polar:1024,512", NULL);
    assert_contains(made.recipe, "dmin=32");
    assert_int_equal(mwd_of(made.design).distance, 32);
    floe_construction_clear(&made);
}

static void check_ebch_counts(const char *recipe, int up_to, const long double *expected)
{
    floe_design *design = design_by_recipe(recipe, NULL);
    floe_partial_weights weights;
    assert_true(floe_partial_weights_count(design, up_to, INFINITY, NULL, &weights, NULL));
    for (int weight = 1; weight <= up_to; weight++)
        assert_near(weights.count[weight], expected[weight], 0);
    free(weights.count);
    floe_design_destroy(design);
}

/* With nothing more frozen, these are the extended BCH codes of the coding tables. */
TEST(ebch_at_its_full_dimension_has_the_bch_weights)
{
    check_ebch_counts("ebch:16,7,dmin=6", 8, (const long double[9]){[6] = 48, [8] = 30});
    check_ebch_counts("ebch:32,21,dmin=6", 8, (const long double[9]){[6] = 992, [8] = 10540});
    check_ebch_counts("ebch:32,11,dmin=12", 16, (const long double[17]){[12] = 496, [16] = 1054});
    check_ebch_counts("ebch:64,24,dmin=16", 18, (const long double[19]){[16] = 2604, [18] = 10752});
}

TEST(ebch_subcodes_have_at_least_their_designed_distance)
{
    int served = 0;
    for (int length = 16; length <= 128; length *= 2) {
        for (int distance = 2; distance <= length / 2; distance += 3) {
            for (int dimension = 3; dimension <= 11; dimension += 4) {
                char *recipe = floe_sprintf("ebch:%d,%d,dmin=%d", length, dimension, distance);
                floe_design *design = floe_recipe_design(recipe, NULL, NULL);
                free(recipe);
                if (!design)
                    continue;
                long double *spectrum = reference_spectrum(design);
                assert_true(reference_distance(spectrum) >= distance);
                served++;
                free(spectrum);
                floe_design_destroy(design);
            }
        }
    }
    assert_true(served > 100);
    floe_construction made = built("ebch:1024,512", NULL);
    assert_contains(made.recipe, "dmin=24");
    assert_int_equal(mwd_of(made.design).distance, 24);
    floe_construction_clear(&made);
}

/* The (64,45,8) code has 19 checks. Unfreezing any other channel must leave a subcode. */
TEST(an_edited_ebch_subcode_keeps_its_distance_until_a_check_is_unfrozen)
{
    floe_design *whole = design_by_recipe("ebch:64,45,dmin=8", NULL);
    floe_design *design = design_by_recipe("ebch:64,30,dmin=8", NULL);
    for (int i = 0; i < 64; i++) {
        if (!whole->set[i] || design->set[i])
            continue;
        floe_design_put(design, i, true);
        assert_true(mwd_of(design).distance >= 8);
    }
    assert_true(floe_design_equal(design, whole));
    floe_design_put(design, 1, true);
    assert_int_equal(mwd_of(design).distance, 2);
    floe_design_destroy(design);
    floe_design_destroy(whole);
}

TEST(a_subcode_freezes_the_last_of_the_lightest_rows_to_random_sums)
{
    /* These three sets are ranked at one noise variance. */
    floe_design *code = design_by_recipe("subcode:256,128,t=8,q=32,ebn0=2", NULL);
    char *recipes[2];
    for (int r = 0; r < 2; r++)
        recipes[r] = floe_sprintf("ga:256,%d,ebn0=%.17g", 136 + 32 * r,
                                  2 + 10 * log10(128.0 / (136 + 32 * r)));
    floe_design *parent = design_by_recipe(recipes[0], NULL);
    floe_design *wider = design_by_recipe(recipes[1], NULL);
    assert_int_equal(floe_design_distance(code, parent), 8);
    int sums = 0;
    for (int i = 0; i < 256; i++) {
        const floe_expression sum = code->expressions[i];
        assert_true(!sum.count || (wider->set[i] && !code->set[i]));
        sums += sum.count > 0;
        for (int t = 0; t < sum.count; t++)
            assert_true(code->set[sum.terms[t]]);
        for (int j = 0; parent->set[i] && !code->set[i] && j < 256; j++)
            assert_true(!code->set[j] || floe_index_weight(j) > floe_index_weight(i) ||
                        (floe_index_weight(j) == floe_index_weight(i) && j < i));
    }
    assert_in_range(sums, 34, 40);
    floe_design *again = design_by_recipe("subcode:256,128,t=8,q=32,ebn0=2,seed=2", NULL);
    assert_int_equal(floe_design_distance(code, again), 0);
    assert_false(floe_design_equal(code, again));
    free(recipes[0]);
    free(recipes[1]);
    floe_design_destroy(code);
    floe_design_destroy(again);
    floe_design_destroy(parent);
    floe_design_destroy(wider);
}

TEST(a_precoder_replaces_the_ebch_checks_with_a_remark)
{
    floe_construction own = built("ebch:128,64", NULL);
    floe_construction kept = built("ebch:128,64", &(floe_precoder){.kind = FLOE_PRECODER_EXPLICIT});
    floe_construction plain = built("ebch:128,64", &(floe_precoder){.kind = FLOE_PRECODER_NONE});
    assert_true(floe_design_equal(own.design, kept.design));
    assert_string_equal(kept.remark, "");
    assert_contains(plain.remark, "precoder none replaces");
    assert_int_equal(mwd_of(own.design).distance, 12);
    assert_int_equal(mwd_of(plain.design).distance, 8);
    floe_design_set_precoder(plain.design, own.design->precoder);
    assert_true(floe_design_equal(own.design, plain.design));
    floe_construction_clear(&own);
    floe_construction_clear(&kept);
    floe_construction_clear(&plain);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_reorders_swap_7_for_24_as_in_the_paper),
        cmocka_unit_test(a_reorder_that_cannot_meet_the_list_ends_at_the_plain_set_and_says_so),
        cmocka_unit_test(a_reorder_that_is_not_needed_gives_the_mwd_set_and_says_so),
        cmocka_unit_test(bit_swap_follows_the_printed_algorithm),
        cmocka_unit_test(bit_swap_beats_both_ends_on_its_own_bound),
        cmocka_unit_test(rm_polar_lies_between_ga_and_reed_muller),
        cmocka_unit_test(ebch_at_its_full_dimension_has_the_bch_weights),
        cmocka_unit_test(ebch_subcodes_have_at_least_their_designed_distance),
        cmocka_unit_test(an_edited_ebch_subcode_keeps_its_distance_until_a_check_is_unfrozen),
        cmocka_unit_test(a_subcode_freezes_the_last_of_the_lightest_rows_to_random_sums),
        cmocka_unit_test(a_precoder_replaces_the_ebch_checks_with_a_remark),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
