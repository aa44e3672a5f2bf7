/* The editor's figures: each as it is now, beside the saved design's or a considered swap's. */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "code/matching.h"
#include "ui/tui/background/live_fer.h"
#include "ui/tui/background/live_figures.h"
#include "ui/tui/views/edit/editor.h"
#include "ui/tui/views/edit/fer_text.h"
#include "ui/tui/widgets/figure_text.h"

enum {
    LABEL_WIDTH = 10,
    NATURE_WIDTH = 14,
};

typedef struct {
    const floe_figures *subject, *base;
    const live_fer *rates;
    fer_role subject_role, base_role;
    int value_width;
    int subject_end, base_end; /* the columns at which the two numbers end */
    bool has_nature;
    const floe_design *design;
} figure_table;

/* "+0.31" in bits or counts, "-12%" or "x3.4" in probabilities. */
static void describe_change(floe_unit unit, long double now, long double before,
                            char text[static 32])
{
    long double ratio = now / before;
    if (unit == FLOE_UNIT_BITS)
        snprintf(text, 32, "%+.*Lf", fabsl(now - before) < 10 ? 3 : 0, now - before);
    else if (unit == FLOE_UNIT_COUNT && fabsl(now - before) < 1e5L)
        snprintf(text, 32, "%+.0Lf", now - before);
    else if (fabsl(ratio - 1) < 1e-4L)
        snprintf(text, 32, "under 0.01%%");
    else if (ratio > 0.1L && ratio < 2)
        snprintf(text, 32, "%+.*Lf%%", fabsl(ratio - 1) < 0.1L ? 2 : 0, 100 * (ratio - 1));
    else if (ratio > 1e-3L && ratio < 1e3L)
        snprintf(text, 32, "%s%.3Lg", ratio > 1 ? "×" : "/", ratio > 1 ? ratio : 1 / ratio);
}

typedef struct {
    number_text subject, base;
    bool has_number;
    floe_verdict verdict;
    char change[32]; /* or "" */
} figure_row;

static figure_row row_of_figure(const figure_table *table, floe_figure_id id)
{
    floe_value subject = table->subject->value[id], base = table->base->value[id];
    figure_row row = {.subject = figure_text(id, subject, table->value_width),
                      .base = figure_text(id, base, table->value_width),
                      .has_number = floe_value_has_number(subject),
                      .verdict = figure_verdict(id, table->subject, table->base)};
    if (floe_figure_obstacle(id, table->design) && !floe_design_sends_each_once(table->design))
        snprintf(row.change, sizeof row.change, "rate-matched");
    bool differs = row.verdict == FLOE_BETTER || row.verdict == FLOE_WORSE;
    const floe_verdict distance = floe_figure_compare(FLOE_D_MIN, table->subject, table->base);
    if (id == FLOE_A_DMIN && (distance == FLOE_BETTER || distance == FLOE_WORSE))
        snprintf(row.change, sizeof row.change, "d_min differs");
    else if (differs)
        describe_change(floe_figure_about(id)->unit, subject.number, base.number, row.change);
    return row;
}

static figure_row row_of_rate(const figure_table *table)
{
    const fer_entry *subject = live_fer_of(table->rates, table->subject_role);
    figure_row row = {.subject = fer_text_of_entry(subject),
                      .base = fer_text_of_entry(live_fer_of(table->rates, table->base_role)),
                      .has_number = subject && fer_is_decoded(subject),
                      .verdict = FLOE_NOT_COMPARABLE};
    floe_fer_comparison change;
    if (!live_fer_change(table->rates, table->subject_role, table->base_role, &change)) {
        if (subject && !row.has_number && !isnan(subject->forecast))
            snprintf(row.change, sizeof row.change, "forecast");
        return row;
    }
    row.verdict = change.verdict;
    if (change.verdict == FLOE_SAME)
        snprintf(row.change, sizeof row.change, "within noise");
    else if (isfinite(change.ratio.value) && change.ratio.value > 0)
        snprintf(row.change, sizeof row.change, "%.12s %s",
                 fer_text_of_factor(change.ratio.value).text,
                 change.ratio.value < 1 ? "lower" : "higher");
    return row;
}

static void draw_row(const figure_table *table, advice_goal shown, area line, style label_look)
{
    const figure_row row =
        shown.is_figure ? row_of_figure(table, shown.figure) : row_of_rate(table);
    const style look = verdict_style(row.verdict);
    draw_text(line, 0, 0, label_look, goal_about(shown)->label);
    draw_right(line, table->subject_end, 0, row.has_number ? look : TONE_FAINT, row.subject.text);
    draw_text(line, table->subject_end + 1, 0, look | STYLE_BOLD, verdict_mark(row.verdict));
    draw_right(line, table->base_end, 0, TONE_FAINT, row.base.text);
    if (table->has_nature)
        draw_text(line, table->base_end + 2, 0, *row.change ? look : TONE_FAINT,
                  *row.change ? row.change : goal_about(shown)->nature);
}

/*
 * Fills `figure_rows`. Where not all fit, those that the design cannot have give way and then the
 * minor ones, unless the pane has the focus and so scrolls through them all.
 */
static void choose_rows(editor *self, int room)
{
    static const floe_figure_id minor[] = {
        FLOE_UNION, FLOE_SC_SUM,    FLOE_ENTROPY_SUM, FLOE_ORDER_VIOLATIONS, FLOE_AUB,
        FLOE_D_UP,  FLOE_PATH_LOSS, FLOE_TSB,         FLOE_D_TIGHT,          FLOE_D_LOW};
    const advice_goal aim = self->view.bench->preferences.aim;
    bool left_out[GOAL_COUNT] = {false};
    int count = GOAL_COUNT;
    for (int m = -FLOE_FIGURE_COUNT;
         m < FLOE_COUNT(minor) && count > room && self->focus != PANE_FIGURES; m++) {
        const floe_figure_id id = m < 0 ? (floe_figure_id)(-1 - m) : minor[m];
        const int place = goal_place(goal_of_figure(id));
        if (left_out[place] ||
            (m < 0 && !floe_figure_obstacle(id, editor_document(self)->now->design)))
            continue;
        left_out[place] = place != goal_place(aim);
        count -= left_out[place];
    }
    advice_goal kept[GOAL_COUNT] = {0};
    int chosen = 0;
    for (int place = 0, row = 0; place < GOAL_COUNT; place++) {
        if (place == goal_place(aim))
            chosen = row;
        if (!left_out[place])
            kept[row++] = goal_at(place);
    }
    self->first_figure = FLOE_CLAMP(self->first_figure, chosen - room + 1, chosen);
    self->first_figure = FLOE_CLAMP(self->first_figure, 0, count - room);
    for (int row = 0; row < room; row++)
        self->figure_rows[row] = kept[self->first_figure + row];
}

static void draw_titles(const figure_table *table, area box, bool previews, bool is_saved)
{
    area edge = area_part(box, 2, 0, box.width - 3, 1);
    draw_right(edge, table->subject_end + 1, 0, previews ? TONE_WARNING | STYLE_BOLD : TONE_PLAIN,
               previews ? " swapped " : " now ");
    draw_right(edge, table->base_end + 1, 0, TONE_FAINT,
               previews   ? " now "
               : is_saved ? " saved "
                          : " opened ");
}

void figures_pane_draw(editor *self, area box)
{
    const workbench *bench = self->view.bench;
    const floe_figures *now = &editor_document(self)->now->figures;
    bool focused = self->focus == PANE_FIGURES;
    area inside = self->figures_place = draw_box(box, focused, "metrics");
    int i, j;
    bool previews = editor_considered_swap(self, &i, &j);
    figure_table table = {.subject =
                              previews ? live_figures_swap_figures(bench->live_figures) : now,
                          .base = previews ? now : live_figures_saved_figures(bench->live_figures),
                          .rates = bench->live_fer,
                          .subject_role = previews ? ROLE_SWAPPED : ROLE_NOW,
                          .base_role = previews ? ROLE_NOW : ROLE_SAVED,
                          .has_nature = inside.width >= 50,
                          .design = editor_document(self)->now->design};
    int room = inside.width - LABEL_WIDTH - 4 - (table.has_nature ? NATURE_WIDTH + 2 : 0);
    table.value_width = FLOE_MAX(room / 2 - !table.has_nature, 1);
    table.subject_end = LABEL_WIDTH + 1 + room / 2;
    table.base_end = table.subject_end + 3 + room / 2;
    draw_titles(&table, box, previews, *editor_document(self)->saved->name);

    choose_rows(self, inside.height);
    for (int y = 0; y < inside.height; y++) {
        const bool chosen = goal_equal(self->figure_rows[y], bench->preferences.aim);
        style look = chosen ? (focused ? TONE_SELECTED : TONE_ACCENT) | STYLE_BOLD : TONE_PLAIN;
        draw_row(&table, self->figure_rows[y], area_part(inside, 0, y, inside.width, 1), look);
        if (chosen)
            draw_glyph(box, 1, y + 1, TONE_ACCENT | STYLE_BOLD, L'›');
    }
    if (focused)
        draw_scrollbar(box, self->first_figure, inside.height, GOAL_COUNT);
    else if (inside.height < GOAL_COUNT)
        draw_box_note(box, true, TONE_FAINT, "Tab shows more");
}

int figure_help_height(advice_goal aim, area column)
{
    const area inside = area_part(column, 0, 0, column.width - 4, 0);
    return draw_wrapped(inside, TONE_PLAIN, goal_about(aim)->help) + 2;
}

void figure_help_draw(advice_goal aim, const floe_design *design, area box)
{
    const floe_figure *figure = goal_about(aim);
    char title[48];
    snprintf(title, sizeof title, "%s: %s", figure->label, figure->nature);
    draw_wrapped(draw_box(box, false, title), TONE_PLAIN, figure->help);
    const char *obstacle = aim.is_figure ? floe_figure_obstacle(aim.figure, design) : NULL;
    draw_box_note(box, true, obstacle ? TONE_WARNING : TONE_FAINT,
                  obstacle                   ? obstacle
                  : figure->higher_is_better ? "higher is better"
                                             : "lower is better");
}
