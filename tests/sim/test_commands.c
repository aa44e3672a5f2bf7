/* simulate, curves and evolve, run as a user runs them. */
#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/program.h"
#include "tests/support/ranks.h"

/* It takes the times out of the JSON of a simulation, and leaves the counts. */
#define COUNTS " --json | sed -E 's/\"(seconds|frames_per_second)\": *[^,]*,//g'"

/* Waits, for a minute at most, until a shell test holds. */
#define UNTIL(condition) "n=0; until " condition " || [ $((n+=1)) -gt 1200 ]; do sleep 0.05; done; "

static const json_t *point_at(const json_t *result, size_t index)
{
    return json_array_get(json_object_get(result, "points"), index);
}

static int first_point(const char *line, const char *key)
{
    return (int)json_number_at(point_at(program_json("%s --json", line), 0), key);
}

static void assert_same_output(const char *line, const char *other)
{
    char *expected = floe_strdup(program_output("%s", line));
    assert_contains(expected, "\"errors\"");
    assert_string_equal(program_output("%s", other), expected);
    free(expected);
}

TEST(each_design_and_level_gives_a_point)
{
    const json_t *result = program_json("floe simulate nr:64,32 rm:32,8 --precoder crc:crc6 "
                                        "--list 4 --ebn0 1:1:2 --frames 500 --json");
    assert_int_equal(json_array_size(json_object_get(result, "points")), 4);
    const json_t *last = point_at(result, 3);
    assert_string_equal(json_string_value(json_object_get(last, "decoder")), "ca-scl-4");
    assert_true(json_number_at(last, "ebn0") == 2 && json_number_at(last, "rate") == 0.25);
    assert_near(json_number_at(last, "fer"), json_number_at(last, "errors") / 500, 1e-12);
    assert_near(json_number_at(last, "ber"), json_number_at(last, "bit_errors") / 4000, 1e-12);
    assert_true(json_number_at(last, "fer_low") < json_number_at(last, "fer_high"));
    assert_true(json_number_at(last, "ml_errors") <= json_number_at(last, "errors"));

    const char *text = program_output("floe simulate nr:64,32 --precoder crc:crc6 --decoder sq "
                                      "--ebn0 1,2 --frames 200 --plot -");
    static const char *const parts[] = {"(6 bits, 0x61)", "rate 0.5", "visits", "95%",
                                        "normal approx"};
    for (int p = 0; p < FLOE_COUNT(parts); p++)
        assert_contains(text, parts[p]);
}

/* A repetition code fails on half of the frames in which both its bits are erased. */
TEST(the_erasure_channel_takes_probabilities)
{
    assert_near(first_point("floe simulate info:2:1 --erasure 0.5 --frames 40000", "errors"), 5000,
                250);
}

TEST(a_saved_design_is_continued_and_an_edited_one_is_not)
{
    program_output("floe save mine nr:64,32");
    const int whole = first_point("floe simulate nr:64,32 --db b --ebn0 1 --frames 700", "errors");
    assert_int_equal(first_point("floe simulate mine --ebn0 1 --frames 300", "frames"), 300);
    assert_int_equal(first_point("floe simulate mine --ebn0 1 --frames 400", "errors"), whole);
    assert_int_equal(first_point("floe simulate nr:64,32 --ebn0 1 --frames 50", "frames"), 50);
    assert_int_equal(first_point("floe curves mine --decoder scl --list 32", "frames"), 700);
    assert_int_equal(first_point("floe simulate mine --ebn0 1 --frames 900 --total", "frames"),
                     900);
    assert_int_equal(first_point("floe simulate mine --ebn0 1 --frames 800 --total", "frames"),
                     900);
    assert_int_equal(first_point("floe simulate mine --ebn0 1 --frames 60 --fresh", "frames"), 60);
    assert_int_equal(first_point("floe curves mine", "frames"), 60);

    program_output("printf 'open mine\\nswap 63 0\\nsimulate --ebn0 1 --frames 20\\n"
                   "simulate --ebn0 1 --frames 20\\nsave\\n' | floe run -");
    assert_int_equal(first_point("floe curves mine", "frames"), 40);
    assert_int_equal(first_point("floe curves mine~1", "frames"), 60);
}

#define ENDLESS "floe simulate ga:256,128 --decoder bp --ebn0 0 --seconds 600 --threads 1 --db "
#define HAS_RESULTS(db) "floe curves ga:256,128 --db " db " --json | grep -q frames"

TEST(an_interruption_prints_and_keeps_what_is_done)
{
    const json_t *printed = program_json(
        ENDLESS "int.db --json & " UNTIL(HAS_RESULTS("int.db")) "kill -INT $!; ! wait $!");
    const int frames = (int)json_number_at(point_at(printed, 0), "frames");
    assert_int_equal(first_point("floe curves ga:256,128 --db int.db", "frames"), frames);
}

TEST(a_killed_simulation_resumes_to_the_same_counts)
{
    program_output(ENDLESS "kill.db & " UNTIL(HAS_RESULTS("kill.db")) "kill -KILL $!; ! wait $!");
    const int errors = first_point("floe curves ga:256,128 --db kill.db", "errors");
    assert_true(errors > 0);
    char *line = floe_sprintf("floe simulate ga:256,128 --decoder bp --ebn0 0 --errors %d --total "
                              "--db $DB" COUNTS,
                              errors + 50);
    char *resumed = floe_sprintf("DB=kill.db; %s", line),
         *whole = floe_sprintf("DB=w.db; %s", line);
    assert_same_output(resumed, whole);
    free(resumed);
    free(whole);
    free(line);
}

#define EVOLVE                                                                                     \
    "floe evolve 32 16 --decoder bp --iterations 8 --ebn0 2 --errors 30 --parents 3 --json"

TEST(a_killed_evolution_resumes_to_the_same_result)
{
    const program_result killed = program_run(EVOLVE " --generations 100000 --db e.db & " UNTIL(
        EVOLVE " --generations 0 --db e.db --seed 1 2>&1 | grep -q 'has "
               "reached'") "kill -KILL "
                           "$!; wait $!; " EVOLVE " --generations 0 --db e.db 2>&1 | "
                           "sed -n 's/.*reached generation "
                           "\\([0-9]*\\).*/\\1/p'");
    const long generations = strtol(killed.out, NULL, 10) + 3;
    assert_true(generations > 3);
    char *whole = floe_strdup(program_output(EVOLVE " --generations %ld --fresh", generations));
    const program_result resumed =
        program_run(EVOLVE " --generations %ld --db e.db --save bred", generations);
    assert_contains(resumed.err, "resuming");
    assert_string_equal(resumed.out, whole);
    assert_contains(program_output("floe list --db e.db"), "bred");
    free(whole);
}

TEST(evolve_serves_every_decoder_and_channel)
{
    static const char *const lines[] = {
        "32 16 --decoder sc --erasure 0.3 --fitness ber",
        "32 10 --precoder crc:crc6 --list 4 --channel rayleigh",
        "32 16 rm:32,16 nr:32,16 --precoder pac --decoder sq --list 8 --target 0.2",
        "2 2",
    };
    for (int l = 0; l < FLOE_COUNT(lines); l++) {
        const json_t *result = program_json(
            "floe evolve %s --generations 2 --errors 20 --frames 999 --json", lines[l]);
        assert_true(json_number_at(result, "fer") > 0 && json_number_at(result, "d_min") >= 1);
    }
}

TEST(what_cannot_be_done_is_refused_before_any_work)
{
    static const struct {
        const char *line, *message;
        int status;
    } cases[] = {
        {"simulate nr:64,32 --errors 0", "--errors cannot be 0", 2},
        {"simulate nr:64,32 --erasure 0.1 --channel awgn", "belongs to the channel bec", 2},
        {"simulate nr:64,32 --iterations 5", "no use for --iterations", 2},
        {"simulate nr:64,32 --fresh --total", "give one", 2},
        {"simulate nr:64,32 --decoder bp --precoder pi", "plain and CRC", 1},
        {"simulate pw:65536,32768 --decoder sq --list 16384 --threads 1024", "memory", 1},
        {"evolve 64 32 nr:64,30", "(64,30)", 2},
        {"evolve 64 32 --decoder sc --target 0.1", "no list size", 2},
    };
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        const program_result result = program_run("floe %s", cases[c].line);
        assert_contains(result.err, cases[c].message);
        assert_int_equal(result.status, cases[c].status);
        assert_string_equal(result.out, "");
    }
}

TEST(a_recipe_is_simulated_even_where_nothing_can_be_stored)
{
    const program_result result =
        program_run("echo text >other; floe simulate nr:64,32 --frames 10 --db other");
    assert_int_equal(result.status, 0);
    assert_contains(result.err, "not being stored");
    assert_contains(result.out, "frames");
}

#define POINTS "floe simulate ebch:64,30,dmin=8 nr:64,30 --list 8 --ebn0 0:1:3 --errors 300 --fresh"

TEST(several_ranks_give_the_counts_of_one_process)
{
    if (!ranks_available())
        skip();
    assert_same_output(POINTS COUNTS, MPIRUN " -n 2 " POINTS COUNTS);
    assert_same_output(EVOLVE " --generations 5 --fresh",
                       MPIRUN " -n 3 " EVOLVE " --generations 5 --fresh --threads 2");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_design_and_level_gives_a_point),
        cmocka_unit_test(the_erasure_channel_takes_probabilities),
        cmocka_unit_test(a_saved_design_is_continued_and_an_edited_one_is_not),
        cmocka_unit_test(an_interruption_prints_and_keeps_what_is_done),
        cmocka_unit_test(a_killed_simulation_resumes_to_the_same_counts),
        cmocka_unit_test(a_killed_evolution_resumes_to_the_same_result),
        cmocka_unit_test(evolve_serves_every_decoder_and_channel),
        cmocka_unit_test(what_cannot_be_done_is_refused_before_any_work),
        cmocka_unit_test(a_recipe_is_simulated_even_where_nothing_can_be_stored),
        cmocka_unit_test(several_ranks_give_the_counts_of_one_process),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
