/* Published counts, and what is said when a count is cut short. */
#include "weights/mwd.h"

#include <math.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/recipes.h"
#include "weights/partial.h"

#define SMALL_SET "info:32:7,11,13,14,19,21,23,25,26,28,31"

/* Destroys the design. */
static floe_mwd counted(floe_design *design, double seconds)
{
    floe_mwd mwd;
    assert_true(floe_mwd_count(design, seconds, NULL, &mwd, NULL));
    floe_design_destroy(design);
    return mwd;
}

static floe_mwd_way check_mwd(floe_design *design, int distance, long double count)
{
    const floe_mwd mwd = counted(design, INFINITY);
    assert_true(mwd.distance_exact && mwd.count_exact);
    assert_int_equal(mwd.distance, distance);
    assert_near(mwd.count, count, 0);
    return mwd.way;
}

TEST(sets_in_the_partial_order_take_the_closed_form)
{
    assert_int_equal(check_mwd(design_by_recipe("rm:128,64", NULL), 16, 94488),
                     FLOE_MWD_CLOSED_FORM);
    assert_int_equal(check_mwd(design_by_recipe("rm:512,256", NULL), 32, 52955952),
                     FLOE_MWD_CLOSED_FORM);
    check_mwd(design_by_recipe("nr:128,64", NULL), 8, 304);
    check_mwd(design_by_recipe("nr:1024,512", NULL), 16, 36032);
}

TEST(pac_codes_have_their_published_counts)
{
    check_mwd(design_by_recipe("rm:128,64", "pac"), 16, 3120);
    check_mwd(design_by_recipe("rm:128,64", "pac:1101101"), 16, 10264);
    check_mwd(design_by_recipe("rm:512,256", "pac"), 32, 35900);
    check_mwd(design_by_recipe("nr:128,64", "pac"), 8, 256);
    check_mwd(design_by_recipe("nr:1024,512", "pac"), 16, 31424);
}

TEST(hand_edits_leave_the_closed_form)
{
    floe_design *design = design_by_recipe("ga:128,64,ebn0=3.5", NULL);
    const int swaps[][2] = {{104, 23}, {112, 27}, {127, 29}};
    for (int s = 0; s < FLOE_COUNT(swaps); s++) {
        floe_design_put(design, swaps[s][0], false);
        floe_design_put(design, swaps[s][1], true);
    }
    assert_int_equal(check_mwd(design, 8, 60), FLOE_MWD_INTERSECTION);
    check_mwd(design_from(SMALL_SET, "none"), 8, 76);
    check_mwd(design_from(SMALL_SET, "pac"), 8, 18);
    check_mwd(design_from(SMALL_SET, "pi"), 8, 26);
}

TEST(a_crc_can_raise_the_distance)
{
    check_mwd(design_from("info:32:7,11-15,17-31", "crc:0x29"), 6, 14);
}

/* RM(r, m) has 2^r times the Gaussian binomial (m, m - r) words of weight 2^(m - r). */
TEST(counts_past_64_bits_keep_their_size)
{
    long double flats = 256;
    for (int i = 0; i < 8; i++)
        flats *= (ldexpl(1, 16 - i) - 1) / (ldexpl(1, 8 - i) - 1);
    const floe_mwd mwd = counted(design_by_recipe("rm:65536,39203", NULL), INFINITY);
    assert_int_equal(mwd.distance, 256);
    assert_true(mwd.count > 0x1p64L);
    assert_relative(mwd.count, flats, 1e-15);
}

TEST(the_longest_codes_count_at_both_ends_of_the_rate)
{
    check_mwd(design_by_recipe("pw:65536,1", "pi"), 65536, 1);
    check_mwd(design_by_recipe("pw:65536,65536", "pi"), 1, 65536);
    check_mwd(design_from("info:65536:0", "none"), 1, 1);
    /* Four independent halves: every sum of them is a half too. */
    check_mwd(design_from("info:65536:32767,49151,57343,61439", "none"), 32768, 15);
    assert_int_equal(counted(design_by_recipe("rm:65536,8", "pi"), INFINITY).count_exact, true);
}

TEST(the_partial_distribution_has_its_published_counts)
{
    floe_design *design = design_from(SMALL_SET, "pac");
    floe_partial_weights weights;
    assert_true(floe_partial_weights_count(design, 16, INFINITY, NULL, &weights, NULL));
    const long double expected[17] = {
        [0] = 1, [8] = 18, [10] = 64, [12] = 232, [14] = 448, [16] = 522};
    for (int weight = 0; weight <= 16; weight++)
        assert_near(weights.count[weight], expected[weight], 0);
    free(weights.count);
    floe_design_destroy(design);
}

TEST(a_count_out_of_time_is_a_lower_bound)
{
    floe_design *holed = design_by_recipe("rm:512,256", NULL);
    floe_design_put(holed, 511, false);
    const floe_mwd cut = counted(holed, 0);
    assert_true(cut.distance == 32 && cut.distance_exact && !cut.count_exact);
    /* u_511 is the last bit of the word, and a flat of 32 points misses it 15 times in 16. */
    assert_true(cut.count > 0 && cut.count < 52955952.0L * 15 / 16);

    const floe_mwd emptied = counted(design_by_recipe("nr:1024,512", "crc:crc24c"), 0);
    assert_true(emptied.distance >= 8 && !emptied.distance_exact && emptied.count == 0);
}

TEST(a_distribution_out_of_time_says_how_far_it_is_exact)
{
    floe_design *design = design_by_recipe("rm:128,64", NULL);
    floe_partial_weights weights;
    assert_true(floe_partial_weights_count(design, 500, 0, NULL, &weights, NULL));
    assert_int_equal(weights.up_to, 128);
    assert_int_equal(weights.exact_up_to, 23);
    assert_near(weights.count[16], 94488, 0);
    free(weights.count);
    floe_design_destroy(design);
}

static bool cancel(floe_progress *self, double fraction, const char *what)
{
    (void)self;
    assert_true(fraction <= 1 && what);
    return false;
}

TEST(counts_can_be_cancelled)
{
    floe_design *design = design_by_recipe("nr:1024,512", "crc:crc24c");
    floe_progress listener = {cancel};
    floe_error error = {0};
    floe_mwd mwd;
    assert_false(floe_mwd_count(design, INFINITY, &listener, &mwd, &error));
    assert_int_equal(error.kind, FLOE_ERROR_CANCELLED);
    floe_partial_weights weights;
    assert_false(floe_partial_weights_count(design, 64, INFINITY, &listener, &weights, NULL));
    assert_null(weights.count);
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sets_in_the_partial_order_take_the_closed_form),
        cmocka_unit_test(pac_codes_have_their_published_counts),
        cmocka_unit_test(hand_edits_leave_the_closed_form),
        cmocka_unit_test(a_crc_can_raise_the_distance),
        cmocka_unit_test(counts_past_64_bits_keep_their_size),
        cmocka_unit_test(the_longest_codes_count_at_both_ends_of_the_rate),
        cmocka_unit_test(the_partial_distribution_has_its_published_counts),
        cmocka_unit_test(a_count_out_of_time_is_a_lower_bound),
        cmocka_unit_test(a_distribution_out_of_time_says_how_far_it_is_exact),
        cmocka_unit_test(counts_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
