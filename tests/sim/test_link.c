/* The whole chain: the same frames however they are asked for, and error rates that are known. */
#include <gsl/gsl_cdf.h>
#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/links.h"
#include "tests/support/published_fer.h"
#include "tests/support/recipes.h"

enum {
    LENGTH = 64
};

TEST(counts_do_not_depend_on_the_batches)
{
    const char *const decoders[] = {"sc",     "scl-2", "ca-scl-6", "scl-32",
                                    "scl-40", "sq-8",  "bp-20",    "adaptive-40"};
    floe_design *design = design_by_recipe("nr:64,32", "crc:crc6");
    /* The BEC is full of ties, which must not fall differently either. */
    const floe_channel_spec channel = floe_channel_at_erasure(0.45, 0.5);
    for (int d = 0; d < FLOE_COUNT(decoders); d++) {
        const floe_decoder_spec decoder = decoder_named(decoders[d], FLOE_KERNEL_BEST);
        const floe_tally whole = tally_of(design, decoder, channel, 300);
        floe_link *link = floe_link_create(design, decoder, channel);
        floe_tally parts = {0}, other = {0};
        for (uint64_t end = 300, count = 1; end; end -= count++) {
            floe_link_run(link, 1, end - count, count, &parts);
            floe_link_run(link, 2, end - count, count, &other);
        }
        assert_memory_equal(&parts, &whole, sizeof whole);
        assert_memory_not_equal(&other, &whole, sizeof whole);
        floe_link_destroy(link);
    }
    floe_design_destroy(design);
}

/* The noise in the direction of the sent symbol, in units of sigma. */
static void noise_of(const char *recipe, const char *precoder, double ebn0, uint64_t frame,
                     double *noise)
{
    floe_design *design = design_by_recipe(recipe, precoder);
    floe_link *link =
        floe_link_create(design, decoder_named("sc", FLOE_KERNEL_BEST), awgn_at(design, ebn0));
    const double variance = 1 / (2 * floe_design_rate(design) * pow(10, ebn0 / 10));
    uint64_t bits;
    float llr[LENGTH];
    floe_link_frame(link, 8, frame, &bits, llr);
    assert_int_not_equal(bits, 0);
    floe_transform(&bits, LENGTH);
    for (int i = 0; i < LENGTH; i++)
        noise[i] = ((floe_bit(&bits, i) ? -llr[i] : llr[i]) * variance / 2 - 1) / sqrt(variance);
    floe_link_destroy(link);
    floe_design_destroy(design);
}

TEST(designs_of_one_length_meet_the_same_noise)
{
    const uint64_t frame = ((uint64_t)1 << 40) + 5;
    double one[LENGTH], other[LENGTH], early[LENGTH];
    noise_of("nr:64,32", "none", 1, frame, one);
    noise_of("rm:64,22", "pac", 3, frame, other);
    noise_of("nr:64,32", "none", 1, 5, early);
    for (int i = 0; i < LENGTH; i++) {
        assert_near(one[i], other[i], 1e-5);
        assert_true(one[i] != early[i]);
    }
}

static void assert_fer(const char *literal, const char *decoder, floe_channel_spec channel,
                       double expected)
{
    const int frames = 20000;
    floe_design *design = design_from(literal, "none");
    const floe_tally tally =
        tally_of(design, decoder_named(decoder, FLOE_KERNEL_BEST), channel, frames);
    assert_near(tally_fer(tally), expected, 4 * sqrt(expected * (1 - expected) / frames));
    if (channel.kind == FLOE_CHANNEL_BEC)
        assert_int_equal(tally.ml_errors, 0);
    floe_design_destroy(design);
}

TEST(an_erased_bit_is_a_fair_coin)
{
    const char *const decoders[] = {"sc", "scl-4", "scl-64"};
    for (int d = 0; d < FLOE_COUNT(decoders); d++) {
        assert_fer("info:8:7", decoders[d], floe_channel_at_erasure(0.9, 0.125), pow(0.9, 8) / 2);
        assert_fer("info:8:0-7", decoders[d], floe_channel_at_erasure(0.2, 1), 1 - pow(0.9, 8));
        assert_fer("info:8:6,7", decoders[d], floe_channel_at_erasure(1, 0.25), 0.75);
        assert_fer("info:8:0-7", decoders[d], floe_channel_at_erasure(0, 1), 0);
    }
}

/* With fading, a repetition of 2 is two-branch maximal-ratio combining (Proakis). */
TEST(a_repetition_code_meets_its_formulas)
{
    assert_fer("info:256:255", "scl-2", floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, 0, 1.0 / 256),
               gsl_cdf_ugaussian_Q(sqrt(2)));
    const double mu = sqrt(0.5 / 1.5);
    assert_fer("info:2:1", "sc", floe_channel_at_ebn0(FLOE_CHANNEL_RAYLEIGH, 0, 0.5),
               (1 - mu) * (1 - mu) * (2 + mu) / 4);
}

/* bench_curves has the others. */
TEST(the_quick_published_error_rates_are_met)
{
    const int quick[] = {0, 3, 8};
    for (int q = 0; q < FLOE_COUNT(quick); q++) {
        const published_fer *point = &published_fers[quick[q]];
        assert_relative(simulated_fer(point), point->fer, 0.15);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counts_do_not_depend_on_the_batches),
        cmocka_unit_test(designs_of_one_length_meet_the_same_noise),
        cmocka_unit_test(an_erased_bit_is_a_fair_coin),
        cmocka_unit_test(a_repetition_code_meets_its_formulas),
        cmocka_unit_test(the_quick_published_error_rates_are_met),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
