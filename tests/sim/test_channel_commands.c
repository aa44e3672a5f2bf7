/* The BSC, coarse LLRs and --redesign, as a user meets them. */
#include <math.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/program.h"

static const json_t *points_of(const char *line)
{
    return json_object_get(program_json("floe %s --json", line), "points");
}

static double first(const char *line, const char *key)
{
    return json_number_at(json_array_get(points_of(line), 0), key);
}

TEST(uncoded_bits_fail_at_the_crossover_probability)
{
    const char *line = "simulate info:8:0-7 --decoder sc --crossover 0.02 --frames 40000";
    assert_relative(first(line, "fer"), 1 - pow(0.98, 8), 0.05);
    assert_near(first(line, "crossover"), 0.02, 0);
    /* Q(sqrt(2 x)) = 0.02 at x = 2.1089. */
    assert_near(first(line, "ebn0"), 3.2406, 1e-3);
    assert_relative(
        first("simulate info:8:0-7 --channel bsc --ebn0 3.2406 --frames 1", "crossover"), 0.02,
        1e-3);
    assert_near(first("simulate nr:16,8 --decoder bp --crossover 0 --frames 100", "errors"), 0, 0);
    assert_relative(first("simulate nr:16,2 --crossover 0.5 --frames 9000", "fer"), 0.75, 0.03);
    assert_contains(program_output("floe simulate nr:16,8 --crossover 0.1,0.2 --plot -"),
                    "crossover probability");
}

TEST(the_printed_step_is_the_one_that_was_used)
{
    const char *line = "simulate nr:64,32 --list 2 --ebn0 2 --llr-bits 3 --frames 4000";
    const double step = first(line, "llr_step"), errors = first(line, "bit_errors");
    const double factors[] = {1, 0.3, 3};
    for (int f = 0; f < FLOE_COUNT(factors); f++) {
        char *given = floe_sprintf("%s --llr-step %g", line, factors[f] * step);
        const double others = first(given, "bit_errors");
        assert_true(f ? others > 1.3 * errors : others == errors);
        free(given);
    }
    assert_contains(program_output("floe %s", line), "awgn with 3-bit LLRs");
}

TEST(unlike_channels_never_share_results)
{
    program_output("floe save apart nr:32,11");
    const char *const channels[] = {"",
                                    "--llr-bits 3",
                                    "--llr-bits 4",
                                    "--llr-bits 4 --llr-step 0.5",
                                    "--channel bsc",
                                    "--channel bec"};
    for (int round = 1; round <= 2; round++)
        for (int c = 0; c < FLOE_COUNT(channels); c++) {
            char *line = floe_sprintf("simulate apart --ebn0 1 --frames 100 %s", channels[c]);
            assert_near(first(line, "frames"), 100 * round, 0);
            free(line);
        }
    assert_int_equal(json_array_size(points_of("curves apart")), FLOE_COUNT(channels));
    program_output("floe fer apart --ebn0 3");
    assert_lacks(program_run("floe fer apart --ebn0 3 --llr-bits 4").err, "reused");
    assert_contains(program_run("floe fer apart --ebn0 3 --llr-bits 4").err, "reused");
}

TEST(fine_llrs_leave_the_floor_unknown)
{
    assert_contains(program_output("floe fer nr:32,16 --list 4 --ebn0 9 --llr-bits 12 --seconds 1"),
                    "floor unknown");
}

/* AFF3CT's reference curve for this code, whose points have about 100 errors. */
TEST(a_redesigned_curve_meets_the_published_one)
{
    const json_t *points =
        points_of("simulate ga:128,96 --decoder sc --redesign --ebn0 3,4 --errors 1500");
    assert_relative(json_number_at(json_array_get(points, 0), "fer"), 0.143, 0.15);
    assert_relative(json_number_at(json_array_get(points, 1), "fer"), 1.82e-2, 0.15);
    assert_relative(json_number_at(json_array_get(points, 1), "ber"), 4.3e-3, 0.15);
}

TEST(each_redesigned_point_is_run_and_stored_under_its_own_code)
{
    const json_t *points = points_of(
        "simulate ga:256,100 --precoder crc:crc6 --list 2 --redesign --ebn0 -1,1 --frames 500");
    const double low = json_number_at(json_array_get(points, 0), "bit_errors");
    assert_near(first("curves ga:256,100,ebn0=-1 --precoder crc:crc6", "bit_errors"), low, 0);
    assert_near(
        first("simulate ga:256,100,ebn0=-1 --precoder crc:crc6 --list 2 --ebn0 -1 --frames 500",
              "bit_errors"),
        low, 0);
    assert_int_equal(json_array_size(points_of("curves ga:256,100 --precoder crc:crc6")), 0);
}

TEST(what_makes_no_sense_is_refused)
{
    const char *const cases[][2] = {
        {"simulate nr:16,8 --crossover 0.6", "--crossover"},
        {"simulate nr:16,8 --channel bec --crossover 0.1", "for bec give --erasure"},
        {"simulate nr:16,8 --erasure 0.1 --crossover 0.1", "--erasure belongs to the channel bec"},
        {"eval nr:16,8 --fer --crossover 0.1 --ebn0 2", "give one"},
        {"fer nr:16,8 --llr-bits 1", "--llr-bits"},
        {"fer nr:16,8 --llr-step 1", "add --llr-bits"},
        {"simulate info:8:7 --redesign", "not what a recipe gives"},
        {"simulate ga:16,8,ebn0=2 --redesign", "leave ebn0= out"},
    };
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        const program_result result = program_run("floe %s", cases[c][0]);
        assert_int_equal(result.status, 2);
        assert_contains(result.err, cases[c][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(uncoded_bits_fail_at_the_crossover_probability),
        cmocka_unit_test(the_printed_step_is_the_one_that_was_used),
        cmocka_unit_test(unlike_channels_never_share_results),
        cmocka_unit_test(fine_llrs_leave_the_floor_unknown),
        cmocka_unit_test(a_redesigned_curve_meets_the_published_one),
        cmocka_unit_test(each_redesigned_point_is_run_and_stored_under_its_own_code),
        cmocka_unit_test(what_makes_no_sense_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
