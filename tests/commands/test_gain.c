/* gain, on codes whose error rates are known in closed form. */
#include "tests/support/check.h"
#include "tests/support/program.h"

/* Where Q(sqrt(2 Eb/N0)), the error rate of BPSK and of a repetition code, is 0.01. */
static const double BPSK_DB = 4.323;
/* Likewise for 1 - (1 - Q)^2, the FER of two uncoded bits. */
static const double TWO_BITS_DB = 5.206;

static const json_t *row_at(const json_t *result, size_t index)
{
    return json_array_get(json_object_get(result, "crossings"), index);
}

static void simulate_both(void)
{
    program_output("floe simulate info:2:0,1 info:2:1 --decoder sc --ebn0 4:0.5:5.5 "
                   "--frames 400000 --total");
}

TEST(a_repetition_code_gains_on_two_uncoded_bits)
{
    simulate_both();
    const json_t *result = program_json("floe gain info:2:0,1 info:2:1 --target 0.01 --json");
    const json_t *uncoded = row_at(result, 0), *repeated = row_at(result, 1);
    assert_near(json_number_at(uncoded, "ebn0"), TWO_BITS_DB, 0.06);
    assert_true(json_is_null(json_object_get(uncoded, "gain")));
    assert_true(json_number_at(repeated, "ebn0_low") < BPSK_DB);
    assert_true(json_number_at(repeated, "ebn0_high") > BPSK_DB);
    assert_near(json_number_at(repeated, "gain"), TWO_BITS_DB - BPSK_DB, 0.08);
    /* 4000 errors give +-3.1 %, on curves that fall by a factor of e^0.72 and e^0.86 in a dB. */
    assert_near(json_number_at(repeated, "gain_margin"), 0.056, 0.01);
    assert_true(json_number_at(repeated, "worse_ebn0") == 4);
    assert_true(json_number_at(repeated, "better_ebn0") == 4.5);
    assert_relative(json_number_at(repeated, "worse_errors"), 400000 * 0.0125, 0.05);
}

TEST(the_ber_counts_message_bits_and_has_no_interval)
{
    simulate_both();
    const json_t *result = program_json("floe gain info:2:1 info:2:0,1 --ber --target 0.01 --json");
    assert_near(json_number_at(row_at(result, 0), "ebn0"), BPSK_DB, 0.06);
    assert_true(json_is_null(json_object_get(row_at(result, 0), "ebn0_low")));
    /* Without coding the first of the two message bits is the sum of both sent bits. */
    assert_true(json_number_at(row_at(result, 1), "gain") < -0.4);
}

TEST(the_gap_is_to_a_figure_at_the_list_size_of_the_curve)
{
    simulate_both();
    const json_t *row =
        row_at(program_json("floe gain info:2:1 --target 0.01 --figure scl_lower --json"), 0);
    assert_near(json_number_at(row, "figure_ebn0"), BPSK_DB, 0.002);
    assert_near(json_number_at(row, "gap"), json_number_at(row, "ebn0") - BPSK_DB, 0.002);
}

TEST(only_curves_of_one_decoder_are_compared_but_a_crc_may_help)
{
    program_output("floe save crc nr:32,12 --precoder crc:crc6 && floe save plain nr:32,12 && "
                   "floe simulate plain crc --list 4 --ebn0 0,4 --frames 3000 && "
                   "floe simulate crc --decoder sc --ebn0 0,6 --frames 3000");
    const json_t *result = program_json("floe gain plain crc --target 0.1 --json");
    assert_string_equal(json_string_value(json_object_get(row_at(result, 1), "decoder")),
                        "ca-scl-4");
    assert_true(json_is_number(json_object_get(row_at(result, 1), "gain")));
    assert_true(json_is_number(json_object_get(row_at(result, 2), "ebn0")));
    assert_true(json_is_null(json_object_get(row_at(result, 2), "gain")));
}

TEST(nothing_is_extrapolated)
{
    simulate_both();
    assert_contains(program_output("floe gain info:2:1"), "still above the target at 5.5 dB");
    assert_contains(program_output("floe gain info:2:1 --target 0.1"),
                    "already below the target at 4 dB");
    program_output("floe simulate info:4:3 --ebn0 0,20 --frames 1000");
    assert_contains(program_output("floe gain info:4:3"), "no errors at 20 dB");
    assert_true(json_is_null(
        json_object_get(row_at(program_json("floe gain info:4:3 --json"), 0), "ebn0")));
}

TEST(what_cannot_be_answered_is_refused)
{
    simulate_both();
    assert_int_equal(program_run("floe gain info:8:7").status, 1);
    assert_int_equal(program_run("floe gain info:2:1 --figure d_min").status, 2);
    assert_int_equal(program_run("floe gain info:2:1 --figure aub --ber").status, 2);
    assert_int_equal(program_run("floe gain info:2:1 --target 0").status, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_repetition_code_gains_on_two_uncoded_bits),
        cmocka_unit_test(the_ber_counts_message_bits_and_has_no_interval),
        cmocka_unit_test(the_gap_is_to_a_figure_at_the_list_size_of_the_curve),
        cmocka_unit_test(only_curves_of_one_decoder_are_compared_but_a_crc_may_help),
        cmocka_unit_test(nothing_is_extrapolated),
        cmocka_unit_test(what_cannot_be_answered_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
