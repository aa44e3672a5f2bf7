/* Options, scripts, help and completion. */
#include <string.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"
#include "ui/commands/command.h"
#include "ui/commands/common/options.h"
#include "ui/commands/common/words.h"

TEST(bad_input_gets_one_line_with_its_cause)
{
    static const struct {
        const char *words;
        int status;
        const char *cause;
    } cases[] = {
        {"evl", 2, "did you mean eval?"},
        {"eval", 2, "DESIGN is missing"},
        {"front 200 100", 2, "128 and 256"},
        {"eval ga:8,9", 2, "K"},
        {"eval ga:8,0", 2, "K"},
        {"eval ga", 2, "ga:128,64"},
        {"eval nothing", 1, "no design or file 'nothing'"},
        {"eval ./nothing", 1, "nothing"},
        {"eval nr:2048,8", 1, "1024"},
        {"eval ga:8,4 extra", 2, "'extra' is one word too many"},
        {"eval ga:8,4 --lst 4", 2, "did you mean --list?"},
        {"eval ga:8,4 --list", 2, "needs a value"},
        {"eval ga:8,4 --list 0", 2, "from 1 to"},
        {"eval ga:8,4 --ebn0 nan", 2, "from -50 to 50"},
        {"eval ga:8,4 --ebn0 1 --esn0 1", 2, "give one"},
        {"eval ga:8,4 --lambda 9", 2, "from 0 to 8"},
        {"eval ga:8,4 --json=1", 2, "takes no value"},
        {"eval hex:17 --precoder crc:crc11", 2, "no message bit"},
        {"eval hex:17 --precoder explicit", 2, "no explicit constraints"},
        {"eval hex:17 >/dev/full", 1, "cannot write"},
        {"eval \"$(printf 'a\\033[2J\\nb')\"", 1, "a\\x1b[2J\\nb"},
        {"profile hex:17 --plot p.png", 2, ".svg"},
        {"toggle 3", 2, "floe run"},
        {"run nothing", 1, "cannot read the script"},
        {"", 1, "terminal"},
    };
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        const program_result result = program_run("floe %s", cases[c].words);
        assert_contains(result.err, cases[c].cause);
        assert_int_equal(result.status, cases[c].status);
        assert_string_equal(strchr(result.err, '\n'), "\n");
        assert_string_equal(result.out, "");
    }
}

TEST(every_command_has_help_that_fits_a_terminal)
{
    for (const command *const *each = commands; *each; each++) {
        const char *help = program_output("floe %s --help", (*each)->name);
        assert_contains(help, (*each)->summary);
        assert_in_range(strlen((*each)->summary), 1, 60);
        const option_list taken = options_of(*each);
        for (int o = 0; o < taken.count; o++) {
            char name[48];
            snprintf(name, sizeof name, " %s%s", option_dashes(taken.items[o]),
                     taken.items[o]->name);
            assert_contains(help, name);
        }
    }
    assert_string_equal(program_output("floe --help | awk 'length > 79'"), "");
    assert_contains(program_output("floe --version"), "floe " FLOE_VERSION);
}

TEST(help_explains_each_topic_from_its_table)
{
    static const char *const topics[][2] = {
        {"metrics", "(d_apx; "}, {"figures", "(d_apx; "},   {"decoders", "  adaptive "},
        {"channels", "  bsc "},  {"formats", "  verilog "}, {"options", "--packing END"}};
    for (int t = 0; t < FLOE_COUNT(topics); t++) {
        assert_contains(program_output("floe help %s", topics[t][0]), topics[t][1]);
        assert_string_equal(program_output("floe help %s | awk 'length > 79'", topics[t][0]), "");
    }
    assert_string_equal(program_output("floe methods | awk 'length > 79'"), "");
    assert_string_equal(program_output("floe complete -- help decod"), "decode\ndecoders\n");
}

TEST(a_script_edits_as_the_editor_does)
{
    scratch_text("edit.floe", "\xEF\xBB\xBF# the set of the paper's example\r\n"
                              "open rm:128,64\r\n\r\n"
                              "swap 29 0\ntoggle 39 56   # K is back at 64\n"
                              "toggle 1-3\nundo\nset entropy_ebn0 1\nundo\nredo\nundo\n"
                              "eval --json\nquit\nnonsense");
    const json_t *figures = program_json("floe run edit.floe");
    assert_near(json_number_at(figures, "d_tight"), 3.7380, 5e-5);
    assert_near(json_number_at(figures, "d_apx"), 4.3985, 5e-5);
}

TEST(options_come_in_any_place_and_spelling)
{
    scratch_text("order.txt", "0 1 2 4 3 5 6 7");
    const json_t *figures = program_json("floe --json --list 4 --ebn0=-1 eval -K3 order.txt");
    assert_near(json_number_at(figures, "list"), 4, 0);
    assert_near(json_number_at(figures, "ebn0"), -1, 0);
    assert_near(json_number_at(figures, "K"), 3, 0);
}

TEST(every_command_of_the_shell_that_has_a_result_takes_json)
{
    for (const command *const *each = commands; *each; each++) {
        const option_list taken = options_of(*each);
        const bool has_result = (*each)->topic != TOPIC_EDITING && (*each)->topic != TOPIC_GENERAL;
        if (has_result && strcmp((*each)->name, "edit") != 0 && !options_find(&taken, "json"))
            fail_msg("%s has no --json", (*each)->name);
    }
}

TEST(a_script_prints_in_the_form_that_run_is_given)
{
    scratch_text("forms.floe", "echo heading\nweights hex:1 --csv\nchart mask:01 --order index\n");
    const program_result result = program_run("floe run forms.floe --json");
    assert_string_equal(result.err, "heading\n");
    assert_string_equal(result.out,
                        "weight,count,status\n4,1,exact\n{\"points\": ["
                        "{\"design\": \"mask:01\", \"place\": 0, \"index\": 0, \"info\": 0}, "
                        "{\"design\": \"mask:01\", \"place\": 1, \"index\": 1, \"info\": 1}]}\n");
}

TEST(a_script_knows_the_home_folder)
{
    scratch_text("home.floe", "echo ~/a '~/b' ~c d~/e\n");
    assert_string_equal(program_output("HOME='/h i' floe run home.floe"), "/h i/a ~/b ~c d~/e\n");
}

TEST(an_edit_never_moves_the_settings)
{
    const json_t *figures =
        program_json("printf 'open ga:128,64\\ntoggle 0-20\\neval --json' | floe run -");
    assert_near(json_number_at(figures, "K"), 85, 0);
    assert_near(json_number_at(figures, "ebn0"), 3.5, 0);
    assert_near(json_number_at(figures, "lambda"), 32, 0);
}

TEST(a_script_stops_at_its_first_failure_and_names_the_line)
{
    scratch_text("bad.floe", "open hex:17\necho before\ntoggle 8\necho after\n");
    const program_result result = program_run("floe run bad.floe");
    assert_int_equal(result.status, 2);
    assert_string_equal(result.out, "before\n");
    assert_contains(result.err, "bad.floe:3: an index cannot be '8'");
    scratch_text("loop.floe", "run loop.floe\n");
    assert_contains(program_run("floe run loop.floe").err, "runs itself");
}

TEST(output_goes_over_a_file_only_when_told_to)
{
    assert_contains(program_output("floe eval hex:17 -o r.csv && cat r.csv"), "design,N,K,");
    assert_contains(program_run("floe eval hex:01 -o r.csv").err, "--force");
    assert_contains(program_output("floe eval hex:0 -o r.csv --force; cat r.csv"), "hex:17");
    assert_contains(program_output("floe eval hex:01 -o r.csv --force && cat r.csv"), "hex:01");
}

TEST(completion_follows_the_tables)
{
    assert_string_equal(program_output("floe complete -- eva"), "eval\n");
    assert_string_equal(program_output("floe complete -- eval --preco"), "--precoder\n");
    assert_string_equal(program_output("floe complete -- eval x --precoder p"), "pac\npi\n");
    assert_string_equal(program_output("floe complete -- eval bgr"), "bgr-mwd-pw:\nbgr-mwd:\n");
    assert_string_equal(program_output("floe complete -- eval ga:8,4,phi=c"), "ga:8,4,phi=chung\n");
    scratch_text("complete.bash", ". \"$FLOE_ROOT/share/completions/floe.bash\"\n"
                                  "COMP_LINE='floe eval ga:8,4,ph' COMP_POINT=19 _floe floe\n"
                                  "echo \"${COMPREPLY[@]}\"\n");
    assert_string_equal(program_output("bash complete.bash"), "8,4,phi=\n");
}

TEST(any_words_come_back_from_their_line)
{
    static const char *const words[] = {"plain", "",       "two words", "it's", "\"q\"",
                                        "#",     "a\\b\\", "\t",        "~/"};
    char *line = words_join(words, FLOE_COUNT(words));
    word_list list = {0};
    assert_true(words_split(line, &list, NULL));
    assert_int_equal(list.count, FLOE_COUNT(words));
    for (int w = 0; w < list.count; w++)
        assert_string_equal(list.words[w], words[w]);
    assert_false(words_split("note a 'open", &list, NULL));
    words_free(&list);
    free(line);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_input_gets_one_line_with_its_cause),
        cmocka_unit_test(every_command_has_help_that_fits_a_terminal),
        cmocka_unit_test(help_explains_each_topic_from_its_table),
        cmocka_unit_test(a_script_edits_as_the_editor_does),
        cmocka_unit_test(options_come_in_any_place_and_spelling),
        cmocka_unit_test(every_command_of_the_shell_that_has_a_result_takes_json),
        cmocka_unit_test(a_script_prints_in_the_form_that_run_is_given),
        cmocka_unit_test(a_script_knows_the_home_folder),
        cmocka_unit_test(an_edit_never_moves_the_settings),
        cmocka_unit_test(a_script_stops_at_its_first_failure_and_names_the_line),
        cmocka_unit_test(output_goes_over_a_file_only_when_told_to),
        cmocka_unit_test(completion_follows_the_tables),
        cmocka_unit_test(any_words_come_back_from_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
