/* One design, in the many ways that people and programs put it in a text. */
#include <iconv.h>
#include <string.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/files.h"

#define RM8 "info:8:3,5-7"
/* Not its own dual, so that a wrong polarity or direction shows. */
#define SET16 "info:16:7,11,13-15"

static void assert_all_read_as(const char *const *texts, const char *options, const char *literal)
{
    for (; *texts; texts++)
        assert_reads_as(*texts, options, literal);
}

TEST(lists_and_masks_of_either_polarity_and_base)
{
    static const char *const small[] = {"11101000",
                                        "0 1 2 4",
                                        "[4, 6, 7, 8]",
                                        "4;6;7;8",
                                        "3.000e+00 5.000e+00 6.000e+00 7.000e+00",

                                        "0x17",
                                        "E8",
                                        "1 2 3 5",
                                        "7 6 5 3",
                                        "3,5-7",
                                        "info:8:3,5-7\n",
                                        "hex:17",
                                        "0b00010111",
                                        NULL};
    assert_all_read_as(small, "", RM8);
    assert_reads_as("15,23,27,29-31", "", "info:32:15,23,27,29-31");
    assert_reads_as("7,11,13-15", "", SET16);
    assert_reads_as("13-15,7,11", "", SET16);
    static const char *const texts[] = {
        "7 11 13 14 15",
        "8 12 14 15 16",
        "0 1 2 3 4 5 6 8 9 10 12",
        "1 2 3 4 5 6 7 9 10 11 13",
        "0000000100010111",
        "1111111011101000",
        "0000 0001 0001 0111",
        "0 0 0 0\n0 0 0 1\n0 0 0 1\n0 1 1 1",

        "0x0117",
        "fee8",
        "0117",
        "{0x01, 0x17}",
        "{0x07, 0x0B, 0x0D, 0x0E, 0x0F}",
        "0 0 0 0 0 0 0 -1 0 0 0 -1 0 -1 -1 -1",
        "-1 -1 -1 -1 -1 -1 -1 +1 -1 -1 -1 +1 -1 +1 +1 +1",
        "1 1 1 1 1 1 1 -1 1 1 1 -1 1 -1 -1 -1",
        "07 11 13 14 15",
        "0.0 0.0 0.0 0.0 0.0 0.0 0.0 1.0 0.0 0.0 0.0 1.0 0.0 1.0 1.0 1.0",
        NULL};
    assert_all_read_as(texts, "", SET16);
}

TEST(separators_titles_and_comments)
{
    static const char *const texts[] = {
        "7\r\n11\r\n13\r\n14\r\n15\r\n",
        "7\r11\r13\r14\r15",
        "7\t11\t13\t14\t15",
        "7|11|13|14|15",
        "\"7\",\"11\",\"13\",\"14\",\"15\"",
        "7,,\n11,,\n,,\n13,,\n14,,\n15,,\n",
        "\n\n7\n\n11\n13\n14\n15\n\n",
        "\357\273\2777 11 13 14 15",
        "7 11 13 14 15\n\x1A",
        "7\302\24011\302\24013 14 15",
        "Gr\366\337e\n7 11 13 14 15",
        "index\n7\n11\n13\n14\n15",
        "sep=;\n7;11;13;14;15",
        "16\n7\n11\n13\n14\n15",
        "16 5\n0000000100010111",
        "[1] 8 12 14\n[4] 15 16",
        "\x1B[1m7\x1B[0m 11 13 14 15",
        "index,remark\n7,\"weak, swap 3?\"\n11,\n13,\n14,ok\n15,",
        "u7;7\nu11;11\nu13;13\nu14;14\nu15;15",
        "Results of run 3, 12 March 2024\n\nindex\n7\n11\n13\n14\n15",
        "Table 1\n7\n11\n13\n14\n15",
        "(16,5) polar code\n7 11 13 14 15",
        "(16,5) code\n7 11 13 14 15",
        "Generated: 2024-01-05 12:30\n7 11 13 14 15",
        "# 1 2 3\n7 11 % 12\n13 // 9\n/* 1\n2 */ 14 15",
        "Information set:\n7 11\n13 14 15",
        "5\n7 11 13 14 15",
        "16 5\n7 11 13 14 15",
        "5 16\n8 12 14 15 16",
        "16,5,7,11,13,14,15",
        "16\n5\n0\n1\n2\n3\n4\n5\n6\n8\n9\n10\n12",
        "16 5 0 0 0 0 0 0 0 1 0 0 0 1 0 1 1 1",
        "N = 16\nK = 5\n7 11 13 14 15",
        "info:\n  - 7\n  - 11\n  - 13\n  - 14\n  - 15\n",
        ",0\n0,7\n1,11\n2,13\n3,14\n4,15\n",
        "index\n7\n11\nindex\n13\n14\n15",
        "7,0\n11,0\n13,0\n14,0\n15,0",
        "| index |\n|---|\n| 7 |\n| 11 |\n| 13 |\n| 14 |\n| 15 |",
        "Frozen bits 0 1 2 3 4 5 6 8 9 10 12",
        NULL};
    assert_all_read_as(texts, "", SET16);
}

TEST(pasted_code)
{
    static const char *const texts[] = {
        "info = [8 12 14 15 16];",
        "A = [8; 12; 14; 15; 16]';",
        "x = [8 12 ...\n 14:16];",
        "N = 16; K = 5; snr = [1 2 3]; idx_frozen = [1:7 9:11 13];",
        "ans =\n\n  Columns 1 through 3\n\n 8 12 14\n\n  Columns 4 through 5\n\n 15 16\n",
        "mask =\n\n  1\303\22716 logical array\n\n 0 0 0 0 0 0 0 1 0 0 0 1 0 1 1 1\n",
        "import numpy as np\ninfo = np.array([7, 11, 13,\n  14, 15], dtype=np.int32)",
        "array([ 7., 11., 13., 14., 15.])",
        "[np.int64(7), np.int64(11), np.int64(13), np.int64(14), np.int64(15)]",
        "(7, 11, 13, 14, 15)",
        "{'N': 16, 'frozen': [0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 12], 'name': 'x'}",
        ("[True, True, True, True, True, True, True, False, True, True, True, False, True, False, "
         "False, False]"),
        ("#include <stdint.h>\n#define N 16\nstatic const uint16_t info[5] = {7u, 11u, 13u, 14u, "
         "15u,};"),
        "const int positions[] =\n{\n  7, 11,\n  13, 14, 15\n};",
        "std::vector<int> info{7, 11, 13, 14, 15};",
        "info <- c(8, 12, 14, 15, 16)",
        "info = [7 11 13 14 15] + 1;",
        "<tf.Tensor: shape=(16,), numpy=array([7, 11, 13, 14, 15], dtype=int32)>",
        "[[7], [11], [13], [14], [15]]",
        "mask = '0000000100010111';",
        "info = [7 11 13 14 15]\nfrozen = [0 1 2 3 4 5 6 8 9 10 12]",
        NULL};
    assert_all_read_as(texts, "", SET16);
}

TEST(sequences_tables_and_scores)
{
    static const char *const texts[] = {
        "0 1 2 4 8 3 5 6 9 10 12 7 11 13 14 15", "16 15 14 12 8 13 11 10 7 6 4 9 5 3 2 1",
        "16\n0\n1\n2\n4\n8\n3\n5\n6\n9\n10\n12\n7\n11\n13\n14\n15",
        /* The rank of each channel. */
        "0 1 2 5 3 6 7 11 4 8 9 12 10 13 14 15",
        ("0;0\r\n1;1\r\n2;2\r\n3;4\r\n4;8\r\n5;3\r\n6;5\r\n7;6\r\n8;9\r\n9;10\r\n10;12\r\n11;"
         "7\r\n12;11\r\n13;13\r\n14;14\r\n15;15\r\n"),
        ("W Q W Q W Q\n0 0 6 5 12 11\n1 1 7 6 13 13\n2 2 8 9 14 14\n3 4 9 10 15 15\n4 8 10 12\n5 3 "
         "11 7\n"),
        "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16\n0 1 2 4 8 3 5 6 9 10 12 7 11 13 14 15",
        "1 .99 .98 .77 .96 .65 .53 .1 .9 .47 .35 .04 .23 .02 .01 1.5e-5",
        ("1\n0,99\n0,98\n0,77\n0,96\n0,65\n0,53\n0,1\n0,9\n0,47\n0,35\n0,04\n0,23\n0,02\n0,01\n1,"
         "5E-"
         "05"),
        "1;0,99;0,98;0,77;0,96;0,65;0,53;0,1;0,9;0,47;0,35;0,04;0,23;0,02;0,01;0",
        "100% 99% 98% 77% 96% 65% 53% 10% 90% 47% 35% 4% 23% 2% 1% 0%",
        "0.1 0.2 0.3 2.5 0.4 3.5 4.5 11.1 1.1 5.5 6.5 14.2 7.5 16.1 17.9 Inf",
        "0 -0.01 -0.02 \342\210\2220.3 -0.04 -0.4 -0.6 -2.3 -0.1 -0.8 -1.1 -3.2 -1.5 -3.9 -4.6 -11",
        "500 498 501 385 480 325 265 50 450 235 175 20 115 0 0 0", NULL};
    assert_all_read_as(texts, "-K 5", SET16);
    static const char *const tables[] = {
        "0,0.99\n1,0.88\n2,0.81\n3,0.32\n4,0.68\n5,0.19\n6,0.12\n7,0.004",
        "i;Z\n1;0,99\n2;0,88\n3;0,81\n4;0,32\n5;0,68\n6;0,19\n7;0,12\n8;0,004",
        ("0,\"0,99\"\n1,\"0,88\"\n2,\"0,81\"\n3,\"0,32\"\n4,\"0,68\"\n5,\"0,19\"\n6,\"0,12\"\n7,"
         "\"0,"
         "004\""),
        "7 0.004\n6 0.12\n5 0.19\n3 0.32\n4 0.68\n2 0.81\n1 0.88\n0 0.99",
        "{0: 0.99, 1: 0.88, 2: 0.81, 3: 0.32, 4: 0.68, 5: 0.19, 6: 0.12, 7: 0.004}",
        ("0 7 0.004 0\n1 6 0.12 0\n2 5 0.19 0\n3 3 0.32 0\n4 4 0.68 1\n5 2 0.81 1\n6 1 0.88 1\n7 0 "
         "0.99 1"),
        "Z,capacity\n.99,.01\n.88,.12\n.81,.19\n.32,.68\n.68,.32\n.19,.81\n.12,.88\n.004,.996",
        "channel,type\n0,frozen\n1,frozen\n2,frozen\n3,info\n4,frozen\n5,info\n6,info\n7,info",
        "8\nawgn\n*\n7 6 5 3 4 2 1 0\n",
        "8\nbec\n0.5\n7 6 5 3 4 2 1 0",
        NULL};
    assert_all_read_as(tables, "-K 4", RM8);
}

TEST(json_of_other_tools)
{
    static const char *const texts[] = {
        "{\"info\": [7, 11, 13, 14, 15], \"FER\": [0.3, 0.1], \"SNR\": [1, 2, 3, 4]}",
        ("{\"code\": {\"N\": 16, \"frozen_bits\": [12, 10, 9, 8, 6, 5, 4, 3, 2, 1, 0]}, "
         "\"punct_set\": []}"),
        "{\"mask\": \"0000000100010111\"}",
        "{\"ber\": [NaN, -Infinity], \"info\": [7, 11, 13, 14, 15,],}",
        "{\"profile\": \"0x0117\", \"name\": \"1 2\"}",
        "{\"values\": [\"8\", \"12\", \"14\", \"15\", \"16\"], \"index_base\": 1}",
        "{\"K\": 5, \"Q\": [0, 1, 2, 4, 8, 3, 5, 6, 9, 10, 12, 7, 11, 13, 14, 15]}",
        "{\"N\": 16, \"points\": [{\"max_d\": 3.5, \"info\": [7, 11, 13, 14, 15]}]}",
        NULL};
    assert_all_read_as(texts, "", SET16);
    assert_reads_as("[{\"i\": 3, \"z\": 0.1}, {\"i\": 1, \"z\": 0.6}, {\"i\": 2, \"z\": 0.4}, "
                    "{\"i\": 0, \"z\": 0.9}]",
                    "-K 2", "mask:0011");
    static const char *const by_snr = "{\"0\": [6, 7], \"1\": [5, 6, 7], \"2\": [3, 5, 6, 7]}";
    assert_reads_as(by_snr, "--field 1", "mask:00000111");
    assert_reads_as(by_snr, "--field @3", RM8);
    assert_reads_as("{\"z\": {\"0\": 0.9, \"1\": 0.6, \"3\": 0.1, \"2\": 0.4}}", "-K 2",
                    "mask:0011");
}

TEST(wide_encodings)
{
    static const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32"};
    floe_design *expected = design_from(SET16, "none");
    for (int e = 0; e < FLOE_COUNT(encodings); e++) {
        char text[] = "Ar\xC4\xB1kan\r\n7\r\n11\r\n13\r\n14\r\n15\r\n";
        char wide[256];
        char *from = text;
        char *to = wide;
        size_t left = strlen(text);
        size_t room = sizeof wide;
        iconv_t converter = iconv_open(encodings[e], "UTF-8");
        assert_int_equal(iconv(converter, &from, &left, &to, &room), 0);
        iconv_close(converter);
        file_outcome outcome = outcome_of(wide, (size_t)(to - wide), "");
        assert_ok(outcome.ok, outcome.error);
        assert_true(floe_design_equal(outcome.result.records[0]->design, expected));
        read_result_release(&outcome.result);
        assert_contains(outcome_of(wide, (size_t)(to - wide) - 1, "").error.message, "cut short");
    }
    floe_design_destroy(expected);
}

TEST(faults_are_named_with_their_line)
{
    static const char *const cases[][3] = {
        {"3\n5\n5\n7", "", "line 3: index 5 is repeated"},
        {"3\n5\n5\n7", "-K 4", "line 3: index 5 is repeated"},
        {"{\"N\": 8,\n\"info\": [3,\n5,\n5, 7]}", "", "line 4: index 5 is repeated"},
        {"3\n5\n6\n9", "-N 8", "line 4: index 9 is out of range"},
        {"3\n-5\n6\n7", "", "line 2: index -5 is out of range"},
        {"3 5 6 70000", "", "index 70000 is out of range"},
        {"0 1\n2 8", "-N 8", "line 2: index 8 is out of range"},
        {"7 6 5 3\n4 2 2 0", "-K 4", "line 2: index 2 is repeated"},
        {"7 6 5 3\n4 2 19 0", "-K 4", "line 2: index 19 is out of range"},
        {"3\n5\n6.5\n7", "-K 2", "line 3: 6.5 is not a whole number"},
        {"3 5\n6 x 7", "", "line 2: 'x' is not a number"},
        {"0\n1\ntwo\n4", "", "line 3: 'two' is not a number"},
        {"0\n1\n2\n4x", "", "line 4: '4x' is not a number"},
        {"n,index\n0,n/a\n1,5\n2,6\n3,7", "", "line 2: 'n/a' is not a number"},
        {"n,index\nO,3\n1,5\n2,6\n3,7", "", "line 2: 'O' is not a number"},
        {"index\n#REF!\n5\n6\n7", "", "line 2: '#REF!' is not a number"},
        {"0,1,x\n2,3\n4,5\n6,8", "", "line 1: 'x' is not a number"},
        {"rank\n0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15", "-K 5", "only count up"},
        {"frozen = [0, 1, 2] + [4]", "", "line 1: '+'"},
        {"frozen = [1]*3 + [0, 1, 0, 0, 0]", "", "'*' computes numbers"},
        {"info = [3 5 6 7] + 8", "", "'+' computes numbers"},
        {"info = [7, 6, 5, 3, 4][:4]", "", "'[' computes numbers"},
        {"A = \\{5, 6, 7\\} \\cup \\{3\\}", "", "'cup' computes numbers"},
        {"A = {3, 4, 5, 6, 7} \\ {4}", "", "'{' computes numbers"},
        {"0x00, 0x00, 0x00, 0x01", "", "--as mask -N 4 for (4,1)"},
        {"frozen: 1:4", "", "':' is not a number"},
        {"u_{15}, u_{17}", "", "no list of numbers that looks like a design"},
        {"nr:64,32  (64,32), precoder none", "", "if 'nr' is one, give --field"},
        {"info,frozen\n5,0\n6,1\n7,2\n,3\n,4", "", "line 5: the row does not have the 2"},
        {"0\n1\n#N/A\n4", "", "line 3: '#N/A' is not a number"},
        {"0.9\nNaN\n0.4\n0.1", "-K 2", "line 2: nan is not a number"},
        {"0 0 0 1\n0 2 1 1", "", "line 2: 2 cannot be in a mask"},
        {"[0 1 2 ... 12 13]", "", "left out"},
        {"info = setdiff(0:7, [0 1 2 4])", "", "runs no code"},
        {"frozen = [0, 1,\n2", "", "line 1 is never closed"},
        {"0 1 /* 2 4", "", "never ends"},
        {"{\"info\": [3, 5,\n6", "", "line 2 is not JSON"},
        {"{\"info\": [3, 5, null, 7]}", "", "is not a number"},
        {"0,0\n1,1\n2,2\n3,4\n4,3\n6,6\n7,7", "-K 4",
         "line 6: the table's numbering goes from 4 to 6"},
        {"0;0\n1;1\n2;2\n3;\n4;3\n5;5\n6;6\n7;7", "-K 4", "line 4: the row does not have"},
        {"8\nawgn\n*\n7 6 5 3", "-K 2", "says N = 8, but 4 indices follow"},
        {"N = 16\n00010111", "", "covers 8 channels, but N is 16"},
        {"N = 200\n3 5 6 7", "", "the nearest are 128 and 256"},
        {"000101110111", "", "the nearest are 8 and 16"},
        {"0 1 2 4 8 3 5 6 9 10 7 11", "-K 4", "the nearest are 8 and 16"},
        {"0 1 2 4 3 5 6 7", "", "give -K"},
        {"0 1 2 4 3 5 6 7", "-K 9", "-K asks for 9"},
        {"0000000100010111", "-K 11", "it has 5 information channels of 16"},
        {"3 5 6 7", "-K 2", "it has 4 information channels of 8"},
        {"00000000", "--as mask", "no information channel"},
        {"3 5 6 7", "--row 2", "it holds 1 design"},
        {"3 5 6 7", "--field Q", "no list or column named 'Q'"},
        {"", "", "empty"},
        {"# nothing\nhere", "", "no list of numbers"},
        {"PK\3\4 and so on", "", "zip"},
        {"3 5\n\1\2", "", "line 2 holds the byte 0x01"},
    };
    for (int c = 0; c < FLOE_COUNT(cases); c++)
        assert_refused(cases[c][0], cases[c][1], cases[c][2]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_and_masks_of_either_polarity_and_base),
        cmocka_unit_test(separators_titles_and_comments),
        cmocka_unit_test(pasted_code),
        cmocka_unit_test(sequences_tables_and_scores),
        cmocka_unit_test(json_of_other_tools),
        cmocka_unit_test(wide_encodings),
        cmocka_unit_test(faults_are_named_with_their_line),
    };
    return cmocka_run_group_tests_name("formats: text", tests, NULL, NULL);
}
