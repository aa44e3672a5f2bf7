/* Designs, their written forms and the partial order. */
#include "base/bits.h"
#include "base/memory.h"
#include "code/literal.h"
#include "code/order.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"

TEST(the_four_literals_give_one_set)
{
    static const char *const forms[] = {"info:8:3,5-7", "frozen:8:0-2,4", "mask:00010111", "hex:17",
                                        "hex:0x17"};
    static const bool set[] = {0, 0, 0, 1, 0, 1, 1, 1};
    for (int f = 0; f < FLOE_COUNT(forms); f++) {
        floe_design *design = design_from(forms[f], "none");
        assert_int_equal(design->length, 8);
        assert_memory_equal(design->set, set, sizeof set);
        floe_design_destroy(design);
    }
}

TEST(a_wrong_literal_names_its_fault)
{
    static const char *const cases[][2] = {
        {"info:200:1", "128 and 256"}, {"info:8:8", "0 to 7"},    {"info:8:3,3", "repeated"},
        {"info:8:5-3", "5 to 7"},      {"info:8:", "frozen"},     {"info:3,5", "needs its N"},
        {"mask:0012", "character 4"},  {"hex:123", "8 and 16"},   {"mask:", "out of range"},
        {"info:8:-1", "'-1'"},         {"frozen:2:0-1", "frozen"}};
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        floe_error error;
        assert_null(floe_literal_parse(cases[c][0], &error));
        assert_contains(error.message, cases[c][1]);
    }
}

TEST(an_index_list_reads_back)
{
    floe_random random = floe_random_start(3, 0);
    for (int size = 1; size <= 64; size++) {
        floe_design *design = design_at_random(&random, 64, size, "none");
        char *text = floe_indices_text(design->set, 64);
        bool flags[64] = {0};
        assert_true(floe_indices_parse(text, 64, flags, NULL));
        assert_memory_equal(flags, design->set, sizeof flags);
        free(text);
        floe_design_destroy(design);
    }
}

TEST(precoders_are_named_in_full)
{
    static const char *const cases[][2] = {
        {"pac", "pac:1011011"},     {"pac:1101101", "pac:1101101"},
        {"crc:0xe21", "crc:crc11"}, {"crc:0x1B2B117", "crc:crc24c"},
        {"crc:0x29", "crc:0x29"},   {"random:18446744073709551615", "random:18446744073709551615"}};
    floe_precoder precoder;
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        assert_true(floe_precoder_parse(cases[c][0], &precoder, NULL));
        assert_string_equal(floe_precoder_describe(precoder).text, cases[c][1]);
    }
    static const char *const wrong[] = {"",        "pac:0101",  "pac:133", "pac:", "crc",
                                        "crc:0x1", "crc:0x710", "random",  "pi:3", "polar"};
    for (int w = 0; w < FLOE_COUNT(wrong); w++)
        assert_false(floe_precoder_parse(wrong[w], &precoder, NULL));
}

/* TS 38.212, 5.1, gives the powers. The first release stored these two by their polynomials. */
TEST(a_crc_is_shown_with_its_length_and_polynomial_and_stored_as_it_always_was)
{
    static const char *const cases[][3] = {
        {"crc:crc24a", "crc:0x1864CFB", "crc:crc24a (24 bits, 0x1864CFB)"},
        {"crc:0x1800063", "crc:0x1800063", "crc:crc24b (24 bits, 0x1800063)"},
        {"crc:crc11", "crc:crc11", "crc:crc11 (11 bits, 0xE21)"},
        {"crc:0x29", "crc:0x29", "crc:0x29 (5 bits)"},
        {"pi", "pi", "pi"}};
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        floe_precoder precoder;
        assert_true(floe_precoder_parse(cases[c][0], &precoder, NULL));
        assert_string_equal(floe_precoder_describe(precoder).text, cases[c][1]);
        assert_string_equal(floe_precoder_label(precoder).text, cases[c][2]);
    }
}

TEST(a_crc_takes_the_last_channels_of_the_set)
{
    floe_design *design = design_from("info:16:3,7,10-11,13,15", "crc:0xB");
    assert_int_equal(floe_design_dimension(design), 3);
    assert_int_equal(floe_design_check_start(design), 11);
    floe_error error;
    assert_false(floe_design_change_precoder(
        design, (floe_precoder){.kind = FLOE_PRECODER_CRC, .polynomial = 0x61}, &error));
    assert_contains(error.message, "no message bit");
    assert_int_equal(floe_design_dimension(design), 3);
    floe_design_destroy(design);
}

/* j is at least as good as i when each run of top bits holds at least as many ones. */
static bool is_above(int j, int i, int levels)
{
    for (int b = 0; b < levels; b++)
        if (floe_index_weight(j >> b) < floe_index_weight(i >> b))
            return false;
    return true;
}

TEST(violations_equal_a_count_over_all_pairs)
{
    floe_random random = floe_random_start(4, 0);
    for (int round = 0; round < 200; round++) {
        const int length = 2 << round % 7;
        floe_design *design = design_at_random(
            &random, length, length - floe_random_below(&random, 2 + round % 5 * length / 8),
            "none");
        int expected = 0;
        for (int i = 0; i < length; i++) {
            bool violates = false;
            for (int j = 0; j < length; j++)
                violates |= design->set[i] && !design->set[j] && is_above(j, i, design->levels);
            expected += violates;
        }
        assert_int_equal(floe_order_violations(design->set, length, NULL), expected);
        floe_design_destroy(design);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_four_literals_give_one_set),
        cmocka_unit_test(a_wrong_literal_names_its_fault),
        cmocka_unit_test(an_index_list_reads_back),
        cmocka_unit_test(precoders_are_named_in_full),
        cmocka_unit_test(a_crc_is_shown_with_its_length_and_polynomial_and_stored_as_it_always_was),
        cmocka_unit_test(a_crc_takes_the_last_channels_of_the_set),
        cmocka_unit_test(violations_equal_a_count_over_all_pairs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
