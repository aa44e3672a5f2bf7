/* Rate-matched codes as a user meets them: recipes, files, the catalogue and the editor. */
#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"

static const char *text_at(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

TEST(the_default_pattern_is_the_standards_choice)
{
    const struct {
        const char *recipe, *match;
        int length, first, last;
    } cases[] = {
        {"ga:200,100", "shorten", 256, 0, 199},   {"ga:200,87", "puncture", 256, 56, 255},
        {"ga:200,88", "shorten", 256, 0, 199},    {"ga:144,40", "repeat", 128, 0, 15},
        {"ga:145,40", "puncture", 256, 111, 255}, {"pw:200,16", "repeat", 128, 0, 71},
        {"nr:200,100", "nr", 256, 0, 199},        {"nr:600,8", "nr", 64, 0, 35},
    };
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        const json_t *design = program_json("floe export %s --format json", cases[c].recipe);
        const json_t *sent = json_object_get(design, "sent");
        assert_string_equal(text_at(design, "match"), cases[c].match);
        assert_int_equal(json_number_at(design, "version"), 2);
        assert_int_equal(json_number_at(design, "N"), cases[c].length);
        assert_int_equal(json_number_at(design, "E"), json_array_size(sent));
        assert_int_equal(json_integer_value(json_array_get(sent, 0)), cases[c].first);
        assert_int_equal(json_integer_value(json_array_get(sent, json_array_size(sent) - 1)),
                         cases[c].last);
    }
    assert_int_equal(json_number_at(program_json("floe export nr:128,8 --format json"), "version"),
                     1);
}

TEST(programs_get_e_and_match_beside_n)
{
    const json_t *figures = program_json("floe eval ga:24,12 --json");
    assert_int_equal(json_number_at(figures, "N"), 32);
    assert_int_equal(json_number_at(figures, "E"), 24);
    assert_true(json_is_null(json_object_get(figures, "tsb")));
    assert_contains(program_output("floe eval ga:24,12"),
                    "not available: needs each bit sent once");
    const json_t *point = json_array_get(
        json_object_get(program_json("floe simulate ga:24,12 --frames 64 --json"), "points"), 0);
    assert_string_equal(text_at(point, "match"), "shorten");
    assert_near(json_number_at(point, "rate"), 0.5, 0);
    const char *csv = program_output("floe compare ga:24,12 ga:32,12 --csv");
    assert_contains(csv, ",E,match\n");
    assert_contains(csv, ",24,shorten\n");
    assert_contains(csv, ",32,none\n");
    assert_lacks(program_output("floe eval ga:32,12 --csv"), "match");
    assert_contains(program_run("floe eval ga:24,12 --json > f.json; floe eval f.json").err,
                    "do not hold the pattern");
}

TEST(the_catalogue_and_json_keep_the_pattern)
{
    program_output("floe export nr:50,12 --precoder pi --format json > a.json && floe import a.json"
                   " && floe export a --format json > b.json");
    const json_t *again = program_json("cat b.json");
    assert_int_equal(json_number_at(again, "E"), 50);
    program_output("for f in a b; do grep -E '\"(info|sent|barred|match)\"' $f.json > $f.txt; "
                   "done; cmp a.txt b.txt");
    const char *const faults[][2] = {{"s/\"sent\": \\[/&64, /", "position 64 is out of range"},
                                     {"s/\"info\": \\[/&0, /; /\"K\"/d", "channel 0 is barred"},
                                     {"/\"match\"/d", "needs both"}};
    for (int f = 0; f < FLOE_COUNT(faults); f++)
        assert_contains(program_run("sed '%s' a.json > c.json; floe eval c.json", faults[f][0]).err,
                        faults[f][1]);
}

TEST(trifonovs_format_holds_shortened_and_punctured_bits)
{
    /* Bit 5 is u_5 + u_7, and the dynamic frozen bit 7 makes it 0. */
    scratch_text("hand.mpec", "6 2 0 3 1 1\nA A A\n5\n0\n1 0\n1 1\n1 2\n1 4\n1 6\n2 5 7\n");
    /* Its words are 11110000, 00110011 and their sum, without the first bit. */
    assert_contains(program_output("floe weights hand.mpec --json"),
                    "\"weights\": [[3, 2], [4, 1]]");
    assert_contains(program_output("floe export hand.mpec --format trifonov"),
                    "6 2 0 3 1 1\nA A A\n5\n0\n\n1 0\n");

    const char *const recipes[] = {"ga:24,12", "ga:24,8"};
    for (int r = 0; r < FLOE_COUNT(recipes); r++) {
        assert_string_equal(
            program_run("floe export %s --precoder pi --format trifonov > t.mpec", recipes[r]).err,
            "");
        program_output(
            "floe weights t.mpec --csv > t.csv; floe weights %s --precoder pi --csv | cmp - t.csv",
            recipes[r]);
        assert_string_equal(text_at(program_json("floe eval t.mpec --json"), "match"),
                            r ? "puncture" : "shorten");
    }
}

TEST(a_format_that_loses_the_pattern_warns)
{
    const char *const formats[] = {"info", "mask", "c", "generator", "alist"};
    for (int f = 0; f < FLOE_COUNT(formats); f++)
        assert_contains(program_run("floe export ga:24,12 --format %s", formats[f]).err,
                        "mother code of length 32");
    assert_contains(program_run("floe export ga:36,8 --format trifonov").err, "at most once");
}

TEST(edits_cannot_take_a_barred_channel)
{
    scratch_text("edit.floe", "open ga:24,12\nswap 23 31\n");
    const program_result result = program_run("floe run edit.floe");
    assert_int_not_equal(result.status, 0);
    assert_contains(result.err, "channel 31 is barred");
}

TEST(the_searches_keep_to_the_pattern)
{
    const json_t *tuned = program_json(
        "floe tune 24 12 --list 2 --ebn0 3 --errors 30 --frames 200000 --json --save t");
    assert_int_equal(json_number_at(tuned, "E"), 24);
    assert_int_equal(json_number_at(tuned, "K"), 12);
    assert_int_equal(json_number_at(program_json("floe eval t --json"), "E"), 24);
    tuned = program_json("floe tune 24 8 --match shorten --precoder free --list 2 --ebn0 3 "
                         "--errors 30 --frames 50000 --json");
    assert_string_equal(text_at(tuned, "match"), "shorten");
    const json_t *info = json_object_get(tuned, "info");
    assert_true(json_integer_value(json_array_get(info, 7)) < 24);
    const json_t *swaps = json_object_get(
        program_json("floe suggest rm:24,12 --figure fer --list 2 --ebn0 3 --count 2 --json"),
        "swaps");
    assert_true(json_array_size(swaps) > 0);
    for (size_t s = 0; s < json_array_size(swaps); s++)
        assert_true(json_number_at(json_array_get(swaps, s), "unfreeze") < 24);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_default_pattern_is_the_standards_choice),
        cmocka_unit_test(programs_get_e_and_match_beside_n),
        cmocka_unit_test(the_catalogue_and_json_keep_the_pattern),
        cmocka_unit_test(trifonovs_format_holds_shortened_and_punctured_bits),
        cmocka_unit_test(a_format_that_loses_the_pattern_warns),
        cmocka_unit_test(edits_cannot_take_a_barred_channel),
        cmocka_unit_test(the_searches_keep_to_the_pattern),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
