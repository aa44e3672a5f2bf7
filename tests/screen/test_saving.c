/* Saving, the Catalogue view, drafts and the config file. */
#include <sys/stat.h>

#include "tests/support/program.h"
#include "tests/support/scratch.h"
#include "tests/support/screen.h"

static const document *edited(void)
{
    return screen_bench()->session->document;
}

static int row_of(const char *text)
{
    int column, row;
    assert_shown(text);
    screen_find(text, &column, &row);
    return row;
}

static void browse_three(void)
{
    program_output("floe save beta rm:64,22 && floe save alpha ga:128,64 && "
                   "floe save gamma pw:32,8 && floe tag beta paper");
    screen_start("ga:16,8", 80, 24);
    screen_keys(":view catalogue<Enter>");
}

TEST(a_saved_design_is_there_after_a_restart)
{
    screen_start("ga:32,16", 80, 24);
    screen_keys(":swap 3 31<Enter>wmine<Enter>");
    assert_shown("saved mine");
    assert_shown("mine  (32,16)");
    screen_start(NULL, 80, 24);
    assert_shown("mine  (32,16)");
    assert_hidden("unsaved");
    assert_true(edited()->now->design->set[3]);
    screen_keys(":toggle 3<Enter>w");
    assert_shown("mine~1");
}

TEST(figures_that_were_pending_at_the_save_are_stored_later)
{
    program_output("floe save quick rm:128,64 --quick");
    screen_start("quick", 80, 24);
    screen_stop();
    const json_t *listed = json_array_get(program_json("floe list --json"), 0);
    assert_near(json_number_at(listed, "a_dmin"), 94488, 0);
}

TEST(a_failed_save_leaves_the_edit_to_be_exported)
{
    scratch_text("catalogue.db", "this is no database, and it must be left as it is");
    screen_start("info:8:3,5-7", 80, 24);
    screen_keys(":toggle 4<Enter>wmine<Enter>");
    assert_shown("✗ ");
    assert_true(document_is_modified(edited()));
    screen_keys(":export --format mask --output kept.txt<Enter>");
    assert_contains(program_output("tr -d ' \\n' <kept.txt"), "00011111");
    assert_contains(program_output("cat catalogue.db"), "left as it is");
}

TEST(the_catalogue_sorts_by_keys_and_by_a_click)
{
    browse_three();
    assert_true(row_of("gamma ") < row_of("alpha ") && row_of("alpha ") < row_of("beta "));
    screen_keys("h");
    assert_shown("name▲");
    assert_true(row_of("alpha ") < row_of("beta ") && row_of("beta ") < row_of("gamma "));
    screen_click_on("K  ");
    assert_true(row_of("gamma ") < row_of("beta ") && row_of("beta ") < row_of("alpha "));
    screen_keys("i");
    assert_true(row_of("alpha ") < row_of("beta "));
    screen_keys("lllllllllll");
    assert_shown("D_up▲");
}

TEST(the_catalogue_filters_as_one_types)
{
    browse_three();
    screen_keys("/gam");
    assert_shown("1 design with gam");
    screen_keys("<Esc>");
    assert_shown("3 designs");
    screen_keys("/N>=64<Enter>");
    assert_hidden("gamma");
    screen_keys("/ tag=paper<Enter><Enter>");
    assert_shown("beta  (64,22)");
}

TEST(the_catalogue_renames_deletes_and_sees_others_write)
{
    browse_three();
    screen_keys("rdelta<Enter>");
    assert_contains(screen_row_with("delta  "), "32");
    screen_keys("jdn");
    assert_shown("3 designs");
    screen_keys("dy");
    assert_shown("2 designs");
    assert_lacks(program_output("floe list"), "alpha");
    program_output("floe save other ga:8,4");
    screen_wait_for("other");
}

TEST(opening_from_the_catalogue_asks_before_an_edit_is_lost)
{
    browse_three();
    screen_keys(":toggle 0<Enter><Enter>n");
    assert_true(document_is_modified(edited()));
    screen_keys("<Enter>y");
    assert_shown("gamma  (32,8)");
}

TEST(users_text_is_harmless_on_the_screen)
{
    program_output("name=$(printf -- '-a\\033[2J%%%%s\"日本'); floe save -- \"$name\" ga:16,8 && "
                   "floe note -- \"$name\" \"$(printf 'x\\033]0;t\\007')\"");
    screen_start(NULL, 80, 24);
    assert_shown("-a\\x1b[2J%s\"日本  (16,8)");
    screen_keys(":view catalogue<Enter>");
    assert_shown("x\\x1b]0;t");
    screen_keys("dy");
    screen_wait_for("No design is saved yet");
}

TEST(an_unsaved_edit_is_offered_back_with_its_pins)
{
    program_output("floe save mine ga:32,16");
    screen_start("mine", 80, 24);
    screen_keys(":swap 3 31<Enter>:pin 3<Enter>");
    screen_start(NULL, 80, 24);
    assert_shown("unsaved edit of mine");
    screen_keys("<Esc>");
    assert_false(edited()->now->design->set[3]);

    screen_start(NULL, 80, 24);
    screen_keys("y");
    assert_shown("mine* (32,16)");
    assert_int_equal(edited()->pins[3], FLOE_PIN_INFO);
    assert_int_equal(floe_design_distance(edited()->now->design, edited()->saved->design), 2);

    screen_start(NULL, 80, 24);
    screen_keys("n");
    screen_start(NULL, 80, 24);
    assert_hidden("unsaved edit");
}

TEST(a_recovered_edit_of_a_recipe_passes_neither_for_it_nor_for_saved)
{
    screen_start("nr:32,16", 80, 24);
    screen_keys(":swap 3 31<Enter>");
    screen_start(NULL, 80, 24);
    screen_keys("y");
    assert_shown("nr:32,16 (edited)*");
    assert_contains(screen_row_with(" now "), " opened ");
    screen_keys("wmine<Enter>");
    assert_contains(screen_row_with(" now "), " saved ");
}

TEST(saving_a_recipe_is_a_job_and_saving_the_edit_is_not)
{
    screen_start("nr:32,16", 80, 24);
    screen_keys(":save mine --list 8<Enter>");
    assert_int_equal(screen_bench()->job_count, 0);
    screen_keys(":save other rm:32,16<Enter>");
    assert_int_equal(screen_bench()->job_count, 1);
    assert_shown("saved other");
}

TEST(an_edit_that_was_undone_or_discarded_leaves_no_draft)
{
    screen_start("ga:32,16", 80, 24);
    screen_keys(" u");
    screen_start("ga:32,16", 80, 24);
    assert_hidden("unsaved edit");
    screen_keys(" qy");
    screen_start("ga:32,16", 80, 24);
    assert_hidden("unsaved edit");
}

TEST(the_config_file_sets_the_screen_and_the_defaults)
{
    mkdir(scratch("floe").text, 0700);
    scratch_text("floe/config",
                 "# mine\nset order index\nset list 8\nopen pw:64,32\nset odrer x\n");
    screen_start(NULL, 80, 24);
    assert_shown("channels by index");
    assert_contains(screen_row_with("(64,32)"), "L 8");
    assert_shown("config:5");
    screen_start("ga:16,8", 80, 24);
    assert_contains(screen_row_with("(16,8)"), "L 8");
    assert_false(document_is_modified(edited()));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        screen_test(a_saved_design_is_there_after_a_restart),
        screen_test(figures_that_were_pending_at_the_save_are_stored_later),
        screen_test(a_failed_save_leaves_the_edit_to_be_exported),
        screen_test(the_catalogue_sorts_by_keys_and_by_a_click),
        screen_test(the_catalogue_filters_as_one_types),
        screen_test(the_catalogue_renames_deletes_and_sees_others_write),
        screen_test(opening_from_the_catalogue_asks_before_an_edit_is_lost),
        screen_test(users_text_is_harmless_on_the_screen),
        screen_test(an_unsaved_edit_is_offered_back_with_its_pins),
        screen_test(a_recovered_edit_of_a_recipe_passes_neither_for_it_nor_for_saved),
        screen_test(saving_a_recipe_is_a_job_and_saving_the_edit_is_not),
        screen_test(an_edit_that_was_undone_or_discarded_leaves_no_draft),
        screen_test(the_config_file_sets_the_screen_and_the_defaults),
    };
    return cmocka_run_group_tests_name("screen/saving", tests, NULL, NULL);
}
