/* The Fronts view's panes for a front over the list size. Its rates were measured by its search. */
#include <math.h>

#include "base/memory.h"
#include "ui/output/rates.h"
#include "ui/reports/list_front.h"
#include "ui/tui/fronts/fronts.h"
#include "ui/tui/widgets/graph.h"

const list_front *chosen_lists(const front_browser *self)
{
    const list_front *front = self->list.count ? &self->rows[self->list.cursor].lists : NULL;
    return front && front->count > 0 ? front : NULL;
}

static double distance_to(const front_browser *self, const tuned_point *point)
{
    const int edited = self->view.bench->session->document->now->settings.list;
    return fabs(
        log((double)point->design->settings.list / (self->list_size ? self->list_size : edited)));
}

int chosen_list_point(const front_browser *self)
{
    const list_front *front = chosen_lists(self);
    int nearest = 0;
    for (int p = 1; p < front->count; p++)
        if (distance_to(self, &front->points[p]) < distance_to(self, &front->points[nearest]))
            nearest = p;
    return nearest;
}

bool lists_are_plotted(const front_browser *self, int row)
{
    const list_front *chosen = chosen_lists(self), *front = &self->rows[row].lists;
    return chosen && front->count > 0 && (front->target > 0) == (chosen->target > 0) &&
           (self->rows[row].overlaid || row == self->list.cursor);
}

plot *lists_plot(const front_browser *self)
{
    named_list_front *shown = FLOE_NEW(named_list_front, self->list.count);
    int count = 0;
    for (int pass = 0; pass < 2; pass++)
        for (int row = 0; row < self->list.count; row++)
            if (lists_are_plotted(self, row) && (row == self->list.cursor) == (pass == 0))
                shown[count++] =
                    (named_list_front){self->rows[row].entry.name, &self->rows[row].lists};
    plot *made = list_front_plot(shown, count);
    free(shown);
    return made;
}

static plot_point place_of(const list_front *front, int point)
{
    return (plot_point){log2(front->points[point].design->settings.list),
                        list_front_height(front, &front->points[point].own).value};
}

void lists_choose_nearest(front_browser *self, int column)
{
    const list_front *front = chosen_lists(self);
    int least = INT32_MAX;
    for (int p = 0; p < front->count; p++) {
        const plot_point place = place_of(front, p);
        int x = 0, y = 0;
        if (canvas_locate(self->canvas, self->plot, place.x, place.y, &x, &y) &&
            abs(x - column) < least) {
            least = abs(x - column);
            self->list_size = front->points[p].design->settings.list;
        }
    }
}

static void draw_measure(area facts, int y, const char *name, style look, const list_front *front,
                         const list_measure *measure)
{
    const floe_estimate ebn0 = measure->required;
    const int x = draw_format(facts, 0, y, look, "%s ", name);
    if (front->target > 0 && !isnan(ebn0.value))
        draw_format(facts, x, y, look, "~%.2f dB ±%.2f", ebn0.value,
                    fmax(ebn0.high - ebn0.value, ebn0.value - ebn0.low));
    else if (front->target == 0 && result_point_has_rate(&measure->rate))
        draw_format(facts, x, y, look, "%s %s", rate_brief(&measure->rate).text,
                    rate_margin(&measure->rate).text);
}

static void draw_point(const front_browser *self, area box, bool stacked)
{
    const list_front *front = chosen_lists(self);
    const int p = chosen_list_point(self);
    const tuned_point *point = &front->points[p];
    const floe_design *design = point->design->design;
    char *title = floe_sprintf("← point %d of %d → L = %d", p + 1, front->count,
                               point->design->settings.list);
    area rest = draw_box(box, false, title);
    free(title);
    const area facts = stacked ? area_take_top(&rest, 6) : area_take_left(&rest, FACTS_WIDTH);
    draw_measure(facts, 0, front->target > 0 ? "needs" : "FER", STYLE_BOLD, front, &point->own);
    if (*front->reference.text)
        draw_measure(facts, 1, front->reference.text, TONE_PLAIN, front, &point->reference);
    draw_format(facts, 0, 2, TONE_FAINT, "%s, precoder %s",
                floe_decoder_describe(point->own.rate.decoder).text, front->precoder.text);
    const expression_size size = expression_size_of(design);
    if (design->precoder.kind == FLOE_PRECODER_EXPLICIT)
        draw_format(facts, 0, 3, TONE_FAINT, "%d expressions, %d terms", size.expressions,
                    size.terms);
    front_draw_chart(self, rest, design->set,
                     p > 0 ? front->points[p - 1].design->design->set : NULL);
    if (p > 0)
        draw_box_note(box, true, TONE_FAINT, "lit: changed from the point before");
}

void lists_draw(front_browser *self, area plot_box, area point_box, bool stacked)
{
    plot_destroy(self->plot);
    self->plot = lists_plot(self);
    self->plot->highlight = place_of(chosen_lists(self), chosen_list_point(self));
    char *title = floe_sprintf("%s: %s over log2 L", self->plot->title, self->plot->y.label);
    self->plot_place = draw_box(plot_box, false, title);
    free(title);
    canvas_destroy(self->canvas);
    self->canvas = graph_draw_kept(self->plot_place, self->plot);
    draw_point(self, point_box, stacked);
}
