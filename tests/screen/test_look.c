/* The frame: sizes, colour, ASCII, and help that is made from the bindings. */
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "tests/support/screen.h"
#include "ui/tui/frame.h"
#include "ui/tui/help.h"
#include "ui/tui/tui.h"
#include "ui/tui/views.h"

static int coloured_cells(int width, int height)
{
    int count = 0;
    for (int row = 0; row < height; row++)
        for (int column = 0; column < width; column++)
            count += (screen_style_at(column, row) & STYLE_TONE) != TONE_PLAIN;
    return count;
}

static void assert_all_ascii(void)
{
    for (const char *at = screen_text(); *at; at++)
        if (*at & 0x80)
            fail_msg("not ASCII at: %.40s", at);
}

TEST(a_window_that_is_too_small_says_so_and_loses_nothing)
{
    screen_start("ga:32,16", 80, 24);
    screen_keys(" ");
    screen_resize(59, 24);
    assert_shown("This window is 59x24; make it at least 60x16.");
    screen_resize(1, 1);
    screen_keys("jl?q");
    screen_resize(200, 55);
    assert_shown("; the target is");
    screen_wait_for("best swaps of");
    assert_shown("mean LLR");
}

TEST(no_color_leaves_every_meaning_to_the_glyphs)
{
    screen_start("ga:128,64", 80, 24);
    screen_keys(":swap 3 127<Enter>");
    assert_true(coloured_cells(80, 24) > 100);
    char *with_colour = floe_strdup(screen_text());
    screen_keys("u");
    setenv("NO_COLOR", "1", 1);
    screen_start("ga:128,64", 80, 24);
    screen_keys(":swap 3 127<Enter>");
    assert_int_equal(coloured_cells(80, 24), 0);
    assert_string_equal(screen_text(), with_colour);
    free(with_colour);
}

TEST(the_ascii_look_has_a_stand_in_for_every_glyph)
{
    screen_start("ga:64,32", 160, 48);
    screen_keys(
        ":set ascii on<Enter>:swap 3 63<Enter>:pin 0 62<Enter>wmine<Enter>:swap 5 61<Enter>");
    const char *const keys[] = {"",  "x", "<Esc>s",   "<Esc>c", "---", "-",
                                "-", "?", "q:s<Tab>", "<Esc>q", "n"};
    for (int i = 0; i < FLOE_COUNT(keys); i++) {
        screen_keys("%s", keys[i]);
        assert_all_ascii();
    }
}

TEST(the_cursor_leaves_a_tile_filled_just_when_it_is_frozen)
{
    screen_start("info:8:3,5-7", 80, 24);
    for (int channel = 2; channel <= 3; channel++) {
        int column, row;
        screen_keys("g%d<Enter>", channel);
        assert_true(screen_find(channel == 2 ? "[ 2 ]" : "[ 3 ]", &column, &row));
        const style look = screen_style_at(column + 2, row);
        assert_int_not_equal(look & STYLE_TONE, TONE_SELECTED);
        assert_int_equal((look & STYLE_REVERSE) != 0, channel == 2);
    }
}

TEST(help_lists_the_keys_of_the_view_and_explains_the_figures)
{
    screen_start("ga:16,8", 100, 250);
    screen_keys("?");
    key_reference line;
    int listed = 0;
    for (int i = 0; workbench_key_reference(i, &line); i++) {
        assert_in_range(strlen(line.help), 2, 56);
        if (strcmp(line.group, "Edit") != 0 && strcmp(line.group, "Everywhere") != 0)
            continue;
        char row[128];
        snprintf(row, sizeof row, " %-18s %s", line.keys, line.help);
        assert_shown(row);
        listed++;
    }
    assert_true(listed > 40);
    assert_shown("Poltyrev");
    assert_hidden("rename it");
}

TEST(help_says_what_each_view_is_for_and_what_its_terms_mean)
{
    screen_start("ga:16,8", 100, 250);
    for (view_id id = 0; id < VIEW_COUNT; id++) {
        const view_class *class = view_classes[id];
        char text[64];
        /* Drawn with no poll, as that of Fronts would start a search. */
        screen_bench()->front = id;
        help_open(screen_bench());
        frame_draw(screen_bench());
        snprintf(text, sizeof text, "%.40s", class->about);
        assert_shown(text);
        for (const glossary_entry *entry = class->glossary; entry && entry->term; entry++) {
            snprintf(text, sizeof text, " %-18s %.20s", entry->term, entry->meaning);
            assert_shown(text);
        }
    }
}

TEST(a_small_window_shows_the_whole_explanation_of_each_figure)
{
    screen_start("ga:16,8", 80, 20);
    screen_keys("<Tab>");
    for (int place = 0; place < GOAL_COUNT; place++) {
        assert_shown(strrchr(goal_about(goal_at(place))->help, ' '));
        screen_keys("<Down>");
    }
}

/* A later row is reached only while an earlier one with its key does not apply. */
static void assert_reachable(const binding *table, const binding *row, key_code key)
{
    for (const binding *earlier = table; earlier->act && earlier != row; earlier++)
        for (int k = 0; k < FLOE_COUNT(earlier->keys); k++)
            if (earlier->keys[k] == key && !earlier->applies)
                fail_msg("'%s' hides '%s'", earlier->help, row->help);
}

TEST(no_key_hides_another)
{
    for (const view_class *const *class = view_classes; *class; class ++) {
        const binding *const tables[] = {(*class)->bindings, common_keys};
        for (int t = 0; t < FLOE_COUNT(tables); t++)
            for (const binding *row = tables[t]; row->act; row++)
                for (int k = 0; k < FLOE_COUNT(row->keys) && row->keys[k] > 0; k++)
                    assert_reachable((*class)->bindings, row, row->keys[k]);
    }
}

TEST(an_unknown_escape_sequence_does_nothing)
{
    screen_start("ga:16,8", 80, 24);
    char *before = floe_strdup(screen_text());
    screen_send_bytes("\033[27;5;9u\377\303");
    assert_string_equal(screen_text(), before);
    free(before);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        screen_test(a_window_that_is_too_small_says_so_and_loses_nothing),
        screen_test(no_color_leaves_every_meaning_to_the_glyphs),
        screen_test(the_ascii_look_has_a_stand_in_for_every_glyph),
        screen_test(the_cursor_leaves_a_tile_filled_just_when_it_is_frozen),
        screen_test(help_lists_the_keys_of_the_view_and_explains_the_figures),
        screen_test(help_says_what_each_view_is_for_and_what_its_terms_mean),
        screen_test(a_small_window_shows_the_whole_explanation_of_each_figure),
        screen_test(no_key_hides_another),
        screen_test(an_unknown_escape_sequence_does_nothing),
    };
    return cmocka_run_group_tests_name("screen/look", tests, NULL, NULL);
}
