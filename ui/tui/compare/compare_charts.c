/* The compared designs' charts in one order, each with what sets it apart from the first lit. */
#include "base/memory.h"
#include "code/literal.h"
#include "ui/tui/compare/compare.h"
#include "ui/tui/widgets/graph.h"
#include "ui/tui/widgets/grid.h"

enum {
    LABEL_WIDTH = 12
};

/* The first marked row, or the top one. */
static int reference_row(const comparer *self)
{
    for (int row = 0; row < self->list.count; row++)
        if (self->rows[row].marked)
            return row;
    return 0;
}

static void arrange(comparer *self, const record *reference)
{
    const chart_order order = self->view.bench->preferences.order;
    if (self->arranged_for == reference && self->arranged_by == order)
        return;
    const floe_design *design = reference->design;
    self->channels = FLOE_RESIZE(int, self->channels, design->length);
    chart_arrange_design(order, design, reference->settings.ebn0, self->channels);
    self->arranged_for = reference;
    self->arranged_by = order;
}

static void draw_chart(const comparer *self, int row, const floe_design *reference, area room)
{
    const record *design = design_in_row(self, row);
    const area label = area_take_left(&room, FLOE_MAX(LABEL_WIDTH, room.width / 7));
    const style look = graph_series_style(self->rows[row].colour);
    draw_format(area_part(label, 0, 0, label.width - 1, 1), 0, 0,
                row == self->list.cursor ? look | STYLE_REVERSE : look, "%d %s",
                self->rows[row].index + 1, record_label(design));
    if (design->design->length != reference->length) {
        draw_format(room, 0, 0, TONE_FAINT, "N = %d cannot be aligned", design->design->length);
        return;
    }
    if (design->design == reference)
        draw_text(label, 2, 1, TONE_FAINT, "reference");
    else
        draw_format(label, 2, 1, TONE_FAINT, "%d differ",
                    floe_design_distance(design->design, reference));
    grid_show(room, &(grid_content){reference->length, self->channels, design->design->set,
                                    reference->set});
}

static void draw_difference(const floe_design *design, const floe_design *reference, bool gained,
                            area room)
{
    bool *flags = FLOE_NEW(bool, design->length);
    for (int i = 0; i < design->length; i++)
        flags[i] = design->set[i] == gained && reference->set[i] != gained;
    char *text = floe_indices_text(flags, design->length);
    const grid_accent accent = grid_change_accent(gained);
    draw_glyph(room, 0, 0, accent.look, accent.glyph);
    const int x = draw_text(room, 2, 0, TONE_FAINT, gained ? "information " : "frozen      ");
    draw_text(room, x, 0, TONE_PLAIN, *text ? text : "none");
    free(text);
    free(flags);
}

/* The rows that get a chart: those shown in the plots, and the cursor's. Returns how many. */
static int charted_rows(const comparer *self, int reference, int *rows, int *cursor_place)
{
    int count = 0;
    for (int row = 0; row < self->list.count; row++) {
        if (row == self->list.cursor)
            *cursor_place = count;
        if (row != reference &&
            (row == self->list.cursor || self->rows[row].colour != PLOT_NEUTRAL))
            rows[count++] = row;
    }
    return count;
}

void compare_charts_draw(comparer *self, area box)
{
    const int top = reference_row(self);
    const floe_design *reference = design_in_row(self, top)->design;
    const floe_design *chosen = design_in_row(self, self->list.cursor)->design;
    arrange(self, design_in_row(self, top));
    char *title = floe_sprintf("charts by %s, against design %d",
                               chart_order_names[self->arranged_by], self->rows[top].index + 1);
    area rest = draw_box(box, false, title);
    free(title);
    area foot = area_take_bottom(&rest, 2);
    if (chosen != reference && chosen->length == reference->length) {
        draw_difference(chosen, reference, true, area_take_top(&foot, 1));
        draw_difference(chosen, reference, false, foot);
    } else {
        draw_text(foot, 0, 1, TONE_FAINT, "↑ ↓ choose a design, to list the channels that differ");
    }
    int *rows = FLOE_NEW(int, self->list.count);
    int cursor_place = 0;
    const int count = charted_rows(self, top, rows, &cursor_place);
    /* A chart is tall enough to show each channel where that leaves room for two. */
    const int wanted = 1 + FLOE_MAX(2, reference->length / FLOE_MAX(rest.width * 8 / 5, 1) + 1);
    const int least = FLOE_MAX(1, FLOE_MIN(wanted, (rest.height + 1) / 2));
    const int pitch = FLOE_MAX(least, FLOE_MIN(rest.height / (count + 1), 2 * wanted + 3));
    const int fitting = FLOE_MAX(0, (rest.height + 1) / pitch - 1);
    const int first = FLOE_CLAMP(cursor_place - fitting + 1, 0, count - fitting);
    for (int c = -1; c < FLOE_MIN(fitting, count); c++)
        draw_chart(self, c < 0 ? top : rows[first + c], reference,
                   area_part(rest, 0, (c + 1) * pitch, rest.width, FLOE_MAX(1, pitch - 1)));
    free(rows);
}
