/* Tables as spreadsheets and pandas save them. */
#include <string.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/files.h"

#define SET8 "info:8:5-7"
#define SET16 "info:16:7,11,13-15"

TEST(remarks_units_totals_and_ticks)
{
    static const char *const texts[] = {
        "i,frozen,why\n0,1,a\n1,1,\"two\n3 lines\"\n2,1,\n3,1,\n4,1,\n5,0,\"a\tb\"\n6,0,\n7,0,",
        "i;\"is\nfrozen\"\n0;1\n1;1\n2;1\n3;1\n4;1\n5;0\n6;0\n7;0",
        "i,frozen,note\n0,1,old\n1,1,12\n2,1,new\n3,1,\n4,1,\n5,0,\n6,0,\n7,0,",
        "i,frozen\n(-),(0/1)\n0,1\n1,1\n2,1\n3,1\n4,1\n5,0\n6,0\n7,0\nTotal,5",
        "i\tinfo\n0\t0\n1\t0\n2\t0\n3\t0\n4\t0\n5\t1\n6\t1\n7\t1\n\t3",
        "i,frozen\n,-\n0,1\n1,1\n2,1\n3,1\n4,1\n5,0\n6,0\n7,0",
        "index,info\n0,\n1,\n2,\n3,\n4,\n5,x\n6,x\n7,x",
        "index;frozen\n1;\u2713\n2;\u2713\n3;\u2713\n4;\u2713\n5;\u2713\n6;\n7;\n8;",
        ("index,used\n0,\u2717\n1,\u2717\n2,\u2717\n3,\u2717\n4,\u2717\n5,\u2713\n6,\u2713\n7,"
         "\u2713"),
        "index,frozen\n0,yes\n1,yes\n2,yes\n3,yes\n4,yes\n5\n6\n7",
        "index,info\n0,\n1,\n2,\n3,\n4,\n5,1\n6,1\n7,1",
        "|i|info|\n|-|-|\n|0| |\n|1| |\n|2| |\n|3| |\n|4| |\n|5|X|\n|6|X|\n|7|X|",
    };
    for (int t = 0; t < FLOE_COUNT(texts); t++)
        assert_reads_as(texts[t], "", SET8);
    assert_reads_as("i,Z\n-,dB\n0,.9\n1,.6\n2,.4\n3,.1\nmean,.5", "-K 1", "mask:0001");
    assert_reads_as("rank,index\n-,-\n0,0\n1,1\n2,2\n3,3", "-K 1", "mask:0001");
    assert_refused("i,frozen,why\n0,1,\"a\nb\"\n1,1,\n2,l,\n3,0,", "", "line 5: 'l'");
    assert_refused("index,frozen\n0,\n1,\n2,\n3,\n4,\n5,\n6,\n7,", "", "more than one way");
}

TEST(the_column_numbers_of_pandas)
{
    static const char *const texts[] = {
        "0\n7\n11\n13\n14\n15", "0\n0\n1\n2\n3\n4\n5\n6\n8\n9\n10\n12",
        "0\n1\n2\n3\n4\n5\n6\n7\n9\n10\n11\n13", "0,1,2,3,4\n7,11,13,14,15",
        "0\n0\n0\n0\n0\n0\n0\n0\n1\n0\n0\n0\n1\n0\n1\n1\n1"};
    for (int t = 0; t < FLOE_COUNT(texts); t++)
        assert_warned(texts[t], "", SET16, "line 1 was taken for the column numbers");
    assert_warned("0\n0\n1\n2\n4\n3\n5\n6\n7", "-K 3", SET8, "pandas");
    assert_reads_as(",0,1,2,3,4\n0,7,11,13,14,15", "", SET16);
    assert_reads_as("0\n1\n2\n3\n4\n5\n6\n8\n9\n10\n12", "", SET16);
}

TEST(a_rank_table_that_has_lost_its_lines)
{
    assert_reads_as("0 0 4 3 1 1 5 5 2 2 6 6 3 4 7 7", "-K 3", SET8);
    assert_reads_as("0\n0\n4\n3\n1\n1\n5\n5\n2\n2\n6\n6\n3\n4\n7\n7", "-K 3", SET8);
    assert_reads_as("0 1 2 3 4 5 6 7 0 1 2 4 3 5 6 7", "-K 3", SET8);
}

TEST(the_size_in_a_row_with_the_indices)
{
    static const char *const texts[] = {"16,5,15,14,13,11,7",
                                        "mine,16,5,7,11,13,14,15",
                                        "N,K,indices\n16,5,15,14,13,11,7",
                                        "N,K,info,note\n16,5,7,11,13,14,15,good",
                                        "N;K;i1;i2;i3;i4;i5\n16;5;15;14;13;11;7",
                                        "16,5,12,10,9,8,6,5,4,3,2,1,0"};
    for (int t = 0; t < FLOE_COUNT(texts); t++)
        assert_reads_as(texts[t], "", SET16);
    assert_reads_as("8,3,5,6,7\n16,5,7,11,13,14,15", "--row 1", SET8);
    assert_reads_as("8,3,5,6,7\n16,5,7,11,13,14,15", "--row 2", SET16);
}

TEST(an_explicit_precoder_is_not_dropped)
{
    static const char text[] = "design,N,K,precoder,info\nmine,8,3,explicit,5 6 7";
    assert_refused(text, "", "its precoder is explicit");
    assert_reads_as(text, "--precoder none", SET8);
}

TEST(a_bad_first_cell_is_named)
{
    assert_refused("O\n1\n2\n4\n8\n3\n5\n6\n9\n10\n12\n7\n11\n13\n14\n15", "-K 5",
                   "line 1: 'O' is not a number");
    assert_refused("o,0,0,0,0,1,1,1", "", "line 1: 'o' is not a number");
    assert_refused("\nx.9\n.8\n.7\n.3\n.6\n.2\n.1\n.01", "-K 3", "line 2: 'x.9' is not a number");
}

TEST(a_crc_without_its_leading_term_is_warned_of)
{
    static const char *const cases[][2] = {
        {"0x1021", "crc:0x11021"}, {"0x621", "crc:0xE21"}, {"0x04C11DB7", "crc:0x104C11DB7"}};
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        char *text = floe_sprintf("precoder = 'crc:%s'\nfrozen = [0 1 2 4 8 16]", cases[c][0]);
        char *more = floe_sprintf("N = 64; K = 1;\n%s", text);
        file_outcome outcome = outcome_of(more, strlen(more), "");
        assert_ok(outcome.ok, outcome.error);
        assert_int_equal(outcome.result.records[0]->design->precoder.polynomial,
                         strtoull(cases[c][0], NULL, 16));
        assert_contains(outcome.warnings, cases[c][1]);
        read_result_release(&outcome.result);
        free(more);
        free(text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(remarks_units_totals_and_ticks),
        cmocka_unit_test(the_column_numbers_of_pandas),
        cmocka_unit_test(a_rank_table_that_has_lost_its_lines),
        cmocka_unit_test(the_size_in_a_row_with_the_indices),
        cmocka_unit_test(an_explicit_precoder_is_not_dropped),
        cmocka_unit_test(a_bad_first_cell_is_named),
        cmocka_unit_test(a_crc_without_its_leading_term_is_warned_of),
    };
    return cmocka_run_group_tests_name("formats: tables", tests, NULL, NULL);
}
