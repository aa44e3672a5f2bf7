#include <gsl/gsl_cdf.h>
#include <math.h>

#include "base/memory.h"
#include "bounds/path_loss.h"
#include "channel/ga.h"
#include "channel/snr.h"
#include "tests/reference/bounds.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"

enum {
    MOST = 64
};

static double means[MOST];

/* The GA set, with its means in `means`. */
static floe_design *ga_design(int length, int size, double ebn0)
{
    const double variance = floe_noise_variance(ebn0, (double)size / length);
    bool set[MOST];
    floe_ga_set(length, size, variance, set);
    floe_ga_means(length, variance, FLOE_PHI_TRUE, means);
    return floe_design_create(length, set);
}

TEST(it_is_within_one_percent_of_the_plain_integrals)
{
    floe_random random = floe_random_start(8, 0);
    for (int round = 0; round < 60; round++) {
        const int length = 16 << round % 3;
        const int depth = 1 + round % 7;
        const double alpha = round % 4 == 3 ? 0.02 : 0;
        const double ebn0 = 16 * floe_random_uniform(&random) - 6;
        floe_design *design = ga_design(length, depth + 1 + floe_random_below(&random, 8), ebn0);
        swap_at_random(design, &random, round % 5);
        assert_relative(floe_path_loss(means, design->set, length, 1 << depth, alpha),
                        plain_path_loss(means, design->set, length, depth, alpha, 8192), 0.01);
        assert_relative(floe_sc_bound(means, design->set, length).upper,
                        plain_sc_upper(means, design->set, length), 1e-11);
        floe_design_destroy(design);
    }
}

TEST(it_holds_for_the_longest_list)
{
    floe_design *design = ga_design(32, 28, 0);
    assert_relative(floe_path_loss(means, design->set, 32, 1 << 20, 0),
                    plain_path_loss(means, design->set, 32, 20, 0, 8192), 0.005);
    floe_design_destroy(design);
}

/* Piao's eq. 61, read as events: whether the window that starts at llr[0] drops the path. */
static bool window_drops(const double *llr, int depth, double alpha)
{
    if (llr[0] < 0)
        return llr[0] < log(alpha);
    double beta = ldexp(exp(llr[0]), depth);
    for (int j = 1; j <= depth; j++) {
        if (llr[j] < 0)
            return llr[j] < -log(beta - 1);
        beta /= 1 + exp(-llr[j]);
    }
    return false;
}

TEST(it_agrees_with_counting_the_events)
{
    const int trials = 150000;
    floe_random random = floe_random_start(9, 0);
    floe_design *design = ga_design(8, 6, -3);
    int channels[6];
    floe_design_indices(design, channels);
    int drops[2][3] = {{0}};
    const double alphas[2] = {1e-300, 0.3};
    for (int trial = 0; trial < trials; trial++) {
        double llr[6];
        for (int k = 0; k < 6; k++)
            llr[k] = means[channels[k]] + gsl_cdf_gaussian_Pinv(floe_random_uniform(&random),
                                                                sqrt(2 * means[channels[k]]));
        for (int a = 0; a < 2; a++)
            for (int depth = 1; depth <= 3; depth++)
                for (int f = 0; f + depth < 6 && (f == 0 || llr[f - 1] >= 0); f++)
                    drops[a][depth - 1] += window_drops(llr + f, depth, alphas[a]);
    }
    for (int a = 0; a < 2; a++)
        for (int depth = 1; depth <= 3; depth++)
            assert_near(floe_path_loss(means, design->set, 8, 1 << depth, alphas[a]) * trials,
                        drops[a][depth - 1], 4 * sqrt(drops[a][depth - 1]));
    floe_design_destroy(design);
}

TEST(the_list_is_rounded_up_and_its_ends_are_sc_and_nothing)
{
    floe_design *design = ga_design(32, 8, 2);
    assert_near(floe_path_loss(means, design->set, 32, 5, 0),
                floe_path_loss(means, design->set, 32, 8, 0), 0);
    assert_relative(floe_path_loss(means, design->set, 32, 1, 0),
                    plain_sc_upper(means, design->set, 32), 1e-12);
    assert_true(floe_path_loss(means, design->set, 32, 128, 0) > 0);
    assert_near(floe_path_loss(means, design->set, 32, 256, 0.5), 0, 0);
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_within_one_percent_of_the_plain_integrals),
        cmocka_unit_test(it_holds_for_the_longest_list),
        cmocka_unit_test(it_agrees_with_counting_the_events),
        cmocka_unit_test(the_list_is_rounded_up_and_its_ends_are_sc_and_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
