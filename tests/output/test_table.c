#include "ui/output/json.h"
#include "ui/output/number.h"
#include "ui/output/rates.h"
#include "ui/output/table.h"

#include <stdlib.h>

#include "tests/support/check.h"

static table *sample(void)
{
    table *rows = table_create();
    table_column(rows, "name", "name");
    table_column(rows, "count", "words");
    table_column(rows, "snr", NULL);
    table_text(rows, "=1+1,\"\033[2J");
    table_value(rows, (floe_value){FLOE_VALUE_AT_LEAST, 12}, FLOE_UNIT_COUNT);
    table_real(rows, "%.1f", 2.3);
    table_text(rows, "b");
    table_value(rows, (floe_value){FLOE_VALUE_KNOWN, 7}, FLOE_UNIT_COUNT);
    table_mark(rows);
    table_real(rows, "%.1f", 2);
    return rows;
}

static void print_json(const table *rows, FILE *out)
{
    json_t *json = table_json(rows);
    json_print(json, out);
    json_decref(json);
}

static void assert_prints(void (*print)(const table *, FILE *), const char *expected)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    table *rows = sample();
    print(rows, out);
    table_destroy(rows);
    fclose(out);
    assert_string_equal(text, expected);
    free(text);
}

TEST(a_bound_stays_a_bound_and_text_stays_text_in_every_form)
{
    assert_prints(table_print_text, "name           words\n"
                                    "=1+1,\"\\x1b[2J  >= 12\n"
                                    "b                  7*\n");
    assert_prints(table_print_csv, "name,count,snr\n\"'=1+1,\"\"\\x1b[2J\",>=12,2.3\nb,7,2\n");
    assert_prints(print_json, "[{\"name\": \"=1+1,\\\"\\u001B[2J\", \"count\": 12, \"snr\": 2.3, "
                              "\"caveats\": {\"count\": \"at_least\"}}, "
                              "{\"name\": \"b\", \"count\": 7, \"snr\": 2.0}]\n");
}

TEST(a_count_is_an_integer_then_a_real_then_a_string)
{
    json_t *values[] = {json_of_count(0x1p63L - 1), json_of_count(0x1p63L),
                        json_of_count(1.25e500L), json_of_real(2e-400L)};
    assert_int_equal(json_integer_value(values[0]), INT64_MAX);
    assert_true(json_is_real(values[1]) && json_real_value(values[1]) == 0x1p63);
    assert_string_equal(json_string_value(values[2]), "1.250000000000000e+500");
    assert_string_equal(json_string_value(values[3]), "2.000000000000000e-400");
    for (int v = 0; v < 4; v++)
        json_decref(values[v]);
}

TEST(a_value_sheds_digits_to_fit)
{
    const floe_value count = {FLOE_VALUE_KNOWN, 123456789012};
    assert_string_equal(number_of_value(count, FLOE_UNIT_COUNT, 0).text, "123456789012");
    assert_string_equal(number_of_value(count, FLOE_UNIT_COUNT, 8).text, "1.23e+11");
    const floe_value rate = {FLOE_VALUE_OUT_OF_RANGE, 0.0123456};
    assert_string_equal(number_of_value(rate, FLOE_UNIT_PROBABILITY, 9).text, "1.23e-02!");
    assert_string_equal(number_of_value((floe_value){0}, FLOE_UNIT_BITS, 9).text, "pending");
}

TEST(an_estimate_without_errors_is_a_bound_and_empty_columns_can_be_hidden)
{
    table *rows = table_create();
    table_column(rows, "frames", "frames");
    table_column(rows, "fer", "FER");
    table_blank(rows);
    table_rate(rows, &(result_point){.estimated = true, .estimate.fer = {0, 0, 3.8e-7}});
    table_hide_empty_columns(rows);
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    table_print_text(rows, out);
    table_print_csv(rows, out);
    fclose(out);
    assert_string_equal(text, "        FER\n~< 3.8e-07?\nframes,fer\n,0\n");
    free(text);
    table_destroy(rows);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_estimate_without_errors_is_a_bound_and_empty_columns_can_be_hidden),
        cmocka_unit_test(a_bound_stays_a_bound_and_text_stays_text_in_every_form),
        cmocka_unit_test(a_count_is_an_integer_then_a_real_then_a_string),
        cmocka_unit_test(a_value_sheds_digits_to_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
