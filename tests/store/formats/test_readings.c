/* How a reading is chosen, when the user is asked, and what is warned of. */
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/files.h"
#include "tests/support/recipes.h"

static void assert_design(const floe_design *design, const char *literal, const char *precoder)
{
    floe_design *expected = design_from(literal, precoder);
    assert_true(floe_design_equal(design, expected));
    floe_design_destroy(expected);
}

TEST(it_says_how_it_read)
{
    static const char *const cases[][3] = {
        {"11101000", "", "read as a mask with 1 = frozen: (8,4)"},
        {"0 1 2 4", "", "read as frozen indices counted from 0: (8,4), the least N that fits"},
        {"[4, 6, 7, 8]", "-N 8", "read as information indices counted from 1: (8,4)"},
        {"Q = [8 7 6 4 5 3 2 1]", "-K 2",
         "read 'Q' as a sequence of 8 channels counted from 1, most reliable first: (8,2)"},
        {".9 .6 .4 .1", "-K 1", "read as scores of 4 channels, smaller is better: (4,1)"}};
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        file_outcome outcome = outcome_of(cases[c][0], strlen(cases[c][0]), cases[c][1]);
        assert_ok(outcome.ok, outcome.error);
        assert_string_equal(outcome.result.how, cases[c][2]);
        assert_string_equal(outcome.result.records[0]->origin, "sample");
        read_result_release(&outcome.result);
    }
}

TEST(sound_readings_are_offered)
{
    assert_asks("1 2 3", "", 2);
    assert_asks("17", "", 2);
    assert_asks("8 6 1 20\nA = 0\n3 0 1 2", "-N 32 -K 4 --as info", 3);
    assert_asks("0000 0001\n0001 0111", "", 2);
    assert_asks("frozen = [3 5 6 7]", "", 3);
    assert_asks("first = [3 5 6 7]\nsecond = [5 6 7]", "", 2);
    assert_asks("info = [3 5 6 7]\ninfo = [5 6 7]", "", 2);
    assert_asks("0110100110010110", "", 2);
    assert_asks("i,a,b\n0,.9,.9\n1,.8,.8\n2,.7,.7\n3,.4,.5\n4,.5,.4\n5,.3,.3\n6,.2,.2\n7,.1,.1",
                "-K 4", 2);
}

TEST(options_and_statements_choose)
{
    assert_reads_as("1 2 3", "--as info", "mask:0111");
    assert_reads_as("1 2 3", "--base 1", "mask:0001");
    assert_reads_as("1 2 3", "-K 3", "mask:0111");
    assert_reads_as("# frozen bits\n1 2 3", "", "mask:0001");
    assert_reads_as("# 0-based\n1 2 3", "", "mask:0111");
    assert_reads_as("K = 1\n1 2 3", "", "mask:0001");
    assert_reads_as("0 1 2 4", "-N 16", "frozen:16:0-2,4");
    assert_reads_as("# N = 16\n0 1 2 4", "", "frozen:16:0-2,4");
    assert_reads_as("11101000", "--as frozen", "mask:00010111");
    assert_reads_as("0 1 2 4 8 3 5 6 9 10 12 7 11 13 14 15", "-N 8 -K 3", "info:8:5-7");
}

TEST(bit_reversal_is_warned_of_and_never_assumed)
{
    assert_warned("7 3 5 6 1 2 4 0", "-K 2", "info:8:3,7", "looks bit-reversed");
    assert_refused("7 3 5 6 1 2 4 0", "", "looks bit-reversed");
    assert_reads_as("7 3 5 6 1 2 4 0", "-K 2 --bit-reversed", "info:8:6,7");
    assert_warned("{\"frozen\": [4, 2, 8, 0, 12]}", "", "frozen:16:0,2,4,8,12",
                  "only when reversed");
    assert_reads_as("{\"frozen\": [4, 2, 8, 0, 12]}", "--bit-reversed", "frozen:16:0-4");
    file_outcome kept = outcome_of("3 7", 3, "--natural-order");
    assert_ok(kept.ok, kept.error);
    assert_lacks(kept.warnings, "reversed");
    read_result_release(&kept.result);
}

TEST(doubts_are_warned_of)
{
    assert_warned("awgn\n0.436\n7 6 5 3 4 2 1 0", "-K 4", "mask:00010111", "first line");
    assert_warned("0 1 2 4", "--as info", "mask:11101000",
                  "breaks the partial order at 4 channels");
    assert_warned("9 5 5 0 5 0 0 0", "-K 2", "info:8:6,7", "4 channels have the score");
    assert_warned("3 5 6 7\nthe end", "", "mask:00010111", "line 2");
    assert_warned("K = 3\n3 5 6 7", "", "mask:00010111", "it says K = 3");
    assert_refused("K = 5\n3 5 6 7", "", "it says K = 5, but its set has only 4");
    assert_reads_as("K = 5\n3 5 6 7", "-K 4", "mask:00010111");
    assert_warned(",,,1,,1,1,1", "", "hex:F", "no frozen channel");
    assert_warned("crc_poly = 7\ninfo = [3 5 6 7]", "", "mask:00010111", "'crc_poly'");
    assert_warned("{\"info\": [3, 5, 6, 7], \"punct_set\": [0]}", "", "mask:00010111", "puncture");
    assert_warned("0x117", "-N 16", "hex:0117", "zeros were put before");
}

static void assert_code(const char *text, const char *options, const char *literal,
                        const char *precoder)
{
    file_outcome outcome = outcome_of(text, strlen(text), options);
    assert_ok(outcome.ok, outcome.error);
    assert_string_equal(outcome.warnings, "");
    assert_design(outcome.result.records[0]->design, literal, precoder);
    read_result_release(&outcome.result);
}

TEST(a_crc_takes_channels_of_the_set)
{
    const char *keyed = "% code_name \"k = 5\"\n\nc_m 4\n% 0x173F\ninfo_bits_mask "
                        "0000001101111111\nca_polar_crc 011\n";
    assert_code(keyed, "", "mask:0000001101111111", "crc:0xB");
    assert_code(keyed, "-K 6", "mask:0000001101111111", "crc:0xB");
    assert_code(keyed, "--precoder none", "mask:0000001101111111", "none");
    assert_code("0 1 2 4 3 5 6 7", "-K 1 --precoder crc:0xB", "mask:00010111", "crc:0xB");
    assert_code("precoder = 'pac'\ninfo = [3 5 6 7]", "", "mask:00010111", "pac");
    assert_refused("6 7", "--precoder crc:0xB", "leaves no message bit");
}

TEST(dynamic_frozen_bits_in_json)
{
    static const char *const texts[] = {
        "{\"index_base\": 0, \"profile\": [3, 5, 6, 7], \"dynamic_expressions\": {\"4\": [3]}}",
        "{\"dynamic_frozen\": {\"5\": [4]}, \"info\": [4, 6, 7, 8]}"};
    for (int t = 0; t < FLOE_COUNT(texts); t++) {
        file_outcome outcome = outcome_of(texts[t], strlen(texts[t]), "");
        assert_ok(outcome.ok, outcome.error);
        const floe_design *design = outcome.result.records[0]->design;
        assert_int_equal(design->precoder.kind, FLOE_PRECODER_EXPLICIT);
        assert_int_equal(design->expressions[4].count, 1);
        assert_int_equal(design->expressions[4].terms[0], 3);
        read_result_release(&outcome.result);
    }
    assert_refused("{\"info\": [3, 5, 6, 7], \"dynamic\": {\"5\": [3]}}", "", "not a frozen bit");
    assert_refused("{\"info\": [3, 5, 6, 7], \"dynamic\": {\"4\": [6]}}", "", "only earlier bits");
}

TEST(rows_are_designs)
{
    static const char *const texts[] = {"00010111\n00001111",
                                        "[[3, 5, 6, 7], [4, 5, 6, 7]]",
                                        "A = [4 6 7 8; 5 6 7 8]",
                                        "0 1 2 4\n0 1 2 3",
                                        "0 0\n0 0\n0 0\n1 0\n0 1\n1 1\n1 1\n1 1",
                                        "[{\"info\": [3, 5, 6, 7]}, {\"frozen\": [0, 1, 2, 3]}]"};
    for (int t = 0; t < FLOE_COUNT(texts); t++) {
        const char *size = t == 4 ? "-N 8" : "";
        file_outcome outcome = outcome_of(texts[t], strlen(texts[t]), size);
        assert_ok(outcome.ok, outcome.error);
        assert_int_equal(outcome.result.record_count, 2);
        assert_design(outcome.result.records[0]->design, "mask:00010111", "none");
        assert_design(outcome.result.records[1]->design, "mask:00001111", "none");
        read_result_release(&outcome.result);
        assert_reads_as(texts[t], "-N 8 --row 2", "mask:00001111");
        assert_refused(texts[t], "-N 8 --row 3", "2 designs");
    }
    assert_reads_as("[[3, 5, 6, 7], [5, 6, 7]]", "--row 2 -K 3", "mask:00000111");
    assert_refused("[[0, 0, 1, 1], [0, 1, 0, 0]]", "--row 2", "like (4,1)");
}

typedef struct {
    int right, asked, wrong;
} score;

static void try_spelling(const floe_design *design, int spelling, score *tally)
{
    const bool as_mask = spelling & 4;
    const bool flag = spelling & 1;
    char *text = FLOE_NEW(char, 7 * design->length + 1);
    char *end = text;
    for (int i = 0; i < design->length; i++)
        if (as_mask || design->set[i] == flag)
            end += sprintf(end, "%d ", as_mask ? design->set[i] == flag : i + (spelling >> 1 & 1));
    char length[16];
    snprintf(length, sizeof length, "-N %d", design->length);
    file_outcome outcome = outcome_of(text, strlen(text), length);
    if (!outcome.ok)
        assert_int_equal(outcome.error.kind, FLOE_ERROR_AMBIGUOUS);
    const bool is_right =
        outcome.ok && floe_design_equal(outcome.result.records[0]->design, design);
    ++*(is_right ? &tally->right : !outcome.ok ? &tally->asked : &tally->wrong);
    read_result_release(&outcome.result);
    free(text);
}

/* Lists of either kind and base, and masks of either polarity, of real sets with `swaps` flaws. */
static score try_sets(int swaps)
{
    static const char *const methods[] = {"pw", "rm-polar", "bhattacharyya"};
    floe_random random = floe_random_start(7, (uint64_t)swaps);
    score tally = {0};
    for (int length = 32; length <= 1024; length *= 2) {
        for (int trial = 0; trial < 15; trial++) {
            char recipe[64];
            snprintf(recipe, sizeof recipe, "%s:%d,%d", methods[trial % 3], length,
                     length * (trial + 1) / 16);
            floe_design *design = design_by_recipe(recipe, "none");
            swap_at_random(design, &random, swaps);
            for (int spelling = 0; spelling < 6; spelling++)
                try_spelling(design, spelling, &tally);
            floe_design_destroy(design);
        }
    }
    return tally;
}

TEST(real_sets_are_never_misread)
{
    const score clean = try_sets(0);
    assert_int_equal(clean.asked + clean.wrong, 0);
    for (int swaps = 1; swaps <= 16; swaps *= 2) {
        const score flawed = try_sets(swaps);
        assert_int_equal(flawed.wrong, 0);
        assert_true(swaps > 1 || flawed.right > 4 * flawed.asked);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_says_how_it_read),
        cmocka_unit_test(sound_readings_are_offered),
        cmocka_unit_test(options_and_statements_choose),
        cmocka_unit_test(bit_reversal_is_warned_of_and_never_assumed),
        cmocka_unit_test(doubts_are_warned_of),
        cmocka_unit_test(a_crc_takes_channels_of_the_set),
        cmocka_unit_test(dynamic_frozen_bits_in_json),
        cmocka_unit_test(rows_are_designs),
        cmocka_unit_test(real_sets_are_never_misread),
    };
    return cmocka_run_group_tests_name("formats: readings", tests, NULL, NULL);
}
