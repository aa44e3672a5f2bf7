/* Decoders' names, and what is refused before any work. */
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/links.h"

#include "base/memory.h"

TEST(names_read_back)
{
    const char *const names[] = {
        "sc",     "scl-1",    "scl-32",         "ca-scl-8",    "sq-16384",
        "bp-200", "sc-plain", "ca-scl-6-plain", "adaptive-32", "adaptive-16384-plain"};
    for (int i = 0; i < FLOE_COUNT(names); i++) {
        floe_decoder_spec spec;
        assert_true(floe_decoder_parse(names[i], &spec, NULL));
        assert_string_equal(floe_decoder_describe(spec).text, names[i]);
    }
}

TEST(a_name_holds_only_what_changes_the_counts)
{
    assert_string_equal(floe_decoder_describe(decoder_named("ca-scl", FLOE_KERNEL_AVX2)).text,
                        "ca-scl-32");
    assert_string_equal(floe_decoder_describe(decoder_named("bp", FLOE_KERNEL_PLAIN)).text,
                        "bp-200");
    const floe_decoder_spec sc = {.kind = FLOE_DECODER_SC, .list = 8, .iterations = 5};
    assert_string_equal(floe_decoder_describe(sc).text, "sc");
}

TEST(bad_names_are_refused)
{
    const char *const names[] = {"",
                                 "fano",
                                 "sc-8",
                                 "scl-0",
                                 "scl-",
                                 "scl-8x",
                                 "bp-0",
                                 "-8",
                                 "-plain",
                                 "scl-16385",
                                 "scl-00000000000000000000000000000008"};
    for (int i = 0; i < FLOE_COUNT(names); i++) {
        floe_decoder_spec spec;
        floe_error error = {0};
        assert_false(floe_decoder_parse(names[i], &spec, &error));
        assert_int_equal(error.kind, FLOE_ERROR_USAGE);
    }
}

static void assert_refused(floe_decoder_spec spec, const floe_design *design, int threads,
                           const char *cause)
{
    floe_error error;
    assert_false(floe_decoder_check(spec, design, threads, &error));
    assert_contains(error.message, cause);
}

TEST(a_decoder_that_cannot_take_the_design_is_refused)
{
    floe_design *design = design_from("info:8:3,5-7", "pac");
    assert_refused(decoder_named("ca-scl-4", FLOE_KERNEL_BEST), design, 1, "needs a CRC");
    assert_refused(decoder_named("adaptive", FLOE_KERNEL_BEST), design, 1, "adaptive needs a CRC");
    assert_refused((floe_decoder_spec){.kind = FLOE_DECODER_SCL}, design, 1, "list size");
    assert_refused((floe_decoder_spec){.kind = FLOE_DECODER_BP}, design, 1, "iterations");
    assert_refused(decoder_named("bp", FLOE_KERNEL_BEST), design, 1, "plain and CRC");
    assert_true(floe_decoder_check(decoder_named("scl-4", FLOE_KERNEL_BEST), design, 1, NULL));
    floe_design_destroy(design);
}

TEST(an_unknown_kind_is_refused)
{
    floe_design *design = design_from("info:8:3,5-7", "none");
    int known = 0;
    while (floe_decoder_names[known])
        known++;
    const floe_decoder_spec spec = {(floe_decoder_kind)known, .list = 4};
    assert_refused(spec, design, 1, "no decoder of kind");
    assert_string_equal(floe_decoder_describe(spec).text, "unknown");
    floe_design_destroy(design);
}

TEST(a_list_too_large_for_memory_is_refused)
{
    floe_design *design = design_from("info:65536:32768-65535", "none");
    const char *const names[] = {"scl-16384", "sq-16384"};
    for (int i = 0; i < FLOE_COUNT(names); i++)
        assert_refused(decoder_named(names[i], FLOE_KERNEL_BEST), design, 100000, "smaller list");
    assert_true(floe_decoder_check(decoder_named("scl-32", FLOE_KERNEL_BEST), design, 2, NULL));
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_read_back),
        cmocka_unit_test(a_name_holds_only_what_changes_the_counts),
        cmocka_unit_test(bad_names_are_refused),
        cmocka_unit_test(a_decoder_that_cannot_take_the_design_is_refused),
        cmocka_unit_test(an_unknown_kind_is_refused),
        cmocka_unit_test(a_list_too_large_for_memory_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
