#include <math.h>

#include "base/memory.h"
#include "tests/reference/bp.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/links.h"
#include "tests/support/recipes.h"

static floe_tally bp_tally(const floe_design *design, floe_channel_spec channel, int frames)
{
    return tally_of(design, decoder_named("bp-20", FLOE_KERNEL_BEST), channel, frames);
}

TEST(every_kernel_gives_the_same_counts)
{
    static const struct {
        const char *recipe, *precoder;
        floe_channel_kind channel;
        double ebn0;
    } cases[] = {
        {"pw:2,1", "none", FLOE_CHANNEL_AWGN, 0},
        {"pw:16,16", "none", FLOE_CHANNEL_RAYLEIGH, 20},
        {"nr:64,20", "crc:crc6", FLOE_CHANNEL_AWGN, 1},
        {"nr:256,128", "none", FLOE_CHANNEL_BEC, 3},
        {"nr:512,256", "crc:crc11", FLOE_CHANNEL_RAYLEIGH, 4},
    };
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        floe_design *design = design_by_recipe(cases[c].recipe, cases[c].precoder);
        const floe_channel_spec channel =
            floe_channel_at_ebn0(cases[c].channel, cases[c].ebn0, floe_design_rate(design));
        const floe_tally best = bp_tally(design, channel, 300);
        assert_in_range(best.frame_errors, 1, 200);
        for (floe_kernel kernel = FLOE_KERNEL_AVX512; kernel <= FLOE_KERNEL_PORTABLE; kernel++) {
            if (!floe_kernel_available(kernel))
                continue;
            const floe_tally tally = tally_of(design, decoder_named("bp-20", kernel), channel, 300);
            assert_memory_equal(&tally, &best, sizeof best);
        }
        floe_design_destroy(design);
    }
}

TEST(it_loses_under_a_twentieth_of_a_decibel_to_the_exact_rule)
{
    static const struct {
        const char *recipe;
        floe_channel_kind channel;
        double ebn0;
        int frames;
    } cases[] = {
        {"nr:16,8", FLOE_CHANNEL_AWGN, 2, 20000},
        {"nr:128,64", FLOE_CHANNEL_AWGN, 2, 6000},
        {"nr:256,128", FLOE_CHANNEL_RAYLEIGH, 3.5, 1500},
    };
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        floe_design *design = design_by_recipe(cases[c].recipe, NULL);
        const floe_channel_spec at = floe_channel_at_ebn0(cases[c].channel, cases[c].ebn0, 0.5);
        const floe_channel_spec above = floe_channel_at_ebn0(at.kind, at.ebn0 + 0.05, 0.5);
        const floe_tally exact = reference_bp_tally(design, 20, at, 1, cases[c].frames);
        const floe_tally fast = bp_tally(design, at, cases[c].frames);
        assert_relative(fast.frame_errors, exact.frame_errors, 0.05);
        assert_relative(fast.effort, exact.effort, 0.03);
        assert_true(bp_tally(design, above, cases[c].frames).frame_errors <= exact.frame_errors);
        floe_design_destroy(design);
    }
}

TEST(a_crc_keeps_it_going_past_a_wrong_codeword)
{
    floe_design *checked = design_by_recipe("nr:64,26", "crc:crc6");
    floe_design *plain = floe_design_create(64, checked->set);
    /* The same noise variance, though the rates differ. */
    const floe_tally with_crc =
        bp_tally(checked, awgn_at(checked, 2 + 10 * log10(32.0 / 26)), 4000);
    const floe_tally without = bp_tally(plain, awgn_at(plain, 2), 4000);
    assert_true(with_crc.effort > without.effort + 5 * without.ml_errors);
    assert_true(with_crc.frame_errors < without.frame_errors);
    floe_design_destroy(checked);
    floe_design_destroy(plain);
}

TEST(a_clean_frame_takes_one_iteration)
{
    static const char *const codes[] = {"info:2:1", "info:4:0-3", "info:65536:9999-65535"};
    for (int c = 0; c < FLOE_COUNT(codes); c++) {
        floe_design *design = design_from(codes[c], "none");
        const floe_channel_spec channels[] = {awgn_at(design, 45), floe_channel_at_erasure(0, 1)};
        for (int h = 0; h < FLOE_COUNT(channels); h++) {
            const floe_tally tally = bp_tally(design, channels[h], 3);
            assert_int_equal(tally.frame_errors, 0);
            assert_int_equal(tally.effort, 3);
        }
        floe_design_destroy(design);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kernel_gives_the_same_counts),
        cmocka_unit_test(it_loses_under_a_twentieth_of_a_decibel_to_the_exact_rule),
        cmocka_unit_test(a_crc_keeps_it_going_past_a_wrong_codeword),
        cmocka_unit_test(a_clean_frame_takes_one_iteration),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
