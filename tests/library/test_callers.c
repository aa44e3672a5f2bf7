/* The shared library and the staged headers, as other people's programs use them. */
#include <stdio.h>

#include "tests/support/check.h"
#include "tests/support/program.h"
#include "tests/support/ranks.h"

#define CALLERS "\"$FLOE_BUILD\"/tests/library/"
#define FIXTURES "\"$FLOE_ROOT\"/tests/release/fixtures/"
#define HEADERS "\"$FLOE_BUILD\"/include"

/* Writes the file `exported`, from the library that the callers were linked to. */
static void list_exports(void)
{
    program_output("soname=$(objdump -p " CALLERS "released | grep -o 'libfloe.so.*') && "
                   "nm -DP --defined-only \"$FLOE_BUILD/$soname\" | cut -d' ' -f1 >exported");
}

TEST(a_program_written_for_the_release_gives_its_results)
{
    assert_string_equal(program_run(CALLERS "released | diff " FIXTURES "program.txt - 2>&1").out,
                        "");
}

/* A declaration that clashes with today's does not compile. */
TEST(all_that_the_release_declared_keeps_its_type_and_is_exported)
{
    program_output("cc -fsyntax-only -Werror -I" HEADERS " -include floe/floe.h -include "
                   "floe/plugins/recipe.h -x c " FIXTURES "declarations.txt");
    list_exports();
    program_output("grep -oE 'floe_[a-z0-9_]+( \\(|\\[)' " FIXTURES "declarations.txt | "
                   "tr -d ' ([' >released && grep -qx floe_simulate released");
    assert_string_equal(program_run("grep -vxFf exported released").out, "");
}

/* The address of something that no header declares does not compile. */
TEST(only_what_the_headers_declare_is_exported)
{
    list_exports();
    program_output("grep -qx floe_fer exported && sed 's/.*/__typeof__(&) *to_&;/' exported | "
                   "cc -fsyntax-only -I" HEADERS " -include floe/floe.h -include "
                   "floe/plugins/recipe.h -x c -");
}

TEST(a_program_in_cpp_links_and_runs)
{
    assert_string_equal(program_output(CALLERS "caller"), "d_min 16, 94488 words\n");
}

/* With C++ linkage the names would be mangled. */
TEST(every_export_has_c_linkage_in_cpp)
{
    list_exports();
    program_output("sed 's/.*/auto *to_& = \\&&;/' exported | c++ -c -o all.o -I" HEADERS
                   " -include floe/floe.h -include floe/plugins/recipe.h -x c++ -");
    assert_string_equal(program_run("nm -uP all.o | cut -d' ' -f1 | diff exported - 2>&1").out, "");
}

TEST(a_caller_keeps_its_own_mpi_and_its_messages)
{
    if (!ranks_available())
        skip();
    json_t *alone = program_json("floe simulate nr:64,32 --decoder sc --ebn0 1 --frames 50000 "
                                 "--json");
    const json_t *point = json_array_get(json_object_get(alone, "points"), 0);
    const int errors = (int)json_number_at(point, "errors");
    char expected[160];
    snprintf(expected, sizeof expected,
             "2 ranks, %d errors\n2 ranks, %d errors\nreceived 42\nMPI has been finalised", errors,
             errors);
    assert_contains(program_output("timeout 120 " MPIRUN " -n 2 " CALLERS "with_mpi"), expected);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_program_written_for_the_release_gives_its_results),
        cmocka_unit_test(all_that_the_release_declared_keeps_its_type_and_is_exported),
        cmocka_unit_test(only_what_the_headers_declare_is_exported),
        cmocka_unit_test(a_program_in_cpp_links_and_runs),
        cmocka_unit_test(every_export_has_c_linkage_in_cpp),
        cmocka_unit_test(a_caller_keeps_its_own_mpi_and_its_messages),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
