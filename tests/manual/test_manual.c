/* The manual says what the program does: its commands run, and its made pages are current. */
#include <glob.h>
#include <string.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/program.h"

static glob_t pages(void)
{
    char *pattern = floe_sprintf("%s/share/doc/*.md", getenv("FLOE_ROOT"));
    glob_t found;
    assert_int_equal(glob(pattern, 0, NULL, &found), 0);
    free(pattern);
    return found;
}

/* Each page has a folder and a catalogue of its own. */
TEST(the_commands_in_sh_blocks_succeed)
{
    glob_t found = pages();
    for (size_t p = 0; p < found.gl_pathc; p++) {
        const program_result result = program_run(
            "mkdir page%zu && cd page%zu && export FLOE_DB=\"$PWD/catalogue.db\" && "
            "sed -n '/^```sh$/,/^```$/{/^```/!p}' '%s' >../page.sh && sh -ex ../page.sh",
            p, p, found.gl_pathv[p]);
        if (result.status != 0)
            fail_msg("%s: ...%s", found.gl_pathv[p],
                     result.err + strlen(result.err) - FLOE_MIN(strlen(result.err), 600));
    }
    globfree(&found);
}

TEST(the_readme_lists_every_page_and_every_link_leads_somewhere)
{
    glob_t found = pages();
    for (size_t p = 0; p < found.gl_pathc; p++)
        assert_contains(program_output("cat \"$FLOE_ROOT/README.md\""),
                        strstr(found.gl_pathv[p], "share/doc/"));
    globfree(&found);
    assert_string_equal(
        program_output("cd \"$FLOE_ROOT\" && for page in README.md share/doc/*.md; do "
                       "grep -o '](\\([^)#:]*\\)[)#]' $page | cut -c3- | tr -d ')#' | "
                       "while read -r link; do test -e \"$(dirname $page)/$link\" || "
                       "echo $page: $link; done; done"),
        "");
}

TEST(the_made_pages_are_current_else_run_make_docs)
{
    assert_string_equal(
        program_run("reference | diff - \"$FLOE_ROOT/share/doc/reference.md\" 2>&1").out, "");
    assert_string_equal(
        program_run("reference --man | diff - \"$FLOE_ROOT/share/man/floe.1\" 2>&1").out, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_commands_in_sh_blocks_succeed),
        cmocka_unit_test(the_readme_lists_every_page_and_every_link_leads_somewhere),
        cmocka_unit_test(the_made_pages_are_current_else_run_make_docs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
