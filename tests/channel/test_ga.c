/* The Gaussian approximation, the Bhattacharyya values and ranking. */
#include <math.h>

#include "base/memory.h"
#include "base/random.h"
#include "channel/bhattacharyya.h"
#include "channel/ga.h"
#include "channel/ranking.h"
#include "channel/snr.h"
#include "code/order.h"
#include "tests/reference/bounds.h"
#include "tests/support/check.h"

TEST(the_means_of_eight_channels_are_the_known_ones)
{
    const double expected[] = {0.11884, 1.20146, 1.69779, 6.52033,
                               2.49493, 8.54620, 10.2585, 25.3583};
    double means[8];
    floe_ga_means(8, pow(10, -0.2), FLOE_PHI_TRUE, means);
    for (int i = 0; i < 8; i++)
        assert_relative(means[i], expected[i], 5e-6);
}

TEST(the_table_follows_the_true_phi)
{
    double means[16];
    double expected[16];
    for (int ebn0 = -2; ebn0 <= 8; ebn0 += 2) {
        floe_ga_means(16, floe_noise_variance(ebn0, 0.5), FLOE_PHI_TRUE, means);
        plain_ga_means(16, floe_noise_variance(ebn0, 0.5), expected);
        for (int i = 0; i < 16; i++)
            assert_relative(means[i], expected[i], 1e-5);
    }
}

TEST(the_step_meets_its_limits_beyond_the_table)
{
    double means[2];
    for (int tenths = 100; tenths <= 140; tenths += 3) {
        const double large = exp(tenths / 10.0);
        floe_ga_means(2, 2 / large, FLOE_PHI_TRUE, means);
        assert_near(large - means[0], 4 * M_LN2, 2e-3);
        floe_ga_means(2, 2 * large, FLOE_PHI_TRUE, means);
        assert_relative(means[0], 0.5 / (large * large) * (1 - 1 / large), 1e-6);
    }
}

static double chung(double x)
{
    return x < 10 ? exp(-0.4527 * pow(x, 0.86) + 0.0218)
                  : sqrt(M_PI / x) * exp(-x / 4) * (1 - 10 / (7 * x));
}

static double aga4(double x)
{
    if (x <= 0.7420)
        return x <= 0.1910 ? exp(0.1047 * x * x - 0.4992 * x)
                           : 0.9981 * exp(0.05315 * x * x - 0.4795 * x);
    return x <= 9.2254 ? exp(-0.4527 * pow(x, 0.86) + 0.0218) : exp(-0.2832 * x - 0.4254);
}

TEST(each_fit_solves_its_own_check_equation)
{
    for (int k = -12; k <= 24; k++) {
        const double mean = pow(1.3, k);
        double means[2];
        floe_ga_means(2, 2 / mean, FLOE_PHI_CHUNG, means);
        assert_relative(chung(means[0]), chung(mean) * (2 - chung(mean)), 1e-9);
        floe_ga_means(2, 2 / mean, FLOE_PHI_AGA4, means);
        assert_relative(aga4(means[0]), aga4(mean) * (2 - aga4(mean)), 1e-9);
        assert_relative(means[1], 2 * mean, 1e-12);
    }
}

static int least_index(int length, int size, double ebn0, double *mean_index)
{
    bool set[512];
    floe_ga_set(length, size, floe_noise_variance(ebn0, (double)size / length), set);
    int least = 0;
    *mean_index = 0;
    for (int i = length - 1; i >= 0; i--)
        if (set[i]) {
            least = i;
            *mean_index += (double)i / size;
        }
    return least;
}

TEST(the_sets_are_those_of_miloslavskaya)
{
    double mean_index = 0;
    assert_int_equal(least_index(128, 64, 3.5, &mean_index), 30);
    assert_near(mean_index, 89.1, 0.05);
    assert_int_equal(least_index(512, 256, 2.75, &mean_index), 95);
}

TEST(long_codes_keep_the_partial_order_at_every_rate)
{
    const int length = 16384;
    double *scores = FLOE_NEW(double, length);
    bool *set = FLOE_NEW(bool, length);
    for (int method = 0; method < 2; method++) {
        if (method == 0)
            floe_ga_log_means(length, 1, FLOE_PHI_TRUE, scores);
        else
            floe_bhattacharyya_scores(length, -0.5, scores);
        for (int size = 3; size < length; size += 1637) {
            floe_rank_best(scores, length, size, set);
            assert_int_equal(floe_order_violations(set, length, NULL), 0);
        }
        assert_true(scores[0] < scores[1] && scores[1] < scores[2] && isfinite(scores[0]));
    }
    free(scores);
    free(set);
}

TEST(entropies_are_those_of_gaussian_channels)
{
    for (int k = -30; k <= 13; k++) {
        const double mean = pow(1.5, k);
        assert_relative(floe_ga_entropy(mean), plain_llr_expectation(plain_entropy_given, mean),
                        1e-6);
    }
    assert_near(floe_ga_entropy(0), 1, 0);
    assert_near(floe_ga_entropy(1e9), 0, 0);
}

TEST(the_default_design_snr_is_the_known_one)
{
    assert_near(floe_default_design_ebn0(128, 64), 3.5, 0);
    assert_near(floe_default_design_ebn0(512, 256), 2.75, 0);
    assert_near(floe_default_design_ebn0(512, 128), 2.5, 0);
    /* A repetition code is uncoded BPSK, which errs once in 100 at 4.32 dB. */
    assert_near(floe_default_design_ebn0(65536, 1), 4.25, 0);
}

TEST(bhattacharyya_values_follow_the_recursion)
{
    floe_bhattacharyya values[32];
    floe_bhattacharyya_values(32, log(0.32), values);
    for (int i = 0; i < 32; i++) {
        long double z = 0.32L;
        for (int b = 4; b >= 0; b--)
            z = i >> b & 1 ? z * z : 2 * z - z * z;
        assert_relative(exp(values[i].log_z), z, 1e-12);
        assert_relative(exp(values[i].log_rest), 1 - z, 1e-12);
    }
}

TEST(ties_go_to_the_larger_index)
{
    floe_random random = floe_random_start(3, 0);
    double scores[40];
    int order[40];
    bool set[40];
    for (int i = 0; i < 40; i++)
        scores[i] = floe_random_below(&random, 6);
    floe_rank(scores, 40, order);
    for (int k = 1; k < 40; k++)
        assert_true(100 * scores[order[k - 1]] + order[k - 1] > 100 * scores[order[k]] + order[k]);
    for (int size = 0; size <= 40; size++) {
        floe_rank_best(scores, 40, size, set);
        for (int k = 0; k < 40; k++)
            assert_int_equal(set[order[k]], k < size);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_means_of_eight_channels_are_the_known_ones),
        cmocka_unit_test(the_table_follows_the_true_phi),
        cmocka_unit_test(the_step_meets_its_limits_beyond_the_table),
        cmocka_unit_test(each_fit_solves_its_own_check_equation),
        cmocka_unit_test(the_sets_are_those_of_miloslavskaya),
        cmocka_unit_test(long_codes_keep_the_partial_order_at_every_rate),
        cmocka_unit_test(entropies_are_those_of_gaussian_channels),
        cmocka_unit_test(the_default_design_snr_is_the_known_one),
        cmocka_unit_test(bhattacharyya_values_follow_the_recursion),
        cmocka_unit_test(ties_go_to_the_larger_index),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
