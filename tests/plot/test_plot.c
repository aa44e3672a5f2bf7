#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "tests/support/check.h"
#include "tests/support/scratch.h"
#include "ui/plot/canvas.h"
#include "ui/plot/files.h"
#include "ui/plot/scale.h"

static plot *waterfall(const char *label)
{
    plot *result = plot_create(label, "Eb/N0", "FER", true);
    plot_series *series = plot_add_series(result, PLOT_LINE_MARKS, 0, "%s", label);
    plot_add_interval(series, 1, 0.1, 0.08, 0.12);
    plot_add_point(series, 2, 1e-3);
    plot_add_interval(series, 2.5, 0, 0, 1e-4);
    plot_add_point(series, 3, 1e-5);
    return result;
}

TEST(axes_end_on_round_values)
{
    plot *source = waterfall("a");
    const scale up = scale_fit(source, true, 10);
    assert_int_equal(up.tick_count, 6);
    assert_string_equal(scale_label(&up, 0).text, "1e-5");
    assert_string_equal(scale_label(&up, 5).text, "1");
    assert_near(scale_fraction(&up, 1e-3), 0.4, 1e-12);
    const scale along = scale_fit(source, false, 5);
    assert_string_equal(scale_label(&along, 1).text, "1.5");
    plot_destroy(source);
}

TEST(a_marker_stands_on_the_row_of_its_tick)
{
    plot *source = waterfall("a");
    canvas *drawn = canvas_draw(source, 60, 20, false);
    int column = 0;
    int row = 0;
    assert_true(canvas_locate(drawn, source, 2, 1e-3, &column, &row));
    const canvas_cell *line = drawn->cells + row * drawn->width;
    assert_int_equal(line[column].glyph, 'o');
    for (int c = 0; c < 4; c++)
        assert_int_equal(line[c].glyph, "1e-3"[c]);
    assert_in_range(column - drawn->left, drawn->columns / 2 - 1, drawn->columns / 2);
    assert_false(canvas_locate(drawn, source, 2.5, 0, &column, &row));
    canvas_destroy(drawn);
    plot_destroy(source);
}

static char *saved_as(const plot *source, const char *name)
{
    floe_error error;
    assert_ok(plot_save(source, scratch(name).text, false, &error), error);
    assert_false(plot_save(source, scratch(name).text, false, &error));
    assert_int_equal(error.kind, FLOE_ERROR_EXISTS);
    return scratch_read(scratch(name).text, NULL);
}

TEST(estimated_points_are_hollow_in_every_colour_and_form)
{
    plot *source = waterfall("a");
    wchar_t glyphs[2][2 * PLOT_MARKERS + 1] = {{0}};
    for (int look = 0; look < 2 * PLOT_MARKERS; look++) {
        source->series[0]->colour = look / 2;
        source->series[0]->hollow = look % 2;
        for (int unicode = 0; unicode < 2; unicode++) {
            canvas *drawn = canvas_draw(source, 60, 20, unicode);
            int column = 0, row = 0;
            assert_true(canvas_locate(drawn, source, 2, 1e-3, &column, &row));
            const wchar_t glyph = drawn->cells[row * drawn->width + column].glyph;
            assert_null(wcschr(glyphs[unicode], glyph));
            glyphs[unicode][look] = glyph;
            canvas_destroy(drawn);
        }
        char *svg = saved_as(source, "look.svg"), *tex = saved_as(source, "look.tex");
        assert_int_equal(strstr(svg, "fill=\"#FFFFFF\"") != NULL, look % 2);
        assert_int_equal(strstr(tex, "fill=white") != NULL, look % 2);
        free(svg);
        free(tex);
        remove(scratch("look.svg").text);
        remove(scratch("look.tex").text);
    }
    plot_destroy(source);
}

TEST(an_interval_is_drawn_no_wider_than_it_is)
{
    for (int wide = 0; wide < 2; wide++) {
        plot *source = waterfall("a");
        /* On the border of two rows. */
        plot_add_interval(source->series[0], 4, 3.2e-3, wide ? 1e-4 : 3.1e-3, 3.3e-3);
        source->series[0]->points[2].high = NAN;
        canvas *drawn = canvas_draw(source, 60, 9, true);
        int bars = 0;
        for (int row = 0; row < drawn->rows; row++)
            bars += wcschr(L"╵╷│", drawn->cells[(row + 1) * drawn->width - 1].glyph) != NULL;
        assert_int_equal(bars > 0, wide);
        canvas_destroy(drawn);
        plot_destroy(source);
    }
}

TEST(any_data_at_any_size_draws_only_plain_glyphs)
{
    static const double values[] = {0, -1, 1, 1e-300, 1e300, NAN, INFINITY, 0.5, 1 + 1e-15, 65535};
    floe_random random = floe_random_start(6, 0);
    for (int round = 0; round < 2000; round++) {
        plot *source = plot_create("t", "x\033", "y\xff", round % 2);
        plot_series *series =
            plot_add_series(source, (plot_style)(round % 6), round % 19 - 1, "é\n");
        series->tagged = round % 5 == 0;
        for (int p = 0; p < round % 4; p++)
            plot_add_interval(series, values[floe_random_below(&random, 10)],
                              values[floe_random_below(&random, 10)],
                              values[floe_random_below(&random, 10)],
                              values[floe_random_below(&random, 10)]);
        plot_add_rule(source, round % 3, values[floe_random_below(&random, 10)], "rule");
        canvas *drawn = canvas_draw(source, floe_random_below(&random, 50),
                                    floe_random_below(&random, 20), false);
        for (int i = 0; i < drawn->width * drawn->height; i++)
            assert_in_range(drawn->cells[i].glyph, ' ', '~');
        canvas_destroy(drawn);
        plot_destroy(source);
    }
}

TEST(labels_stay_text_in_every_file)
{
    plot *source = waterfall("=<b>&\\input{x}%");
    char *svg = saved_as(source, "p.svg");
    assert_contains(svg, "=&lt;b&gt;&amp;");
    assert_lacks(svg, "<b>");
    assert_lacks(svg, "nan");
    char *tex = saved_as(source, "p.tex");
    assert_lacks(tex, "\\input{x}");
    assert_contains(tex, "\\%");
    assert_contains(tex, "(1,0.1) += (0,0.02) -= (0,0.02)\n  (2,0.001)\n  (nan,nan)\n");
    char *csv = saved_as(source, "p.csv");
    assert_contains(csv, "\n\"'=<b>&\\input{x}%\",1,0.1,0.08,0.12\n");
    free(csv);
    free(tex);
    free(svg);
    plot_destroy(source);
}

/* Twelve that all but coincide, as lines to be tagged or as lines through the same few points. */
static plot *twelve_designs(bool tagged)
{
    plot *source = plot_create("t", "Eb/N0", "FER", true);
    for (int d = 0; d < 12; d++) {
        plot_series *series = plot_add_series(source, tagged ? PLOT_LINE : PLOT_LINE_MARKS, d,
                                              "construction-%02d", d);
        series->tagged = tagged;
        for (int p = 0; p < 5; p++)
            plot_add_point(series, p, pow(10, -p) * (1 - 0.01 * d));
    }
    return source;
}

static bool find_text(const canvas *drawn, const char *text, int *place)
{
    const int length = (int)strlen(text);
    for (*place = 0; *place + length <= drawn->width * drawn->height; ++*place) {
        int same = 0;
        while (same < length && drawn->cells[*place + same].glyph == text[same])
            same++;
        if (same == length)
            return true;
    }
    return false;
}

static bool is_among_the_data(const canvas *drawn, wchar_t glyph)
{
    for (int row = drawn->top; row < drawn->top + drawn->rows; row++)
        for (int column = drawn->left; column < drawn->left + drawn->columns; column++)
            if (drawn->cells[row * drawn->width + column].glyph == glyph)
                return true;
    return false;
}

/* The sizes are those of the panes in a window of 80x24. */
TEST(twelve_designs_have_whole_labels_and_markers_of_their_own_in_sight)
{
    static const int sizes[][2] = {{76, 12}, {76, 15}, {55, 13}};
    for (int look = 0; look < 4 * FLOE_COUNT(sizes); look++) {
        plot *source = twelve_designs(look % 2);
        canvas *drawn = canvas_draw(source, sizes[look / 4][0], sizes[look / 4][1], look / 2 % 2);
        assert_true(drawn->rows >= 6 && drawn->columns >= 28);
        wchar_t markers[13] = {0};
        for (int d = 0; d < 12; d++) {
            int place = 0;
            assert_true(find_text(drawn, source->series[d]->label, &place));
            const wchar_t marker = drawn->cells[place - 2].glyph;
            assert_null(wcschr(markers, marker));
            assert_true(is_among_the_data(drawn, marker));
            markers[d] = marker;
        }
        canvas_destroy(drawn);
        plot_destroy(source);
    }
}

TEST(a_crowded_picture_is_brief_and_its_data_file_whole)
{
    plot *source = twelve_designs(true);
    source->crowded = true;
    source->series[0]->detail = true;
    source->series[1]->brief = floe_strdup("short");
    char *svg = saved_as(source, "crowd.svg"), *tex = saved_as(source, "crowd.tex");
    char *csv = saved_as(source, "crowd.csv");
    assert_lacks(svg, "construction-00");
    assert_lacks(svg, "construction-01");
    assert_contains(svg, ">short<");
    assert_contains(tex, "mark=heart, mark size=1.5pt, mark options={rotate=0, solid}}\n"
                         "\\addlegendentry{construction-11}");
    assert_contains(csv, "construction-00");
    assert_contains(csv, "construction-01");
    assert_lacks(csv, "series 13");
    free(svg);
    free(tex);
    free(csv);
    plot_destroy(source);
}

TEST(on_paper_no_marker_sits_on_the_frame)
{
    plot *source = waterfall("a");
    const scale along = scale_fit_paper(source, false);
    for (int p = 0; p < source->series[0]->count; p++)
        assert_near(scale_fraction(&along, source->series[0]->points[p].x), 0.5, 0.49);
    source->x.least = source->series[0]->points[0].x;
    assert_true(scale_fit_paper(source, false).least == source->x.least);
    plot_destroy(source);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(axes_end_on_round_values),
        cmocka_unit_test(a_marker_stands_on_the_row_of_its_tick),
        cmocka_unit_test(an_interval_is_drawn_no_wider_than_it_is),
        cmocka_unit_test(any_data_at_any_size_draws_only_plain_glyphs),
        cmocka_unit_test(twelve_designs_have_whole_labels_and_markers_of_their_own_in_sight),
        cmocka_unit_test(a_crowded_picture_is_brief_and_its_data_file_whole),
        cmocka_unit_test(labels_stay_text_in_every_file),
        cmocka_unit_test(estimated_points_are_hollow_in_every_colour_and_form),
        cmocka_unit_test(on_paper_no_marker_sits_on_the_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
