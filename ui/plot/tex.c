/* Plots as pgfplots and charts as TikZ: pictures to \input into a paper. */
#include <math.h>

#include "base/memory.h"
#include "store/escape.h"
#include "ui/plot/scale.h"
#include "ui/plot/writers.h"

/* TeX runs out of memory on long series, so these are cut to the extremes of so many stretches. */
enum {
    MOST_STRETCHES = 1000
};

static const double chart_width_mm = 84; /* a column of a two-column page */

static void write_braced(FILE *out, const char *before, const char *text, const char *after)
{
    fprintf(out, "%s{", before);
    escape_write(out, text, ESCAPE_TEX);
    fprintf(out, "}%s", after);
}

static double end_value(const scale *axis, double position)
{
    return axis->logarithmic ? pow(10, position) : position;
}

static void write_axis(FILE *out, char name, const scale *axis, const char *label)
{
    fprintf(out, "  %cmode=%s, %cmin=%.8g, %cmax=%.8g, %c", name,
            axis->logarithmic ? "log" : "linear", name, end_value(axis, axis->least), name,
            end_value(axis, axis->most), name);
    write_braced(out, "label=", label, ",\n");
}

static void write_point(FILE *out, const scale *up, plot_point point, bool with_intervals)
{
    const double fraction = scale_fraction(up, point.y);
    /* A point far off the axis would overflow TeX's dimensions. */
    if (!(fabs(fraction) < 20) || !isfinite(point.x)) {
        fputs("  (nan,nan)\n", out);
        return;
    }
    fprintf(out, "  (%.8g,%.6g)", point.x, point.y);
    if (with_intervals && point.high >= point.y && point.low <= point.y)
        fprintf(out, " += (0,%.6g) -= (0,%.6g)", point.high - point.y,
                point.y - fmax(point.low, end_value(up, up->least)));
    fputc('\n', out);
}

static void write_points(FILE *out, const scale *up, const plot_series *series, bool with_intervals)
{
    const int stretch = plot_has_marks(series) ? 1 : 1 + series->count / MOST_STRETCHES;
    for (int first = 0; first < series->count; first += stretch) {
        int lowest = first;
        int highest = first;
        for (int p = first; p < FLOE_MIN(first + stretch, series->count); p++) {
            lowest = series->points[p].y < series->points[lowest].y ? p : lowest;
            highest = series->points[p].y > series->points[highest].y ? p : highest;
        }
        write_point(out, up, series->points[FLOE_MIN(lowest, highest)], with_intervals);
        if (lowest != highest)
            write_point(out, up, series->points[FLOE_MAX(lowest, highest)], with_intervals);
    }
}

/* Its colour, line and marker, as options. */
static void write_look(FILE *out, const plot_series *series, bool marked)
{
    static const struct {
        const char *name;
        int degrees;
    } marks[PLOT_MARKERS + 1] = {{"+"},
                                 {"*"},
                                 {"square*"},
                                 {"triangle*"},
                                 {"diamond*"},
                                 {"pentagon*"},
                                 {"triangle*", 270},
                                 {"triangle*", 90},
                                 {"triangle*", 180},
                                 {"halfcircle*"},
                                 {"halfsquare*"},
                                 {"diamond*", 90},
                                 {"heart"},
                                 {"halfcircle*", 90},
                                 {"halfsquare*", 45},
                                 {"halfdiamond*"},
                                 {"heart", 180}};
    static const char *const lines[] = {"solid",      "dashed",     "densely dotted",
                                        "dashdotted", "only marks", "solid"};
    const int colour = series->colour, degrees = marks[colour + 1].degrees;
    fprintf(out, "floe%c, thick, %s, mark=%s, mark size=1.5pt", 'b' + colour % PLOT_COLOURS,
            lines[series->style], marked ? marks[colour + 1].name : "none");
    if (marked && (series->hollow || degrees || series->tagged))
        fprintf(out, ", mark options={rotate=%d%s%s}", degrees, series->tagged ? ", solid" : "",
                series->hollow ? ", thin, fill=white" : "");
}

static void write_series(FILE *out, const scale *up, const plot_series *series)
{
    bool with_intervals = false;
    bool shows = false;
    for (int p = 0; p < series->count; p++) {
        with_intervals |= !isnan(series->points[p].high);
        shows |= fabs(scale_fraction(up, series->points[p].y)) < 20;
    }
    /* pgfplots drops an empty plot, and would give its legend entry to the next. */
    if (!shows)
        return;
    fputs("\\addplot[", out);
    write_look(out, series, plot_has_marks(series));
    fprintf(out, "%s%s] coordinates {\n",
            series->label[0] && !series->tagged ? "" : ", forget plot",
            with_intervals ? ",\n  error bars/.cd, y dir=both, y explicit" : "");
    write_points(out, up, series, with_intervals);
    fputs("};\n", out);
    if (!series->label[0])
        return;
    if (series->tagged) {
        fputs("\\addlegendimage{", out);
        write_look(out, series, true);
        fputs("}\n", out);
    }
    write_braced(out, "\\addlegendentry", series->label, "\n");
}

static void write_rule(FILE *out, const plot_rule *rule, double fraction)
{
    if (!(fraction >= 0 && fraction <= 1))
        return;
    if (rule->vertical)
        fprintf(out, "\\draw[floea, dashed] (rel axis cs:%.5f,0) -- (rel axis cs:%.5f,1)", fraction,
                fraction);
    else
        fprintf(out, "\\draw[floea, dashed] (rel axis cs:0,%.5f) -- (rel axis cs:1,%.5f)", fraction,
                fraction);
    fprintf(out, " node[font=\\footnotesize, %s] ", rule->vertical ? "below right" : "below left");
    write_braced(out, "", rule->label, ";\n");
}

void tex_write_plot(const plot *source, FILE *out)
{
    const scale along = scale_fit_paper(source, false);
    const scale up = scale_fit_paper(source, true);
    fputs("% \\input this after \\usepackage{pgfplots} and \\pgfplotsset{compat=1.16}.\n"
          "\\begin{tikzpicture}\n",
          out);
    for (int colour = PLOT_NEUTRAL; colour < PLOT_COLOURS; colour++)
        fprintf(out, "\\definecolor{floe%c}{HTML}{%s}\n", 'b' + colour, paper_colour(colour));
    write_braced(out, "\\begin{axis}[\n  title=", source->title, ",\n");
    write_axis(out, 'x', &along, source->x.label);
    write_axis(out, 'y', &up, source->y.label);
    fputs("  width=\\linewidth, height=0.75\\linewidth, unbounded coords=jump,\n"
          "  title style={font=\\small, align=center, text width=0.85\\linewidth},\n"
          "  grid=both, major grid style={black!20}, minor grid style={black!7},\n"
          "  legend cell align=left,\n"
          "  legend style={font=\\footnotesize, draw=none, at={(0,0)}, anchor=north west, "
          "yshift=-11mm}]\n",
          out);
    for (int s = 0; s < source->series_count; s++)
        write_series(out, &up, source->series[s]);
    for (int r = 0; r < source->rule_count; r++) {
        const plot_rule *rule = &source->rules[r];
        write_rule(out, rule, scale_fraction(rule->vertical ? &along : &up, rule->at));
    }
    fputs("\\end{axis}\n\\end{tikzpicture}\n", out);
}

static void write_chart(const chart_stack *stack, int chart, double tile, FILE *out)
{
    const int length = stack->records[chart]->design->length;
    const int rows = chart_rows(length);
    char *caption = chart_caption(stack->records[chart]);
    fprintf(out, "\\begin{scope}[yshift=-%.2fmm, x=%.4fmm, y=-%.4fmm]\n", chart * (rows * tile + 7),
            tile, tile);
    write_braced(out, "\\node[above right, inner xsep=0] at (0,0) ", caption, ";\n");
    free(caption);
    fprintf(out, "\\fill[tilea] (0,0) rectangle (%d,%d);\n", length / rows, rows);
    for (int place = 0, run = 0; place < length; place += run) {
        const chart_tile kind = chart_tile_run(stack, chart, place, &run);
        if (kind != TILE_INFORMATION)
            fprintf(out, "\\filldraw[tile%c, line width=0.05pt] (%d,%d) rectangle +(1,%d);\n",
                    'a' + kind, place / rows, place % rows, run);
    }
    fprintf(out, "\\draw (0,0) rectangle (%d,%d);\n\\end{scope}\n", length / rows, rows);
}

void tex_write_charts(const chart_stack *stack, FILE *out)
{
    const int length = stack->records[0]->design->length;
    const int rows = chart_rows(length);
    const double tile = fmin(chart_width_mm * rows / length, 4);
    fputs("% \\input this after \\usepackage{tikz}.\n\\begin{tikzpicture}[font=\\footnotesize]\n",
          out);
    for (int kind = 0; kind < TILE_KINDS; kind++)
        fprintf(out, "\\definecolor{tile%c}{HTML}{%s}\n", 'a' + kind, tile_looks[kind].colour);
    for (int c = 0; c < stack->count; c++)
        write_chart(stack, c, tile, out);
    fprintf(out, "\\node[below right, inner xsep=0, text width=%gmm, align=left] at (0,-%.2fmm) {",
            chart_width_mm, stack->count * (rows * tile + 7) - 7);
    write_braced(out, "", stack->order, "\\\\\n");
    for (chart_tile kind = 0; kind < chart_tile_kinds(stack); kind++)
        fprintf(out, "  \\mbox{{\\fboxsep=0pt\\fbox{\\color{tile%c}\\rule{2mm}{2mm}}} %s}\\quad\n",
                'a' + kind, tile_looks[kind].label);
    fputs("};\n\\end{tikzpicture}\n", out);
}
