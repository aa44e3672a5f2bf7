/* The channels' statistics, out into the tails, and the same output from every kernel. */
#include <gsl/gsl_cdf.h>

#include "base/memory.h"
#include "decode/type.h"
#include "sim/channel_type.h"
#include "sim/samplers.h"
#include "tests/support/check.h"

enum {
    ROWS = 256,
    SAMPLES = ROWS * FLOE_LANES
};

static const floe_noise unit_gaussian = {.deviation = 1};

static const float *zeros_through(floe_channel_kind kind, const floe_noise *noise, int block)
{
    static const floe_lanes zeros[ROWS];
    static float llr[SAMPLES];
    floe_channel_type_of(kind)
        ->kernel(FLOE_KERNEL_BEST)
        ->send(noise, 9, (uint64_t)block, zeros, ROWS, llr);
    return llr;
}

static void assert_binomial(double count, double trials, double probability)
{
    assert_near(count, trials * probability, 4 * sqrt(trials * probability * (1 - probability)));
}

/* The first outputs from the state 1, 2, 3, 4, as its authors' code gives them. */
TEST(the_generator_is_xoshiro128_plus_plus)
{
    floe_streams streams = {{{1}, {2}, {3}, {4}}};
    const uint32_t expected[] = {641, 1573767, 3222811527, 3517856514};
    for (int i = 0; i < FLOE_COUNT(expected); i++)
        assert_int_equal(next_word(&streams, 0), expected[i]);
}

TEST(noise_is_gaussian_out_to_five_sigma)
{
    enum {
        BLOCKS = 8192,
        PER_SIGMA = 2,
        REACH = 8 * PER_SIGMA
    };
    int histogram[2 * REACH] = {0};
    for (int block = 0; block < BLOCKS; block++) {
        const float *z = zeros_through(FLOE_CHANNEL_AWGN, &unit_gaussian, block);
        for (int i = 0; i < SAMPLES; i++)
            histogram[(int)(z[i] * PER_SIGMA + REACH)]++;
    }
    int below = 0, above = 0;
    for (int bin = 0; bin < REACH; bin++) {
        below += histogram[bin];
        above += histogram[2 * REACH - 1 - bin];
        const double sigmas = (REACH - 1.0 - bin) / PER_SIGMA;
        if (sigmas > 5)
            continue;
        assert_binomial(below, (double)BLOCKS * SAMPLES, gsl_cdf_ugaussian_Q(sigmas));
        assert_binomial(above, (double)BLOCKS * SAMPLES, gsl_cdf_ugaussian_Q(sigmas));
    }
}

/* No sample is large enough to see the far tail, but states with few ones lead straight there. */
TEST(box_muller_is_accurate_out_to_seven_sigma)
{
    floe_streams streams = {0};
    for (int s = 1; s < FLOE_STREAMS; s++)
        streams.state[s % 4][s] = 1u << s;
    floe_streams replay = streams;
    gaussians tile;
    draw_gaussians(&streams, 1, &tile);
    double largest = 0;
    for (int i = 0; i < TILE; i++) {
        const uint32_t coarse = next_word(&replay, i % FLOE_STREAMS);
        const uint32_t fine = next_word(&replay, i % FLOE_STREAMS);
        const double u = ldexp((coarse >> 1) * 512.0 + fine % 512 + 0.5, -40);
        const double angle = M_PI_4 * (1 + ldexp((int32_t)(fine & ~2047u) + 1024, -31));
        const double radius = sqrt(-2 * log(u));
        assert_near(fabsf(gaussian(&tile, i, 0)), radius * cos(angle), 1e-5);
        assert_near(fabsf(gaussian(&tile, i, 1)), radius * sin(angle), 1e-5);
        largest = fmax(largest, radius);
    }
    assert_true(largest > 7.5);
}

/* Between neighbouring frames, the two of a Box-Muller pair, and neighbouring bits of a frame. */
TEST(samples_and_their_sizes_are_uncorrelated)
{
    const int lags[] = {1, FLOE_STREAMS, FLOE_LANES, 2 * FLOE_LANES}, blocks = 100;
    for (int l = 0; l < FLOE_COUNT(lags); l++) {
        double products = 0, square_products = 0;
        for (int block = 0; block < blocks; block++) {
            const float *z = zeros_through(FLOE_CHANNEL_AWGN, &unit_gaussian, block);
            for (int i = lags[l]; i < SAMPLES; i++) {
                products += z[i] * z[i - lags[l]];
                square_products += (z[i] * z[i] - 1) * (z[i - lags[l]] * z[i - lags[l]] - 1) / 2;
            }
        }
        assert_near(products, 0, 4 * sqrt(blocks * SAMPLES));
        assert_near(square_products, 0, 4 * sqrt(blocks * SAMPLES));
    }
}

/* BPSK's error rates: Q(sqrt(2 g)), and (1 - sqrt(g / (1 + g))) / 2 with fading. */
TEST(each_channel_has_its_raw_error_rate_and_rms)
{
    const double rate = 0.25, gain = rate * pow(10, 0.6), blocks = 200;
    const double expected[] = {gsl_cdf_ugaussian_Q(sqrt(2 * gain)),
                               (1 - sqrt(gain / (1 + gain))) / 2, exp(-gain)};
    for (floe_channel_kind kind = 0; kind <= FLOE_CHANNEL_BEC; kind++) {
        const floe_noise noise =
            floe_channel_type_of(kind)->prepare(floe_channel_at_ebn0(kind, 6, rate), rate);
        double lost = 0, squares = 0;
        for (int block = 0; block < blocks; block++) {
            const float *llr = zeros_through(kind, &noise, block);
            for (int i = 0; i < SAMPLES; i++) {
                lost += llr[i] <= 0;
                squares += llr[i] * llr[i];
            }
        }
        assert_binomial(lost, blocks * SAMPLES, expected[kind]);
        if (kind != FLOE_CHANNEL_BEC)
            assert_relative(sqrt(squares / (blocks * SAMPLES)), noise.rms, 0.005);
    }
}

/* What a newly added channel or decoder lacks shows here, and not as a crash in a search. */
TEST(every_descriptor_has_the_functions_that_it_needs)
{
    for (floe_channel_kind kind = 0; floe_channel_names[kind]; kind++) {
        const floe_channel_type *type = floe_channel_type_of(kind);
        assert_true(type->help && type->prepare && type->log_bhattacharyya && type->kernel);
        assert_true(!type->normals || (type->log_pairwise && type->draw_given_error));
        assert_true(!type->llr_below == !type->draw_at);
        assert_true(!floe_channel_probability_name(kind) == !type->probability_at);
        assert_true(!type->probability_at == !type->esn0_at);
    }
    for (floe_decoder_kind kind = 0; floe_decoder_names[kind]; kind++) {
        const floe_decoder_type *type = floe_decoder_type_of(kind);
        assert_true(type->help && type->memory && type->work && type->create);
    }
}

/* Rayleigh fading takes several normal numbers for each bit, and errs at a known rate. */
TEST(a_map_alone_can_send_frames)
{
    enum {
        BLOCKS = 16
    };
    const floe_channel_type *type = floe_channel_type_of(FLOE_CHANNEL_RAYLEIGH);
    const floe_noise noise = floe_noise_of(floe_channel_at_ebn0(FLOE_CHANNEL_RAYLEIGH, 0, 1), 1);
    static _Alignas(64) float llr[SAMPLES];
    floe_lanes codeword[ROWS];
    for (int i = 0; i < ROWS; i++)
        codeword[i] = 0x9E3779B9u * (floe_lanes)i;
    int wrong = 0;
    for (uint64_t block = 0; block < BLOCKS; block++) {
        floe_send_by_map(type->kernel(FLOE_KERNEL_BEST)->map, type->normals, &noise, 9, block,
                         codeword, ROWS, llr);
        for (int i = 0; i < SAMPLES; i++)
            wrong += signed_by(llr[i], codeword[i / FLOE_LANES], i % FLOE_LANES) < 0;
    }
    assert_binomial(wrong, BLOCKS * SAMPLES, (1 - M_SQRT1_2) / 2);
}

TEST(every_kernel_draws_the_same_bits)
{
    static float expected[SAMPLES], actual[SAMPLES];
    floe_lanes codeword[ROWS];
    for (uint32_t i = 0; i < ROWS; i++)
        codeword[i] = i * 2654435761u;
    for (floe_channel_kind kind = 0; floe_channel_names[kind]; kind++) {
        const floe_noise noise =
            floe_channel_type_of(kind)->prepare(floe_channel_at_ebn0(kind, 1, 0.5), 0.5);
        floe_channel_type_of(kind)
            ->kernel(FLOE_KERNEL_PORTABLE)
            ->send(&noise, 7, 3, codeword, ROWS, expected);
        for (floe_kernel kernel = FLOE_KERNEL_AVX512; kernel < FLOE_KERNEL_PORTABLE; kernel++) {
            if (!floe_kernel_available(kernel))
                continue;
            floe_channel_type_of(kind)->kernel(kernel)->send(&noise, 7, 3, codeword, ROWS, actual);
            assert_memory_equal(actual, expected, sizeof actual);
        }
    }
}

TEST(the_erasure_probability_and_ebn0_map_to_each_other)
{
    assert_near(floe_channel_at_erasure(0.32, 0.5).ebn0, 3.577, 1e-3);
    assert_relative(floe_channel_at_ebn0(FLOE_CHANNEL_BEC, 0, 0.5).erasure, exp(-0.5), 1e-12);
    assert_true(floe_channel_check(floe_channel_at_erasure(0, 0.5), NULL));
    assert_true(floe_channel_check(floe_channel_at_erasure(1, 0.5), NULL));
    assert_false(floe_channel_check(floe_channel_at_erasure(1.5, 0.5), NULL));
    assert_false(floe_channel_check(floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, NAN, 0.5), NULL));
    assert_false(floe_channel_check(floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, 101, 0.5), NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_generator_is_xoshiro128_plus_plus),
        cmocka_unit_test(noise_is_gaussian_out_to_five_sigma),
        cmocka_unit_test(box_muller_is_accurate_out_to_seven_sigma),
        cmocka_unit_test(samples_and_their_sizes_are_uncorrelated),
        cmocka_unit_test(each_channel_has_its_raw_error_rate_and_rms),
        cmocka_unit_test(every_descriptor_has_the_functions_that_it_needs),
        cmocka_unit_test(a_map_alone_can_send_frames),
        cmocka_unit_test(every_kernel_draws_the_same_bits),
        cmocka_unit_test(the_erasure_probability_and_ebn0_map_to_each_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
