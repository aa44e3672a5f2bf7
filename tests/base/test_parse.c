#include "base/memory.h"
#include "base/parse.h"
#include "tests/support/check.h"

TEST(a_range_holds_the_values_that_a_user_would_type)
{
    floe_error error;
    floe_range range;
    assert_ok(floe_parse_range("1:0.1:1.3,5,0:-1:-1", "x", -10, 10, &range, &error), error);
    const double expected[] = {1, 1.1, 1.2, 1.3, 5, 0, -1};
    assert_int_equal(range.count, FLOE_COUNT(expected));
    assert_memory_equal(range.values, expected, sizeof expected);
    free(range.values);
}

TEST(a_malformed_range_is_refused)
{
    static const char *const wrong[] = {"",     "1:2", "1:2:3:4",   "1:0:2", "2:1:1",
                                        "1,,2", "nan", "0:1e-9:10", "11",    "1:1:inf"};
    for (int w = 0; w < FLOE_COUNT(wrong); w++) {
        floe_error error;
        floe_range range;
        assert_false(floe_parse_range(wrong[w], "x", -10, 10, &range, &error));
        assert_int_equal(error.kind, FLOE_ERROR_USAGE);
        assert_null(range.values);
    }
}

TEST(counts_reach_64_bits_and_no_further)
{
    uint64_t count = 0;
    assert_true(floe_parse_count("18446744073709551615", "x", &count, NULL));
    assert_int_equal(count, UINT64_MAX);
    assert_true(floe_parse_count("2e6", "x", &count, NULL));
    assert_int_equal(count, 2000000);
    assert_true(floe_parse_count("010", "x", &count, NULL));
    assert_int_equal(count, 10);
    static const char *const wrong[] = {"18446744073709551616", "-1", "1.5", "", "1 ", "0x"};
    for (int w = 0; w < FLOE_COUNT(wrong); w++)
        assert_false(floe_parse_count(wrong[w], "x", &count, NULL));
}

TEST(a_refusal_names_the_value_and_the_mend)
{
    static const char *const words[] = {"a", "b", "c", NULL};
    floe_error error;
    int value = 0;
    assert_false(floe_parse_int("4294967297", "L", 1, 8, &value, &error));
    assert_string_equal(error.message, "L cannot be '4294967297'; give a whole number from 1 to 8");
    assert_false(floe_parse_choice("d", "--kind", words, &value, &error));
    assert_string_equal(error.message, "--kind cannot be 'd'; give a, b or c");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_range_holds_the_values_that_a_user_would_type),
        cmocka_unit_test(a_malformed_range_is_refused),
        cmocka_unit_test(counts_reach_64_bits_and_no_further),
        cmocka_unit_test(a_refusal_names_the_value_and_the_mend),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
