/* The editor's figures: each as it is now, beside the saved design's or a considered swap's. */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "ui/tui/edit/editor.h"
#include "ui/tui/live_figures.h"
#include "ui/tui/widgets/verdict.h"

enum {
    LABEL_WIDTH = 10,
    NATURE_WIDTH = 14,
};

typedef struct {
    const floe_figures *subject, *base;
    int value_width;
    int subject_end, base_end; /* the columns at which the two numbers end */
    bool has_nature;
} figure_table;

static style value_style(floe_value value, style known)
{
    return floe_value_has_number(value) ? known : TONE_FAINT;
}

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

static void draw_row(const figure_table *table, floe_figure_id id, area line, style label_look)
{
    const floe_figure *figure = floe_figure_about(id);
    floe_value subject = table->subject->value[id], base = table->base->value[id];
    floe_verdict verdict = floe_figure_compare(id, table->subject, table->base);
    bool differs = verdict == FLOE_BETTER || verdict == FLOE_WORSE;
    draw_text(line, 0, 0, label_look, figure->label);
    draw_right(line, table->subject_end, 0, value_style(subject, verdict_style(verdict)),
               figure_text(id, subject, table->value_width).text);
    draw_text(line, table->subject_end + 1, 0, verdict_style(verdict) | STYLE_BOLD,
              verdict_mark(verdict));
    draw_right(line, table->base_end, 0, TONE_FAINT,
               figure_text(id, base, table->value_width).text);
    if (!table->has_nature)
        return;
    char change[32] = "";
    if (differs && id == FLOE_A_DMIN &&
        floe_figure_compare(FLOE_D_MIN, table->subject, table->base) != FLOE_SAME)
        snprintf(change, sizeof change, "d_min differs");
    else if (differs)
        describe_change(figure->unit, subject.number, base.number, change);
    if (*change)
        draw_text(line, table->base_end + 2, 0, verdict_style(verdict), change);
    else
        draw_text(line, table->base_end + 2, 0, TONE_FAINT, figure->nature);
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
    area inside = self->figures_place = draw_box(box, focused, "figures");
    int i, j;
    bool previews = editor_considered_swap(self, &i, &j);
    figure_table table = {.subject =
                              previews ? live_figures_swap_figures(bench->live_figures) : now,
                          .base = previews ? now : live_figures_saved_figures(bench->live_figures),
                          .has_nature = inside.width >= 50};
    int room = inside.width - LABEL_WIDTH - 4 - (table.has_nature ? NATURE_WIDTH + 2 : 0);
    table.value_width = FLOE_MAX(room / 2 - !table.has_nature, 1);
    table.subject_end = LABEL_WIDTH + 1 + room / 2;
    table.base_end = table.subject_end + 3 + room / 2;
    draw_titles(&table, box, previews, *editor_document(self)->saved->name);

    int chosen = (int)bench->preferences.figure;
    self->first_figure = FLOE_CLAMP(self->first_figure, chosen - inside.height + 1, chosen);
    self->first_figure = FLOE_CLAMP(self->first_figure, 0, FLOE_FIGURE_COUNT - inside.height);
    for (int y = 0; y < inside.height; y++) {
        int id = self->first_figure + y;
        style look =
            id != chosen ? TONE_PLAIN : (focused ? TONE_SELECTED : TONE_ACCENT) | STYLE_BOLD;
        draw_row(&table, (floe_figure_id)id, area_part(inside, 0, y, inside.width, 1), look);
        if (id == chosen)
            draw_glyph(box, 1, y + 1, TONE_ACCENT | STYLE_BOLD, L'›');
    }
    draw_scrollbar(box, self->first_figure, inside.height, FLOE_FIGURE_COUNT);
}

void figure_help_draw(floe_figure_id id, area box)
{
    const floe_figure *figure = floe_figure_about(id);
    char title[48];
    snprintf(title, sizeof title, "%s: %s", figure->label, figure->nature);
    draw_wrapped(draw_box(box, false, title), TONE_PLAIN, figure->help);
    draw_box_note(box, true, TONE_FAINT,
                  figure->higher_is_better ? "higher is better" : "lower is better");
}
