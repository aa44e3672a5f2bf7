/* fer, and the commands that use its estimates, run as a user runs them. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/program.h"
#include "tests/support/ranks.h"

/* It takes the times out of the JSON, and leaves the rates. */
#define RATES " --json | sed -E 's/\"seconds\": *[^,]*,//g'"

/* Waits, for a minute at most, until a shell test holds. */
#define UNTIL(condition) "n=0; until " condition " || [ $((n+=1)) -gt 1200 ]; do sleep 0.05; done; "

static const json_t *points_of(const char *line)
{
    return json_object_get(program_json("floe %s --json", line), "points");
}

static const json_t *first_point(const char *line)
{
    return json_array_get(points_of(line), 0);
}

static bool flag_at(const json_t *object, const char *key)
{
    assert_true(json_is_boolean(json_object_get(object, key)));
    return json_is_true(json_object_get(object, key));
}

static bool is_reused(const char *line)
{
    const program_result result = program_run("floe %s", line);
    assert_int_equal(result.status, 0);
    return strstr(result.err, "reused") != NULL;
}

/* BPSK, which a repetition code equals at any length. */
static double uncoded_rate(double ebn0)
{
    return erfc(sqrt(pow(10, ebn0 / 10))) / 2;
}

TEST(repetition_codes_have_the_rate_of_bpsk)
{
    const json_t *points =
        points_of("fer info:2:1 info:8:7 --decoder sc --ebn0 2,5 --precision 0.05");
    assert_int_equal(json_array_size(points), 4);
    for (size_t p = 0; p < 4; p++) {
        const json_t *point = json_array_get(points, p);
        const double fer = json_number_at(point, "fer");
        assert_true(json_number_at(point, "N") == (p < 2 ? 2 : 8));
        assert_relative(fer, uncoded_rate(p % 2 ? 5 : 2), 0.1);
        assert_true(flag_at(point, "converged") && flag_at(point, "estimated"));
        assert_true(json_number_at(point, "fer_low") >= 0.95 * fer);
        assert_true(json_number_at(point, "fer_high") <= 1.05 * fer);
        assert_non_null(json_string_value(json_object_get(point, "method")));
        assert_non_null(json_object_get(point, "fer_ml"));
        assert_non_null(json_object_get(point, "lost_at"));
        assert_true(json_is_null(json_object_get(point, "fer_undetected")));
    }
    /* It fails on half of the frames in which all four bits are erased. */
    assert_relative(
        json_number_at(first_point("fer info:4:3 --erasure 0.5 --precision 0.05"), "fer"), 1.0 / 32,
        0.1);
}

TEST(the_text_says_what_it_is_and_fits_a_terminal)
{
    const char *text = program_output(
        "floe fer nr:64,32 rm:64,32 --precoder crc:crc6 --list 4 --ebn0 1,2 --plot -");
    static const char *const parts[] = {"are estimates", "method", "ca-scl-4, estimated"};
    for (int p = 0; p < FLOE_COUNT(parts); p++)
        assert_contains(text, parts[p]);
    assert_string_equal(
        program_output(
            "floe fer nr:64,32 --precoder crc:crc6 --ebn0 1,2 | grep '.\\{81\\}' || true"),
        "");
}

TEST(running_out_of_time_is_said)
{
    const char *line = "fer nr:128,64 --ebn0 3 --precision 0.001 --seconds 0.2";
    assert_false(flag_at(first_point(line), "converged"));
    assert_false(is_reused(line));
    assert_contains(program_output("floe curves nr:128,64"), "?");
}

TEST(a_recipe_reuses_only_what_it_would_work_out_again)
{
#define POINT "fer nr:32,16 --list 2 --ebn0 2 --db reuse.db"
    char *rough = floe_strdup(program_output("floe " POINT RATES));
    assert_false(is_reused(POINT " --precision 0.05"));
    assert_false(is_reused(POINT " --precision 0.3"));
    assert_false(is_reused(POINT " --seed 2"));
    assert_true(is_reused(POINT));
    assert_string_equal(program_output("floe " POINT RATES), rough);
    assert_false(is_reused(POINT " --fresh"));
    assert_string_equal(program_output("floe " POINT RATES), rough);
    assert_false(is_reused(POINT " --precision 0.05"));
    free(rough);

    program_output("floe save mine nr:32,16 --db reuse.db");
    assert_true(is_reused("fer mine --list 2 --ebn0 2 --precision 0.25 --db reuse.db"));
    const json_t *point = first_point("fer mine --list 2 --ebn0 2 --db reuse.db");
    assert_true(json_number_at(point, "fer_high") <= 1.05 * json_number_at(point, "fer"));
    assert_false(is_reused("fer mine --list 2 --ebn0 2 --precision 0.02 --db reuse.db"));
}

#define BOTH "info:2:1 --decoder sc --db both.db"

TEST(estimates_stand_beside_counts_and_reach_programs_only_when_asked_for)
{
    program_output("floe simulate " BOTH " --ebn0 2 --errors 20000 && floe simulate " BOTH
                   " --ebn0 3 --errors 5 && "
                   "floe fer " BOTH " --ebn0 2,3,4 --precision 0.1 --fresh");
    const json_t *counts = points_of("curves " BOTH);
    assert_int_equal(json_array_size(counts), 2);
    assert_true(json_number_at(json_array_get(counts, 1), "errors") == 5);
    assert_null(json_object_get(json_array_get(counts, 0), "estimated"));
    assert_lacks(program_output("floe curves " BOTH " --csv"), "estimated");

    const json_t *all = points_of("curves " BOTH " --estimates");
    assert_int_equal(json_array_size(all), 5);
    for (size_t p = 0; p < 5; p++)
        assert_int_equal(flag_at(json_array_get(all, p), "estimated"), p != 0 && p != 2);
    assert_true(json_is_null(json_object_get(json_array_get(all, 1), "errors")));

    assert_string_equal(
        program_output("floe curves " BOTH " --plot both.csv >/dev/null && "
                       "grep -E '^(sc,|\"sc,|series )' both.csv | sed -E 's/(,[^,]*){3}$//'"),
        "sc,2\n\"sc, estimated\",3\n\"sc, estimated\",4\n");

    const char *gain = "floe gain " BOTH " --target 0.017 --json";
    assert_lacks(program_output("%s", gain), "estimated");
    const json_t *crossing =
        json_array_get(json_object_get(program_json("%s --estimates", gain), "crossings"), 0);
    assert_true(flag_at(crossing, "estimated"));
    assert_relative(uncoded_rate(json_number_at(crossing, "ebn0")), 0.017, 0.2);

    const char *compare = "floe compare info:2:1 --list 1 --ebn0 4 --db both.db --json";
    assert_true(
        json_is_null(json_object_get(json_array_get(program_json("%s", compare), 0), "fer")));
    assert_true(flag_at(json_array_get(program_json("%s --estimates", compare), 0), "estimated"));
    assert_false(flag_at(program_json("floe eval " BOTH " --ebn0 2 --fer --json"), "estimated"));

    assert_true(
        json_number_at(program_json("floe merge both.db --db all.db --json"), "estimates") == 4);
    assert_true(
        json_number_at(program_json("floe merge both.db --db all.db --json"), "estimates") == 0);
}

TEST(eval_and_compare_add_the_rate)
{
    const json_t *one = program_json("floe eval info:8:7 --fer --precision 0.05 --ebn0 4 --json");
    assert_relative(json_number_at(one, "fer"), uncoded_rate(4), 0.1);
    assert_true(flag_at(one, "estimated") && json_number_at(one, "d_min") == 8);

    /* Channel i alone has a word of weight 2^(ones of i), and fails where all that is erased. */
    const json_t *rows = program_json(
        "floe compare info:4:0 info:4:3 info:4:2 --sort fer --erasure 0.5 --precision 0.05 --json");
    for (size_t r = 0; r < 3; r++)
        assert_relative(json_number_at(json_array_get(rows, r), "fer"), pow(0.5, 4 >> r) / 2, 0.1);
    assert_contains(program_output("floe compare info:4:0 info:4:3 --fer --csv"),
                    ",fer,fer_low,fer_high,decoder,estimated");
}

TEST(required_finds_the_snr_from_estimates_and_keeps_them)
{
    const char *line = "required 8 rm --rates 0.125 --list 1 --target 1e-3 --fer --precision 0.1";
    const json_t *point = first_point(line);
    assert_near(json_number_at(point, "fer_ebn0"), 6.7895, 0.1);
    assert_true(flag_at(point, "converged") && json_is_null(json_object_get(point, "simulated")));
    assert_true(is_reused(line));
}

#define ENDLESS                                                                                    \
    "floe fer nr:32,16 --list 256 --ebn0 3 --precision 0.001 --seconds 600 --threads 1 --db "
#define STORED(db) "curves nr:32,16 --estimates --db " db
#define HAS_RESULTS(db) "floe " STORED(db) " --json | grep -q fer_low"

TEST(an_interruption_or_a_kill_keeps_what_is_done)
{
    const json_t *printed = program_json(
        ENDLESS "int.db --json & " UNTIL(HAS_RESULTS("int.db")) "kill -INT $!; ! wait $!");
    const json_t *point = json_array_get(json_object_get(printed, "points"), 0);
    assert_false(flag_at(point, "converged"));
    const double fer = json_number_at(point, "fer");
    assert_true(fer > 0 && json_number_at(first_point(STORED("int.db")), "fer") == fer);

    program_output(ENDLESS "kill.db & " UNTIL(HAS_RESULTS("kill.db")) "kill -KILL $!; ! wait $!");
    assert_false(flag_at(first_point(STORED("kill.db")), "converged"));
}

/*
 * Under SC on the BEC, channel 2 of 4 is erased with probability 2 e^2 - e^4, and channel 3 with
 * e^4, which erases both. BPSK has an error rate of 1e-12 at 13.934 dB.
 */
TEST(rates_that_are_too_low_to_count_are_reached)
{
    const json_t *point = first_point("fer info:4:2,3 --decoder sc --erasure 1e-5 --precision 0.1");
    assert_relative(json_number_at(point, "fer"), 1e-10, 0.2);
    assert_true(flag_at(point, "converged"));
    point = first_point("required 8 rm --rates 0.125 --list 1 --target 1e-12 --fer");
    assert_near(json_number_at(point, "fer_ebn0"), 13.934, 0.05);
}

TEST(the_parts_of_a_rate_are_given_and_come_back_from_the_catalogue)
{
    const char *line = "fer nr:64,32 --precoder crc:crc6 --list 2 --ebn0 3";
    json_t *point = json_deep_copy(first_point(line));
    assert_true(json_number_at(point, "fer_ml") <= json_number_at(point, "fer"));
    assert_true(json_number_at(point, "fer_undetected") > 0);
    const json_t *losses = json_object_get(point, "lost_at");
    double total = 0;
    for (size_t i = 0; i < json_array_size(losses); i++)
        total += json_number_value(json_array_get(json_array_get(losses, i), 1));
    assert_near(total, 1, 1e-9);
    assert_true(is_reused(line) && json_equal(point, first_point(line)));
    assert_contains(program_output("floe %s", line), "A larger list would help,");
    json_decref(point);
}

TEST(a_script_estimates_the_design_being_edited)
{
    const program_result result = program_run("printf 'open nr:32,16\\nswap 31 0\\nfer --ebn0 2 "
                                              "--precision 0.1\\nfer --ebn0 2\\n' | floe run -");
    assert_int_equal(result.status, 0);
    assert_contains(result.err, "reused 1 stored estimate");
}

TEST(what_cannot_be_done_is_refused_before_any_work)
{
    static const struct {
        const char *line, *message;
    } cases[] = {
        {"fer nr:64,32 --precision 0", "--precision"},
        {"fer nr:64,32 --precision 20", "--precision"},
        {"fer nr:64,32 --errors 100", "no option"},
        {"fer nr:64,32 --erasure 0.1 --ebn0 2", "give one"},
        {"fer nr:64,32 --decoder bp --precoder pi", "plain and CRC"},
        {"eval nr:64,32 --precision 0.1", "add --fer"},
        {"eval nr:64,32 --fer --decoder bp --precoder pi", "plain and CRC"},
        {"compare nr:64,32 rm:64,32 --decoder sc", "add --fer"},
        {"required 64 nr --simulate --precision 0.1", "add --fer"},
        {"required 64 nr --fer --errors 10", "add --simulate"},
        {"required 64 nr --fer --target 1e-13", "--target"},
    };
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        const program_result result = program_run("floe %s", cases[c].line);
        assert_contains(result.err, cases[c].message);
        assert_int_not_equal(result.status, 0);
        assert_string_equal(result.out, "");
    }
}

TEST(a_recipe_is_estimated_even_where_nothing_can_be_stored)
{
    const program_result result = program_run("echo text >other; floe fer nr:32,16 --db other");
    assert_int_equal(result.status, 0);
    assert_contains(result.err, "not being stored");
    assert_contains(result.out, "FER");
}

#define POINTS "floe fer nr:64,30 --precoder crc:crc6 --list 4 --ebn0 1,4 --fresh"

TEST(several_ranks_give_the_estimates_of_one_process)
{
    if (!ranks_available())
        skip();
    char *alone = floe_strdup(program_output(POINTS " --threads 1" RATES));
    assert_contains(alone, "\"converged\": true");
    assert_string_equal(program_output(MPIRUN " -n 2 " POINTS RATES), alone);
    free(alone);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(repetition_codes_have_the_rate_of_bpsk),
        cmocka_unit_test(the_text_says_what_it_is_and_fits_a_terminal),
        cmocka_unit_test(running_out_of_time_is_said),
        cmocka_unit_test(a_recipe_reuses_only_what_it_would_work_out_again),
        cmocka_unit_test(estimates_stand_beside_counts_and_reach_programs_only_when_asked_for),
        cmocka_unit_test(eval_and_compare_add_the_rate),
        cmocka_unit_test(required_finds_the_snr_from_estimates_and_keeps_them),
        cmocka_unit_test(an_interruption_or_a_kill_keeps_what_is_done),
        cmocka_unit_test(rates_that_are_too_low_to_count_are_reached),
        cmocka_unit_test(the_parts_of_a_rate_are_given_and_come_back_from_the_catalogue),
        cmocka_unit_test(a_script_estimates_the_design_being_edited),
        cmocka_unit_test(what_cannot_be_done_is_refused_before_any_work),
        cmocka_unit_test(a_recipe_is_estimated_even_where_nothing_can_be_stored),
        cmocka_unit_test(several_ranks_give_the_estimates_of_one_process),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
