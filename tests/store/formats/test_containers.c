/* The formats with a set form, .npy and Trifonov's, and the limits on all files. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/files.h"
#include "tests/support/scratch.h"

static file_outcome npy(const char *type, const char *shape, bool by_columns, const char *data,
                        size_t size, const char *options)
{
    char bytes[256] = "\x93NUMPY\1\0\x76";
    snprintf(bytes + 10, 119, "{'descr': '%s', 'fortran_order': %s, 'shape': %s, }", type,
             by_columns ? "True" : "False", shape);
    memcpy(bytes + 128, data, size);
    return outcome_of(bytes, 128 + size, options);
}

TEST(numpy_arrays_of_each_type_and_order)
{
    assert_designs(npy("|b1", "(8,)", false, "\0\0\0\1\0\1\1\1", 8, ""), DESIGNS("hex:17"));
    assert_designs(npy("<i2", "(4, 1)", false, "\3\0\5\0\6\0\7\0", 8, ""), DESIGNS("hex:17"));
    assert_designs(npy(">u2", "(1, 4)", false, "\0\3\0\5\0\6\0\7", 8, ""), DESIGNS("hex:17"));
    assert_designs(npy("|i1", "(4,)", false, "\0\xFF\xFE\x80", 4, "-K 2 --as scores"),
                   DESIGNS("mask:0011"));
    assert_designs(npy(">f4", "(2,)", false, "\x3F\x40\0\0\x3E\x80\0\0", 8, "-K 1"),
                   DESIGNS("mask:01"));
    assert_designs(npy("<f8", "(1,)", false, "\0\0\0\0\0\0\x1C\x40", 8, ""), DESIGNS("info:8:7"));
    assert_designs(npy("|u1", "(2, 4)", false, "\3\5\6\7\4\5\6\7", 8, ""),
                   DESIGNS("hex:17", "hex:0F"));
    assert_designs(npy("|u1", "(2, 4)", true, "\3\4\5\5\6\6\7\7", 8, ""),
                   DESIGNS("hex:17", "hex:0F"));
}

static file_outcome text(const char *content, const char *options)
{
    return outcome_of(content, strlen(content), options);
}

TEST(a_spreadsheet_with_a_set_in_each_row)
{
    static const char *const sheets[] = {
        "name,N,K,info\nshort,8,4,\"3 5 6 7\"\nlong,16,5,\"7,11,13-15\"\n",
        ("My codes\r\n\r\nname;N;K;frozen;FER\r\nshort;8;4;0,1,2,4;0,01\r\n;;;;\r\n"
         "long;16;5;0-6,8-10,12;0,02\r\n"),
        "name\tmask\n# two\nshort\t00010111\n\"long\"\t0000000100010111\n",
        "name, info, note\nshort, [4, 6, 7, 8], \"a \"\"b\"\",\nc\"\nlong, [8, 12, 14, 15, 16],\n",
        "name,N,K,info\nshort,8,4,3,5,6,7,\nlong,16,5,8,12,14,15,16\n",
        "| name | info |\n|---|:-:|\n| short | 3, 5-7 |\n| long | 7, 11, 13-15 |\n",
        "name,note,info\nshort,a[1,3 5 6 7\nlong,,7 11 13 14 15\n",
        "name,profile\nshort,0x17\nlong,0x0117\n",
    };
    for (int s = 0; s < FLOE_COUNT(sheets); s++) {
        const file_outcome outcome = text(sheets[s], "");
        assert_ok(outcome.ok, outcome.error);
        assert_string_equal(outcome.result.records[1]->name, "long");
        assert_designs(outcome, DESIGNS("hex:17", "hex:0117"));
        assert_designs(text(sheets[s], "--row 2"), DESIGNS("hex:0117"));
    }
    assert_failure(text(sheets[0], "--row 3"), "it holds 2 designs");
    assert_failure(text("N,info\n8,3 5 6 7\n8,3 5 5 7\n", ""), "line 3: index 5 is repeated");
    assert_designs(text("[{\"N\": 8, \"info\": \"3,5-7\"}, {\"N\": 8, \"info\": \"4 5 6 7\"}]", ""),
                   DESIGNS("hex:17", "hex:0F"));
}

TEST(a_set_of_one_or_two_numbers_is_told_by_the_size_beside_it)
{
    assert_designs(text("design,N,K,info\n\"ga:8,1\",8,1,7\n", ""), DESIGNS("hex:01"));
    assert_designs(text("design,N,K,info\ninfo:8:4-7,8,4,4-7\n", ""), DESIGNS("hex:0F"));
    assert_designs(text("k,info\n1,3\n2,5\n3,6\n4,7\n", ""), DESIGNS("hex:17"));
    assert_designs(text("N;index;mutual info\n4;0;0,1\n4;1;0,4\n4;2;0,6\n4;3;0,9\n", "-K 2"),
                   DESIGNS("hex:3"));
}

TEST(a_warning_names_its_design)
{
    static const char *const files[] = {
        "K,info\n4,3 5 6 7\n4,1 3 5 7\n3,4 5 6 7\n",
        "[{\"info\": [3, 5, 6, 7]}, {\"info\": [1, 3, 5, 7]}, {\"K\": 3, \"info\": [4, 5, 6, 7]}]"};
    for (int f = 0; f < FLOE_COUNT(files); f++) {
        const file_outcome outcome = text(files[f], "--base 0");
        assert_contains(outcome.warnings, "design 2 looks bit-reversed");
        assert_contains(outcome.warnings, "design 3 says K = 3");
        assert_designs(outcome, DESIGNS("hex:17", "hex:55", "hex:0F"));
    }
}

TEST(a_front_is_read_as_its_points_and_not_as_its_pins)
{
    assert_designs(text("{\"N\": 8, \"K\": 4, \"pin_frozen\": [], \"pin_info\": [5, 6, 7], "
                        "\"points\": [{\"info\": [3, 5, 6, 7]}, {\"info\": [4, 5, 6, 7]}]}",
                        ""),
                   DESIGNS("hex:17", "hex:0F"));
}

TEST(damaged_numpy_arrays)
{
    assert_failure(npy("|u1", "(8,)", false, "\0\0\0\1", 4, ""), "promises 8 bytes");
    assert_failure(npy("|u1", "(4,)", false, "\3\5\5\7", 4, ""), "entry 3: index 5 is repeated");
    assert_failure(npy("|O", "(1,)", false, "", 0, ""), "not a plain number");
    assert_failure(npy("<U1", "(1,)", false, "7", 1, ""), "not a plain number");
    assert_failure(npy("|u1", "(2, 2, 2)", false, "\0\0\0\1\0\1\1\1", 8, ""), "over two axes");
    assert_failure(npy("|u1", "(99999, 99999)", false, "", 0, ""), "has over");
    assert_failure(npy("|u1", "(0,)", false, "", 0, ""), "empty");
    assert_failure(outcome_of("\x93NUMPY\1\0\x76\0{", 11, ""), "cut short");
}

TEST(trifonov_s_specification)
{
    const char *text = "8 4 4 3 0 0\r\nA A A\r\n\r\n1 0\r\n1 1\r\n1 2\r\n3 4 1 3";
    file_outcome outcome = outcome_of(text, strlen(text), "");
    assert_ok(outcome.ok, outcome.error);
    floe_design *expected = design_from("hex:17", "none");
    assert_true(floe_design_set_expression(expected, 4, (int[]){1, 3}, 2, NULL));
    assert_true(floe_design_equal(outcome.result.records[0]->design, expected));
    read_result_release(&outcome.result);
    text = "8 4\n1 0\n1 1\n1 2\n3 1 3 4\n";
    outcome = outcome_of(text, strlen(text), "");
    assert_ok(outcome.ok, outcome.error);
    assert_true(floe_design_equal(outcome.result.records[0]->design, expected));
    floe_design_destroy(expected);
    read_result_release(&outcome.result);

    static const char *const cases[][2] = {
        {"8 4\n1 0\n1 1\n1 2", "3 constraints where N - K is 4"},
        {"16 15 0 1 0 0\nWide16_7\n1 0", "its kernel is Wide16_7"},
        {"3 2 0 2 1 0\nA A\n3\n1 0\n1 1", "bit 3 is shortened, but"},
        {"3 2 0 2 1 0\nA A\n4\n1 0\n1 3", "indices from 0 to 3"},
        {"8 7 0 2 0 0\nA A\n1 0", "takes 3 layers"},
        {"8 7 0 3 0 0\nA A\n1 0", "fewer kernels"},
        {"4 2 0 2 0 0\nA A\n1 0", "1 constraints where N - K is 2"},
        {"4 2 0 2 0 0\nA A\n1 0\n1 4", "line 4: index 4 is out of range"},
        {"4 2 0 2 0 0\nA A\n1 1\n2 0 1", "line 4: index 1 is repeated"},
        {"4 2 0 2 0 0\nA A\n2 0\n1 2", "line 3: the constraint has fewer"},
        {"4 2 0 2 0 0\nA A\n1 0 1\n1 2", "line 3: the constraint has more"}};
    for (int c = 0; c < FLOE_COUNT(cases); c++)
        assert_refused(cases[c][0], "", cases[c][1]);
}

static char *repeated(const char *start, const char *piece, int times)
{
    char *text = FLOE_NEW(char, strlen(start) + strlen(piece) * (size_t)times + 1);
    char *end = stpcpy(text, start);
    while (times--)
        end = stpcpy(end, piece);
    return text;
}

static void assert_too_much(const char *start, const char *piece, int times, const char *part)
{
    char *text = repeated(start, piece, times);
    assert_refused(text, "", part);
    free(text);
}

TEST(what_is_past_the_limits_is_refused)
{
    assert_too_much("", "[", READ_MAX_DEPTH + 1, "over 32 deep");
    assert_too_much("{\"a\": ", "[", READ_MAX_DEPTH, "over 32 deep");
    assert_too_much("", "01", FLOE_MAX_LENGTH, "from 2 to 65536");
    assert_too_much("", "a = [1 2]\n", 300, "256 lists");
    assert_too_much("", "65534 65535\n", 200, "channels in all");

    const scratch_path path = scratch_text("large", "");
    assert_int_equal(truncate(path.text, READ_MAX_BYTES + 1), 0);
    read_result result;
    floe_error error;
    assert_false(read_file(path.text, NULL, &result, &error));
    assert_contains(error.message, "over 64 MiB");
    assert_false(read_file(scratch("missing").text, NULL, &result, &error));
    assert_int_equal(error.kind, FLOE_ERROR_NOT_FOUND);
    assert_false(read_file(scratch("").text, NULL, &result, &error));
    assert_contains(error.message, "directory");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numpy_arrays_of_each_type_and_order),
        cmocka_unit_test(a_spreadsheet_with_a_set_in_each_row),
        cmocka_unit_test(a_set_of_one_or_two_numbers_is_told_by_the_size_beside_it),
        cmocka_unit_test(a_warning_names_its_design),
        cmocka_unit_test(a_front_is_read_as_its_points_and_not_as_its_pins),
        cmocka_unit_test(damaged_numpy_arrays),
        cmocka_unit_test(trifonov_s_specification),
        cmocka_unit_test(what_is_past_the_limits_is_refused),
    };
    return cmocka_run_group_tests_name("formats: containers", tests, NULL, NULL);
}
