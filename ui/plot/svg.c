/* Plots and charts as SVG, with the legend below the axes, where it hides nothing. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "store/escape.h"
#include "ui/plot/scale.h"
#include "ui/plot/writers.h"

enum {
    PAGE_WIDTH = 640,
    LEFT = 70,
    TOP = 36,
    AREA_WIDTH = 550,
    AREA_HEIGHT = 360,
    LEGEND_TOP = TOP + AREA_HEIGHT + 62,
    LINE_HEIGHT = 18,
    SAMPLE_WIDTH = 34,
    CHART_MARGIN = 16,
    CHART_WIDTH = PAGE_WIDTH - 2 * CHART_MARGIN,
};

static const double letter_width = 6.8; /* generous, at 12 px */

typedef struct {
    FILE *out;
    const plot *source;
    scale x, y;
} page;

static void open_page(FILE *out, int height)
{
    fprintf(out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
            "viewBox=\"0 0 %d %d\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
            PAGE_WIDTH, height, PAGE_WIDTH, height);
}

static void write_text(FILE *out, double x, double y, const char *attributes, const char *text)
{
    fprintf(out, "<text x=\"%.1f\" y=\"%.1f\" %s>", x, y, attributes);
    escape_write(out, text, ESCAPE_XML);
    fputs("</text>\n", out);
}

static double across(double fraction)
{
    return LEFT + fraction * AREA_WIDTH;
}

static double down(double fraction)
{
    return TOP + (1 - fraction) * AREA_HEIGHT;
}

static bool on_axis(double fraction)
{
    return fraction >= 0 && fraction <= 1;
}

static void write_crossing(FILE *out, bool upright, double fraction, const char *attributes)
{
    if (on_axis(fraction) && upright)
        fprintf(out, "<path d=\"M%.1f %dv%d\" %s/>\n", across(fraction), TOP, AREA_HEIGHT,
                attributes);
    else if (on_axis(fraction))
        fprintf(out, "<path d=\"M%d %.1fh%d\" %s/>\n", LEFT, down(fraction), AREA_WIDTH,
                attributes);
}

static void write_ticks(FILE *out, const scale *axis, bool vertical)
{
    for (int decade = (int)floor(axis->least); axis->logarithmic && decade < axis->most; decade++)
        for (int digit = axis->step > 1 ? 10 : 2; digit <= 10; digit++)
            write_crossing(out, !vertical, scale_fraction(axis, digit * pow(10, decade)),
                           "stroke=\"#EEE\"");
    for (int t = 0; t < axis->tick_count; t++) {
        const double fraction = scale_fraction(axis, scale_tick(axis, t));
        write_crossing(out, !vertical, fraction, "stroke=\"#D0D0D0\"");
        fprintf(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">",
                vertical ? LEFT - 7 : across(fraction),
                vertical ? down(fraction) + 4 : TOP + AREA_HEIGHT + 17,
                vertical ? "end" : "middle");
        const double power = axis->first_tick + t * axis->step;
        if (axis->logarithmic)
            fprintf(out, "10<tspan dy=\"-5\" font-size=\"9\">%s%.0f</tspan></text>\n",
                    power < 0 ? "&#8722;" : "", fabs(power));
        else
            fprintf(out, "%s</text>\n", scale_label(axis, t).text);
    }
}

static void write_marker(FILE *out, const plot_series *series, double x, double y)
{
    static const char *const shapes[PLOT_MARKERS] = {
        "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0 -6.4 0z",
        "m-2.8 -2.8h5.6v5.6h-5.6z",
        "m0 -3.8l3.6 6.4h-7.2z",
        "m0 -4l3.5 4l-3.5 4l-3.5 -4z",
        "m0 3.8l3.6 -6.4h-7.2z",
        "m3.8 0l-6.4 3.6v-7.2z",
        "m-3.8 0l6.4 3.6v-7.2z",
        "m0 -4.6l1.1 3.2h3.3l-2.7 2l1 3.2l-2.7 -2l-2.7 2l1 -3.2l-2.7 -2h3.3z",
        "m-1.2 -4.6h2.4v3.4h3.4v2.4h-3.4v3.4h-2.4v-3.4h-3.4v-2.4h3.4z",
        "m-3.8 -4.2l7.6 8.4h-7.6l7.6 -8.4z",
        "m-4.4 -3.8l8.8 7.6v-7.6l-8.8 7.6z",
        "m-1.5 -5h3v10h-3z",
        "m-4.4 2a4.4 5 0 0 1 8.8 0z",
        "m-4.4 -2a4.4 5 0 0 0 8.8 0z",
        "m3.6 -4.4v8h-8z",
        "m-3.6 4.4v-8h8z",
    };
    const int colour = series->colour;
    fprintf(out, "<path d=\"M%.1f %.1f%s\" stroke=\"#%s\" fill=\"#%s\"/>\n", x, y,
            colour == PLOT_NEUTRAL ? "m-4 0h8m-4 -4v8" : shapes[colour], paper_colour(colour),
            series->hollow ? "FFFFFF" : paper_colour(colour));
}

/* Leaves the path's data open. */
static void open_line(FILE *out, const plot_series *series)
{
    static const char *const dashes[] = {"none", "6 4", "1.5 3", "6 3 1.5 3", "none", "none"};
    fprintf(out,
            "<path fill=\"none\" stroke=\"#%s\" stroke-width=\"1.5\" stroke-linejoin=\"round\" "
            "stroke-dasharray=\"%s\" d=\"",
            paper_colour(series->colour), dashes[series->style]);
}

static fraction_point fraction_of(const page *self, double x, double y)
{
    return (fraction_point){scale_fraction(&self->x, x), scale_fraction(&self->y, y)};
}

static void write_line(const page *self, const plot_series *series)
{
    open_line(self->out, series);
    fraction_point pen = {NAN, NAN};
    for (int p = 1; p < series->count; p++) {
        fraction_point from = fraction_of(self, series->points[p - 1].x, series->points[p - 1].y);
        fraction_point to = fraction_of(self, series->points[p].x, series->points[p].y);
        if (!scale_clip(&from, &to))
            continue;
        if (from.x != pen.x || from.y != pen.y)
            fprintf(self->out, "M%.2f %.2f", across(from.x), down(from.y));
        fprintf(self->out, "L%.2f %.2f", across(to.x), down(to.y));
        pen = to;
    }
    fputs("\"/>\n", self->out);
}

static void write_marks(const page *self, const plot_series *series)
{
    for (int p = 0; p < series->count; p++) {
        const plot_point point = series->points[p];
        const fraction_point at = fraction_of(self, point.x, point.y);
        const double low = scale_fraction(&self->y, point.low);
        const double high = scale_fraction(&self->y, point.high);
        if (on_axis(at.x) && low < 1 && high > 0)
            fprintf(self->out,
                    "<path d=\"M%.1f %.1fh6m-3 0V%.1f%s\" fill=\"none\" stroke=\"#%s\"/>\n",
                    across(at.x) - 3, down(fmin(high, 1)), down(fmax(low, 0)),
                    low >= 0 ? "m-3 0h6" : "", paper_colour(series->colour));
        if (on_axis(at.x) && on_axis(at.y))
            write_marker(self->out, series, across(at.x), down(at.y));
    }
}

static void write_rule(const page *self, const plot_rule *rule)
{
    const double fraction = scale_fraction(rule->vertical ? &self->x : &self->y, rule->at);
    write_crossing(self->out, rule->vertical, fraction, "stroke=\"#555\" stroke-dasharray=\"8 3\"");
    if (on_axis(fraction) && rule->vertical)
        write_text(self->out, across(fraction) + 4, TOP + 14, "fill=\"#555\"", rule->label);
    else if (on_axis(fraction))
        write_text(self->out, LEFT + AREA_WIDTH - 5, down(fraction) + (fraction > 0.94 ? 14 : -5),
                   "fill=\"#555\" text-anchor=\"end\"", rule->label);
}

/* Returns its rows. With no `out` it only counts them. */
static int write_legend(const plot *source, FILE *out)
{
    size_t longest = 0;
    for (int s = 0; s < source->series_count; s++)
        longest = FLOE_MAX(longest, strlen(source->series[s]->label));
    const double pitch = SAMPLE_WIDTH + 12 + letter_width * (double)longest;
    const int columns = FLOE_MAX(1, (int)(AREA_WIDTH / pitch));
    int entries = 0;
    for (int s = 0; s < source->series_count; s++) {
        const plot_series *series = source->series[s];
        const int row = entries / columns;
        const double x = LEFT + entries % columns * (double)AREA_WIDTH / columns;
        const double y = LEGEND_TOP + row * LINE_HEIGHT;
        entries += series->label[0] != '\0';
        if (!out || !series->label[0])
            continue;
        if (plot_has_line(series)) {
            open_line(out, series);
            fprintf(out, "M%.1f %.1fh28\"/>\n", x, y - 4);
        }
        if (plot_has_marks(series) || series->tagged)
            write_marker(out, series, x + 14, y - 4);
        write_text(out, x + SAMPLE_WIDTH, y, "", series->label);
    }
    return (entries + columns - 1) / columns;
}

void svg_write_plot(const plot *source, FILE *out)
{
    const page self = {out, source, scale_fit_paper(source, false), scale_fit_paper(source, true)};
    open_page(out, LEGEND_TOP - 8 + write_legend(source, NULL) * LINE_HEIGHT);
    char title_style[64];
    snprintf(title_style, sizeof title_style, "text-anchor=\"middle\" font-size=\"%.1f\"",
             fmin(14, 1.75 * AREA_WIDTH / (double)(strlen(source->title) + 1)));
    write_text(out, across(0.5), TOP - 13, title_style, source->title);
    write_ticks(out, &self.y, true);
    write_ticks(out, &self.x, false);
    fprintf(out, "<path d=\"M%d %dh%dv%dh-%dz\" fill=\"none\" stroke=\"black\"/>\n", LEFT, TOP,
            AREA_WIDTH, AREA_HEIGHT, AREA_WIDTH);
    write_text(out, across(0.5), TOP + AREA_HEIGHT + 37, "text-anchor=\"middle\" font-size=\"13\"",
               source->x.label);
    write_text(out, -down(0.5), 20,
               "text-anchor=\"middle\" font-size=\"13\" transform=\"rotate(-90)\"",
               source->y.label);
    for (int r = 0; r < source->rule_count; r++)
        write_rule(&self, &source->rules[r]);
    for (int s = 0; s < source->series_count; s++) {
        if (plot_has_line(source->series[s]))
            write_line(&self, source->series[s]);
        if (plot_has_marks(source->series[s]))
            write_marks(&self, source->series[s]);
    }
    write_legend(source, out);
    fputs("</svg>\n", out);
}

/* In units of one tile. */
static void write_tiles(const chart_stack *stack, int chart, FILE *out)
{
    const int length = stack->records[chart]->design->length;
    const int rows = chart_rows(length);
    for (chart_tile kind = 0; kind < TILE_KINDS; kind++) {
        fprintf(out, "<path shape-rendering=\"crispEdges\" fill=\"#%s\" d=\"",
                tile_looks[kind].colour);
        for (int place = 0, run = 0; place < length; place += run)
            if (chart_tile_run(stack, chart, place, &run) == kind)
                fprintf(out, "M%d %dh1v%dh-1z", place / rows, place % rows, run);
        fputs("\"/>\n", out);
    }
}

void svg_write_charts(const chart_stack *stack, FILE *out)
{
    const int rows = chart_rows(stack->records[0]->design->length);
    const int columns = stack->records[0]->design->length / rows;
    const double tile = fmin((double)CHART_WIDTH / columns, 24);
    const int pitch = (int)(rows * tile) + 32;
    const int foot = stack->count * pitch + 14;
    open_page(out, foot + 34);
    for (int c = 0; c < stack->count; c++) {
        char *caption = chart_caption(stack->records[c]);
        write_text(out, CHART_MARGIN, c * pitch + 20, "font-size=\"13\"", caption);
        free(caption);
        fprintf(out, "<g transform=\"translate(%d %d) scale(%g)\">\n", CHART_MARGIN, c * pitch + 27,
                tile);
        write_tiles(stack, c, out);
        fprintf(out,
                "<path d=\"M0 0h%dv%dH0z\" fill=\"none\" stroke=\"black\" stroke-width=\"%g\"/>\n"
                "</g>\n",
                columns, rows, 0.8 / tile);
    }
    write_text(out, CHART_MARGIN, foot, "fill=\"#555\"", stack->order);
    double x = CHART_MARGIN;
    for (chart_tile kind = 0; kind < chart_tile_kinds(stack); kind++) {
        fprintf(out, "<path d=\"M%.1f %dh11v11h-11z\" fill=\"#%s\" stroke=\"#555\"/>\n", x,
                foot + 11, tile_looks[kind].colour);
        write_text(out, x + 16, foot + 21, "", tile_looks[kind].label);
        x += 34 + letter_width * (double)strlen(tile_looks[kind].label);
    }
    fputs("</svg>\n", out);
}
