/* The adaptive decoder against CA-SCL run with one list after another. */
#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/decodings.h"
#include "tests/support/designs.h"
#include "tests/support/links.h"
#include "tests/support/recipes.h"

static const floe_lanes all = ~(floe_lanes)0;
static const int lists[] = {1, 2, 6, 16, 32, 80};

static floe_decoder_spec adaptive(int list, floe_kernel kernel)
{
    return (floe_decoder_spec){FLOE_DECODER_ADAPTIVE, .list = list, .kernel = kernel};
}

/* Each frame's outcome under the first list that passes. Counts the frames that need the last. */
static block_outcome compose(const block_sample *sample, int most, floe_kernel kernel, int *last)
{
    block_outcome total = {.result.rejected = all};
    for (int list = 1; list < 2 * most; list *= 2) {
        const floe_decoder_spec spec = {FLOE_DECODER_CA_SCL, FLOE_MIN(list, most),
                                        .kernel = kernel};
        const floe_lanes pending = total.result.rejected;
        const block_outcome pass = decode_sample(sample, spec, pending, true);
        for (int i = 0; i < sample->design->length; i++)
            total.u[i] = (total.u[i] & ~pending) | pass.u[i];
        for (int f = 0; f < FLOE_LANES; f++)
            if (pending >> f & 1)
                total.result.lost_at[f] = pass.result.lost_at[f];
        total.result.rejected = pass.result.rejected;
        *last += list >= most ? __builtin_popcount(pending) : 0;
    }
    return total;
}

static floe_lanes differing_frames(const block_outcome *a, const block_outcome *b)
{
    floe_lanes frames = a->result.rejected ^ b->result.rejected;
    for (int i = 0; i < SAMPLE_LENGTH; i++)
        frames |= a->u[i] ^ b->u[i];
    for (int f = 0; f < FLOE_LANES; f++)
        frames |= (floe_lanes)(a->result.lost_at[f] != b->result.lost_at[f]) << f;
    return frames;
}

/* Of 96 frames for each list, the number that differ from the composition. */
static int count_differences(floe_kernel kernel)
{
    floe_design *design = design_by_recipe("nr:128,64", "crc:crc11");
    int differing = 0;
    for (int l = 0; l < FLOE_COUNT(lists); l++) {
        int last = 0;
        for (int b = 0; b < 3; b++) {
            block_sample sample;
            sample_block(&sample, design, awgn_at(design, 0.5 + b), l);
            const block_outcome expected = compose(&sample, lists[l], kernel, &last);
            const block_outcome outcome =
                decode_sample(&sample, adaptive(lists[l], kernel), all, true);
            differing += __builtin_popcount(differing_frames(&outcome, &expected));
        }
        assert_true(last >= 5);
    }
    floe_design_destroy(design);
    return differing;
}

TEST(the_plain_decoder_is_the_composition)
{
    assert_int_equal(count_differences(FLOE_KERNEL_PLAIN), 0);
}

/* A packed frame has other neighbours in its row, so a tie in 16 bits can fall the other way. */
TEST(the_fast_decoder_is_the_composition_but_for_ties)
{
    assert_in_range(count_differences(FLOE_KERNEL_BEST), 0, 6);
}

/* The BEC is all ties, so any change in the packing would show. */
TEST(a_frame_depends_on_neither_the_wanted_frames_nor_the_kernel)
{
    floe_random random = floe_random_start(7, 0);
    floe_design *design = design_by_recipe("nr:64,24", "crc:crc11");
    for (int l = 0; l < FLOE_COUNT(lists); l++) {
        block_sample sample;
        sample_block(&sample, design, (floe_channel_spec){FLOE_CHANNEL_BEC, .erasure = 0.5}, l);
        const block_outcome whole =
            decode_sample(&sample, adaptive(lists[l], FLOE_KERNEL_PORTABLE), all, true);
        assert_in_range(whole.wrong, 1, all - 1);
        for (int trial = 0; trial < 2 * FLOE_LANES; trial++) {
            const floe_lanes wanted =
                trial < FLOE_LANES ? (floe_lanes)1 << trial : (floe_lanes)floe_random_bits(&random);
            const floe_kernel kernel = (floe_kernel)(trial % FLOE_KERNEL_PLAIN);
            const floe_decoder_spec spec =
                adaptive(lists[l], floe_kernel_available(kernel) ? kernel : FLOE_KERNEL_BEST);
            const block_outcome part = decode_sample(&sample, spec, wanted, true);
            assert_int_equal(differing_frames(&part, &whole) & wanted, 0);
            assert_int_equal(part.result.rejected & ~wanted, 0);
            const block_outcome blind = decode_sample(&sample, spec, wanted, false);
            assert_memory_equal(blind.u, part.u, sizeof part.u);
        }
    }
    floe_design_destroy(design);
}

/* With 5 free bits, the list stops growing at 32, where some path always passes. */
TEST(a_list_longer_than_the_code_rejects_nothing)
{
    floe_design *design = design_from("info:16:7,11,13-15", precoder_samples[FLOE_PRECODER_CRC]);
    block_sample sample;
    sample_block(&sample, design, awgn_at(design, -6), 0);
    assert_true(decode_sample(&sample, adaptive(2, FLOE_KERNEL_BEST), all, false).result.rejected);
    assert_false(
        decode_sample(&sample, adaptive(1000, FLOE_KERNEL_BEST), all, false).result.rejected);
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_plain_decoder_is_the_composition),
        cmocka_unit_test(the_fast_decoder_is_the_composition_but_for_ties),
        cmocka_unit_test(a_frame_depends_on_neither_the_wanted_frames_nor_the_kernel),
        cmocka_unit_test(a_list_longer_than_the_code_rejects_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
