/* The 5G chains as a user meets them: saved, exported, edited, compared and evaluated. */
#include <math.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/program.h"

TEST(a_chain_is_the_same_code_from_the_catalogue_and_from_a_file)
{
    static const char *const cases[][2] = {{"nr-dl:108,5,rnti=0x4601", "10110"},
                                           {"nr-ul:49,13", "0100101110010"},
                                           {"nr-ul:1089,361", "$(yes 110 | tr -d '\\n' | head -c 361)"}};
    for (int c = 0; c < FLOE_COUNT(cases); c++)
        program_output("floe save chain%d %s && floe export chain%d chain%d.json && echo %s >in && "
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
    const program_result result =
        program_run("floe export nr-ul:108,16 good.json && "
                    "sed 's/\"nr_blocks\": 1/\"nr_blocks\": 2/' good.json >bad.json && floe eval ./bad.json");
    assert_int_not_equal(result.status, 0);
    assert_contains(result.err, "has 1 block of N = 128");
}

TEST(other_formats_say_what_they_lose)
{
    assert_contains(program_run("floe export nr-dl:108,40 dci.spec --format trifonov").err, "RNTI");
    assert_contains(program_run("floe export nr-ul:1088,360 uci.spec --format trifonov").err,
                    "one of its two blocks");
}

TEST(a_chain_keeps_its_crc_beside_designs_that_take_a_precoder)
{
    const program_result result = program_run("floe compare nr-ul:64,20 ga:64,20 --precoder pi --csv");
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
    const double one = json_number_at(json_array_get(block, 0), "sc_upper");
    const json_t *frame = program_json("floe bounds nr-ul:1088,360 --ebn0 2 --figure sc_upper --json");
    assert_in_range(100 * one, 5, 80);
    assert_relative(json_number_at(json_array_get(frame, 0), "sc_upper"), 1 - pow(1 - one, 2), 1e-9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_chain_is_the_same_code_from_the_catalogue_and_from_a_file),
        cmocka_unit_test(a_file_that_contradicts_its_chain_is_refused),
        cmocka_unit_test(other_formats_say_what_they_lose),
        cmocka_unit_test(a_chain_keeps_its_crc_beside_designs_that_take_a_precoder),
        cmocka_unit_test(a_segmented_chains_figures_are_those_of_the_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
