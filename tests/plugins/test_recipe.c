/* Recipes as users type them, and what holds for every method. */
#include "plugins/recipe.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "tests/support/check.h"

static floe_registry *registry;

static floe_construction built(const char *recipe, floe_recipe_options options)
{
    floe_error error;
    floe_construction made;
    assert_ok(floe_recipe_build(registry, recipe, &options, &made, &error), error);
    return made;
}

static void check_filled_in(const char *recipe, int list, const char *full, double design_ebn0)
{
    floe_construction made = built(recipe, (floe_recipe_options){.list = list});
    assert_string_equal(made.recipe, full);
    assert_true(isnan(design_ebn0) ? isnan(made.design_ebn0) : made.design_ebn0 == design_ebn0);
    floe_construction_clear(&made);
}

TEST(defaults_are_filled_in)
{
    check_filled_in("ga:128,64", 0, "ga:128,64,ebn0=3.5", 3.5);
    check_filled_in("ga:512, 256, phi=aga4 ", 8, "ga:512,256,ebn0=2.75,phi=aga4", 2.75);
    check_filled_in("nr:128,64", 8, "nr:128,64", NAN);
    check_filled_in("bhattacharyya:8,4,eps=0.32", 0, "bhattacharyya:8,4,eps=0.32", NAN);
    check_filled_in("bhattacharyya:128,64", 0, "bhattacharyya:128,64,ebn0=3.5", 3.5);
    check_filled_in("bgr-mwd:128,64", 0, "bgr-mwd:128,64,ebn0=3.5,list=32", 3.5);
    check_filled_in("bgr-mwd:128,64", 8, "bgr-mwd:128,64,ebn0=3.5,list=8", 3.5);
    check_filled_in("bgr-mwd:128,64,list=2,ebn0=-1.1", 8, "bgr-mwd:128,64,ebn0=-1.1,list=2", -1.1);
}

TEST(a_crc_adds_channels_but_not_rate)
{
    floe_precoder crc;
    assert_true(floe_precoder_parse("crc:crc11", &crc, NULL));
    floe_construction made = built("ga:512,256,ebn0=2", (floe_recipe_options){.precoder = &crc});
    floe_construction plain = built("ga:512,256,ebn0=2", (floe_recipe_options){0});
    assert_int_equal(made.design->size, 267);
    assert_int_equal(floe_design_dimension(made.design), 256);
    assert_memory_equal(made.sequence, plain.sequence, 512 * sizeof *made.sequence);
    assert_contains(made.recipe, "ga:512,256,");
    floe_construction_clear(&made);
    floe_construction_clear(&plain);
    floe_error error;
    assert_null(floe_recipe_design("ga:16,6", &crc, &error));
    assert_contains(error.message, "need 17 channels");
}

TEST(a_wrong_recipe_names_the_cause_and_the_mend)
{
    const struct {
        const char *recipe, *message;
        floe_error_kind kind;
    } cases[] = {
        {"gaa:8,4", "no method 'gaa'; the methods are ga, bhattacharyya", FLOE_ERROR_USAGE},
        {"", "no method ''", FLOE_ERROR_USAGE},
        {"ga", "write ga:N,K", FLOE_ERROR_USAGE},
        {"ga:128", "K is missing", FLOE_ERROR_USAGE},
        {"ga:128,ebn0=2", "K is missing", FLOE_ERROR_USAGE},
        {"ga:200,100,match=custom", "shorten, puncture, repeat or nr", FLOE_ERROR_USAGE},
        {"ga:200,150,match=repeat", "leaves 128 channels", FLOE_ERROR_USAGE},
        {"ga:200,201", "from 1 to 200", FLOE_ERROR_USAGE},
        {"ebch:200,100", "all of its 256 bits", FLOE_ERROR_UNAVAILABLE},
        {"bit-swap:200,100", "sent once", FLOE_ERROR_UNAVAILABLE},
        {"ga:131072,4", "N cannot be '131072'", FLOE_ERROR_USAGE},
        {"ga:8,0", "from 1 to 8", FLOE_ERROR_USAGE},
        {"ga:8,9", "from 1 to 8", FLOE_ERROR_USAGE},
        {"ga:8,4,", "write key=value", FLOE_ERROR_USAGE},
        {"ga:8,4,2.5", "'2.5' is not a parameter", FLOE_ERROR_USAGE},
        {"ga:8,4,snr=2", "takes ebn0, phi, channel", FLOE_ERROR_USAGE},
        {"nr:8,4,ebn0=2", "takes match", FLOE_ERROR_USAGE},
        {"ga:8,4,ebn0=nan", "from -50 to 50", FLOE_ERROR_USAGE},
        {"ga:8,4,ebn0=1,ebn0=2", "given twice", FLOE_ERROR_USAGE},
        {"ga:8,4,phi=exact", "true, chung or aga4", FLOE_ERROR_USAGE},
        {"tal-vardy:8,4,mu=7.5", "whole number from 4 to 512", FLOE_ERROR_USAGE},
        {"bhattacharyya:8,4,eps=0.5,ebn0=1", "only one", FLOE_ERROR_UNAVAILABLE},
        {"nr:2048,1024", "nr: the 5G sequence ends at N = 1024", FLOE_ERROR_UNAVAILABLE},
        {"rm-polar:128,65,dmin=16", "dmin up to 8", FLOE_ERROR_UNAVAILABLE},
        {"subcode:32,16,t=9,q=8", "only 16 bits are frozen", FLOE_ERROR_UNAVAILABLE},
        {"ebch:128,64,dmin=24", "dmin up to 22", FLOE_ERROR_UNAVAILABLE},
        {"ebch:65536,100,dmin=1000", "can be held", FLOE_ERROR_UNAVAILABLE},
    };
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        floe_error error;
        assert_null(floe_recipe_design(cases[c].recipe, NULL, &error));
        assert_contains(error.message, cases[c].message);
        assert_int_equal(error.kind, cases[c].kind);
    }
}

TEST(recipes_are_told_from_other_words)
{
    assert_true(floe_is_recipe("bgr-mwd:32,16") && floe_is_recipe("unknown:8,4"));
    assert_false(floe_is_recipe("info:8:3") || floe_is_recipe("mine") || floe_is_recipe("./a:8"));
}

static void check_serves(const floe_method *method, int length, int dimension)
{
    char *recipe = floe_sprintf("%s:%d,%d", method->name, length, dimension);
    floe_construction made = built(recipe, (floe_recipe_options){0});
    assert_int_equal(made.design->size, dimension);
    assert_int_equal(made.sequence != NULL, method->ranks_all);
    assert_true(made.design->set[length - 1]);
    if (length <= 16) {
        floe_construction again = built(made.recipe, (floe_recipe_options){.list = 2});
        assert_true(floe_design_equal(made.design, again.design));
        assert_string_equal(made.recipe, again.recipe);
        floe_construction_clear(&again);
    }
    floe_construction_clear(&made);
    free(recipe);
}

TEST(every_method_serves_every_tiny_code_and_its_full_recipe_repeats_it)
{
    assert_int_equal(floe_registry_count(registry), 13);
    for (int m = 0; m < floe_registry_count(registry); m++)
        for (int length = 2; length <= 16; length *= 2)
            for (int dimension = 1; dimension <= length; dimension++)
                check_serves(floe_registry_method(registry, m), length, dimension);
}

TEST(every_method_serves_the_longest_code)
{
    for (int m = 0; m < floe_registry_count(registry); m++) {
        const floe_method *method = floe_registry_method(registry, m);
        if (strcmp(method->name, "nr") == 0 || strcmp(method->name, "tal-vardy") == 0)
            continue;
        check_serves(method, 65536, 1);
        check_serves(method, 65536, strcmp(method->name, "bit-swap") == 0 ? 40 : 32768);
        check_serves(method, 65536, 65536);
    }
    floe_construction made = built("tal-vardy:65536,32768,mu=8", (floe_recipe_options){0});
    assert_int_equal(made.sequence[0], 65535);
    floe_construction_clear(&made);
}

static bool cancel(floe_progress *self, double fraction, const char *what)
{
    (void)self;
    assert_true(fraction >= 0 && fraction <= 1 && what);
    return false;
}

TEST(the_slow_methods_can_be_cancelled)
{
    const char *const recipes[] = {"tal-vardy:4096,2048", "bit-swap:4096,2048", "ebch:4096,2048"};
    floe_progress listener = {cancel};
    for (int r = 0; r < FLOE_COUNT(recipes); r++) {
        floe_error error;
        floe_construction made;
        assert_false(floe_recipe_build(
            registry, recipes[r], &(floe_recipe_options){.progress = &listener}, &made, &error));
        assert_int_equal(error.kind, FLOE_ERROR_CANCELLED);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(defaults_are_filled_in),
        cmocka_unit_test(a_crc_adds_channels_but_not_rate),
        cmocka_unit_test(a_wrong_recipe_names_the_cause_and_the_mend),
        cmocka_unit_test(recipes_are_told_from_other_words),
        cmocka_unit_test(every_method_serves_every_tiny_code_and_its_full_recipe_repeats_it),
        cmocka_unit_test(every_method_serves_the_longest_code),
        cmocka_unit_test(the_slow_methods_can_be_cancelled),
    };
    registry = floe_registry_create();
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    floe_registry_destroy(registry);
    return failed;
}
