/* The program in tmux: signals, job control, resizing and locales. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/progress.h"
#include "tests/support/check.h"
#include "tests/support/program.h"
#include "tests/support/tmux.h"

static int end_server(void **state)
{
    (void)state;
    tmux_stop();
    return 0;
}

/* On a catalogue of this name. Returns its process. */
static pid_t start_floe(const char *catalogue)
{
    char line[200];
    snprintf(line, sizeof line,
             "clear; ulimit -c 0; stty -g >modes; sh -c \"echo \\$\\$ >pid; exec floe --db %s edit "
             "ga:32,16\"",
             catalogue);
    tmux_type(line);
    tmux_wait_for("(32,16)");
    return (pid_t)strtol(program_output("cat pid"), NULL, 10);
}

static void assert_terminal_is_restored(void)
{
    tmux_wait_for("ready$");
    assert_string_equal(tmux_do("display -p '#{alternate_on} #{cursor_flag} #{mouse_any_flag} "
                                "#{keypad_cursor_flag}'"),
                        "0 1 0 0\n");
    tmux_type("stty -g | cmp - modes; echo compared=$?");
    tmux_wait_for("compared=0");
}

TEST(a_design_is_edited_saved_and_found_again)
{
    tmux_start(80, 24);
    start_floe("saved.db");
    assert_string_equal(tmux_do("display -p '#{alternate_on} #{mouse_any_flag}'"), "1 1\n");
    tmux_do("send-keys g 0 Enter Space C-c");
    tmux_wait_for("no job is running");
    tmux_type("wmine");
    tmux_wait_for("saved mine");
    tmux_do("send-keys q");
    assert_terminal_is_restored();
    tmux_type("floe --db saved.db");
    tmux_wait_for("mine  (32,17)");
}

TEST(the_terminal_is_restored_after_a_kill_or_a_crash)
{
    const int signals[] = {SIGTERM, SIGABRT, SIGQUIT};
    tmux_start(80, 24);
    for (int i = 0; i < 3; i++) {
        assert_int_equal(kill(start_floe("killed.db"), signals[i]), 0);
        assert_terminal_is_restored();
    }
}

static void wait_until_true(const char *line)
{
    for (double deadline = floe_now() + 60; program_run("%s", line).status != 0; usleep(30000))
        assert_true(floe_now() < deadline);
}

TEST(an_edit_is_offered_back_after_a_dropped_connection)
{
    tmux_start(80, 24);
    pid_t floe = start_floe("dropped.db");
    tmux_do("send-keys g 0 Enter Space");
    tmux_wait_for("(32,17)");
    tmux_stop();
    char gone[96];
    snprintf(gone, sizeof gone, "! grep -qs 'State:.[^Z]' /proc/%d/task/*/status", (int)floe);
    wait_until_true(gone);

    tmux_start(80, 24);
    floe = start_floe("dropped.db");
    tmux_wait_for("unsaved edit");
    tmux_do("send-keys y");
    tmux_wait_until_gone("unsaved edit");
    tmux_wait_for("* (32,17)");

    /* Taking a draft over writes it, so not even a kill that cannot be caught loses it. */
    assert_int_equal(kill(floe, SIGKILL), 0);
    tmux_wait_for("ready$");
    tmux_stop();
    tmux_start(80, 24);
    start_floe("dropped.db");
    tmux_wait_for("(32,17)");
}

TEST(it_suspends_resumes_and_follows_the_window)
{
    tmux_start(80, 24);
    start_floe("stopped.db");
    tmux_do("send-keys C-z");
    assert_terminal_is_restored();
    tmux_do("resize-window -x 160 -y 48");
    tmux_type("fg");
    tmux_wait_for("mean LLR");
    assert_string_equal(tmux_do("display -p '#{mouse_any_flag}'"), "1\n");
    tmux_do("send-keys : s e \\; resize-window -x 40 -y 10");
    tmux_wait_for("40x10");
    tmux_do("resize-window -x 80 -y 24 \\; send-keys t");
    tmux_wait_for(":set");
}

TEST(outside_utf8_it_is_all_ascii)
{
    tmux_start(80, 24);
    tmux_type("LC_ALL=C floe --db ascii.db");
    const char *screen = tmux_wait_for("q quit");
    assert_contains(screen, "# # # #");
    for (const char *at = screen; *at; at++)
        assert_false(*at & 0x80);
}

TEST(with_no_terminal_or_an_unknown_one_it_says_what_to_do)
{
    program_result result = program_run("floe");
    assert_int_equal(result.status, 1);
    assert_contains(result.err, "needs a terminal");
    tmux_start(120, 24);
    tmux_type("stty -g >modes; TERM=dumb floe; TERM=nonesuch floe");
    assert_contains(tmux_wait_for("'nonesuch'; set TERM"), "'dumb'; set TERM");
    assert_terminal_is_restored();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(a_design_is_edited_saved_and_found_again, end_server),
        cmocka_unit_test_teardown(the_terminal_is_restored_after_a_kill_or_a_crash, end_server),
        cmocka_unit_test_teardown(an_edit_is_offered_back_after_a_dropped_connection, end_server),
        cmocka_unit_test_teardown(it_suspends_resumes_and_follows_the_window, end_server),
        cmocka_unit_test_teardown(outside_utf8_it_is_all_ascii, end_server),
        cmocka_unit_test_teardown(with_no_terminal_or_an_unknown_one_it_says_what_to_do,
                                  end_server),
    };
    return cmocka_run_group_tests_name("screen/terminal", tests, NULL, NULL);
}
