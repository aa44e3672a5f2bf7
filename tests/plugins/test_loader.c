/* Users' plugins: the example, where they load from, and each way in which one can be bad. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "plugins/loader.h"
#include "plugins/recipe.h"
#include "tests/support/check.h"
#include "tests/support/recipes.h"
#include "tests/support/scratch.h"

static scratch_path built(const char *name)
{
    const char *build = getenv("FLOE_BUILD");
    assert_non_null(build);
    scratch_path path;
    snprintf(path.text, sizeof path.text, "%s/%s", build, name);
    return path;
}

static floe_registry *loaded_from(const char *search_path, const char *data_home)
{
    setenv("FLOE_PLUGIN_PATH", search_path, 1);
    setenv("XDG_DATA_HOME", data_home, 1);
    setenv("HOME", scratch("home").text, 1);
    floe_registry *registry = floe_registry_create();
    floe_registry_load_plugins(registry);
    return registry;
}

static void make_folders(const char *const *names)
{
    for (; *names; names++)
        assert_int_equal(mkdir(scratch(*names).text, 0700), 0);
}

/* The first `share` of the example's .so. */
static void copy_example(const char *name, double share)
{
    size_t size = 0;
    char *bytes = scratch_read(built("plugins/tilted.so").text, &size);
    scratch_bytes(name, bytes, (size_t)((double)size * share));
    free(bytes);
}

static const char *message_about(const floe_registry *registry, const char *file)
{
    for (int m = 0; m < floe_registry_message_count(registry); m++)
        if (strstr(floe_registry_message(registry, m), file))
            return floe_registry_message(registry, m);
    return "no message";
}

static void check_same_design(const floe_registry *registry, const char *recipe, const char *other)
{
    floe_error error;
    floe_construction made;
    assert_ok(floe_recipe_build(registry, recipe, NULL, &made, &error), error);
    floe_design *expected = design_by_recipe(other, NULL);
    assert_true(floe_design_equal(made.design, expected));
    floe_design_destroy(expected);
    floe_construction_clear(&made);
}

TEST(the_example_runs_from_ga_to_reed_muller)
{
    floe_registry *registry = loaded_from(built("plugins").text, "");
    assert_int_equal(floe_registry_message_count(registry), 0);
    assert_contains(floe_registry_file(registry, floe_registry_count(registry) - 1), "tilted.so");
    check_same_design(registry, "tilted:128,64,tilt=1", "ga:128,64");
    check_same_design(registry, "tilted:128,64,tilt=1000", "rm:128,64");
    floe_registry_destroy(registry);
}

TEST(the_users_folder_is_under_the_data_home_or_else_the_home)
{
    make_folders((const char *[]){"home", "home/.local", "home/.local/share",
                                  "home/.local/share/floe", "home/.local/share/floe/plugins",
                                  NULL});
    copy_example("home/.local/share/floe/plugins/tilted.so", 1);
    const scratch_path data_homes[] = {scratch("home/.local/share"), {""}, scratch("absent")};
    for (int d = 0; d < FLOE_COUNT(data_homes); d++) {
        floe_registry *registry = loaded_from("", data_homes[d].text);
        assert_int_equal(floe_registry_find(registry, "tilted", NULL) != NULL, d < 2);
        assert_int_equal(floe_registry_message_count(registry), 0);
        floe_registry_destroy(registry);
    }
    assert_int_equal(unlink(scratch("home/.local/share/floe/plugins/tilted.so").text), 0);
}

TEST(nothing_loads_from_the_current_folder)
{
    make_folders((const char *[]){"here", "here/floe", "here/floe/plugins", NULL});
    copy_example("here/tilted.so", 1);
    copy_example("here/floe/plugins/tilted.so", 1);
    assert_int_equal(chdir(scratch("here").text), 0);
    floe_registry *registry = loaded_from(":.::floe/plugins:", ".");
    assert_null(floe_registry_find(registry, "tilted", NULL));
    assert_int_equal(floe_registry_message_count(registry), 2);
    assert_contains(message_about(registry, "floe/plugins"), "absolute path");
    floe_registry_destroy(registry);
    assert_int_equal(chdir("/"), 0);
}

TEST(each_bad_plugin_gets_a_message_and_the_rest_load)
{
    make_folders((const char *[]){"broken", "broken/folder.so", NULL});
    scratch_text("broken/text.so", "this is no library");
    scratch_text("broken/empty.so", "");
    scratch_text("broken/notes.txt", "not a plugin");
    copy_example("broken/cut.so", 0.25);
    copy_example("broken/again.so", 1);
    char *path =
        floe_sprintf("%s:%s:%s:%s:%s", built("tests/plugins/faulty").text, built("plugins").text,
                     built("plugins").text, scratch("broken").text, scratch("nowhere").text);
    floe_registry *registry = loaded_from(path, "");
    const char *const expected[][2] = {
        {"other-abi.so", "ABI version 99"},
        {"taken-name.so", "'ga' is taken by Floe"},
        {"reserved-name.so", "'info' is taken by Floe"},
        {"unsound-name.so", "not a valid name"},
        {"unsound-default.so", "fault has a default outside its range"},
        {"no-method.so", "define const floe_method floe_plugin"},
        {"text.so", "not a whole shared library"},
        {"empty.so", "not a whole shared library"},
        {"cut.so", "not a whole shared library"},
        {"folder.so", "not a whole shared library"},
        {"again.so", "plugins/tilted.so; choose another"},
        {"nowhere", "cannot be read"},
    };
    assert_int_equal(floe_registry_message_count(registry), FLOE_COUNT(expected));
    for (int e = 0; e < FLOE_COUNT(expected); e++)
        assert_contains(message_about(registry, expected[e][0]), expected[e][1]);
    check_same_design(registry, "tilted:64,32,tilt=1", "ga:64,32");
    check_same_design(registry, "ga:64,32", "ga:64,32");
    floe_registry_destroy(registry);
    free(path);
}

TEST(a_plugin_keeps_a_name_that_floe_took_later)
{
    floe_registry *registry = loaded_from(built("tests/plugins/faulty").text, "");
    assert_string_equal(floe_registry_find(registry, "subcode", NULL)->help,
                        "goes wrong on request");
    int holders = 0;
    for (int m = 0; m < floe_registry_count(registry); m++)
        holders += strcmp(floe_registry_method(registry, m)->name, "subcode") == 0;
    assert_int_equal(holders, 1);
    floe_registry_destroy(registry);
}

TEST(a_plugin_with_larger_structs_gives_expressions_and_a_remark)
{
    floe_registry *registry = loaded_from(built("tests/plugins/faulty").text, "");
    floe_error error;
    floe_construction made;
    assert_ok(floe_recipe_build(registry, "faulty:4,2", &(floe_recipe_options){.list = 1000}, &made,
                                &error),
              error);
    assert_string_equal(made.recipe, "faulty:4,2,list=64");
    assert_string_equal(made.remark, "u2 repeats u1");
    assert_int_equal(made.design->precoder.kind, FLOE_PRECODER_EXPLICIT);
    assert_int_equal(made.design->expressions[2].terms[0], 1);
    floe_construction_clear(&made);
    floe_registry_destroy(registry);
}

TEST(an_unsound_answer_is_refused)
{
    const char *const expected[][2] = {
        {"short", "gave 1 channels where 2 were asked for"},
        {"repeat", "gave channel 3 twice"},
        {"outside", "gave channel 4, outside 0 to 3"},
        {"nan", "scored channel 1 as NaN"},
        {"silent", "gave no answer"},
        {"mute", "failed without saying why"},
        {"twice", "answered twice"},
        {"late-term", "only earlier bits"},
        {"not-frozen", "information bit 3 an expression"},
        {"stray-value", "set fault to 99"},
        {"refusal", "faulty: not at N = 4"},
    };
    floe_registry *registry = loaded_from(built("tests/plugins/faulty").text, "");
    for (int e = 0; e < FLOE_COUNT(expected); e++) {
        char *recipe = floe_sprintf("faulty:4,2,fault=%s", expected[e][0]);
        floe_error error;
        floe_construction made;
        assert_false(floe_recipe_build(registry, recipe, NULL, &made, &error));
        assert_contains(error.message, expected[e][1]);
        assert_lacks(error.message, "\n");
        assert_null(made.design);
        free(recipe);
    }
    floe_registry_destroy(registry);
}

TEST(the_built_in_methods_pass_the_check_that_plugins_do)
{
    floe_registry *registry = floe_registry_create();
    floe_error error;
    for (int m = 0; m < floe_registry_count(registry); m++)
        assert_ok(floe_method_check(floe_registry_method(registry, m), &error), error);
    floe_registry_destroy(registry);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_example_runs_from_ga_to_reed_muller),
        cmocka_unit_test(the_users_folder_is_under_the_data_home_or_else_the_home),
        cmocka_unit_test(nothing_loads_from_the_current_folder),
        cmocka_unit_test(each_bad_plugin_gets_a_message_and_the_rest_load),
        cmocka_unit_test(a_plugin_keeps_a_name_that_floe_took_later),
        cmocka_unit_test(a_plugin_with_larger_structs_gives_expressions_and_a_remark),
        cmocka_unit_test(an_unsound_answer_is_refused),
        cmocka_unit_test(the_built_in_methods_pass_the_check_that_plugins_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
