/* The patterns, and a rate-matched frame's road from the encoder to the decoder. */
#include <gsl/gsl_cdf.h>
#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "channel/ga.h"
#include "channel/ranking.h"
#include "channel/snr.h"
#include "code/encoder.h"
#include "code/matching.h"
#include "sim/ranks.h"
#include "store/record.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/links.h"

static floe_design *matched(const char *literal, const char *precoder, floe_match kind,
                            int sent_length)
{
    floe_design *design = design_from(literal, precoder);
    floe_design_match(design, kind, sent_length, design->size);
    floe_error error;
    assert_ok(floe_design_check(design, &error), error);
    return design;
}

TEST(shortened_bits_are_zero_under_every_precoder)
{
    const char *const precoders[] = {"none", "pi", "random:3", "pac", "crc:0xB"};
    for (int p = 0; p < FLOE_COUNT(precoders); p++) {
        floe_design *design =
            matched("info:32:7,11,13-15,19,21", precoders[p], FLOE_MATCH_SHORTEN, 22);
        floe_constraints *form = floe_constraints_create(design);
        for (uint64_t message = 0; message >> form->dimension == 0; message++) {
            uint64_t codeword;
            floe_encode(design, form, &message, &codeword);
            assert_int_equal(codeword >> 22, 0);
        }
        for (int j = 0; j < 32; j++)
            assert_int_equal(form->is_shortened[j], j >= 22);
        floe_constraints_destroy(form);
        floe_design_destroy(design);
    }
}

TEST(recovery_adds_copies_and_fills_the_gaps)
{
    /* Position 7 is shortened and 0 is punctured; 1 is sent three times. */
    floe_design *design = design_from("info:8:3,5,6", "none");
    int sent[] = {6, 1, 5, 1, 4, 3, 2, 1};
    floe_design_set_matching(design, (floe_matching){FLOE_MATCH_CUSTOM, {8, sent}});
    floe_link *link = floe_link_create(design, decoder_named("sc", FLOE_KERNEL_BEST),
                                       floe_channel_at_erasure(0, floe_design_rate(design)));
    for (uint64_t frame = 0; frame < 40; frame++) {
        uint64_t bits;
        float llr[8];
        floe_link_frame(link, 1, frame, &bits, llr);
        floe_transform(&bits, 8);
        for (int j = 0; j < 7; j++)
            assert_near(llr[j],
                        (floe_bit(&bits, j) ? -1.0 : 1.0) * (j == 1 ? 3 : j > 0) * FLOE_BEC_LLR, 0);
        assert_true(llr[7] > 100 * FLOE_BEC_LLR && isfinite(llr[7]));
    }
    floe_link_destroy(link);
    floe_design_destroy(design);
}

/* One bit that is sent E times is uncoded BPSK, whatever the pattern. */
TEST(a_repetition_code_of_any_length_has_the_uncoded_error_rate)
{
    floe_design *designs[] = {matched("info:16:15", "none", FLOE_MATCH_REPEAT, 37),
                              matched("info:16:15", "none", FLOE_MATCH_PUNCTURE, 11),
                              matched("info:16:7", "none", FLOE_MATCH_SHORTEN, 8)};
    const char *const decoders[] = {"sc", "scl-2", "sq-4", "bp-20"};
    const double expected = gsl_cdf_ugaussian_Q(sqrt(2));
    for (int d = 0; d < FLOE_COUNT(designs); d++) {
        for (int k = 0; k < FLOE_COUNT(decoders); k++) {
            const floe_tally tally =
                tally_of(designs[d], decoder_named(decoders[k], FLOE_KERNEL_BEST),
                         awgn_at(designs[d], 0), 20000);
            assert_near(tally_fer(tally), expected, 4 * sqrt(expected / 20000));
        }
        floe_design_destroy(designs[d]);
    }
}

/* AFF3CT's reference curve: the last 96 of 256 bits are shortened, and GA ranks as if none were. */
TEST(a_shortened_code_has_its_published_error_rate)
{
    const double published[][3] = {{3, 9.1e-2, 3000}, {4, 2.9e-3, 30000}};
    for (int p = 0; p < FLOE_COUNT(published); p++) {
        double means[256];
        bool set[256];
        floe_ga_log_means(256, floe_noise_variance(published[p][0], 0.6), FLOE_PHI_TRUE, means);
        for (int i = 160; i < 256; i++)
            means[i] = -INFINITY;
        floe_rank_best(means, 256, 96 + 24, set);
        floe_design *design = with_precoder(floe_design_create(256, set), "crc:0x1864CFB");
        floe_design_match(design, FLOE_MATCH_SHORTEN, 160, design->size);
        const floe_tally tally = tally_of(design, decoder_named("ca-scl-32", FLOE_KERNEL_BEST),
                                          awgn_at(design, published[p][0]), (int)published[p][2]);
        /* Three deviations, for this count and a published one of 100 errors. */
        assert_relative(tally_fer(tally), published[p][1],
                        3 * sqrt(0.01 + 1 / (published[p][1] * published[p][2])));
        floe_design_destroy(design);
    }
}

TEST(extras_reach_other_ranks_and_tell_codes_apart)
{
    floe_design *mother = design_from("info:32:15,23,27,29-31", "pi");
    floe_design *designs[] = {mother, floe_design_copy(mother), floe_design_copy(mother),
                              floe_design_copy(mother), floe_design_copy(mother)};
    floe_design_match(designs[1], FLOE_MATCH_REPEAT, 40, mother->size);
    floe_design_match(designs[2], FLOE_MATCH_NR, 40, mother->size);
    designs[3]->systematic = true;
    designs[4]->chain = (floe_nr_chain){FLOE_NR_DOWNLINK, 12, 108, 65535, 1};
    for (int d = 0; d < FLOE_COUNT(designs); d++) {
        size_t size;
        void *bytes = floe_run_request_pack(&(floe_simulation){.design = designs[d]}, 1, &size);
        const floe_run_request order = floe_run_request_unpack(bytes);
        for (int e = 0; e < FLOE_COUNT(designs); e++) {
            assert_int_equal(floe_design_equal(order.design, designs[e]), d == e);
            if (d != e)
                assert_string_not_equal(code_fingerprint_of(designs[d]).text,
                                        code_fingerprint_of(designs[e]).text);
        }
        floe_design_destroy(order.design);
        free(bytes);
    }
    for (int d = 0; d < FLOE_COUNT(designs); d++)
        floe_design_destroy(designs[d]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shortened_bits_are_zero_under_every_precoder),
        cmocka_unit_test(recovery_adds_copies_and_fills_the_gaps),
        cmocka_unit_test(a_repetition_code_of_any_length_has_the_uncoded_error_rate),
        cmocka_unit_test(a_shortened_code_has_its_published_error_rate),
        cmocka_unit_test(extras_reach_other_ranks_and_tell_codes_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
