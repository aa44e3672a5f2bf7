#include "ui/studies/front_plot.h"

#include <math.h>

#include "base/memory.h"
#include "bounds/evaluator.h"

bool front_mark_measure(front_mark *mark, const floe_design *design, const floe_settings *settings,
                        floe_progress *progress)
{
    floe_figures figures = {0};
    floe_evaluator *evaluator = floe_evaluator_create();
    floe_evaluator_set(evaluator, design, settings);
    const bool done = floe_evaluator_figure(evaluator, FLOE_D_APX, 0, progress, &figures) &&
                      floe_evaluator_figure(evaluator, FLOE_TSB, 0, progress, &figures);
    floe_evaluator_destroy(evaluator);
    const floe_value tsb = figures.value[FLOE_TSB];
    mark->d_apx = (double)figures.value[FLOE_D_APX].number;
    mark->tsb = floe_value_has_number(tsb) ? (double)tsb.number : NAN;
    return done;
}

static bool same_size_and_snr(const floe_front_settings *a, const floe_front_settings *b)
{
    return a->length == b->length && a->dimension == b->dimension &&
           a->settings.ebn0 == b->settings.ebn0;
}

static char *size_and_snr(const floe_front_settings *settings)
{
    return floe_sprintf("(%d,%d) at %.4g dB", settings->length, settings->dimension,
                        settings->settings.ebn0);
}

/* A floor holds up to its limit and says nothing beyond, so it is drawn in steps. */
static void add_floor(plot *drawn, const floe_front *front, int colour, const char *label)
{
    plot_series *series = plot_add_series(drawn, PLOT_DASHED, colour, "%s", label);
    for (int p = 0; p < front->count; p++) {
        const floe_front_point *point = &front->points[p];
        plot_add_point(series, p > 0 ? point[-1].max_d : point->d_apx, point->floor);
        plot_add_point(series, point->max_d, point->floor);
    }
}

static void add_points(plot *drawn, named_front named, int colour, bool with_size)
{
    const floe_front *front = named.front;
    char *size = size_and_snr(&front->settings);
    plot_series *series = plot_add_series(
        drawn, PLOT_MARKS, colour, "%s%s%s",
        named.name[0] ? named.name : floe_front_method_names[front->settings.method],
        with_size ? " " : "", with_size ? size : "");
    free(size);
    for (int p = 0; p < front->count; p++)
        plot_add_point(series, front->points[p].d_apx, front->points[p].tsb);
}

plot *front_plot(const named_front *fronts, int count, const front_mark *marks, int mark_count)
{
    bool alike = count > 0;
    for (int f = 1; f < count; f++)
        alike = alike && same_size_and_snr(&fronts[0].front->settings, &fronts[f].front->settings);
    char *size = alike ? size_and_snr(&fronts[0].front->settings) : floe_strdup("");
    char *title =
        floe_sprintf("Pareto front%s%s%s", count == 1 ? "" : "s", alike ? " of " : "", size);
    plot *drawn = plot_create(title, "D_apx (bits)", "TSB", true);
    free(title);
    free(size);
    for (int f = 0; f < count; f++)
        add_floor(drawn, fronts[f].front, f, f == 0 ? "floor" : "");
    for (int f = 0; f < count; f++)
        add_points(drawn, fronts[f], f, !alike);
    for (int m = 0; m < mark_count; m++)
        plot_add_point(plot_add_series(drawn, PLOT_MARKS, count + m, "%s", marks[m].label),
                       marks[m].d_apx, marks[m].tsb);
    return drawn;
}

static void add_rate(plot_series *series, double d_apx, const result_point *rate)
{
    const floe_estimate fer = result_point_fer(rate);
    if (result_point_has_rate(rate) && rate->estimated == series->hollow)
        plot_add_interval(series, d_apx, fer.value, fer.low, fer.high);
}

static void add_rates(plot *drawn, named_front named, int colour, bool estimated)
{
    plot_series *series =
        plot_add_series(drawn, PLOT_MARKS, colour, "%s", estimated ? named.name : "");
    series->hollow = estimated;
    for (int p = 0; p < named.front->count; p++)
        add_rate(series, named.front->points[p].d_apx, &named.rates[p]);
}

plot *front_rate_plot(const char *title, const named_front *fronts, int count,
                      const front_mark *marks, int mark_count)
{
    plot *drawn = plot_create(title, "D_apx (bits)", "FER", true);
    for (int f = 0; f < count; f++) {
        add_rates(drawn, fronts[f], f, true);
        add_rates(drawn, fronts[f], f, false);
    }
    for (int m = 0; m < mark_count; m++) {
        plot_series *series = plot_add_series(drawn, PLOT_MARKS, count + m, "%s", marks[m].label);
        series->hollow = marks[m].rate.estimated;
        add_rate(series, marks[m].d_apx, &marks[m].rate);
    }
    return drawn;
}
