/* The catalogue's commands, through the program. */
#include "tests/support/check.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"

static int start_empty(void **state)
{
    (void)state;
    return program_run("rm -rf ./*").status;
}

static const char *text_at(const json_t *rows, size_t row, const char *key)
{
    const char *text = json_string_value(json_object_get(json_array_get(rows, row), key));
    assert_non_null(text);
    return text;
}

static void assert_fails(int status, const char *message, const char *line)
{
    const program_result result = program_run("%s", line);
    assert_int_equal(result.status, status);
    assert_contains(result.err, message);
    assert_string_equal(result.out, "");
}

TEST(an_empty_catalogue_is_listed_and_not_made)
{
    assert_string_equal(program_output("floe list --json"), "[]\n");
    assert_contains(program_run("floe list").err, "no design is saved yet");
    assert_fails(1, "no catalogue", "floe rm mine");
    assert_fails(2, "needs a name and a design", "floe save mine");
    assert_fails(2, "cannot be empty", "floe save '' hex:17");
    assert_fails(2, "cannot be sorted", "floe list --sort colour");
    assert_string_equal(program_output("ls"), "");
}

TEST(a_saved_design_has_the_figures_of_eval)
{
    program_output("floe save mine rm:32,16 --precoder pac --ebn0 3 --list 8");
    json_t *listed = json_incref(program_json("floe list --json"));
    const json_t *row = json_array_get(listed, 0);
    const json_t *evaluated =
        program_json("floe eval rm:32,16 --precoder pac --ebn0 3 --list 8 --json");
    static const char *const keys[] = {"N",     "K",     "precoder", "ebn0",      "list", "exact_q",
                                       "d_apx", "d_min", "a_dmin",   "scl_lower", "tsb"};
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++)
        assert_true(json_equal(json_object_get(row, keys[k]), json_object_get(evaluated, keys[k])));
    assert_near(json_number_at(row, "d_min"), 8, 0);
    assert_near(json_number_at(program_json("floe eval mine --json"), "tsb"),
                json_number_at(row, "tsb"), 0);
    json_decref(listed);
    program_output("floe save rough hex:17 --quick");
    assert_true(json_is_null(
        json_object_get(json_array_get(program_json("floe list rough --json"), 0), "tsb")));
}

TEST(revisions_are_kept_and_brought_back)
{
    program_output("floe save mine info:8:7");
    assert_contains(program_run("floe save mine hex:17").err, "now mine~1");
    assert_contains(program_run("floe save mine hex:17").err, "saved already");
    program_output("floe save mine mine~1");
    const json_t *history = program_json("floe history mine --json");
    assert_int_equal(json_array_size(history), 3);
    assert_near(json_number_at(json_array_get(history, 0), "K"), 1, 0);
    assert_near(json_number_at(json_array_get(history, 1), "K"), 4, 0);
    assert_string_equal(text_at(history, 2, "name"), "mine~2");
}

TEST(designs_are_annotated_found_renamed_and_removed)
{
    program_output("floe save a hex:17 && floe save b hex:0117 && floe save c info:8:7");
    program_output("floe note a for the paper && floe tag b paper old && floe tag b old --remove");
    assert_string_equal(program_output("floe note a; floe tag b"), "for the paper\npaper\n");
    assert_string_equal(
        json_string_value(json_object_get(program_json("floe note a --json"), "note")),
        "for the paper");
    assert_int_equal(json_array_size(json_object_get(program_json("floe tag b --json"), "tags")),
                     1);
    assert_string_equal(program_output("floe list paper --sort K --reverse --csv | cut -d, -f1-3"),
                        "name,N,K\nb,16,5\na,8,4\n");
    assert_contains(program_output("floe list N=8 --limit 1"), "1 of 2 designs");
    assert_fails(1, "already a design called 'b'", "floe rename a b");
    assert_fails(1, "no design called 'x'", "floe rm a x");
    assert_string_equal(program_output("floe tag b --csv"), "name,note,tags\nb,,paper\n");
    assert_string_equal(program_output("floe rename a d --json && floe rm b c --csv"),
                        "[{\"name\": \"d\"}]\nname\nb\nc\n");
    const json_t *left = program_json("floe list --json");
    assert_int_equal(json_array_size(left), 1);
    assert_string_equal(text_at(left, 0, "name"), "d");
    assert_string_equal(text_at(left, 0, "note"), "for the paper");
}

TEST(hostile_text_is_harmless_in_every_form)
{
    const char *text = "=\"x\",'; DROP TABLE designs; %s \\ */ \033[2J";
    scratch_text("text", text);
    const program_result result = program_run("t=$(cat text); floe save \"$t\" hex:17 && floe note "
                                              "\"$t\" \"$t\" && floe tag \"$t\" \"$t\""
                                              " && floe list && floe history \"$t\" && floe note "
                                              "\"$t\" && floe tag \"$t\" && floe list --csv");
    assert_int_equal(result.status, 0);
    assert_lacks(result.out, "\033");
    assert_lacks(result.err, "\033");
    assert_contains(result.out, "\n\"'=\"\"x\"\",");
    const json_t *rows = program_json("floe list --json");
    assert_string_equal(text_at(rows, 0, "name"), text);
    const json_t *tags = json_object_get(json_array_get(rows, 0), "tags");
    assert_string_equal(json_string_value(json_array_get(tags, 0)), text);
    assert_contains(program_run("floe save ga:8,4 hex:17").err, "read as a recipe");
}

TEST(a_script_saves_the_design_being_edited)
{
    scratch_text("script", "open hex:17\ntoggle 4\nsave mine\nnote . kept\nrename mine ours\n"
                           "toggle 2\nsave\nsave\n");
    program_output("floe run script");
    const json_t *history = program_json("floe history ours --json");
    assert_int_equal(json_array_size(history), 2);
    assert_near(json_number_at(json_array_get(history, 0), "K"), 6, 0);
    assert_string_equal(text_at(history, 0, "origin"), "hex:17 (edited)");
    assert_string_equal(text_at(history, 0, "note"), "kept");
    scratch_text("script", "open hex:17\nsave\n");
    assert_fails(2, "no name yet", "floe run script");
}

TEST(a_catalogue_that_cannot_be_written_says_why)
{
    program_output("floe save mine hex:17");
    assert_fails(1, "is full", "ulimit -f 8; floe save other hex:17");
    program_output("chmod 444 catalogue.db");
    assert_fails(1, "is read-only", "floe save other hex:17");
    assert_int_equal(json_array_size(program_json("floe list --json")), 1);
    scratch_text("foreign", "not a database");
    assert_fails(1, "not a Floe catalogue", "floe list --db foreign");
}

TEST(a_saved_design_is_simulated_on_and_merged_once)
{
    const char *simulate =
        "floe simulate mine --decoder sc --ebn0 1 --frames 640 --errors 1000 --json";
    program_output("floe save mine hex:0117 && %s && cp catalogue.db copy.db", simulate);
    program_output("%s --db copy.db --seed 77", simulate);
    assert_near(json_number_at(program_json("floe merge copy.db --json"), "frames"), 640, 0);
    assert_near(json_number_at(program_json("floe merge copy.db --json"), "frames"), 0, 0);
}

TEST(merge_reports_what_was_new)
{
    program_output("floe save a hex:17 && floe save a info:8:7 --db other.db");
    const json_t *report = program_json("floe merge other.db --json");
    assert_near(json_number_at(report, "designs"), 1, 0);
    assert_string_equal(text_at(json_object_get(report, "renamed"), 0, "to"), "a-2");
    assert_contains(program_output("floe merge other.db --csv"), "\n0,0,0,0,0,0,0,0\n");
    assert_fails(1, "no catalogue", "floe merge absent.db");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(an_empty_catalogue_is_listed_and_not_made, start_empty),
        cmocka_unit_test_setup(a_saved_design_has_the_figures_of_eval, start_empty),
        cmocka_unit_test_setup(revisions_are_kept_and_brought_back, start_empty),
        cmocka_unit_test_setup(designs_are_annotated_found_renamed_and_removed, start_empty),
        cmocka_unit_test_setup(hostile_text_is_harmless_in_every_form, start_empty),
        cmocka_unit_test_setup(a_script_saves_the_design_being_edited, start_empty),
        cmocka_unit_test_setup(a_catalogue_that_cannot_be_written_says_why, start_empty),
        cmocka_unit_test_setup(a_saved_design_is_simulated_on_and_merged_once, start_empty),
        cmocka_unit_test_setup(merge_reports_what_was_new, start_empty),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
