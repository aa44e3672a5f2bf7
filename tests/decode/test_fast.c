/* Each vector kernel on the same cases, against the others and against the plain decoder. */
#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/links.h"
#include "tests/support/recipes.h"

static const int lists[] = {1, 2, 3, 4, 7, 8, 12, 16, 31, 32, 33, 64, 100, 256};

static floe_decoder_spec list_decoder(const floe_design *design, int list, floe_kernel kernel)
{
    const bool checks_last = design->precoder.kind == FLOE_PRECODER_CRC && list % 2 == 0;
    return (floe_decoder_spec){checks_last ? FLOE_DECODER_CA_SCL : FLOE_DECODER_SCL, .list = list,
                               .kernel = kernel};
}

static void assert_kernels_agree(const floe_design *design, int list, floe_channel_spec channel,
                                 int frames)
{
    const floe_tally expected =
        tally_of(design, list_decoder(design, list, FLOE_KERNEL_PORTABLE), channel, frames);
    for (floe_kernel kernel = FLOE_KERNEL_AVX512; kernel <= FLOE_KERNEL_AVX2; kernel++) {
        if (!floe_kernel_available(kernel))
            continue;
        const floe_tally tally =
            tally_of(design, list_decoder(design, list, kernel), channel, frames);
        assert_memory_equal(&tally, &expected, sizeof tally);
    }
}

TEST(every_kernel_gives_the_same_counts)
{
    floe_random random = floe_random_start(4, 0);
    for (int i = 0; i < FLOE_COUNT(lists); i++) {
        for (int p = 0; p < PRECODER_SAMPLES; p++) {
            const int length = 8 << floe_random_below(&random, 6);
            const int size = 4 + floe_random_below(&random, length - 3);
            const double ebn0 = floe_random_below(&random, 4) ? 1 : 25;
            floe_design *design = design_at_random(&random, length, size, precoder_samples[p]);
            const floe_channel_kind kind = (floe_channel_kind)floe_random_below(&random, 3);
            assert_kernels_agree(design, lists[i],
                                 floe_channel_at_ebn0(kind, ebn0, floe_design_rate(design)),
                                 lists[i] > 16 ? 8 : 40);
            floe_design_destroy(design);
        }
    }
}

/* Rounding may tip a close call, so one frame is allowed besides the 3 %. Returns plain's errors.
 */
static double assert_no_loss(const floe_design *design, int list, floe_channel_spec channel,
                             int frames)
{
    const floe_tally plain =
        tally_of(design, list_decoder(design, list, FLOE_KERNEL_PLAIN), channel, frames);
    const floe_tally fast =
        tally_of(design, list_decoder(design, list, FLOE_KERNEL_BEST), channel, frames);
    assert_near(fast.frame_errors, plain.frame_errors, 1 + 0.03 * (double)plain.frame_errors);
    return (double)plain.frame_errors;
}

TEST(hand_edited_and_precoded_sets_lose_nothing)
{
    floe_random random = floe_random_start(6, 0);
    for (int i = 0; i < FLOE_COUNT(lists); i++) {
        double errors = 0;
        for (int p = 0; p < PRECODER_SAMPLES; p++) {
            floe_design *design = design_by_recipe("rm:128,64", NULL);
            swap_at_random(design, &random, p % 3);
            with_precoder(design, precoder_samples[p]);
            errors += assert_no_loss(design, lists[i], awgn_at(design, 0.5), 24 + 600 / lists[i]);
            floe_design_destroy(design);
        }
        assert_true(errors >= 20);
    }
}

/* Channel 0 keeps errors coming at an SNR where the good channels' LLRs saturate. */
TEST(saturation_costs_nothing_at_high_snr)
{
    floe_design *design = design_by_recipe("pw:1024,1021", "pi");
    floe_design_put(design, 0, true);
    assert_true(assert_no_loss(design, 1, awgn_at(design, 8), 1000) >= 100);
    const floe_channel_spec fading = floe_channel_at_ebn0(FLOE_CHANNEL_RAYLEIGH, 27, 1);
    assert_true(assert_no_loss(design, 4, fading, 1000) >= 50);
    for (int i = 0; i < FLOE_COUNT(lists); i++) {
        const floe_decoder_spec decoder = list_decoder(design, lists[i], FLOE_KERNEL_BEST);
        assert_int_equal(tally_of(design, decoder, awgn_at(design, 100), 2).frame_errors, 0);
    }
    floe_design_destroy(design);
}

/* The right path's penalty is many times what 16 bits hold. */
TEST(metrics_do_not_saturate_on_long_codes)
{
    floe_design *design = design_by_recipe("pw:16384,4096", "pac");
    assert_in_range(assert_no_loss(design, 4, awgn_at(design, 0.1), 64), 5, 59);
    floe_design_destroy(design);
}

TEST(a_weak_channel_is_not_rounded_away)
{
    floe_design *design = design_from("info:65536:32767,65535", "none");
    assert_true(assert_no_loss(design, 1, awgn_at(design, -3), 64) >= 10);
    assert_true(assert_no_loss(design, 2, awgn_at(design, -3), 32) >= 4);
    floe_design_destroy(design);
}

TEST(a_long_list_loses_nothing)
{
    floe_design *design = design_by_recipe("rm:128,64", "pac");
    assert_true(assert_no_loss(design, 1024, awgn_at(design, 0), 30) >= 5);
    assert_kernels_agree(design, FLOE_MAX_DECODER_LIST, awgn_at(design, -2), 1);
    floe_design_destroy(design);
}

TEST(the_smallest_codes_decode)
{
    const char *const sets[] = {"mask:01",   "mask:10",   "mask:11",
                                "mask:0001", "mask:1010", "mask:1111"};
    for (int s = 0; s < FLOE_COUNT(sets); s++) {
        floe_design *design = design_from(sets[s], "pac:11");
        for (int list = 1; list <= 64; list *= 4) {
            assert_true(assert_no_loss(design, list, awgn_at(design, 0), 500) > 0);
            assert_kernels_agree(design, list, awgn_at(design, 0), 100);
        }
        floe_design_destroy(design);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kernel_gives_the_same_counts),
        cmocka_unit_test(hand_edited_and_precoded_sets_lose_nothing),
        cmocka_unit_test(saturation_costs_nothing_at_high_snr),
        cmocka_unit_test(metrics_do_not_saturate_on_long_codes),
        cmocka_unit_test(a_weak_channel_is_not_rounded_away),
        cmocka_unit_test(a_long_list_loses_nothing),
        cmocka_unit_test(the_smallest_codes_decode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
