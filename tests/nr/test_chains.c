/* The 5G chains as designs: the sizes that are refused, edits, decoders and segmented frames. */
#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"
#include "fer/fer.h"
#include "plugins/recipe.h"
#include "search/uplink_gain.h"
#include "tests/support/check.h"
#include "tests/support/links.h"
#include "tests/support/recipes.h"

TEST(a_size_that_the_standard_forbids_is_refused_with_its_rule)
{
    static const char *const cases[][2] = {
        {"nr-ul:100,11", "A from 12 to 1706 bits, not 11"},
        {"nr-ul:4000,1707", "A from 12 to 1706"},
        {"nr-ul:20,12", "6 CRC bits and 3 parity-check bits, so E is at least 21"},
        {"nr-ul:30,20", "11 CRC bits, so E is at least 31"},
        {"nr-ul:1035,1013", "each of the two blocks holds 518 bits"},
        {"nr-ul:8193,359", "E is at most 8192"},
        {"nr-ul:16386,360", "two blocks, so E is at most 16385"},
        {"nr-ul:128,64,rnti=1", "only the downlink has an RNTI"},
        {"nr-dl:108,0", "A from 1 to 140"},
        {"nr-dl:432,141", "A from 1 to 140"},
        {"nr-dl:35,1", "padding to 12 bits and 24 CRC bits, so E is at least 36"},
        {"nr-dl:108,40,rnti=65536", "an RNTI has 16 bits"},
        {"nr-dl:108,40,list=8", "write nr-dl:E,A[,rnti=R]"},
        {"nr-dl:99999999999,40", "far beyond"},
        {"nr-bch:432,32", "one size, E = 864 and A = 32"},
        {"nr-ul:128", "write nr-ul:E,A"}};
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        floe_error error;
        assert_null(floe_recipe_design(cases[c][0], NULL, &error));
        assert_contains(error.message, cases[c][1]);
    }
}

/* In the tightest sizes the barred channels could leave too few for the set. */
TEST(every_allowed_size_near_the_limits_gives_a_sound_design)
{
    for (int payload = 12; payload <= 1706; payload += payload < 40 ? 1 : 83) {
        const int least = payload + (payload < 20 ? 9 : payload < 1013 ? 11 : 22 + payload % 2);
        for (int sent = least; sent < 3 * least; sent += 1 + least / 40) {
            char *recipe = floe_sprintf("nr-ul:%d,%d", sent, payload);
            floe_design *design = design_by_recipe(recipe, NULL);
            assert_true(floe_design_check(design, NULL));
            assert_int_equal(floe_design_dimension(design), payload);
            floe_design_destroy(design);
            free(recipe);
        }
    }
}

TEST(a_chain_keeps_its_crc_and_its_limits_under_edits)
{
    floe_design *design = design_by_recipe("nr-dl:432,140", NULL);
    floe_error error;
    assert_false(floe_design_change_precoder(design, (floe_precoder){FLOE_PRECODER_PI}, &error));
    assert_contains(error.message, "always has the precoder crc:crc24c");
    floe_design_put(design, 511, false);
    assert_true(floe_design_check(design, NULL));
    assert_relative(floe_design_rate(design), 139.0 / 432, 1e-15);
    floe_design_put(design, 511, true);
    floe_design_put(design, 256, true);
    assert_false(floe_design_check(design, &error));
    assert_contains(error.message, "at most 164 bits");
    floe_design_destroy(design);
}

/* Long division of the block's bits, in their order before the interleaver, must leave nothing. */
TEST(the_distributed_crc_holds_for_every_payload_length)
{
    for (int payload = 1; payload <= 140; payload++) {
        char *recipe = floe_sprintf("nr-dl:216,%d", payload);
        floe_design *design = design_by_recipe(recipe, NULL);
        floe_constraints *form = floe_constraints_create(design);
        uint64_t u[4], remainder = 0;
        floe_expand(form, (const uint64_t[]){0x9E3779B97F4A7C15, 0xD1B54A32D192ED03, 0xABC}, u);
        for (int bit = 0; bit < design->size; bit++) {
            remainder = remainder << 1 | floe_bit(u, form->payload_channel[bit]);
            remainder ^= remainder >> 24 ? 0x1B2B117 : 0;
        }
        assert_int_equal(remainder, 0);
        floe_constraints_destroy(form);
        floe_design_destroy(design);
        free(recipe);
    }
}

static double errors_of(const floe_design *design, const char *decoder, floe_kernel kernel,
                        double ebn0, int frames)
{
    return (double)tally_of(design, decoder_named(decoder, kernel), awgn_at(design, ebn0), frames)
        .frame_errors;
}

/* polar-3gpp-matlab gives 0.121 at an Es/N0 of -9 dB. The margin is three standard errors. */
TEST(the_broadcast_chain_has_its_published_error_rate)
{
    floe_design *design = design_by_recipe("nr-bch:864,32", NULL);
    const double ebn0 = -9 - 10 * log10(2 * 32.0 / 864);
    assert_relative(errors_of(design, "ca-scl-8", FLOE_KERNEL_BEST, ebn0, 8000) / 8000, 0.121,
                    0.13);
    floe_design_destroy(design);
}

TEST(the_fast_and_plain_decoders_treat_crc_pc_and_padding_bits_alike)
{
    static const char *const recipes[] = {"nr-ul:49,13", "nr-ul:208,12", "nr-dl:108,5",
                                          "nr-dl:216,100"};
    static const char *const decoders[] = {"ca-scl-4", "scl-4", "adaptive-4"};
    for (int r = 0; r < FLOE_COUNT(recipes); r++) {
        floe_design *design = design_by_recipe(recipes[r], NULL);
        for (int d = 0; d < FLOE_COUNT(decoders); d++) {
            const double plain = errors_of(design, decoders[d], FLOE_KERNEL_PLAIN, 1.5, 512);
            assert_in_range(plain, 30, 480);
            assert_near(errors_of(design, decoders[d], FLOE_KERNEL_BEST, 1.5, 512), plain,
                        3 + 0.03 * plain);
        }
        floe_design_destroy(design);
    }
}

/* Its block, with the chain taken away, is a plain CRC code; E = 2 M and A = 2 K give one rate. */
TEST(a_segmented_frame_fails_when_either_block_does)
{
    floe_design *frame = design_by_recipe("nr-ul:1088,360", NULL), *block = floe_design_copy(frame);
    block->chain = (floe_nr_chain){0};
    const floe_decoder_spec decoder = decoder_named("ca-scl-2", FLOE_KERNEL_BEST);
    const floe_channel_spec channel = awgn_at(frame, 1.25);
    const floe_tally blocks = tally_of(block, decoder, channel, 8192);
    const floe_tally frames = tally_of(frame, decoder, channel, 4096);
    assert_int_equal(frames.bit_errors, blocks.bit_errors);
    const double expected = 1 - pow(1 - tally_fer(blocks), 2);
    assert_in_range(100 * expected, 20, 70);
    assert_relative(tally_fer(frames), expected, 0.03);

    floe_fer_request request = floe_fer_request_default(frame, decoder, channel);
    request.precision = 0.05;
    floe_fer_result result;
    assert_true(floe_fer(&request, NULL, NULL, &result, NULL));
    assert_relative(result.fer.value, expected, 0.08);
    floe_fer_result_release(&result);
    floe_design_destroy(frame);
    floe_design_destroy(block);
}

TEST(the_gain_over_the_uplink_is_zero_for_the_uplink_itself)
{
    floe_design *design = design_by_recipe("nr-ul:64,16", NULL);
    floe_fer_request request = floe_fer_request_default(
        design, decoder_named("ca-scl-4", FLOE_KERNEL_BEST), awgn_at(design, 3));
    request.precision = 0.1;
    const floe_tally tally = tally_of(design, request.decoder, request.channel, 20000);
    floe_uplink_gain found;
    floe_error error;
    assert_ok(floe_gain_over_uplink(&request, floe_tally_fer(&tally), NULL, &found, &error), error);
    assert_true(found.gain.low < 0 && found.gain.high > 0);
    assert_true(found.gain.high - found.gain.low < 0.25);

    /* A design that had this rate at 2 dB would gain 1 dB. */
    request.channel = awgn_at(design, 2);
    assert_ok(floe_gain_over_uplink(&request, floe_tally_fer(&tally), NULL, &found, &error), error);
    assert_near(found.gain.value, 1, 0.12);
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_size_that_the_standard_forbids_is_refused_with_its_rule),
        cmocka_unit_test(every_allowed_size_near_the_limits_gives_a_sound_design),
        cmocka_unit_test(a_chain_keeps_its_crc_and_its_limits_under_edits),
        cmocka_unit_test(the_distributed_crc_holds_for_every_payload_length),
        cmocka_unit_test(the_broadcast_chain_has_its_published_error_rate),
        cmocka_unit_test(the_fast_and_plain_decoders_treat_crc_pc_and_padding_bits_alike),
        cmocka_unit_test(a_segmented_frame_fails_when_either_block_does),
        cmocka_unit_test(the_gain_over_the_uplink_is_zero_for_the_uplink_itself),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
