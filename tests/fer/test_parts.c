/* The estimator's parts: the strain, each channel's map and conditional draw, and the sampled
 * words. */
#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"
#include "fer/strain.h"
#include "sim/channel_type.h"
#include "tests/reference/spectrum.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "weights/word_sample.h"

/* From the definition: the least cost of a word whose first 1 in u is at i, less that of one with
 * none so far. */
static int lambda_by_brute_force(const int *llr, int length, int i)
{
    int least[2] = {INT32_MAX, INT32_MAX};
    for (uint64_t rest = 0; rest < (uint64_t)1 << (length - i); rest++) {
        uint64_t word = rest << i;
        floe_transform(&word, length);
        int cost = 0;
        for (int j = 0; j < length; j++)
            cost += floe_bit(&word, j) * llr[j];
        least[rest & 1] = FLOE_MIN(least[rest & 1], cost);
    }
    return least[1] - least[0];
}

static floe_row *random_rows(floe_random *random, int length)
{
    floe_row *rows = FLOE_NEW_ALIGNED(floe_row, length);
    for (int i = 0; i < length; i++)
        for (int lane = 0; lane < FLOE_LANES; lane++)
            rows[i].lane[lane] = (int16_t)(floe_random_below(random, 300) - 90);
    return rows;
}

TEST(the_butterfly_gives_the_llrs_of_the_right_path)
{
    floe_random random = floe_random_start(1, 0);
    for (int length = 2; length <= 16; length *= 2) {
        floe_row *rows = random_rows(&random, length);
        int llr[16];
        for (int i = 0; i < length; i++)
            llr[i] = rows[i].lane[21];
        FLOE_KERNEL_CHOICE(FLOE_KERNEL_BEST, floe_strain)->butterfly(rows, length);
        for (int i = 0; i < length; i++)
            assert_int_equal(rows[i].lane[21], lambda_by_brute_force(llr, length, i));
        free(rows);
    }
}

/* Level by level, in integers that saturate. */
static void plain_butterfly(floe_row *rows, int length)
{
    for (int half = length / 2; half; half /= 2)
        for (int i = 0; i < length; i++)
            for (int lane = 0; lane < FLOE_LANES && !(i & half); lane++) {
                const int a = rows[i].lane[lane], b = rows[i + half].lane[lane];
                rows[i].lane[lane] =
                    (int16_t)(FLOE_MIN(abs(a), abs(b)) * ((a < 0) != (b < 0) ? -1 : 1));
                rows[i + half].lane[lane] = (int16_t)FLOE_MIN(a + b, INT16_MAX);
            }
}

/* With 2^x linear within each octave, as the kernels have it. */
static double plain_strain(const floe_row *lambda, const floe_design *design, int lane, double h)
{
    double sum = 0, peak = 0;
    for (int i = 0; i < design->length; i++) {
        const double x = -lambda[i].lane[lane] / 128.0, e = ldexp(1 + x - floor(x), (int)floor(x));
        sum = design->set[i] ? sum * (1 + e) + e : sum * (h + (1 - h) * e);
        peak = design->set[i] ? fmax(peak, sum) : peak;
    }
    return peak;
}

TEST(every_kernel_has_the_plain_butterfly_and_strain)
{
    floe_random random = floe_random_start(2, 0);
    for (int length = 32; length <= 1024; length *= 2) {
        floe_design *design = design_at_random(&random, length, 12, "none");
        floe_strain_plan plan = floe_strain_plan_of(design, (floe_strain_constants){0.3, 0.75});
        for (floe_kernel kernel = FLOE_KERNEL_AVX512; kernel <= FLOE_KERNEL_PORTABLE; kernel++) {
            if (!floe_kernel_available(kernel))
                continue;
            floe_row *rows = random_rows(&random, length),
                     *plain = FLOE_NEW_ALIGNED(floe_row, length);
            for (int i = 0; i < length; i++)
                plain[i] = rows[i];
            FLOE_KERNEL_CHOICE(kernel, floe_strain)->butterfly(rows, length);
            plain_butterfly(plain, length);
            assert_memory_equal(rows, plain, (size_t)length * sizeof *rows);
            float strain[FLOE_LANES];
            FLOE_KERNEL_CHOICE(kernel, floe_strain)->strain(rows, &plan, strain);
            for (int lane = 0; lane < FLOE_LANES; lane++)
                assert_relative(strain[lane], plain_strain(plain, design, lane, 0.75), 1e-3);
            free(rows);
            free(plain);
        }
        floe_strain_plan_release(&plan);
        floe_design_destroy(design);
    }
}

enum {
    WEIGHT = 3,
    WORDS = FLOE_STREAMS,
    BLOCKS = 600,
};

/* Of the frames whose first WEIGHT bits favour the other word: how many, and one bit's LLR and its
 * square. */
typedef struct {
    double count, sum, squares;
} moments;

static void take_block(moments *seen, const float *llr)
{
    for (int lane = 0; lane < FLOE_LANES; lane++) {
        const double first = llr[lane];
        if (first + llr[FLOE_LANES + lane] + llr[2 * FLOE_LANES + lane] <= 1e-5)
            *seen = (moments){seen->count + 1, seen->sum + first, seen->squares + first * first};
    }
}

static moments mapped(const floe_channel_type *type, const floe_noise *noise, bool given_error)
{
    floe_random random = floe_random_start(3, 0);
    float *z = FLOE_NEW_ALIGNED(float, WORDS * type->normals * FLOE_LANES),
          *own = FLOE_NEW(float, WEIGHT * type->normals);
    float llr[WORDS * FLOE_LANES];
    moments seen = {0};
    for (int block = 0; block < BLOCKS; block++) {
        for (int lane = 0; lane < FLOE_LANES; lane++) {
            if (given_error)
                type->draw_given_error(noise, WEIGHT, &random, own);
            for (int row = 0; row < WEIGHT * type->normals; row++)
                z[row * FLOE_LANES + lane] =
                    given_error ? own[row] : (float)floe_random_normal(&random);
        }
        type->kernel(FLOE_KERNEL_BEST)->map(noise, z, WORDS, llr);
        take_block(&seen, llr);
    }
    free(z);
    free(own);
    return seen;
}

/* The released samplers are the reference. */
TEST(maps_and_conditional_draws_have_the_channels_distribution)
{
    for (floe_channel_kind kind = 0; floe_channel_names[kind]; kind++) {
        const floe_channel_type *type = floe_channel_type_of(kind);
        if (!type->normals)
            continue;
        const floe_noise noise = type->prepare(floe_channel_at_ebn0(kind, -2, 0.5), 0.5);
        const floe_lanes zeros[WORDS] = {0};
        const double frames = BLOCKS * FLOE_LANES,
                     expected = frames * exp(type->log_pairwise(&noise, WEIGHT));
        float llr[WORDS * FLOE_LANES];
        moments sent = {0};
        for (uint64_t block = 0; block < BLOCKS; block++) {
            type->kernel(FLOE_KERNEL_BEST)->send(&noise, 1, block, zeros, WORDS, llr);
            take_block(&sent, llr);
        }
        const moments unforced = mapped(type, &noise, false), given = mapped(type, &noise, true);
        assert_near(sent.count, expected, 4 * sqrt(expected));
        assert_near(unforced.count, expected, 4 * sqrt(expected));
        assert_near(given.count, frames, 0);
        assert_near(given.sum / frames, sent.sum / sent.count,
                    4.5 * sqrt(sent.squares) / sent.count);
        assert_near(given.squares / frames, sent.squares / sent.count,
                    0.2 * sent.squares / sent.count);
    }
}

TEST(sampled_words_are_unbiased_and_know_their_variance)
{
    enum {
        UP_TO = 12,
        SEEDS = 300
    };
    floe_design *design = design_from("info:32:7,11,13-15,19,21-23,25-31", "pac");
    floe_constraints *form = floe_constraints_create(design);
    long double *spectrum = reference_spectrum(design);
    double value[33], truth = 0, sum = 0, squares = 0, variance = 0;
    for (int w = 0; w <= 32; w++) {
        value[w] = pow(0.5, w);
        truth += w && w <= UP_TO ? (double)spectrum[w] * value[w] : 0;
    }
    floe_budget budget = floe_budget_start(INFINITY, NULL);
    for (uint64_t seed = 0; seed <= SEEDS; seed++) {
        const floe_word_request request = {
            0, UP_TO, value, seed ? 8 : INFINITY, INT64_MAX, floe_random_start(seed, 0)};
        floe_word_list list = {0};
        const floe_word_totals totals = floe_sample_words(form, &request, 32, &budget, &list);
        assert_int_equal(totals.exact, seed == 0);
        assert_in_range(list.size, 1, 32);
        uint64_t word;
        floe_expand(form, list.messages, &word);
        floe_transform(&word, 32);
        assert_int_equal(__builtin_popcountll(word), list.words->weight);
        if (!seed)
            assert_relative(totals.sum, truth, 1e-12);
        sum += totals.sum - truth;
        squares += pow(totals.sum - truth, 2);
        variance += totals.variance;
        floe_word_list_release(&list);
    }
    assert_near(sum, 0, 4 * sqrt(squares));
    assert_true(variance > 0.7 * squares && variance < 3 * squares);
    free(spectrum);
    floe_constraints_destroy(form);
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_butterfly_gives_the_llrs_of_the_right_path),
        cmocka_unit_test(every_kernel_has_the_plain_butterfly_and_strain),
        cmocka_unit_test(maps_and_conditional_draws_have_the_channels_distribution),
        cmocka_unit_test(sampled_words_are_unbiased_and_know_their_variance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
