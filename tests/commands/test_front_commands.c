/* front, fronts and optimise, as a user runs them. */
#include "tests/support/check.h"

#include <stdlib.h>
#include <string.h>

#include "tests/support/program.h"
#include "tests/support/scratch.h"

static json_t *point_of(const json_t *front, size_t p)
{
    return json_array_get(json_object_get(front, "points"), p);
}

static size_t count_points(const json_t *front)
{
    return json_array_size(json_object_get(front, "points"));
}

static bool holds(const json_t *design, int channel)
{
    const json_t *info = json_object_get(design, "info");
    for (size_t i = 0; i < json_array_size(info); i++)
        if (json_integer_value(json_array_get(info, i)) == channel)
            return true;
    return false;
}

static void check_refused(const char *words, int status, const char *why)
{
    program_result result = program_run("floe %s", words);
    assert_int_equal(result.status, status);
    assert_contains(result.err, why);
    assert_string_equal(result.out, "");
}

TEST(a_saved_point_evaluates_to_its_stored_figures)
{
    json_t *front = json_deep_copy(program_json("floe front 128 64 --max-d 2:1:4 --save a --json"));
    assert_int_equal(count_points(front), 3);
    assert_relative(json_number_at(point_of(front, 0), "tsb"), 1.61e-4, 5e-3);
    assert_true(json_number_at(point_of(front, 0), "radius") > 0);
    assert_true(json_equal(json_array_get(program_json("floe fronts a --json"), 0), front));
    const json_t *point = point_of(front, 1), *evaluated = program_json("floe eval a@3 --json");
    static const char *const keys[] = {"tsb", "d_apx", "sc_upper", "info"};
    for (int k = 0; k < 4; k++)
        assert_true(
            json_equal(json_object_get(point, keys[k]), json_object_get(evaluated, keys[k])));
    json_decref(front);
    assert_contains(program_run("floe front 16 8 --save a").err, "is now a-2");
}

TEST(pins_and_parameters_reach_the_search_and_the_catalogue)
{
    program_output(
        "floe front 64 32 --max-d 4 --method genalg-tb --pin-frozen 62-63 --pin-info 8 "
        "--min-weight 4 --objective union --runs 2 --genalg-b 9,4 --seed 7 --save pinned");
    const json_t *front = json_array_get(program_json("floe fronts pinned --json"), 0);
    const json_t *point = point_of(front, 0);
    assert_true(holds(point, 8) && !holds(point, 62) && !holds(point, 63) && !holds(point, 32));
    assert_contains(
        program_output("floe fronts pinned --json"),
        "\"genalg\": {\"seed\": \"7\", \"population\": 5, \"patience\": 20, \"runs\": 2, "
        "\"b\": [9, 4], \"x\": [8, 6]}");
    assert_contains(program_output("floe fronts pinned"), "2 pinned as frozen, 1 as information");
}

TEST(wrong_requests_are_refused_and_store_nothing)
{
    check_refused("front 128 64 --max-d 0.1 --save none", 1, "the least limit that it can meet");
    check_refused("fronts none", 1, "no front called 'none'");
    check_refused("front 128", 2, "needs N and K");
    check_refused("front 65536 8", 1, "N up to 8192");
    check_refused("front 16 8 --max-d nan", 2, "--max-d");
    check_refused("front 16 8 --pin-frozen 3 --pin-info 2-4", 2, "channel 3 is pinned both ways");
    check_refused("front 16 8 --pin-info 16", 2, "--pin-info");
    check_refused("front 16 8 --runs 3", 2, "trellis has no use for --runs");
    check_refused("front 16 8 --method genalg-tb --genalg-b 3", 2, "two numbers");
    check_refused("front 128 60 --precoder crc:crc6", 2, "no room for a CRC");
    check_refused("fronts --plot f.svg", 2, "needs the name");
    check_refused("optimise", 2, "design being edited");
}

/* The search is killed as soon as its first point shows, thousands of points from its end. */
TEST(a_killed_search_keeps_its_finished_points)
{
    program_run(
        "floe front 512 256 --max-d 1:0.001:9 --save cut >/dev/null & "
        "until floe eval cut@1 >/dev/null 2>&1; do kill -0 $! || exit; done; kill -9 $!; wait");
    assert_in_range(count_points(json_array_get(program_json("floe fronts cut --json"), 0)), 1,
                    8000);
    assert_contains(program_run("floe fronts cut").err, "has not run to its end");
}

TEST(starter_fronts_are_offered_once)
{
    const json_t *list = program_json("floe fronts --db new.db --json");
    assert_int_equal(json_array_size(list), 3);
    assert_near(json_number_at(json_array_get(list, 1), "K"), 128, 0);
    assert_near(json_number_at(json_array_get(list, 1), "ebn0"), 1.5, 0);
    assert_true(json_number_at(json_array_get(list, 2), "points") >= 20);
    check_refused("rm --db new.db --front starter-128-64 missing", 1, "missing");
    program_output("floe rm --db new.db --front starter-128-64");
    assert_string_equal(program_output("floe fronts --db new.db --starter"), "");
    assert_int_equal(json_array_size(program_json("floe fronts --db new.db --json")), 2);
}

TEST(fronts_overlay_with_marked_designs)
{
    program_output("floe front 128 64 --max-d 2,4 --save one && "
                   "floe front 128 64 --max-d 3 --ebn0 3 --save two");
    const char *text = program_output("floe fronts one two --mark rm:128,64 --plot both.svg");
    assert_contains(text, "rm:128,64: D_apx 4.3406, TSB 9.311");
    char *svg = scratch_read(scratch("both.svg").text, NULL);
    assert_contains(svg, "two (128,64) at 3 dB");
    assert_contains(svg, "floor");
    assert_contains(svg, "rm:128,64");
    free(svg);
    assert_contains(program_output("floe fronts one two --csv"), "\ntwo,3,");
    check_refused("fronts one --mark rm:64,32", 2, "mark a design of its size");
}

static json_t *after_script(const char *opening, const char *steps)
{
    return json_deep_copy(
        program_json("printf 'open %s\\n%s\\neval --json\\n' | floe run -", opening, steps));
}

TEST(optimise_keeps_k_the_pins_and_d_apx_and_is_one_step)
{
    static const char *const designs[] = {"ga:128,64", "nr:128,64 --precoder crc:crc6"};
    for (int d = 0; d < 2; d++) {
        json_t *before = after_script(designs[d], "swap 23 120");
        json_t *after = after_script(designs[d], "swap 23 120\\npin 112 120\\noptimise");
        json_t *undone = after_script(designs[d], "swap 23 120\\noptimise\\nundo");
        assert_near(json_number_at(after, "K"), 64, 0);
        assert_true(holds(after, 112) && !holds(after, 120) && holds(after, 127));
        assert_true(json_number_at(after, "d_apx") <= json_number_at(before, "d_apx"));
        assert_true(json_number_at(after, "tsb") < json_number_at(before, "tsb"));
        assert_true(json_equal(undone, before));
        json_decref(before);
        json_decref(after);
        json_decref(undone);
    }
    assert_contains(program_run("printf 'open rm:128,64\\noptimise\\n' | floe run -").err,
                    "found nothing better");
}

/* Wherever the interrupt lands, what follows it must be the result of an unbroken run. */
int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_saved_point_evaluates_to_its_stored_figures),
        cmocka_unit_test(pins_and_parameters_reach_the_search_and_the_catalogue),
        cmocka_unit_test(wrong_requests_are_refused_and_store_nothing),
        cmocka_unit_test(a_killed_search_keeps_its_finished_points),
        cmocka_unit_test(starter_fronts_are_offered_once),
        cmocka_unit_test(fronts_overlay_with_marked_designs),
        cmocka_unit_test(optimise_keeps_k_the_pins_and_d_apx_and_is_one_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
