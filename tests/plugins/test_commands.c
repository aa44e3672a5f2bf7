/* The commands weights, methods and sequence, as a user runs them. */
#include "tests/support/check.h"
#include "tests/support/program.h"

#define SMALL_SET "info:32:7,11,13,14,19,21,23,25,26,28,31"
#define WITH_EXAMPLE "FLOE_PLUGIN_PATH=$FLOE_BUILD/plugins "

/* The count at `weight`, or 0. */
static double count_at(const json_t *result, int weight)
{
    const json_t *pairs = json_object_get(result, "weights");
    for (size_t p = 0; p < json_array_size(pairs); p++)
        if (json_integer_value(json_array_get(json_array_get(pairs, p), 0)) == weight)
            return json_number_value(json_array_get(json_array_get(pairs, p), 1));
    return 0;
}

TEST(weights_counts_up_to_the_weight_asked_for)
{
    assert_string_equal(
        program_output("floe weights " SMALL_SET " --precoder pac --up-to 12 --csv"),
        "weight,count,status\n8,18,exact\n10,64,exact\n12,232,exact\n");
    assert_contains(program_output("floe weights rm:128,64 --up-to 15"), "from 1 to 15");
}

TEST(weights_gives_a_small_code_whole_and_else_the_minimum)
{
    const json_t *small = program_json("floe weights " SMALL_SET " --precoder pac --json");
    assert_near(count_at(small, 16), 522, 0);
    assert_near(json_number_at(small, "complete_up_to"), 32, 0);
    const json_t *large = program_json("floe weights nr:1024,512 --json");
    assert_int_equal(json_array_size(json_object_get(large, "weights")), 1);
    assert_near(count_at(large, 16), 36032, 0);
    assert_true(json_is_true(json_object_get(large, "complete")));
}

TEST(weights_labels_the_ensemble_as_a_mean)
{
    const json_t *result =
        program_json("floe weights ga:128,64,ebn0=4 --ensemble --up-to 16 --json");
    assert_near(count_at(result, 8), 272, 1e-6);
    assert_near(count_at(result, 16), 77110.5, 0.05);
    assert_near(count_at(result, 18), 0, 0);
    assert_contains(program_output("floe weights ga:16,8 --ensemble"), "not this code's own");
    assert_int_equal(program_run("floe weights pw:65536,4 --ensemble").status, 1);
}

TEST(weights_says_when_it_ran_out_of_time)
{
    const program_result result = program_run("floe weights rm:128,64 --up-to 24 --seconds 0");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, ">=");
    assert_contains(result.err, "above weight 23 these are lower bounds");
    assert_int_equal(program_run("floe weights rm:128,64 --up-to 0").status, 2);
}

TEST(methods_shows_what_each_method_declares)
{
    assert_int_equal(json_array_size(program_json("floe methods --json")), 13);
    assert_contains(program_output("floe methods ga"), "true, chung, aga4; default: true");
    assert_lacks(program_output("floe methods ga"), "ebch");
    assert_contains(program_output("floe methods --csv"), ",mu,4 to 512,64,");
    assert_int_equal(program_run("floe methods gaa").status, 2);
    const json_t *tilted =
        json_array_get(program_json(WITH_EXAMPLE "floe methods tilted --json"), 0);
    assert_contains(json_string_value(json_object_get(tilted, "file")), "tilted.so");
    assert_near(json_number_at(json_array_get(json_object_get(tilted, "parameters"), 1), "default"),
                1.5, 0);
}

TEST(a_refused_plugin_is_named_and_the_command_goes_on)
{
    const program_result result =
        program_run("FLOE_PLUGIN_PATH=$FLOE_BUILD/tests/plugins/faulty floe methods");
    assert_int_equal(result.status, 0);
    assert_contains(result.err, "other-abi.so is refused");
    assert_contains(result.out, "goes wrong on request");
}

TEST(sequence_lists_every_channel_from_either_end)
{
    assert_string_equal(program_output("floe sequence mwd:8"), "7\n6\n5\n3\n4\n2\n1\n0\n");
    assert_string_equal(program_output("floe sequence nr:2 --best last --csv"),
                        "rank,index\n0,0\n1,1\n");
    const json_t *result = program_json(WITH_EXAMPLE "floe sequence tilted:64,20 --json");
    assert_int_equal(json_array_size(json_object_get(result, "sequence")), 64);
    assert_contains(program_run("floe sequence ebch:64,32").err, "has no sequence");
}

TEST(a_stored_design_keeps_a_name_that_has_become_a_recipe)
{
    assert_near(json_number_at(program_json("floe eval subcode:64,32 --json"), "N"), 64, 0);
    program_output("floe save subcode:64,32 ga:16,8");
    assert_near(json_number_at(program_json("floe eval subcode:64,32 --json"), "N"), 16, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_counts_up_to_the_weight_asked_for),
        cmocka_unit_test(weights_gives_a_small_code_whole_and_else_the_minimum),
        cmocka_unit_test(weights_labels_the_ensemble_as_a_mean),
        cmocka_unit_test(weights_says_when_it_ran_out_of_time),
        cmocka_unit_test(methods_shows_what_each_method_declares),
        cmocka_unit_test(a_refused_plugin_is_named_and_the_command_goes_on),
        cmocka_unit_test(a_stored_design_keeps_a_name_that_has_become_a_recipe),
        cmocka_unit_test(sequence_lists_every_channel_from_either_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
