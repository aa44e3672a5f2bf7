/* The methods that rank all channels, against published sequences and sets. */
#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "channel/capacity.h"
#include "channel/snr.h"
#include "channel/tal_vardy.h"
#include "code/order.h"
#include "plugins/recipe.h"
#include "tests/support/check.h"
#include "tests/support/recipes.h"
#include "weights/mwd.h"

/* Piao's MWD paper, Tables I and II. */
static const int mwd_128[] = {
    127, 126, 125, 123, 119, 111, 95, 63,  124, 122, 121, 118, 117, 110, 115, 109, 94, 107, 93,
    62,  103, 91,  61,  87,  59,  79, 55,  47,  31,  120, 116, 114, 108, 113, 106, 92, 105, 102,
    90,  60,  101, 89,  86,  58,  99, 85,  78,  57,  54,  83,  77,  53,  46,  75,  51, 45,  30,
    71,  43,  29,  39,  27,  23,  15, 112, 104, 100, 88,  98,  84,  56,  97,  82,  76, 52,  81,
    74,  50,  44,  73,  70,  49,  42, 28,  69,  41,  38,  26,  67,  37,  25,  22,  35, 21,  14,
    19,  13,  11,  7,   96,  80,  72, 48,  68,  40,  66,  36,  24,  65,  34,  20,  33, 18,  12,
    17,  10,  9,   6,   5,   3,   64, 32,  16,  8,   4,   2,   1,   0};
static const int mwd_256[] = {
    255, 254, 253, 251, 247, 239, 223, 191, 127, 252, 250, 249, 246, 245, 238, 243, 237, 222, 235,
    221, 190, 231, 219, 189, 126, 215, 187, 125, 207, 183, 123, 175, 119, 159, 111, 95,  63,  248,
    244, 242, 236, 241, 234, 220, 233, 230, 218, 188, 229, 217, 214, 186, 124, 227, 213, 206, 185,
    182, 122, 211, 205, 181, 174, 121, 118, 203, 179, 173, 158, 117, 110, 199, 171, 157, 115, 109,
    94,  167, 155, 107, 93,  62,  151, 103, 91,  61,  143, 87,  59,  79,  55,  47,  31,  240, 232,
    228, 216, 226, 212, 184, 225, 210, 204, 180, 120, 209, 202, 178, 172, 116, 201, 198, 177, 170,
    156, 114, 108, 197, 169, 166, 154, 113, 106, 92,  195, 165, 153, 150, 105, 102, 90,  60,  163,
    149, 142, 101, 89,  86,  58,  147, 141, 99,  85,  78,  57,  54,  139, 83,  77,  53,  46,  135,
    75,  51,  45,  30,  71,  43,  29,  39,  27,  23,  15,  224, 208, 200, 176, 196, 168, 112, 194,
    164, 152, 104, 193, 162, 148, 100, 88,  161, 146, 140, 98,  84,  56,  145, 138, 97,  82,  76,
    52,  137, 134, 81,  74,  50,  44,  133, 73,  70,  49,  42,  28,  131, 69,  41,  38,  26,  67,
    37,  25,  22,  35,  21,  14,  19,  13,  11,  7,   192, 160, 144, 96,  136, 80,  132, 72,  48,
    130, 68,  40,  129, 66,  36,  24,  65,  34,  20,  33,  18,  12,  17,  10,  9,   6,   5,   3,
    128, 64,  32,  16,  8,   4,   2,   1,   0};

static floe_construction sequence_of(const char *recipe)
{
    floe_registry *registry = floe_registry_create();
    floe_error error;
    floe_construction made;
    assert_ok(floe_recipe_sequence(registry, recipe, NULL, &made, &error), error);
    floe_registry_destroy(registry);
    return made;
}

static void check_sequence(const char *recipe, const int *expected)
{
    floe_construction made = sequence_of(recipe);
    assert_memory_equal(made.sequence, expected, (size_t)made.design->length * sizeof *expected);
    floe_construction_clear(&made);
}

static int channels_between(const char *recipe, const char *other)
{
    floe_design *a = design_by_recipe(recipe, NULL);
    floe_design *b = design_by_recipe(other, NULL);
    const int distance = floe_design_distance(a, b);
    floe_design_destroy(a);
    floe_design_destroy(b);
    return distance;
}

TEST(mwd_gives_the_papers_sequences)
{
    check_sequence("mwd:4", (const int[]){3, 2, 1, 0});
    check_sequence("mwd:8", (const int[]){7, 6, 5, 3, 4, 2, 1, 0});
    check_sequence("mwd:16", (const int[]){15, 14, 13, 11, 7, 12, 10, 9, 6, 5, 3, 8, 4, 2, 1, 0});
    check_sequence("mwd:128", mwd_128);
    check_sequence("mwd:256", mwd_256);
}

TEST(nr_gives_the_standards_order_below_n)
{
    check_sequence("nr:32",
                   (const int[]){31, 30, 29, 27, 23, 15, 28, 22, 25, 26, 21, 14, 13, 19, 11, 7,
                                 24, 20, 12, 18, 10, 17, 6,  9,  5,  3,  16, 8,  4,  2,  1,  0});
}

/* With beta = 2^(1/4): 7 weighs 3.603, 12 weighs 3.096, 3 weighs 2.189 and 8 weighs 1.682. */
TEST(pw_reads_the_index_in_base_beta)
{
    check_sequence("pw:16", (const int[]){15, 14, 13, 11, 7, 12, 10, 9, 6, 5, 3, 8, 4, 2, 1, 0});
    check_sequence("pw:8,beta=2", (const int[]){7, 6, 5, 4, 3, 2, 1, 0});
    check_sequence("pw:8,beta=1", (const int[]){7, 6, 5, 3, 4, 2, 1, 0});
}

/* At eps = 1/2 the erasure probabilities are 255, 225, 207, 81, 175, 49, 31 and 1 in 256. */
TEST(bhattacharyya_is_exact_on_the_erasure_channel)
{
    check_sequence("bhattacharyya:8,eps=0.5", (const int[]){7, 6, 5, 3, 4, 2, 1, 0});
    assert_int_equal(channels_between("bhattacharyya:1024,512,ebn0=0",
                                      "bhattacharyya:1024,512,eps=0.6065306597126334"),
                     0);
}

static void check_indices(const char *recipe, int least, double mean)
{
    floe_design *design = design_by_recipe(recipe, NULL);
    int *indices = FLOE_NEW(int, design->size);
    floe_design_indices(design, indices);
    double sum = 0;
    for (int k = 0; k < design->size; k++)
        sum += indices[k];
    assert_int_equal(indices[0], least);
    if (!isnan(mean))
        assert_near(sum / design->size, mean, 0.05);
    free(indices);
    floe_design_destroy(design);
}

TEST(ga_gives_the_published_sets)
{
    check_indices("ga:128,64,ebn0=3.5", 30, 89.1);
    check_indices("ga:512,256,ebn0=2.75", 95, NAN);
    assert_true(channels_between("ga:1024,512,phi=aga4", "ga:1024,512") <= 8);
    assert_true(channels_between("ga:65536,32768,phi=chung", "ga:65536,32768") > 8);
}

TEST(ga_under_fading_designs_for_the_awgn_channel_of_equal_capacity)
{
    const double fading = floe_noise_variance(4, 0.5);
    const double equal = floe_ebn0_of_variance(floe_rayleigh_equivalent_variance(fading), 0.5);
    char *recipe = floe_sprintf("ga:2048,1024,ebn0=%.17g", equal);
    assert_int_equal(channels_between("ga:2048,1024,ebn0=4,channel=rayleigh", recipe), 0);
    assert_true(channels_between("ga:2048,1024,ebn0=4,channel=rayleigh", "ga:2048,1024,ebn0=4") >
                0);
    free(recipe);

    floe_construction made = sequence_of("ga:128,64,channel=rayleigh");
    const double chosen = floe_noise_variance(made.design_ebn0, 0.5);
    assert_near(floe_ebn0_of_variance(floe_rayleigh_equivalent_variance(chosen), 0.5), 3.5, 0.125);
    floe_construction_clear(&made);
}

TEST(rm_ranks_by_weight_and_then_as_ga_does)
{
    floe_construction rm = sequence_of("rm:256,100,ebn0=2");
    floe_construction ga = sequence_of("ga:256,100,ebn0=2");
    int place = 0;
    for (int ones = 8; ones >= 0; ones--)
        for (int k = 0; k < 256; k++)
            if (floe_index_weight(ga.sequence[k]) == ones)
                assert_int_equal(rm.sequence[place++], ga.sequence[k]);
    floe_construction_clear(&rm);
    floe_construction_clear(&ga);
}

/* Elkelesh et al., Table II. */
TEST(tal_vardy_gives_the_published_count)
{
    floe_design *design = design_by_recipe("tal-vardy:2048,1024,ebn0=2", NULL);
    floe_mwd mwd;
    assert_true(floe_mwd_count(design, INFINITY, NULL, &mwd, NULL));
    assert_int_equal(mwd.distance, 16);
    assert_near(mwd.count, 11648, 0);
    assert_int_equal(floe_order_violations(design->set, design->length, NULL), 0);
    floe_design_destroy(design);
}

/* The first channel is the parity of N hard decisions, and the last a repetition code. */
TEST(tal_vardy_bounds_the_two_channels_that_have_a_formula)
{
    const double variance = 0.8;
    double scores[16];
    assert_true(floe_tal_vardy_scores(16, NULL, variance, 128, NULL, scores));
    const double parity = (1 - pow(1 - 2 * floe_q(sqrt(1 / variance)), 16)) / 2;
    assert_relative(1 / (2 + exp(scores[0])), parity, 1e-9);
    const double excess = 1 / (2 + exp(scores[15])) / floe_q(sqrt(16 / variance));
    assert_true(excess >= 1 && excess < 1.02);
    assert_true(floe_tal_vardy_scores(16, NULL, 0.25, 64, NULL, scores));
    const double far_excess = 1 / (2 + exp(scores[15])) / floe_q(8);
    assert_true(far_excess >= 1 && far_excess < 1.3);
}

TEST(every_sequence_is_sound_at_extreme_snrs)
{
    const char *const methods[] = {"ga", "bhattacharyya", "tal-vardy"};
    for (int m = 0; m < FLOE_COUNT(methods); m++) {
        for (int ebn0 = -50; ebn0 <= 50; ebn0 += 10) {
            char *recipe = floe_sprintf("%s:128,64,ebn0=%d", methods[m], ebn0);
            floe_construction made = sequence_of(recipe);
            assert_int_equal(made.sequence[0], 127);
            assert_int_equal(made.sequence[127], 0);
            assert_int_equal(floe_order_violations(made.design->set, 128, NULL), 0);
            floe_construction_clear(&made);
            free(recipe);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mwd_gives_the_papers_sequences),
        cmocka_unit_test(nr_gives_the_standards_order_below_n),
        cmocka_unit_test(pw_reads_the_index_in_base_beta),
        cmocka_unit_test(bhattacharyya_is_exact_on_the_erasure_channel),
        cmocka_unit_test(ga_gives_the_published_sets),
        cmocka_unit_test(ga_under_fading_designs_for_the_awgn_channel_of_equal_capacity),
        cmocka_unit_test(rm_ranks_by_weight_and_then_as_ga_does),
        cmocka_unit_test(tal_vardy_gives_the_published_count),
        cmocka_unit_test(tal_vardy_bounds_the_two_channels_that_have_a_formula),
        cmocka_unit_test(every_sequence_is_sound_at_extreme_snrs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
