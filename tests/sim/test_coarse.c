/* The BSC and coarse LLRs, against distributions that are worked out here by plain sums. */
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "code/literal.h"
#include "fer/fer.h"
#include "sim/channel_type.h"
#include "sim/pairwise.h"
#include "tests/support/check.h"
#include "tests/support/links.h"

enum {
    MOST = 7, /* the highest level of 4 bits */
    HEAVIEST = 32,
    MIDDLE = MOST * HEAVIEST,
    ROWS = FLOE_STREAMS,
};

static floe_channel_spec coarse(floe_channel_kind kind, double ebn0, double rate, double step)
{
    return floe_channel_moved((floe_channel_spec){kind, .quantiser = {4, step}}, ebn0, rate);
}

/* P(LLR < x). Under fading it is a sum over the gain a, whose density is 2 a exp(-a^2). */
static double llr_below(floe_channel_spec channel, double rate, double x)
{
    const double mean = 4 * rate * pow(10, channel.ebn0 / 10), width = 1e-3;
    if (channel.kind == FLOE_CHANNEL_AWGN)
        return gsl_cdf_gaussian_P(x - mean, sqrt(2 * mean));
    double sum = 0;
    for (int i = 0; i < 6000; i++) {
        const double a = (i + 0.5) * width;
        sum +=
            2 * a * exp(-a * a) * width * gsl_cdf_gaussian_P(x - a * a * mean, a * sqrt(2 * mean));
    }
    return sum;
}

typedef struct {
    double at[2 * MIDDLE + 1]; /* the probability of each sum, from -MIDDLE on */
} sums;

static sums sum_of_levels(floe_channel_spec channel, double rate, int weight)
{
    double level[2 * MOST + 1], below = 0;
    for (int k = -MOST; k <= MOST; k++) {
        const double next =
            k < MOST ? llr_below(channel, rate, (k + 0.5) * channel.quantiser.step) : 1;
        level[k + MOST] = next - below;
        below = next;
    }
    sums total = {.at[MIDDLE] = 1};
    for (int w = 0; w < weight; w++) {
        sums next = {{0}};
        for (int s = -w * MOST; s <= w * MOST; s++)
            for (int k = -MOST; k <= MOST; k++)
                next.at[MIDDLE + s + k] += total.at[MIDDLE + s] * level[k + MOST];
        total = next;
    }
    return total;
}

static double up_to(const sums *total, int last)
{
    double sum = 0;
    for (int s = -MIDDLE; s <= last; s++)
        sum += total->at[MIDDLE + s];
    return sum;
}

static void assert_share(double count, double trials, double expected)
{
    assert_near(count / trials, expected, 4.5 * sqrt(expected * (1 - expected) / trials));
}

TEST(an_llr_is_rounded_to_the_nearest_step_and_held)
{
    const float cases[][2] = {{0.24F, 0},      {0.25F, 0.5F},   {-0.25F, -0.5F},
                              {-0.74F, -0.5F}, {1.3F, 1.5F},    {3.3F, 3.5F},
                              {3.8F, 3.5F},    {-1e30F, -3.5F}, {INFINITY, 3.5F}};
    for (int c = 0; c < FLOE_COUNT(cases); c++)
        assert_true(floe_coarse_llr(cases[c][0], floe_levels_of(4, 0.5)) == cases[c][1]);
    assert_false(signbit(floe_coarse_llr(-0.1F, floe_levels_of(4, 0.5))));
}

TEST(the_pairwise_probability_is_that_of_a_plain_convolution)
{
    const floe_channel_spec channels[] = {
        coarse(FLOE_CHANNEL_AWGN, -3, 0.5, 0.3), coarse(FLOE_CHANNEL_AWGN, 8, 0.5, 1.3),
        coarse(FLOE_CHANNEL_AWGN, 5, 0.5, 0.05), coarse(FLOE_CHANNEL_AWGN, 5, 0.5, 9),
        coarse(FLOE_CHANNEL_RAYLEIGH, 9, 0.5, 0.8)};
    const int weights[] = {1, 2, 7, HEAVIEST};
    for (int c = 0; c < FLOE_COUNT(channels); c++) {
        floe_pairwise *pairwise = floe_pairwise_create(channels[c], 0.5);
        for (int w = 0; w < FLOE_COUNT(weights); w++) {
            const sums total = sum_of_levels(channels[c], 0.5, weights[w]);
            assert_relative(exp(floe_pairwise_log(pairwise, weights[w])), up_to(&total, 0), 1e-4);
        }
        floe_pairwise_destroy(pairwise);
    }
}

TEST(on_the_bsc_it_is_the_binomial_tail_with_its_tie)
{
    floe_pairwise *pairwise = floe_pairwise_create(
        floe_channel_at_probability((floe_channel_spec){FLOE_CHANNEL_BSC}, 0.03, 0.5), 0.5);
    for (unsigned weight = 1; weight < 40; weight++)
        assert_relative(exp(floe_pairwise_log(pairwise, (int)weight)),
                        gsl_cdf_binomial_Q((weight - 1) / 2, 0.03, weight), 1e-9);
    floe_pairwise_destroy(pairwise);
}

/* The share of draws that tie, once they have gone through the channel's own map. */
static void assert_ties(floe_channel_spec channel, int weight, double expected)
{
    static _Alignas(64) float z[3 * ROWS * FLOE_LANES], llr[ROWS * FLOE_LANES];
    const floe_channel_type *type = floe_channel_type_of(channel.kind);
    const floe_noise noise = floe_noise_of(channel, 0.5);
    floe_pairwise *pairwise = floe_pairwise_create(channel, 0.5);
    floe_random random = floe_random_start(1, 0);
    const int blocks = 150;
    int ties = 0;
    for (int block = 0; block < blocks; block++) {
        for (int lane = 0; lane < FLOE_LANES; lane++) {
            float drawn[3 * ROWS];
            floe_pairwise_draw(pairwise, weight, &random, drawn);
            for (int row = 0; row < weight * type->normals; row++)
                z[row * FLOE_LANES + lane] = drawn[row];
        }
        type->kernel(FLOE_KERNEL_BEST)->map(&noise, z, ROWS, llr);
        for (int lane = 0; lane < FLOE_LANES; lane++) {
            float sum = 0;
            for (int i = 0; i < weight; i++)
                sum += llr[i * FLOE_LANES + lane];
            assert_true(sum <= 0);
            ties += sum == 0;
        }
    }
    assert_share(ties, blocks * FLOE_LANES, expected);
    floe_pairwise_destroy(pairwise);
}

TEST(a_draw_is_at_least_as_likely_and_ties_as_often_as_it_should)
{
    for (floe_channel_kind kind = FLOE_CHANNEL_AWGN; kind <= FLOE_CHANNEL_RAYLEIGH; kind++) {
        const floe_channel_spec channel = coarse(kind, 6, 0.5, 0.7);
        const sums total = sum_of_levels(channel, 0.5, 8);
        assert_ties(channel, 8, total.at[MIDDLE] / up_to(&total, 0));
    }
    assert_ties(floe_channel_at_probability((floe_channel_spec){FLOE_CHANNEL_BSC}, 0.2, 0.5), 8,
                gsl_ran_binomial_pdf(4, 0.2, 8) / gsl_cdf_binomial_Q(3, 0.2, 8));
}

/* Over all LLRs, the three normal numbers behind them must be standard again. */
TEST(a_faded_llr_is_drawn_with_its_own_gain)
{
    const floe_channel_type *type = floe_channel_type_of(FLOE_CHANNEL_RAYLEIGH);
    const floe_noise noise = floe_noise_of(coarse(FLOE_CHANNEL_RAYLEIGH, 3, 0.5, 1), 0.5);
    floe_random random = floe_random_start(1, 0);
    const int trials = 20000;
    int weak = 0, low = 0;
    for (int t = 0; t < trials; t++) {
        float z[3];
        type->draw_at(&noise, floe_random_uniform(&random), &random, z);
        weak += (z[1] * z[1] + z[2] * z[2]) / 2 < 0.3;
        low += z[0] < -1;
    }
    assert_share(weak, trials, 1 - exp(-0.3));
    assert_share(low, trials, gsl_cdf_ugaussian_P(-1));
}

/* A repetition code fails if the sum of its LLRs is negative, and on half of the ties. */
static double repetition_rate(floe_channel_spec channel)
{
    if (channel.kind == FLOE_CHANNEL_BSC)
        return gsl_cdf_binomial_Q(8, channel.erasure, 16) +
               gsl_ran_binomial_pdf(8, channel.erasure, 16) / 2;
    const sums total = sum_of_levels(channel, 1.0 / 16, 16);
    return up_to(&total, -1) + total.at[MIDDLE] / 2;
}

TEST(counts_of_a_repetition_code_are_exact)
{
    floe_design *design = floe_literal_parse("info:16:15", NULL);
    const floe_channel_spec channels[] = {floe_channel_at_ebn0(FLOE_CHANNEL_BSC, 2, 1.0 / 16),
                                          coarse(FLOE_CHANNEL_AWGN, 2, 1.0 / 16, 3.3),
                                          coarse(FLOE_CHANNEL_AWGN, 2, 1.0 / 16, 0.07),
                                          coarse(FLOE_CHANNEL_RAYLEIGH, 2, 1.0 / 16, 2)};
    for (int c = 0; c < FLOE_COUNT(channels); c++)
        for (floe_kernel kernel = FLOE_KERNEL_BEST; kernel <= FLOE_KERNEL_PLAIN; kernel++) {
            if (!floe_kernel_available(kernel))
                continue;
            const floe_tally tally =
                tally_of(design, decoder_named("sc", kernel), channels[c], 30000);
            assert_share((double)tally.frame_errors, 30000, repetition_rate(channels[c]));
        }
    floe_design_destroy(design);
}

TEST(estimates_far_below_counting_are_exact_too)
{
    floe_design *design = floe_literal_parse("info:16:15", NULL);
    const floe_channel_spec channels[] = {floe_channel_at_ebn0(FLOE_CHANNEL_BSC, 16, 1.0 / 16),
                                          coarse(FLOE_CHANNEL_AWGN, 14, 1.0 / 16, 4.1),
                                          coarse(FLOE_CHANNEL_RAYLEIGH, 19, 1.0 / 16, 3)};
    for (int c = 0; c < FLOE_COUNT(channels); c++) {
        floe_fer_request request =
            floe_fer_request_default(design, decoder_named("scl-2", FLOE_KERNEL_BEST), channels[c]);
        request.precision = 0.05;
        floe_fer_result result;
        floe_error error = {0};
        assert_ok(floe_fer(&request, NULL, NULL, &result, &error), error);
        assert_true(result.converged && result.fer.value < 1e-9);
        assert_relative(result.fer.value, repetition_rate(channels[c]), 0.1);
        floe_fer_result_release(&result);
    }
    floe_design_destroy(design);
}

TEST(a_channel_is_read_back_from_its_name)
{
    const char *const names[] = {"bsc", "awgn-q4", "rayleigh-q16-step1e-05", "bec-q2-step0.25"};
    floe_channel_spec channel;
    for (int n = 0; n < FLOE_COUNT(names); n++) {
        assert_true(floe_channel_parse(names[n], &channel, NULL));
        assert_string_equal(floe_channel_describe(channel).text, names[n]);
    }
    const char *const wrong[] = {"awgn-q1", "awgn-step1", "awgn-q4-step0", "awgn-q4-x", "rice"};
    for (int n = 0; n < FLOE_COUNT(wrong); n++)
        assert_false(floe_channel_parse(wrong[n], &channel, NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_llr_is_rounded_to_the_nearest_step_and_held),
        cmocka_unit_test(the_pairwise_probability_is_that_of_a_plain_convolution),
        cmocka_unit_test(on_the_bsc_it_is_the_binomial_tail_with_its_tie),
        cmocka_unit_test(a_draw_is_at_least_as_likely_and_ties_as_often_as_it_should),
        cmocka_unit_test(a_faded_llr_is_drawn_with_its_own_gain),
        cmocka_unit_test(counts_of_a_repetition_code_are_exact),
        cmocka_unit_test(estimates_far_below_counting_are_exact_too),
        cmocka_unit_test(a_channel_is_read_back_from_its_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
