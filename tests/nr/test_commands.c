/* The 5G chains as a user meets them: saved, exported, edited, compared and evaluated. */
#include <math.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/program.h"

TEST(a_chain_is_the_same_code_from_the_catalogue_and_from_a_file)
{
    static const char *const cases[][2] = {
        {"nr-dl:108,5,rnti=0x4601", "10110"},
        {"nr-ul:49,13", "0100101110010"},
        {"nr-ul:1089,361", "$(yes 110 | tr -d '\\n' | head -c 361)"}};
    for (int c = 0; c < FLOE_COUNT(cases); c++)
        program_output(
            "floe save chain%d %s && floe export chain%d -o chain%d.json && echo %s >in && "
            "floe encode %s in >bits && test -s bits && "
            "floe encode chain%d in | cmp - bits && floe encode ./chain%d.json in | cmp - bits",
            c, cases[c][0], c, c, cases[c][1], cases[c][0], c, c);
    const json_t *figures = program_json("floe eval chain0 --json");
    assert_int_equal(json_number_at(figures, "K"), 5);
    assert_int_equal(json_number_at(figures, "E"), 108);
    assert_int_equal(json_number_at(figures, "N"), 128);
}

TEST(a_file_that_contradicts_its_chain_is_refused)
{
    const program_result result = program_run(
        "floe export nr-ul:108,16 -o good.json && "
        "sed 's/\"nr_blocks\": 1/\"nr_blocks\": 2/' good.json >bad.json && floe eval ./bad.json");
    assert_int_not_equal(result.status, 0);
    assert_contains(result.err, "has 1 block of N = 128");
}

TEST(other_formats_say_what_they_lose)
{
    assert_contains(program_run("floe export nr-dl:108,40 -o dci.spec --format trifonov").err,
                    "RNTI");
    assert_contains(program_run("floe export nr-ul:1088,360 -o uci.spec --format trifonov").err,
                    "one of its two blocks");
}

TEST(a_chain_keeps_its_crc_beside_designs_that_take_a_precoder)
{
    const program_result result =
        program_run("floe compare nr-ul:64,20 ga:64,20 --precoder pi --csv");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, ",crc:crc11,");
    assert_contains(result.out, ",pi,");
    assert_contains(result.err, "keeps its own CRC");
}

/* Each block of the chain is the code nr:544,180 with CRC11, at the same rate. */
TEST(a_segmented_chains_figures_are_those_of_the_frame)
{
    const json_t *block = program_json(
        "floe bounds nr:544,180 --precoder crc:crc11 --ebn0 2 --figure sc_upper --json");
    const double one =
        json_number_at(json_array_get(json_object_get(block, "points"), 0), "sc_upper");
    const json_t *frame =
        program_json("floe bounds nr-ul:1088,360 --ebn0 2 --figure sc_upper --json");
    assert_in_range(100 * one, 5, 80);
    assert_relative(json_number_at(json_array_get(json_object_get(frame, "points"), 0), "sc_upper"),
                    1 - pow(1 - one, 2), 1e-9);
}

TEST(tune_gives_its_gain_over_the_uplink_where_there_is_one)
{
    const json_t *tuned =
        program_json("floe tune 32 12 --list 2 --ebn0 2 --errors 50 --frames 20000 --json");
    assert_string_equal(json_string_value(json_object_get(tuned, "uplink")), "nr-ul:32,12");
    /* Nine of the chain's 21 channels go to its checks. */
    assert_true(json_number_at(tuned, "uplink_gain_low") > 0.5);
    assert_near(json_number_at(tuned, "uplink_gain"), json_number_at(tuned, "uplink_ebn0") - 2,
                1e-9);
    tuned = program_json("floe tune 32 8 --list 2 --ebn0 2 --errors 50 --frames 20000 --json");
    assert_true(json_is_null(json_object_get(tuned, "uplink_gain")));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_chain_is_the_same_code_from_the_catalogue_and_from_a_file),
        cmocka_unit_test(a_file_that_contradicts_its_chain_is_refused),
        cmocka_unit_test(other_formats_say_what_they_lose),
        cmocka_unit_test(a_chain_keeps_its_crc_beside_designs_that_take_a_precoder),
        cmocka_unit_test(a_segmented_chains_figures_are_those_of_the_frame),
        cmocka_unit_test(tune_gives_its_gain_over_the_uplink_where_there_is_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
