/* Frames in the forms that programs, people and spreadsheets write them. */
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "store/frames/frame_reader.h"
#include "tests/support/check.h"
#include "tests/support/scratch.h"

/* The frames of four values as "1 2 3 4|", and then the message if there is one. */
static const char *read_bytes(frame_kind kind, const char *bytes, size_t size)
{
    static char *text;
    free(text);
    text = floe_strdup("");
    const int descriptor = open(scratch_bytes("frames", bytes, size).text, O_RDONLY);
    frame_reader *reader = frame_reader_create(descriptor, kind, 4);
    floe_error error = {0};
    float v[4];
    while (frame_reader_next(reader, v, &error) == FRAME_READ)
        floe_append(&text, "", "%g %g %g %g|", v[0], v[1], v[2], v[3]);
    floe_append(&text, "", "%s", error.message);
    frame_reader_destroy(reader);
    close(descriptor);
    return text;
}

static const char *read_text(frame_kind kind, const char *text)
{
    return read_bytes(kind, text, strlen(text));
}

static const char *read_array(frame_kind kind, const char *entries, const char *data, size_t size)
{
    char file[1024] = "\x93NUMPY\x01";
    const int length = snprintf(file + 10, 120, "{%s}\n", entries);
    file[8] = (char)length;
    memcpy(file + 10 + length, data, size);
    return read_bytes(kind, file, 10 + (size_t)length + size);
}

TEST(llrs_are_read_however_they_are_spelt)
{
    const char *const forms[] = {
        "1.5 -2 0.25 30\n",
        "1.5,-2,.25,3e1",
        "\uFEFF+1.5, \u22122., 2.500000000000000000e-01, 30,,\r\n,,,\r\n",
        "# LLRs\r% more\r\r[[1.5\t-2  0.25 30]] // first\r",
        "sep=;\n1,5;-2;0,25;30\n",
        "1,5\t-2\t0,25\t30\n",
        "a,b,c,d\n\"1,5\",\"-2\",\"0,25\",30\n",
        "[1.5,-2,0.25,30];\n",
        "```csv\nl1,l2,l9,l10\n1.5,-2,0.25,30\n```\n",
        "| re1 | im1 | re0 | im0 |\n|---|---:|---|---|\n| 1.5 | -2 | 0.25 | 30 |\n",
    };
    for (int f = 0; f < FLOE_COUNT(forms); f++)
        assert_string_equal(read_text(FRAME_OF_LLRS, forms[f]), "1.5 -2 0.25 30|");
    assert_string_equal(read_text(FRAME_OF_LLRS, "inf -Inf 1e999 -1e60"), "inf -inf inf -inf|");
    const char wide[] = "\xFF\xFE"
                        "1\0 \0\x12\x22"
                        "2\0 \0003\0 \0004\0\r\0\n\0";
    assert_string_equal(read_bytes(FRAME_OF_LLRS, wide, sizeof wide - 1), "1 -2 3 4|");
}

TEST(bits_may_be_joined_or_apart)
{
    assert_string_equal(read_text(FRAME_OF_BITS, "0110\n01 11\n1,0,0,0\n1.0e+00 0.0 True false\n"),
                        "0 1 1 0|0 1 1 1|1 0 0 0|1 0 1 0|");
}

TEST(a_bad_frame_is_refused_with_its_line_after_the_good_ones)
{
    const char *const cases[][2] = {
        {"1 2 3 4\r\n\r\n1 2 3\r\n", "1 2 3 4|line 3 has 3 values"},
        {"1 2 3 4 5", "line 1 has 5 values"},
        {"1 2 3 4\n1 NaN 3 4\n", "line 2: value 2 is 'NaN', a NaN"},
        {"nan nan nan nan\n", "line 1: value 1 is 'nan'"},
        {"1 2 3 4\na b c d\n", "line 2: value 1 is 'a'"},
        {"id,a,b,c,d\n7,1,2,3,4\n", "line 1 names 5 columns, and a frame of this design has 4"},
        {"l0,l1,l10,l2\n1,2,3,4\n", "line 1 has column 10 before column 2"},
        {"1 two 3 4\n", "line 1: value 2 is 'two'"},
        {"1 2 3 4 end\n", "value 5 is 'end'"},
        {"#DIV/0!,2,3,4\n", "line 1: value 1 is '#DIV/0!'"},
        {"#####\n#N/A;2;3;4\n", "line 2: value 1 is '#N/A'"},
        {"1 2 3 0x1F\n", "'0x1F'"},
        {"1 2 3 4%\n", "'4%'"},
        {"1 2 - 3 4\n", "'-'"},
        {"1,5 2,5\n", "has 2 values"},
        {"0110\n", "has bits, not LLRs"},
        {"PK\x03\x04", "zip archive"},
    };
    for (int c = 0; c < FLOE_COUNT(cases); c++)
        assert_contains(read_text(FRAME_OF_LLRS, cases[c][0]), cases[c][1]);
    assert_contains(read_text(FRAME_OF_BITS, "0110\n0120\n"), "line 2: value 1 is '0120'");
    assert_contains(read_text(FRAME_OF_BITS, "1 -1 1 1\n"), "'-1'");
    assert_contains(read_bytes(FRAME_OF_BITS,
                               "01\0"
                               "10",
                               5),
                    "line 1 is not text");
}

TEST(arrays_of_every_plain_type_and_order_are_read)
{
    const char *const rows = "1 -2 3 4|5 6 7 -8|";
    const char by_rows[] = {1, -2, 3, 4, 5, 6, 7, -8}, by_columns[] = {1, 5, -2, 6, 3, 7, 4, -8};
    assert_string_equal(read_array(FRAME_OF_LLRS, "'descr': '|i1', 'shape': (2, 4)", by_rows, 8),
                        rows);
    assert_string_equal(read_array(FRAME_OF_LLRS, "'descr': '|i1', 'shape': (8,)", by_rows, 8),
                        rows);
    assert_string_equal(read_array(FRAME_OF_LLRS, "'descr': '|i1', 'shape': (2, 1, 4)", by_rows, 8),
                        rows);
    assert_string_equal(read_array(FRAME_OF_LLRS,
                                   "'descr': '|i1', 'fortran_order': True, 'shape': (2, 4)",
                                   by_columns, 8),
                        rows);
    assert_string_equal(
        read_array(FRAME_OF_LLRS, "'descr': '>f2', 'shape': (4,)", "\x3E\0\xC0\0\xFC\0\0\0", 8),
        "1.5 -2 -inf 0|");
    const double wide[] = {0.25, -1e300, 3, 4};
    assert_string_equal(read_array(FRAME_OF_LLRS, "'descr': '=f8', 'shape': (1, 4)",
                                   (const char *)wide, sizeof wide),
                        "0.25 -inf 3 4|");
    assert_string_equal(read_array(FRAME_OF_BITS, "'descr': '|b1', 'shape': (4,)", "\1\0\0\1", 4),
                        "1 0 0 1|");
    char tall[4 * 130] = {[129] = 1, [130 + 128] = 2};
    assert_contains(read_array(FRAME_OF_LLRS,
                               "'descr': '|i1', 'fortran_order': True, 'shape': (130, 4)", tall,
                               sizeof tall),
                    "0 0 0 0|0 2 0 0|1 0 0 0|");
}

TEST(an_array_that_does_not_fit_is_refused)
{
    const char data[] = {0, 1, 0, 1, 1, 2, 0, 0};
    assert_contains(read_array(FRAME_OF_LLRS, "'descr': '|i1', 'shape': (4, 2)", data, 8),
                    "shape is (4, 2)");
    assert_contains(read_array(FRAME_OF_LLRS, "'descr': '|i1', 'shape': (3, 4)", data, 8),
                    "cut short after 2");
    assert_contains(read_array(FRAME_OF_LLRS, "'descr': '|i1', 'shape': (1, 4)", data, 8),
                    "more follows");
    assert_contains(read_array(FRAME_OF_LLRS, "'descr': '<c8', 'shape': (4,)", data, 8), "'<c8'");
    assert_contains(read_array(FRAME_OF_BITS, "'descr': '|i1', 'shape': (2, 4)", data, 8),
                    "row 2 (index 1): value 2 is 2");
    assert_contains(
        read_array(FRAME_OF_LLRS, "'descr': '>f2', 'shape': (4,)", "\0\0\x7E\0\0\0\0\0", 8),
        "value 2 is nan");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(llrs_are_read_however_they_are_spelt),
        cmocka_unit_test(bits_may_be_joined_or_apart),
        cmocka_unit_test(a_bad_frame_is_refused_with_its_line_after_the_good_ones),
        cmocka_unit_test(arrays_of_every_plain_type_and_order_are_read),
        cmocka_unit_test(an_array_that_does_not_fit_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
