/* Every way of counting words, against brute force and against each other. */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "tests/reference/spectrum.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/recipes.h"
#include "weights/counting.h"
#include "weights/mwd.h"
#include "weights/partial.h"

/* Returns whether precoding emptied the least row weight. */
static bool check_lightest(const floe_constraints *form, const long double *expected)
{
    floe_budget budget = floe_budget_start(INFINITY, NULL);
    const int ones = floe_least_ones(form);
    const int least = 1 << ones;
    assert_near(floe_count_lightest(form, ones, &budget, NULL), expected[least], 0);
    for (int weight = 1; weight < floe_weight_after_least(form) && weight <= form->length; weight++)
        assert_true(weight == least || expected[weight] == 0);
    return expected[least] == 0;
}

static void check_walk(const floe_constraints *form, int up_to, bool lightest_only,
                       const long double *expected)
{
    floe_budget budget = floe_budget_start(INFINITY, NULL);
    long double *count = FLOE_NEW(long double, form->length + 1);
    const int unsettled = floe_count_by_walk(form, 1, up_to, lightest_only, &budget, count);
    assert_true(unsettled > (lightest_only ? reference_distance(expected) : up_to));
    for (int weight = 1; weight < unsettled && weight <= form->length; weight++)
        assert_near(count[weight], expected[weight], 0);
    free(count);
}

static void check_public_counts(const floe_design *design, int up_to, const long double *expected)
{
    floe_mwd mwd;
    assert_true(floe_mwd_count(design, INFINITY, NULL, &mwd, NULL));
    assert_true(mwd.distance_exact && mwd.count_exact);
    assert_int_equal(mwd.distance, reference_distance(expected));
    assert_near(mwd.count, expected[mwd.distance], 0);

    floe_partial_weights partial;
    assert_true(floe_partial_weights_count(design, up_to, INFINITY, NULL, &partial, NULL));
    assert_int_equal(partial.exact_up_to, up_to);
    for (int weight = 0; weight <= up_to; weight++)
        assert_near(partial.count[weight], expected[weight], 0);
    free(partial.count);
}

/* Destroys the design. Returns whether precoding emptied the least row weight. */
static bool check_against_brute_force(floe_design *design, floe_random *random)
{
    long double *expected = reference_spectrum(design);
    floe_constraints *form = floe_constraints_create(design);
    const int up_to = floe_random_below(random, design->length + 1);
    const bool emptied = check_lightest(form, expected);
    check_walk(form, up_to, false, expected);
    check_walk(form, design->length, true, expected);
    check_public_counts(design, up_to, expected);
    floe_constraints_destroy(form);
    free(expected);
    floe_design_destroy(design);
    return emptied;
}

TEST(random_sets_match_brute_force_under_every_precoder)
{
    floe_random random = floe_random_start(1, 0);
    for (int p = 0; p < PRECODER_SAMPLES; p++) {
        int emptied = 0;
        for (int trial = 0; trial < 120; trial++) {
            const int length = 4 << trial % 6;
            const int size = 4 + floe_random_below(&random, FLOE_MIN(length - 3, 6));
            emptied += check_against_brute_force(
                design_at_random(&random, length, size, precoder_samples[p]), &random);
        }
        assert_true(p == FLOE_PRECODER_NONE ? emptied == 0 : emptied > 0);
    }
}

static floe_design *edited(const char *method, int length, int size, int swaps, int precoder,
                           floe_random *random)
{
    char recipe[32];
    snprintf(recipe, sizeof recipe, "%s:%d,%d", method, length, size);
    floe_design *design = design_by_recipe(recipe, NULL);
    swap_at_random(design, random, swaps);
    return with_precoder(design, precoder_samples[precoder]);
}

TEST(edited_sets_match_brute_force_under_every_precoder)
{
    floe_random random = floe_random_start(2, 0);
    for (int trial = 0; trial < 60 * PRECODER_SAMPLES; trial++) {
        const int length = 16 << floe_random_below(&random, 5);
        const int size = 4 + floe_random_below(&random, 8);
        check_against_brute_force(edited(trial / PRECODER_SAMPLES % 2 ? "pw" : "mwd", length, size,
                                         floe_random_below(&random, 3), trial % PRECODER_SAMPLES,
                                         &random),
                                  &random);
    }
}

TEST(every_set_of_the_shortest_lengths_matches_brute_force)
{
    floe_random random = floe_random_start(3, 0);
    for (int length = 2; length <= 8; length *= 2) {
        for (int mask = 1; mask < 1 << length; mask++) {
            for (int p = 0; p < FLOE_PRECODER_CRC; p++) {
                floe_design *design = floe_design_create(length, NULL);
                for (int i = 0; i < length; i++)
                    floe_design_put(design, i, mask >> i & 1);
                check_against_brute_force(with_precoder(design, precoder_samples[p]), &random);
            }
        }
    }
}

/* Too large for brute force. Freezing good channels keeps d_min, and so many words to count. */
TEST(the_intersection_agrees_with_the_walk_on_larger_codes)
{
    floe_random random = floe_random_start(4, 0);
    for (int trial = 0; trial < 12 * PRECODER_SAMPLES; trial++) {
        const int length = 64 << floe_random_below(&random, 4);
        floe_design *design =
            edited("pw", length, length / 8 + floe_random_below(&random, length / 2),
                   trial % 5 == 0, FLOE_PRECODER_NONE, &random);
        for (int hole = 0; hole < 4; hole++)
            floe_design_put(design, length - 1 - floe_random_below(&random, length / 2), false);
        with_precoder(design, precoder_samples[trial % PRECODER_SAMPLES]);
        floe_constraints *form = floe_constraints_create(design);
        const int ones = floe_least_ones(form);
        const int least = 1 << ones;
        floe_budget budget = floe_budget_start(INFINITY, NULL);
        long double *walked = FLOE_NEW(long double, length + 1);
        /* At a limit that is no power of two, the walk does all the counting itself. */
        const int limit = FLOE_MAX(least + 1, 3);
        floe_count_by_walk(form, limit, limit, false, &budget, walked);
        assert_near(floe_count_lightest(form, ones, &budget, NULL), walked[least], 0);
        free(walked);
        floe_constraints_destroy(form);
        floe_design_destroy(design);
    }
}

/* K = 22 is past enumeration, and a CRC of 11 bits leaves none of the lightest words. */
TEST(the_walk_goes_on_to_the_true_distance)
{
    floe_design *design = design_by_recipe("pw:64,22", "crc:crc11");
    floe_constraints *form = floe_constraints_create(design);
    floe_budget budget = floe_budget_start(INFINITY, NULL);
    long double expected[64 + 1] = {0};
    floe_count_all(form, &budget, expected);
    floe_mwd mwd;
    assert_true(floe_mwd_count(design, INFINITY, NULL, &mwd, NULL));
    assert_int_equal(mwd.way, FLOE_MWD_WALK);
    check_public_counts(design, 18, expected);
    floe_constraints_destroy(form);
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_sets_match_brute_force_under_every_precoder),
        cmocka_unit_test(edited_sets_match_brute_force_under_every_precoder),
        cmocka_unit_test(every_set_of_the_shortest_lengths_matches_brute_force),
        cmocka_unit_test(the_intersection_agrees_with_the_walk_on_larger_codes),
        cmocka_unit_test(the_walk_goes_on_to_the_true_distance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
