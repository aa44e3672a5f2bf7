/* tune, and the fronts over the list size that it saves, as a user runs them. */
#include "tests/support/check.h"

#include <stdlib.h>
#include <string.h>

#include "tests/support/program.h"
#include "tests/support/ranks.h"
#include "tests/support/scratch.h"
#include "ui/commands/common/tune_run.h"

#define QUICK "--errors 30 --frames 20000"

static json_t *kept(const json_t *json)
{
    return json_deep_copy(json);
}

static const char *text_at(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static const json_t *first_point(const json_t *result)
{
    return json_array_get(json_object_get(result, "points"), 0);
}

static void check_same(const json_t *a, const json_t *b, const char *key)
{
    assert_non_null(json_object_get(a, key));
    assert_true(json_equal(json_object_get(a, key), json_object_get(b, key)));
}

static void check_refused(const char *words, int status, const char *why)
{
    const program_result result = program_run("floe %s", words);
    assert_int_equal(result.status, status);
    assert_contains(result.err, why);
}

TEST(wrong_requests_are_refused_before_any_work)
{
    check_refused("tune 64 32 --frames 10", 2, "whole search");
    check_refused("tune 64 32 --errors 0", 2, "at least 1");
    check_refused("tune 64 32 --target 1e-4 --ebn0 3", 2, "--target finds the SNR");
    check_refused("tune 64 32 --target 1e-4 --esn0 0", 2, "--esn0 sets it");
    check_refused("tune 64 32 --target 0", 2, "--target");
    check_refused("tune 64 32 --seconds 0", 2, "--seconds");
    check_refused("tune 64 32 --list 2,2.5", 2, "whole numbers");
    check_refused("tune 64 32 --list 0", 2, "list");
    check_refused("tune 64 32 --list 2,4 --decoder sc", 2, "has no list");
    check_refused("tune 64 32 --precoder explicit", 2, "choose free");
    check_refused("tune 64 60 --precoder crc:crc6", 2, "does not fit");
    check_refused("eval ga:64,32 --precoder free", 2, "no precoder");
}

TEST(a_counted_measurement_is_one_that_simulate_repeats)
{
    json_t *won = kept(program_json("floe tune 64 32 --list 2 --ebn0 2 --save best --json " QUICK));
    assert_string_equal(text_at(won, "precoder"), "pi");
    assert_string_equal(text_at(won, "reference"), "nr:64,32");
    assert_true(json_is_false(json_object_get(won, "estimated")));
    assert_true(json_number_at(won, "fer_high") < json_number_at(won, "reference_fer_low"));
    const json_t *again = first_point(program_json(
        "floe simulate best --fresh --frames %.0f --json", json_number_at(won, "frames")));
    check_same(again, won, "errors");
    json_decref(won);
}

TEST(a_low_rate_is_estimated_and_stored_as_an_estimate)
{
    json_t *won = kept(program_json(
        "floe tune 16 8 --decoder sc --ebn0 10 --errors 30 --frames 200000 --save deep --json"));
    assert_string_equal(text_at(won, "decoder"), "sc");
    assert_true(json_is_true(json_object_get(won, "estimated")));
    assert_true(json_is_null(json_object_get(won, "frames")));
    assert_true(json_is_null(json_object_get(won, "errors")));
    assert_true(json_is_null(json_object_get(won, "ber")));
    assert_true(json_number_at(won, "fer") > 0 && json_number_at(won, "fer") < 1e-7);
    check_same(first_point(program_json("floe fer deep --decoder sc --precision 0.9 --json")), won,
               "fer");
    json_decref(won);
}

TEST(the_text_leads_with_the_result)
{
    const char *text = program_output("floe tune 48 24 --list 2 --ebn0 2 " QUICK);
    assert_ptr_equal(strstr(text, "The winner has a FER of "), text);
    assert_contains(text, "\nWith L = 2 it ");
    assert_contains(text, "nr:48,24 is the 5G set with CRC-11. nr-ul:48,24 is the standard's");
    assert_lacks(text, "n/a");
}

TEST(a_gain_is_claimed_only_where_its_interval_is_above_zero)
{
    static const struct {
        floe_estimate gain;
        const char *words;
    } cases[] = {
        {{0.39, 0.37, 0.42},
         "With L = 8 it needs 0.39 dB less than the 5G uplink chain (95 % interval 0.37 to 0.42)."},
        {{0.02, -0.03, 0.07}, "no better than the 5G uplink chain"},
        {{-0.1, -0.15, -0.05}, "no better than the 5G uplink chain.\nIt needs 0.10 dB more"}};
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        char *sentence = tune_gain_sentence(8, cases[c].gain);
        assert_contains(sentence, cases[c].words);
        free(sentence);
    }
}

TEST(a_crc_is_decoded_as_one)
{
    const json_t *won =
        program_json("floe tune 32 12 --precoder crc:crc6 --list 4 --ebn0 1 --json " QUICK);
    assert_string_equal(text_at(won, "decoder"), "ca-scl-4");
    assert_int_equal(json_array_size(json_object_get(won, "info")), 18);
}

TEST(free_expressions_are_saved_and_read_back_whole)
{
    json_t *won = kept(
        program_json("floe tune 32 16 --precoder free --list 8 --ebn0 3 --save mine --json " QUICK
                     " | tee won.json"));
    assert_string_equal(text_at(won, "precoder"), "explicit");
    const json_t *sums = json_object_get(won, "expressions");
    assert_near(json_number_at(won, "expression_count"), (double)json_array_size(sums), 0);
    program_output("floe export mine -o mine.json");
    for (int way = 0; way < 2; way++) {
        const json_t *read =
            program_json("floe export %s --format json", way ? "./won.json" : "./mine.json");
        check_same(read, won, "info");
        check_same(read, won, "expressions");
    }
    json_decref(won);
}

TEST(a_target_sets_the_designs_ebn0)
{
    json_t *won = kept(program_json(
        "floe tune 16 8 --list 2 --target 0.01 --errors 100 --frames 100000 --save aimed --json"));
    assert_near(json_number_at(won, "ebn0"), json_number_at(won, "required_ebn0"), 0.0051);
    const json_t *counted =
        first_point(program_json("floe simulate aimed --seed 5 --errors 1000 --json"));
    check_same(counted, won, "ebn0");
    assert_relative(json_number_at(counted, "fer"), 0.01, 0.3);
    json_decref(won);
}

TEST(several_list_sizes_make_a_front)
{
    json_t *all = kept(program_json(
        "floe tune 32 16 --list 4,1 --precoder free --ebn0 2 --save by-list --json " QUICK));
    assert_int_equal(json_array_size(all), 2);
    const json_t *second = json_array_get(all, 1);
    assert_near(json_number_at(second, "list"), 4, 0);
    check_same(first_point(json_array_get(program_json("floe fronts by-list --json"), 0)),
               json_array_get(all, 0), "fer");
    check_refused("eval by-list@L2", 1, "it has @L1, @L4");
    assert_contains(program_output("floe fronts by-list --plot lists.svg"), "normal approx.");
    assert_contains(program_output("cat lists.svg"), "list size L");
    assert_contains(program_output("floe fronts by-list --csv"), "\nby-list@L4,4,2,scl-4,");

    program_output(
        "floe merge catalogue.db --db other.db && floe merge catalogue.db --db other.db");
    program_output("floe rename --front by-list moved --db other.db");
    const json_t *point = program_json("floe export moved@L4 --format json --db other.db");
    check_same(point, second, "info");
    check_same(point, second, "expressions");
    assert_int_equal(program_run("floe eval by-list-2@L4 --db other.db").status, 1);

    program_output("floe save by-list@L4 ga:8,4");
    assert_near(json_number_at(program_json("floe eval by-list@L4 --json"), "N"), 8, 0);
    program_output("floe rm --front by-list");
    assert_int_equal(program_run("floe eval by-list@L1").status, 1);
    json_decref(all);
}

TEST(a_search_resumes_to_the_same_result)
{
    const char *tune = "floe tune 64 32 --list 2 --ebn0 2.5 --json " QUICK;
    json_t *whole = kept(program_json("%s --db unbroken.db --threads 1", tune));
    program_run("timeout -s INT 0.08 %s", tune);
    assert_true(json_equal(program_json("%s", tune), whole));
    assert_contains(program_run("%s", tune).err, "resuming after");
    assert_lacks(program_run("%s --fresh", tune).err, "resuming");
    json_decref(whole);
}

TEST(two_ranks_give_the_result_of_one)
{
    if (!ranks_available())
        skip();
    const char *tune = "floe tune 32 16 --list 1,2 --ebn0 2 --threads 1 --fresh --json " QUICK;
    json_t *alone = kept(program_json("%s", tune));
    assert_true(json_equal(program_json(MPIRUN " -n 2 %s", tune), alone));
    json_decref(alone);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wrong_requests_are_refused_before_any_work),
        cmocka_unit_test(a_counted_measurement_is_one_that_simulate_repeats),
        cmocka_unit_test(a_low_rate_is_estimated_and_stored_as_an_estimate),
        cmocka_unit_test(the_text_leads_with_the_result),
        cmocka_unit_test(a_gain_is_claimed_only_where_its_interval_is_above_zero),
        cmocka_unit_test(a_crc_is_decoded_as_one),
        cmocka_unit_test(free_expressions_are_saved_and_read_back_whole),
        cmocka_unit_test(a_target_sets_the_designs_ebn0),
        cmocka_unit_test(several_list_sizes_make_a_front),
        cmocka_unit_test(a_search_resumes_to_the_same_result),
        cmocka_unit_test(two_ranks_give_the_result_of_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
