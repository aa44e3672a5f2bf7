/* The Fronts view's panes: the list, the plot, and the chosen point with its chart. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "ui/output/rates.h"
#include "ui/reports/list_front.h"
#include "ui/tui/jobs/job.h"
#include "ui/tui/views/fronts/fronts.h"
#include "ui/tui/widgets/graph.h"
#include "ui/tui/widgets/grid.h"

enum {
    WIDE = 130,
    FACT_ROWS = 4,
    FACTS_WIDTH = 38, /* of what is said of a point, beside its chart */
};

/* A method further out than this many times the front's reach would squeeze the front. */
static const double mark_reach = 1.4;

static int colour_of(const front_browser *self, int row)
{
    if (row == self->list.cursor)
        return 0;
    bool (*const is_plotted)(const front_browser *, int) =
        chosen_lists(self) ? lists_are_plotted : front_is_plotted;
    int colour = 1;
    for (int above = 0; above < row; above++)
        colour += is_plotted(self, above) && above != self->list.cursor;
    return is_plotted(self, row) ? colour : PLOT_NEUTRAL;
}

static void fill(const view *base, int row, int column, list_cell *cell)
{
    const front_browser *self = (const front_browser *)base;
    const front_entry *entry = &self->rows[row].entry;
    const int colour = colour_of(self, row);
    if (column == 0)
        list_cell_set(cell, colour == PLOT_NEUTRAL ? TONE_PLAIN : graph_series_style(colour),
                      "%s%s", self->rows[row].overlaid ? "●" : " ", entry->name);
    else if (column == 1)
        list_cell_set(cell, entry->finished ? TONE_FAINT : TONE_WARNING, "%d%s", entry->point_count,
                      entry->finished ? "" : "…");
    else if (column == 2 && entry->target > 0)
        list_cell_set(cell, TONE_PLAIN, "(%d,%d) %g", entry->settings.length,
                      entry->settings.dimension, entry->target);
    else if (column == 2)
        list_cell_set(cell, TONE_PLAIN, "(%d,%d) %.3g dB", entry->settings.length,
                      entry->settings.dimension, entry->settings.settings.ebn0);
    else
        list_cell_set(cell, TONE_FAINT, "%s", front_method_name(entry));
}

/* Those that fit go to `marks`; the others are named in `left_out`. Returns how many fit. */
static int choose_marks(const front_browser *self, front_mark *marks, char *left_out, size_t size)
{
    const floe_front *front = chosen_front(self);
    const double reach = mark_reach * front->points[front->count - 1].max_d;
    int count = 0;
    /* Backwards, so that the edited design is drawn over a method that it equals. */
    for (int m = self->baselines.count - 1; m >= 0; m--) {
        front_mark mark = self->baselines.marks[m];
        mark.rate = *fer_ranking_rate(&self->ranking, front_rates_baseline(self, m));
        const bool is_edited = m == 0 && self->baselines.starts_with_edited;
        const size_t used = strlen(left_out);
        if (is_edited || (!self->hides_methods && mark.d_apx <= reach))
            marks[count++] = mark;
        else if (!self->hides_methods)
            snprintf(left_out + used, size - used, "%s%s %.1f",
                     used ? ", " : "off the plot, at D_apx: ", mark.label, mark.d_apx);
    }
    return count;
}

/* The chosen front comes first. Returns how many there are. */
static int plotted_fronts(const front_browser *self, const result_point *rates, named_front *shown)
{
    int count = 0;
    for (int pass = 0; pass < 2; pass++)
        for (int row = 0; row < self->list.count; row++)
            if (front_is_plotted(self, row) && (row == self->list.cursor) == (pass == 0))
                shown[count++] = (named_front){self->rows[row].entry.name, self->rows[row].front,
                                               rates + self->rows[row].first_entry};
    return count;
}

static plot *make_plot(const front_browser *self, char *left_out, size_t size)
{
    result_point *rates = FLOE_NEW(result_point, self->ranking.count);
    for (int i = 0; i < self->ranking.count; i++)
        rates[i] = *fer_ranking_rate(&self->ranking, i);
    named_front *shown = FLOE_NEW(named_front, self->list.count);
    const int count = plotted_fronts(self, rates, shown);
    front_mark marks[MOST_BASELINES];
    const int mark_count = choose_marks(self, marks, left_out, size);
    const floe_front_settings *settings = &chosen_front(self)->settings;
    char *title =
        floe_sprintf("(%d,%d), %s at %.4g dB", settings->length, settings->dimension,
                     fer_ranking_link(&self->ranking, 0).text, front_rates_settings(self).ebn0);
    plot *made = self->plots_tsb ? front_plot(shown, count, marks, mark_count)
                                 : front_rate_plot(title, shown, count, marks, mark_count);
    free(title);
    free(shown);
    free(rates);
    return made;
}

static plot *lists_plot(const front_browser *self)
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

plot *fronts_plot(const view *base)
{
    const front_browser *self = (const front_browser *)base;
    char left_out[256] = "";
    if (chosen_lists(self))
        return lists_plot(self);
    return chosen_front(self) && self->entered ? make_plot(self, left_out, sizeof left_out) : NULL;
}

plot_point front_point_place(const front_browser *self, int point)
{
    const list_front *lists = chosen_lists(self);
    if (lists)
        return (plot_point){log2(lists->points[point].design->settings.list),
                            list_front_height(lists, &lists->points[point].own).value};
    const floe_front_point *own = &chosen_front(self)->points[point];
    const result_point *rate = fer_ranking_rate(&self->ranking, point);
    const double fer = result_point_has_rate(rate) ? result_point_fer(rate).value : NAN;
    return (plot_point){own->d_apx, self->plots_tsb ? own->tsb : fer};
}

static void draw_plot(front_browser *self, area box)
{
    char left_out[256] = "";
    plot_destroy(self->plot);
    const bool over_lists = chosen_lists(self) != NULL;
    self->plot = over_lists ? lists_plot(self) : make_plot(self, left_out, sizeof left_out);
    const int p = chosen_point(self);
    self->plot->highlight = front_point_place(self, p);
    char *title = floe_sprintf("%s: %s over %s", self->plot->title, self->plot->y.label,
                               over_lists ? "log2 L" : "D_apx");
    self->plot_place = draw_box(box, false, title);
    free(title);
    canvas_destroy(self->canvas);
    self->canvas = NULL;
    const char *refusal = over_lists ? NULL : fer_ranking_refusal(&self->ranking, p);
    if (refusal && !self->plots_tsb)
        draw_notice(self->plot_place, refusal);
    else
        self->canvas = graph_draw_kept(self->plot_place, self->plot);
    if (*left_out)
        draw_box_note(box, true, TONE_FAINT, left_out);
}

/* Against the best point that needs no longer a list. */
static void draw_tsb_distance(const front_browser *self, area line)
{
    const floe_front *front = chosen_front(self);
    const front_mark *edited = &self->baselines.marks[0];
    double best = INFINITY;
    for (int p = 0; p < front->count; p++)
        if (front->points[p].d_apx <= edited->d_apx)
            best = fmin(best, front->points[p].tsb);
    if (isinf(best) || !(edited->tsb > 0))
        draw_text(line, 0, 0, TONE_FAINT, "your D_apx is below every point's");
    else if (edited->tsb > 1.01 * best)
        draw_format(line, 0, 0, TONE_WARNING, "your TSB is %.3g × the front's", edited->tsb / best);
    else
        draw_text(line, 0, 0, TONE_GOOD, "no point beats your TSB");
}

static void draw_lead(area lines, double factor)
{
    char *text = floe_sprintf("your design has %.*f× fewer errors than the best point",
                              factor < 9.95, factor);
    draw_wrapped(lines, TONE_GOOD, text);
    free(text);
}

static void draw_distance(const front_browser *self, area line)
{
    if (self->baselines.count == 0)
        return;
    if (!self->baselines.starts_with_edited) {
        draw_text(line, 0, 0, TONE_FAINT, "your design has another size");
        return;
    }
    const int leader = fer_ranking_leader(&self->ranking);
    const result_point *own = fer_ranking_rate(&self->ranking, front_rates_baseline(self, 0));
    const floe_estimate ratio = leader < 0
                                    ? (floe_estimate){NAN, NAN, NAN}
                                    : fer_ratio(own, fer_ranking_rate(&self->ranking, leader));
    if (isnan(ratio.value) && fer_ranking_is_running(&self->ranking))
        draw_text(line, 0, 0, TONE_FAINT, "your FER is being estimated…");
    else if (isnan(ratio.value))
        draw_tsb_distance(self, line);
    else if (ratio.low > 1)
        draw_format(line, 0, 0, TONE_WARNING, "your FER is %.*f × the best point's",
                    ratio.value < 9.95, ratio.value);
    else if (ratio.high < 1)
        draw_lead(line, 1 / ratio.value);
    else
        draw_text(line, 0, 0, TONE_PLAIN, "your FER is close to the best point's");
}

static void draw_rate(const front_browser *self, area line)
{
    const fer_ranking *ranking = &self->ranking;
    const int p = chosen_point(self), leader = fer_ranking_leader(ranking);
    const result_point *rate = fer_ranking_rate(ranking, p);
    int x = draw_text(line, 0, 0, STYLE_BOLD, "FER ");
    if (!result_point_has_rate(rate)) {
        draw_text(line, x, 0, TONE_FAINT, fer_ranking_refusal(ranking, p) ? "n/a" : "pending");
        return;
    }
    x = draw_text(line, x, 0, STYLE_BOLD, rate_brief(rate).text);
    x = draw_format(line, x, 0, TONE_FAINT, " %s  ", rate_margin(rate).text);
    const double behind = fer_ratio(rate, fer_ranking_rate(ranking, leader)).value;
    if (rate == fer_ranking_rate(ranking, leader) && fer_ranking_is_settled(ranking))
        draw_text(line, x, 0, TONE_GOOD, "★ the best point");
    else if (rate == fer_ranking_rate(ranking, leader))
        draw_text(line, x, 0, TONE_FAINT,
                  fer_ranking_is_running(ranking) ? "best so far…" : "lowest measured");
    else if (!isnan(behind))
        draw_format(line, x, 0, TONE_FAINT, "%.*f × the best", behind < 9.95, behind);
}

static void draw_fact(area facts, int x, int y, const char *name, const char *format, ...)
    FLOE_PRINTF(5, 6);

static void draw_fact(area facts, int x, int y, const char *name, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *text = floe_vsprintf(format, values);
    va_end(values);
    draw_text(facts, x, y, TONE_FAINT, name);
    draw_text(facts, x + 7, y, TONE_PLAIN, text);
    free(text);
}

static void draw_pareto_facts(const front_browser *self, const floe_front_point *point, area facts)
{
    draw_rate(self, facts);
    draw_fact(facts, 0, 1, "D_apx", "%.4f", point->d_apx);
    draw_fact(facts, 0, 2, "SC up.", "%.2e", point->sc_upper);
    draw_fact(facts, 0, 3, "radius", "%.4g", point->radius);
    draw_fact(facts, 17, 1, "TSB", "%.4e", point->tsb);
    draw_fact(facts, 17, 2, "floor", "%.4e", point->floor);
    draw_fact(facts, 17, 3, "gap", "%.2f %%", 100 * point->gap);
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

/* The rates of a front over the list size were measured by its search. */
static void draw_list_facts(const list_front *front, const tuned_point *point, area facts)
{
    const floe_design *design = point->design->design;
    draw_measure(facts, 0, front->target > 0 ? "needs" : "FER", STYLE_BOLD, front, &point->own);
    if (*front->reference.text)
        draw_measure(facts, 1, front->reference.text, TONE_PLAIN, front, &point->reference);
    draw_format(facts, 0, 2, TONE_FAINT, "%s, precoder %s",
                floe_decoder_describe(point->own.rate.decoder).text, front->precoder.text);
    const expression_size size = expression_size_of(design);
    if (design->precoder.kind == FLOE_PRECODER_EXPLICIT)
        draw_format(facts, 0, 3, TONE_FAINT, "%d expressions, %d terms", size.expressions,
                    size.terms);
}

static const bool *set_of(const front_browser *self, int point)
{
    return chosen_lists(self) ? chosen_lists(self)->points[point].design->design->set
                              : chosen_front(self)->points[point].set;
}

static void draw_chart(const front_browser *self, int point, area room)
{
    const floe_front_settings *settings = &self->rows[self->list.cursor].entry.settings;
    int *channels = FLOE_NEW(int, settings->length);
    chart_arrange(self->view.bench->preferences.order, settings->length,
                  floe_rate_of_size(settings->length, settings->dimension), settings->settings.ebn0,
                  channels);
    grid_show(room, &(grid_content){settings->length, channels, set_of(self, point),
                                    point > 0 ? set_of(self, point - 1) : NULL});
    free(channels);
}

static void draw_point(const front_browser *self, area box, bool stacked)
{
    const list_front *lists = chosen_lists(self);
    const floe_front *front = chosen_front(self);
    const int p = chosen_point(self);
    char *title = floe_sprintf(
        "← point %d of %d → %s %g", p + 1, chosen_point_count(self), lists ? "L =" : "D_apx limit",
        lists ? lists->points[p].design->settings.list : front->points[p].max_d);
    area rest = draw_box(box, false, title);
    free(title);
    /* A sentence has two rows below the facts, or else one that also runs below the chart. */
    const bool is_low = !stacked && !lists && rest.height < FACT_ROWS + 2;
    const area foot = area_take_bottom(&rest, is_low);
    const area facts =
        stacked ? area_take_top(&rest, FACT_ROWS + 2) : area_take_left(&rest, FACTS_WIDTH);
    if (lists)
        draw_list_facts(lists, &lists->points[p], facts);
    else
        draw_pareto_facts(self, &front->points[p], facts);
    if (!lists)
        draw_distance(self, is_low ? foot : area_part(facts, 0, FACT_ROWS, facts.width, 2));
    draw_chart(self, p, rest);
    if (p > 0)
        draw_box_note(box, true, TONE_FAINT, "highlighted: changed from the previous point");
    else if (!lists && fer_ranking_leader(&self->ranking) == 0)
        draw_box_note(box, true, TONE_FAINT,
                      "the best is the first point; press t to search beyond it");
}

static const char *why_empty(const front_browser *self)
{
    if (self->error.kind != FLOE_OK && self->error.kind != FLOE_ERROR_NOT_FOUND)
        return self->error.message;
    if (job_list_running(self->view.bench, true) > 0)
        return "Computing the first fronts…";
    return "No front is saved.\n\nPress n to search for one at the size of the design being "
           "edited.";
}

void fronts_draw(view *base, area body)
{
    front_browser *self = (front_browser *)base;
    if (self->list.count == 0) {
        draw_notice(draw_box(body, true, "fronts"), why_empty(self));
        return;
    }
    const bool wide = body.width >= WIDE;
    area side = wide ? area_take_left(&body, FLOE_MIN(72, body.width * 2 / 5)) : body;
    const area point_box = wide ? area_take_bottom(&side, FLOE_MIN(side.height * 3 / 5, 25))
                                : area_take_bottom(&body, body.height >= 32 ? 10 : 7);
    const area list_box = wide ? side : area_take_left(&body, 21);
    list_draw(&self->list, draw_box(list_box, true, "fronts"), true, &self->view, fill);
    draw_scrollbar(list_box, self->list.first, self->list.rows, self->list.count);
    if (!chosen_lists(self) && !chosen_front(self)) {
        draw_notice(draw_box(body, false, ""), self->error.message);
        return;
    }
    draw_plot(self, body);
    draw_point(self, point_box, wide);
}
