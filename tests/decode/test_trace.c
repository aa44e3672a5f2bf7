/* What a decoder says of a frame: where it lost the sent path, and whether the CRC failed. */
#include <math.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/decodings.h"
#include "tests/support/designs.h"
#include "tests/support/links.h"
#include "tests/support/recipes.h"

static const floe_lanes all = ~(floe_lanes)0;
static const int lists[] = {1, 2, 3, 8, 12, 32, 33, 100};

/* ---- A list decoder from the definition, for N <= 64, that keeps nothing but each path's u ----
 */

static uint64_t encoded(uint64_t u, int length)
{
    if (length == 1)
        return u & 1;
    const uint64_t right = encoded(u >> length / 2, length / 2);
    return (encoded(u, length / 2) ^ right) | right << length / 2;
}

/* The min-sum LLR of bit i, given the bits of u before it. */
static float bit_llr(const float *llr, int length, uint64_t u, int i)
{
    if (length == 1)
        return *llr;
    const int half = length / 2;
    const uint64_t left = encoded(u, half);
    float child[32];
    for (int j = 0; j < half; j++) {
        const float a = llr[j], b = llr[half + j];
        child[j] =
            i < half ? copysignf(fminf(fabsf(a), fabsf(b)), a * b) : b + (left >> j & 1 ? -a : a);
    }
    return i < half ? bit_llr(child, half, u, i) : bit_llr(child, half, u >> half, i - half);
}

typedef struct {
    double metric;
    uint64_t u;
} candidate;

static int by_metric(const void *a, const void *b)
{
    const double x = ((const candidate *)a)->metric, y = ((const candidate *)b)->metric;
    return (x > y) - (x < y);
}

/* Every channel of the set forks, as under CA-SCL or with no precoder. L is 8 at most. */
static int reference_loss(const block_sample *sample, int frame, int list)
{
    const int length = sample->design->length;
    float llr[64];
    for (int i = 0; i < length; i++)
        llr[i] = sample->llr[i * FLOE_LANES + frame];
    candidate paths[16] = {{0}};
    uint64_t sent = 0;
    for (int i = 0, count = 1; i < length; i++) {
        for (int p = 0; p < count; p++) {
            const float value = bit_llr(llr, length, paths[p].u, i);
            paths[count + p] =
                (candidate){paths[p].metric + fmaxf(value, 0), paths[p].u | (uint64_t)1 << i};
            paths[p].metric += fmaxf(-value, 0);
        }
        count *= sample->design->set[i] ? 2 : 1;
        qsort(paths, (size_t)count, sizeof *paths, by_metric);
        count = FLOE_MIN(count, list);
        sent |= (uint64_t)(sample->sent[i] >> frame & 1) << i;
        bool is_held = false;
        for (int p = 0; p < count; p++)
            is_held |= paths[p].u == sent;
        if (!is_held)
            return i;
    }
    return -1;
}

TEST(the_plain_decoder_loses_the_path_where_the_definition_does)
{
    const char *const decoders[] = {"sc", "scl-2", "scl-5", "ca-scl-1", "ca-scl-8"};
    for (int d = 0; d < FLOE_COUNT(decoders); d++) {
        const floe_decoder_spec spec = decoder_named(decoders[d], FLOE_KERNEL_PLAIN);
        floe_design *design =
            design_by_recipe("pw:64,32", spec.kind == FLOE_DECODER_CA_SCL ? "crc:crc6" : "none");
        block_sample sample;
        sample_block(&sample, design, awgn_at(design, -1), d);
        const block_outcome outcome = decode_sample(&sample, spec, all, true);
        int lost = 0;
        for (int f = 0; f < FLOE_LANES; f++) {
            assert_int_equal(outcome.result.lost_at[f], reference_loss(&sample, f, spec.list));
            lost += outcome.result.lost_at[f] >= 0;
        }
        assert_in_range(lost, 3, FLOE_LANES - 1);
        floe_design_destroy(design);
    }
}

/* ---- The fast decoder ---- */

static floe_decoder_spec list_decoder(const floe_design *design, int list, floe_kernel kernel)
{
    const bool checks_last = design->precoder.kind == FLOE_PRECODER_CRC && list != 3;
    return (floe_decoder_spec){checks_last ? FLOE_DECODER_CA_SCL : FLOE_DECODER_SCL, .list = list,
                               .kernel = kernel};
}

/*
 * On LLRs that 16 bits hold exactly, only a tie at the end of the list can part the two. The high
 * rate gives free nodes of several chunks.
 */
TEST(the_fast_decoder_loses_the_path_where_the_plain_one_does)
{
    floe_random random = floe_random_start(3, 0);
    for (int l = 0; l < FLOE_COUNT(lists); l++) {
        int lost = 0, differing = 0;
        for (int p = 0; p < PRECODER_SAMPLES; p++) {
            floe_design *design = design_by_recipe(p % 2 ? "pw:128,64" : "pw:128,112", NULL);
            swap_at_random(design, &random, p % 3);
            with_precoder(design, precoder_samples[p]);
            block_sample sample;
            sample_block(&sample, design, awgn_at(design, p % 2 ? 0 : 2), l);
            for (int i = 0; i < design->length * FLOE_LANES; i++)
                sample.llr[i] = roundf(sample.llr[i] * 512) / 128;
            const block_outcome plain = decode_sample(
                &sample, list_decoder(design, lists[l], FLOE_KERNEL_PLAIN), all, true);
            const block_outcome fast =
                decode_sample(&sample, list_decoder(design, lists[l], FLOE_KERNEL_BEST), all, true);
            for (int f = 0; f < FLOE_LANES; f++) {
                lost += plain.result.lost_at[f] >= 0;
                differing += plain.result.lost_at[f] != fast.result.lost_at[f] ||
                             (plain.result.rejected ^ fast.result.rejected) >> f & 1;
            }
            floe_design_destroy(design);
        }
        assert_true(lost >= 20);
        assert_in_range(differing, 0, 2);
    }
}

/* Returns how many frames lost their path. */
static int assert_only_watches(const block_sample *sample, floe_decoder_spec spec,
                               floe_lanes wanted)
{
    const block_outcome blind = decode_sample(sample, spec, all, false);
    const block_outcome whole = decode_sample(sample, spec, all, true);
    const block_outcome part = decode_sample(sample, spec, wanted, true);
    assert_memory_equal(whole.u, blind.u, sizeof blind.u);
    assert_int_equal(whole.result.rejected, blind.result.rejected);
    assert_int_equal(part.result.rejected, blind.result.rejected & wanted);
    assert_int_equal(part.wrong, blind.wrong & wanted);
    int lost = 0;
    for (int f = 0; f < FLOE_LANES; f++) {
        const int at = whole.result.lost_at[f];
        assert_int_equal(blind.result.lost_at[f], -1);
        assert_int_equal(part.result.lost_at[f], wanted >> f & 1 ? at : -1);
        const bool failed = (whole.wrong | whole.result.rejected) >> f & 1;
        assert_true(at < 0 ? spec.list > 1 || !failed : failed && sample->design->set[at]);
        lost += at >= 0;
    }
    return lost;
}

/* The BEC is all ties. */
TEST(tracing_changes_no_decision)
{
    floe_random random = floe_random_start(5, 0);
    for (int l = 0; l < FLOE_COUNT(lists); l++) {
        int lost = 0;
        for (floe_kernel kernel = FLOE_KERNEL_AVX512; kernel <= FLOE_KERNEL_PLAIN; kernel++) {
            for (int p = 0; floe_kernel_available(kernel) && p < PRECODER_SAMPLES; p++) {
                floe_design *design = design_at_random(&random, 32, 20, precoder_samples[p]);
                block_sample sample;
                sample_block(&sample, design, floe_channel_at_ebn0(FLOE_CHANNEL_BEC, 2, 0.5), p);
                lost += assert_only_watches(&sample, list_decoder(design, lists[l], kernel),
                                            (floe_lanes)floe_random_bits(&random));
                floe_design_destroy(design);
            }
        }
        assert_true(lost >= 10);
    }
}

/* A wrong output passes 24 bits of CRC too seldom to be met here. */
TEST(the_crc_rejects_wrong_frames_unless_its_bits_are_forced)
{
    floe_design *design = design_by_recipe("pw:256,104", "crc:crc24c");
    block_sample sample;
    sample_block(&sample, design, awgn_at(design, 1.5), 0);
    const char *const checking[] = {"ca-scl-1", "ca-scl-4", "ca-scl-40", "ca-scl-4-plain", "bp-20"};
    for (int d = 0; d < FLOE_COUNT(checking); d++) {
        floe_decoder_spec spec;
        assert_true(floe_decoder_parse(checking[d], &spec, NULL));
        const block_outcome outcome = decode_sample(&sample, spec, all, false);
        assert_in_range(outcome.wrong, 1, all - 1);
        assert_int_equal(outcome.result.rejected, outcome.wrong);
    }
    const char *const forcing[] = {"sc", "scl-4"};
    for (int d = 0; d < FLOE_COUNT(forcing); d++) {
        const block_outcome outcome =
            decode_sample(&sample, decoder_named(forcing[d], FLOE_KERNEL_BEST), all, false);
        assert_true(outcome.wrong && !outcome.result.rejected);
    }
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_plain_decoder_loses_the_path_where_the_definition_does),
        cmocka_unit_test(the_fast_decoder_loses_the_path_where_the_plain_one_does),
        cmocka_unit_test(tracing_changes_no_decision),
        cmocka_unit_test(the_crc_rejects_wrong_frames_unless_its_bits_are_forced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
