/*
 * The promises to users of the first release: what it stored opens whole, its seeds give the same
 * counts, and its plugins load. record.sh wrote the fixtures with that release.
 */
#include <string.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"

static const char fixtures[] = "tests/release/fixtures";

static char *read_fixture(const char *set, const char *ending)
{
    char *path = floe_sprintf("%s/%s/%s.%s", getenv("FLOE_ROOT"), fixtures, set, ending);
    char *text = scratch_read(path, NULL);
    free(path);
    return text;
}

static bool is_timing(const char *key)
{
    return strcmp(key, "seconds") == 0 || strcmp(key, "frames_per_second") == 0;
}

/* An object may have gained keys. Reals may differ in their last digits, as libm's do. */
static void assert_holds(json_t *now, json_t *released, const char *where)
{
    const char *key;
    json_t *value;
    if (!now) {
        fail_msg("%s is gone", where);
    } else if (json_is_object(released)) {
        json_object_foreach(released, key, value)
        {
            if (!is_timing(key))
                assert_holds(json_object_get(now, key), value, key);
        }
    } else if (json_is_array(released)) {
        assert_int_equal(json_array_size(now), json_array_size(released));
        for (size_t i = 0; i < json_array_size(released); i++)
            assert_holds(json_array_get(now, i), json_array_get(released, i), where);
    } else if (json_is_real(released)) {
        assert_relative(json_number_value(now), json_real_value(released), 1e-9);
    } else if (!json_equal(now, released)) {
        fail_msg("%s has changed", where);
    }
}

/* Each command meets the catalogue as the release left it. Returns how many there were. */
static int replay(const char *set)
{
    char *commands = read_fixture(set, "commands"), *answers = read_fixture(set, "json");
    char *more_commands, *more_answers;
    const char *answer = strtok_r(answers, "\n", &more_answers);
    int count = 0;
    for (const char *words = strtok_r(commands, "\n", &more_commands); words; count++) {
        json_t *released = json_loads(answer, 0, NULL);
        assert_non_null(released);
        json_t *now = program_json("rm -f catalogue.db* && cp \"$FLOE_ROOT\"/%s/catalogue.db "
                                   "\"$FLOE_ROOT\"/%s/design.json . && floe %s --json",
                                   fixtures, fixtures, words);
        assert_holds(now, released, words);
        json_decref(released);
        words = strtok_r(NULL, "\n", &more_commands);
        answer = strtok_r(NULL, "\n", &more_answers);
    }
    free(commands);
    free(answers);
    return count;
}

TEST(the_catalogue_and_the_exported_design_open_whole)
{
    assert_int_equal(replay("stored"), 13);
}

TEST(seeds_give_the_same_counts)
{
    assert_int_equal(replay("seeds"), 15);
}

TEST(a_design_is_exported_as_the_release_did)
{
    char *text = read_fixture("design", "json");
    json_t *released = json_loads(text, 0, NULL);
    assert_holds(program_json("rm -f catalogue.db* && cp \"$FLOE_ROOT\"/%s/catalogue.db . && "
                              "floe export subcode -o again.json && cat again.json",
                              fixtures),
                 released, "the design");
    json_decref(released);
    free(text);
}

static program_result with_plugin(const char *answer)
{
    return program_run("FLOE_PLUGIN_PATH=\"$FLOE_BUILD/tests/release/plugins\" "
                       "floe export released:8,4,answer=%s --format json",
                       answer);
}

TEST(a_plugin_built_against_the_released_header_works)
{
    const program_result by_set = with_plugin("set");
    assert_contains(by_set.out, "\"info\": [1, 2, 6, 7]");
    assert_contains(by_set.out, "\"precoder\": \"explicit\"");
    assert_contains(by_set.err, "4 of 8");
    assert_contains(with_plugin("sequence").out, "\"info\": [0, 1, 2, 3]");
    assert_contains(with_plugin("scores").out, "\"info\": [3, 5, 6, 7]");
    assert_contains(with_plugin("refusal").err, "not as asked");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_catalogue_and_the_exported_design_open_whole),
        cmocka_unit_test(seeds_give_the_same_counts),
        cmocka_unit_test(a_design_is_exported_as_the_release_did),
        cmocka_unit_test(a_plugin_built_against_the_released_header_works),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
