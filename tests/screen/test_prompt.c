/* The : prompt, jobs, and the windows in which results appear. */
#include "tests/support/program.h"
#include "tests/support/scratch.h"
#include "tests/support/screen.h"
#include "ui/tui/jobs/job.h"

static const char ENDLESS[] = ":simulate --ebn0 20 --list 1 --threads 1 --frames 1e15<Enter>";

static const document *edited(void)
{
    return screen_bench()->session->document;
}

TEST(a_line_can_be_edited_before_it_runs)
{
    screen_start("info:16:8-15", 80, 24);
    screen_keys(":oggle 12 junk<C-w><BS><Left><Del><Home>t<End>1");
    assert_shown(":toggle 11 ");
    assert_shown("toggle I...");
    screen_keys("<Enter>");
    assert_false(edited()->now->design->set[11]);
}

TEST(escape_cancels_and_does_not_eat_the_next_key)
{
    screen_start("info:16:8-15", 80, 24);
    screen_keys(":toggle 3<Esc>o");
    assert_false(document_is_modified(edited()));
    assert_shown("channels by index");
    screen_keys(":toggle 3<C-c>:<BS>o");
    assert_false(document_is_modified(edited()));
    assert_shown("channels by GA reliability");
}

TEST(history_is_recalled_searched_and_kept)
{
    screen_start("info:16:8-15", 80, 24);
    screen_keys(":toggle 3 # größe<Enter>:goto 5<Enter>:<Up><Up>");
    assert_shown(":toggle 3 # größe");
    screen_keys("<Esc>:<C-r>öß");
    assert_shown("reverse-i-search");
    screen_keys("<Enter>");
    assert_false(document_is_modified(edited()));
    screen_keys(":<C-r>got<Esc>:goto 7<Enter>");
    assert_shown("channel 7 =");
    assert_contains(program_output("cat floe/history"), "goto 5\n");
}

TEST(tab_completes_commands_settings_and_names)
{
    program_output("floe save 'my code' ga:16,8");
    screen_start("info:16:8-15", 80, 24);
    screen_keys(":tog<Tab>");
    assert_shown(":toggle ");
    screen_keys("<C-u>s<Tab>");
    assert_contains(screen_row_with("swap "), "save");
    screen_keys("et col<Tab>w<Tab><Enter>");
    assert_shown("row weight 2^3");
    screen_keys(":open my<Tab><Enter>");
    assert_string_equal(edited()->now->name, "my code");
    screen_keys(":view j<Tab><Enter>");
    assert_shown("open \"my code\"");
}

TEST(a_long_line_scrolls_with_the_cursor)
{
    screen_start("info:16:8-15", 60, 16);
    screen_keys(":start %080d end", 0);
    assert_shown("000 end");
    screen_keys("<C-a>");
    assert_shown(":start 000");
}

TEST(a_bad_line_names_the_cause_and_loses_nothing)
{
    screen_start("info:16:8-15", 80, 24);
    screen_keys(":toggle 3<Enter>:togle 4<Enter>");
    assert_shown("toggle?");
    screen_keys(":goto 16<Enter>");
    assert_shown("15");
    assert_shown("✗ ");
    screen_keys(":open --force ga:64,100<Enter>");
    assert_shown("from 1 to 64");
    assert_true(edited()->now->design->set[3]);
    screen_keys("j");
    assert_shown("Space toggle");
}

TEST(long_output_opens_in_the_pager)
{
    screen_start("rm:32,16", 80, 24);
    screen_keys(":help<Enter>");
    assert_shown("↓ more");
    screen_keys("<End>");
    assert_hidden("↓ more");
    screen_keys("q:weights<Enter>");
    assert_shown("620");
    screen_keys(":goto 3<Enter>");
    assert_shown("channel 3 =");
    assert_hidden("q close");
}

TEST(a_job_runs_beside_the_editor_and_never_takes_the_screen_from_it)
{
    screen_start("ga:16,8", 80, 24);
    screen_send("%s", ENDLESS);
    screen_send("g0<Enter> ");
    assert_true(edited()->now->design->set[0]);
    assert_contains(screen_row_with("1 Edit"), "simulate");
    screen_send(":view jobs<Enter>");
    assert_contains(screen_row_with("running"), "simulate --ebn0 20");
    screen_send("1<C-c>j");
    screen_settle();
    assert_hidden("q close");
    assert_false(screen_bench()->session->quit);
    screen_keys(":view jobs<Enter>");
    assert_shown("stopped");
    screen_keys("c");
    assert_shown("No job has run yet");
}

TEST(the_jobs_view_stops_a_job_and_shows_its_plot)
{
    screen_start("ga:16,8", 100, 40);
    screen_send("%s:view jobs<Enter>x", ENDLESS);
    screen_settle();
    assert_shown("stopped");
    screen_keys(":profile<Enter>");
    assert_shown("log2 L");
    screen_keys("j<Enter>");
    assert_shown("q close");
}

TEST(one_key_simulates)
{
    screen_start("ga:16,8", 80, 24);
    screen_keys("{{{{r");
    assert_shown("FER");
    assert_int_equal(screen_bench()->jobs[0]->state, JOB_DONE);
}

TEST(unsaved_work_is_not_lost_without_a_yes)
{
    screen_start("ga:16,8", 80, 24);
    screen_keys(" q");
    assert_shown("has unsaved changes");
    screen_keys("n:open rm:32,16<Enter><Esc>");
    assert_false(screen_bench()->session->quit);
    assert_true(document_is_modified(edited()));
    screen_keys(":open rm:32,16<Enter>y");
    assert_shown("(32,16)");
    screen_keys("q");
    assert_true(screen_bench()->session->quit);
}

TEST(leaving_asks_while_a_job_runs)
{
    screen_start("ga:16,8", 80, 24);
    screen_send("%sq", ENDLESS);
    assert_shown("A job is still running");
    screen_send("y");
    assert_true(screen_bench()->session->quit);
}

TEST(an_ambiguous_file_shows_both_charts_and_asks)
{
    scratch_text("set.txt", "1 2 3\n");
    screen_start("ga:16,8", 80, 24);
    screen_keys(":open ./set.txt -N 4<Enter>");
    assert_shown("reading 1 of");
    assert_shown("reading 2 of");
    assert_shown("--as info --base 0");
    assert_shown("--as frozen --base 1");
    int info_column, frozen_column, row;
    screen_find("--as info", &info_column, &row);
    screen_find("--as frozen", &frozen_column, &row);
    screen_keys("l<Enter>");
    assert_shown(frozen_column > info_column ? "(4,1)" : "(4,3)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        screen_test(a_line_can_be_edited_before_it_runs),
        screen_test(escape_cancels_and_does_not_eat_the_next_key),
        screen_test(history_is_recalled_searched_and_kept),
        screen_test(tab_completes_commands_settings_and_names),
        screen_test(a_long_line_scrolls_with_the_cursor),
        screen_test(a_bad_line_names_the_cause_and_loses_nothing),
        screen_test(long_output_opens_in_the_pager),
        screen_test(a_job_runs_beside_the_editor_and_never_takes_the_screen_from_it),
        screen_test(the_jobs_view_stops_a_job_and_shows_its_plot),
        screen_test(one_key_simulates),
        screen_test(unsaved_work_is_not_lost_without_a_yes),
        screen_test(leaving_asks_while_a_job_runs),
        screen_test(an_ambiguous_file_shows_both_charts_and_asks),
    };
    return cmocka_run_group_tests_name("screen/prompt", tests, NULL, NULL);
}
