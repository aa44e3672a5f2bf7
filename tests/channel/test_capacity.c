#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sf_erf.h>
#include <math.h>

#include "channel/capacity.h"
#include "channel/snr.h"
#include "tests/reference/bounds.h"
#include "tests/support/check.h"

TEST(snrs_convert_both_ways)
{
    assert_relative(floe_noise_variance(10, 0.25), 0.2, 1e-14);
    assert_near(floe_ebn0_of_variance(0.2, 0.25), 10, 1e-12);
    assert_near(floe_esn0_of_ebn0(3, 0.1), -7, 1e-12);
    assert_near(floe_ebn0_of_esn0(-7, 0.1), 3, 1e-12);
}

TEST(the_gaussian_tail_holds_far_out)
{
    for (int x = -8; x <= 140; x++) {
        const double expected = gsl_sf_log_erfc(x / M_SQRT2) - M_LN2;
        assert_near(floe_log_q(x), expected, 1e-9 * (1 - expected));
        assert_relative(floe_q_long(x), erfcl(x / sqrtl(2)) / 2, 1e-9);
    }
}

static double density_squared(double llr)
{
    return pow(1 - plain_entropy_given(llr), 2);
}

TEST(capacity_and_dispersion_are_their_integrals)
{
    for (int k = -8; k <= 16; k++) {
        const double variance = pow(1.5, k);
        const double capacity = 1 - plain_llr_expectation(plain_entropy_given, 2 / variance);
        assert_relative(floe_awgn_capacity(variance), capacity, 1e-8);
        assert_relative(floe_awgn_dispersion(variance),
                        plain_llr_expectation(density_squared, 2 / variance) - capacity * capacity,
                        1e-6);
    }
}

TEST(capacity_limits_are_the_textbook_ones)
{
    assert_near(floe_capacity_limit(0.5), 0.187, 5e-4);
    assert_near(floe_capacity_limit(1.0 / 3), -0.495, 1e-3);
    assert_near(floe_capacity_limit(1.0 / 65536), 10 * log10(M_LN2), 1e-3);
    /* With the fading known, rate 1/2 needs 1.83 dB. */
    assert_near(floe_rayleigh_capacity(floe_noise_variance(1.83, 0.5)), 0.5, 5e-4);
}

TEST(the_equivalent_channel_has_the_fading_channels_capacity)
{
    for (int ebn0 = -50; ebn0 <= 50; ebn0 += 10) {
        const double variance = floe_noise_variance(ebn0, 0.5);
        const double equivalent = floe_rayleigh_equivalent_variance(variance);
        assert_true(equivalent > variance * (1 - 1e-9));
        assert_relative(floe_awgn_capacity(equivalent), floe_rayleigh_capacity(variance), 1e-9);
    }
}

TEST(the_normal_approximation_is_its_formula)
{
    const double mean = 2 * pow(10, 0.25);
    const double capacity = 1 - plain_llr_expectation(plain_entropy_given, mean);
    const double dispersion = plain_llr_expectation(density_squared, mean) - capacity * capacity;
    const double rate = gsl_cdf_ugaussian_Q((128 * capacity - 64 + 3.5) / sqrt(128 * dispersion));
    assert_relative(floe_normal_approximation(128, 64, 2.5), rate, 1e-6);
    assert_near(floe_normal_approximation_ebn0(128, 64, rate), 2.5, 1e-5);
    for (int ebn0 = -50; ebn0 <= 50; ebn0 += 5)
        for (int dimension = 1; dimension <= 65536; dimension *= 16) {
            const long double value = floe_normal_approximation(65536, dimension, ebn0);
            assert_true(value >= 0 && value <= 1);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(snrs_convert_both_ways),
        cmocka_unit_test(the_gaussian_tail_holds_far_out),
        cmocka_unit_test(capacity_and_dispersion_are_their_integrals),
        cmocka_unit_test(capacity_limits_are_the_textbook_ones),
        cmocka_unit_test(the_equivalent_channel_has_the_fading_channels_capacity),
        cmocka_unit_test(the_normal_approximation_is_its_formula),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
