#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "bounds/evaluator.h"
#include "bounds/profile.h"
#include "tests/reference/bounds.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/recipes.h"

static void check_peaks(const floe_design *design, double low, double tight, double apx, double up)
{
    const double expected[] = {low, tight, apx, up};
    const floe_settings settings = floe_settings_default(design->length, design->size);
    floe_profiler *profiler = floe_profiler_create(design->length, design->size, &settings);
    uint64_t packed[8];
    floe_pack_flags(design->set, design->length, packed);
    for (floe_figure_id p = FLOE_D_LOW; p <= FLOE_D_UP; p++)
        assert_near(floe_profile_peak(profiler, packed, p), expected[p], 5e-5);
    floe_profiler_destroy(profiler);
}

TEST(the_peaks_are_the_known_ones)
{
    floe_design *designs[] = {design_by_recipe("ga:512,256,ebn0=2", NULL),
                              design_by_recipe("ga:128,64,ebn0=3.5", NULL),
                              design_by_recipe("rm:128,64", NULL)};
    check_peaks(designs[0], 0.9530, 0.9530, 0.9530, 10.8853);
    check_peaks(designs[1], 0.8407, 0.8407, 0.8407, 4.4418);
    check_peaks(designs[2], 4.1268, 4.1398, 4.3406, 6.7764);
    floe_design_put(designs[2], 29, false);
    floe_design_put(designs[2], 39, false);
    floe_design_put(designs[2], 0, true);
    floe_design_put(designs[2], 56, true);
    check_peaks(designs[2], 3.5995, 3.7380, 4.3985, 7.1624);
    for (int d = 0; d < FLOE_COUNT(designs); d++)
        floe_design_destroy(designs[d]);
}

TEST(the_defaults_are_the_papers)
{
    assert_int_equal(floe_settings_default(128, 64).lambda, 32);
    assert_int_equal(floe_settings_default(512, 256).lambda, 96);
    assert_near(floe_settings_default(512, 256).entropy_ebn0, 0.5, 0);
    assert_int_equal(floe_settings_default(2, 1).lambda, 2);
}

enum {
    MOST = 256
};

/* The three fast ways to D_apx must agree to the last bit, since a search sets limits on it. */
static void check_fast_ways(const bool *message, int length, int dimension,
                            const floe_settings *settings, const double *profile)
{
    floe_profiler *profiler = floe_profiler_create(length, dimension, settings);
    uint64_t packed[MOST / 64];
    floe_pack_flags(message, length, packed);
    double d = 0;
    double peak = 0;
    for (int m = 0; m < length; m++) {
        if (message[m])
            d += profiler->entropy[m];
        else if (m >= settings->lambda)
            d = fmax(0, d - (floe_profile_cap(profiler, packed, m) - profiler->entropy[m]));
        assert_near(profile[m], d, 0);
        peak = fmax(peak, d);
    }
    assert_near(floe_profile_peak(profiler, packed, FLOE_D_APX), peak, 0);
    floe_profiler_destroy(profiler);
}

static void check_profiles(floe_evaluator *evaluator, const floe_design *design,
                           const floe_settings *settings)
{
    const int length = design->length;
    bool message[MOST];
    double expected[4 * MOST];
    floe_design_message_flags(design, message);
    plain_profiles(message, length, settings, expected);
    floe_evaluator_set(evaluator, design, settings);
    const double *below = NULL;
    for (floe_figure_id p = FLOE_D_LOW; p <= FLOE_D_UP; p++) {
        const double *profile = floe_evaluator_profile(evaluator, p);
        for (int m = 0; m < length; m++) {
            assert_near(profile[m], expected[(int)p * length + m], 1e-7);
            assert_true(profile[m] >= (below ? below[m] : 0));
        }
        below = profile;
    }
    check_fast_ways(message, length, floe_design_dimension(design), settings,
                    floe_evaluator_profile(evaluator, FLOE_D_APX));
}

TEST(profiles_match_the_formulas_and_stay_in_order)
{
    floe_random random = floe_random_start(5, 0);
    floe_evaluator *evaluator = floe_evaluator_create();
    for (int round = 0; round < 112; round++) {
        const int length = 2 << round % 8;
        const int size = 1 + floe_random_below(&random, length);
        floe_design *design = round % 3 || length < MOST
                                  ? design_at_random(&random, length, size, "none")
                                  : design_by_recipe("rm:256,100", NULL);
        if (design->size > 3 && round % 5 == 0)
            with_precoder(design, "crc:0xB");
        const floe_settings settings = {.entropy_ebn0 = 6 * floe_random_uniform(&random) - 2,
                                        .lambda = floe_random_below(&random, length / 2),
                                        .exact_q = round / 8 % 2};
        check_profiles(evaluator, design, &settings);
        floe_design_destroy(design);
    }
    floe_evaluator_destroy(evaluator);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_peaks_are_the_known_ones),
        cmocka_unit_test(the_defaults_are_the_papers),
        cmocka_unit_test(profiles_match_the_formulas_and_stay_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
