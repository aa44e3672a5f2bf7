#include "ui/reports/bound_curves.h"

#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "channel/capacity.h"
#include "code/matching.h"

/* Error rates go on falling for thousands of decades, which nobody needs to see. */
static const double LOWEST_SHOWN = 1e-10;

figure_list bound_curves_usual_figures(int designs)
{
    if (designs > 3)
        return (figure_list){{FLOE_SCL_LOWER}, 1};
    return (figure_list){{FLOE_SC_UPPER, FLOE_SCL_LOWER, FLOE_TSB}, 3};
}

floe_range bound_curves_usual_range(const record *design)
{
    const int length = floe_design_frame_length(design->design);
    const int dimension = floe_design_dimension(design->design);
    const double operating = design->settings.ebn0;
    /* fmin passes over the NaN of a code so short that it never errs this often. */
    const double onset =
        fmin(floe_normal_approximation_ebn0(length, dimension, 0.1), operating - 1);
    const double from = fmax(floor(2 * onset) / 2, FLOE_LEAST_SNR);
    const double to = fmin(ceil(2 * operating) / 2 + 2, FLOE_MOST_SNR);
    const double step = to - from > 10 ? 1 : 0.25;
    const int count = (int)((to - from) / step) + 1;
    floe_range range = {FLOE_NEW(double, count), count};
    for (int p = 0; p < count; p++)
        range.values[p] = from + p * step;
    return range;
}

bool bound_curve_compute(const record *design, floe_range ebn0, const figure_list *figures,
                         floe_progress *progress, bound_curve *curve, floe_error *error)
{
    *curve = (bound_curve){design, FLOE_NEW(floe_curve_point, ebn0.count), ebn0.count};
    for (int p = 0; p < ebn0.count; p++)
        curve->points[p].ebn0 = ebn0.values[p];
    return floe_bound_curve(design->design, &design->settings, figures->id, figures->count,
                            progress, curve->points, curve->count, error);
}

static bool has_status(const bound_curve *curve, floe_figure_id id, floe_value_status status)
{
    for (int p = 0; p < curve->count; p++)
        if (curve->points[p].figures.value[id].status == status)
            return true;
    return false;
}

/* NULL where the figure is not known anywhere. */
static plot_series *add_figure(plot *into, const bound_curve *curve, floe_figure_id id,
                               plot_style style, int colour, const char *label)
{
    const bool bounded = has_status(curve, id, FLOE_VALUE_AT_LEAST);
    if (!bounded && !has_status(curve, id, FLOE_VALUE_KNOWN))
        return NULL;
    plot_series *series =
        plot_add_series(into, style, colour, "%s%s", label, bounded ? " (at least)" : "");
    for (int p = 0; p < curve->count; p++) {
        const floe_value value = curve->points[p].figures.value[id];
        const bool shown = floe_value_has_number(value) && value.number <= 1 &&
                           value.status != FLOE_VALUE_OUT_OF_RANGE;
        plot_add_point(series, curve->points[p].ebn0, shown ? (double)value.number : NAN);
    }
    return series;
}

static bool same_size(const floe_design *a, const floe_design *b)
{
    return floe_design_frame_length(a) == floe_design_frame_length(b) &&
           floe_design_dimension(a) == floe_design_dimension(b);
}

/* One for each size of code. */
static void add_normal_approximation(plot *into, const bound_curve *curves, int i)
{
    const floe_design *design = curves[i].design->design;
    for (int earlier = 0; earlier < i; earlier++)
        if (same_size(curves[earlier].design->design, design))
            return;
    plot_series *series =
        plot_add_series(into, PLOT_DOTTED, PLOT_NEUTRAL, "normal approximation %s",
                        floe_design_size_label(design).text);
    for (int p = 0; p < curves[i].count; p++)
        plot_add_point(series, curves[i].points[p].ebn0,
                       (double)curves[i].points[p].normal_approximation);
}

static plot *create_plot(const bound_curve *curves, int count, const figure_list *figures)
{
    const floe_figure *only = floe_figure_about(figures->id[0]);
    char what[64] = "Bounds and estimates";
    if (figures->count == 1)
        snprintf(what, sizeof what, "%s (%s)", only->label, only->nature);
    char *title = floe_sprintf("%s%s%s, L = %d", what, count == 1 ? " of " : "",
                               count == 1 ? record_label(curves[0].design) : "",
                               curves[0].design->settings.list);
    plot *result = plot_create(title, "Eb/N0 (dB)", "frame error rate", true);
    result->y.floor = LOWEST_SHOWN;
    free(title);
    return result;
}

plot *bound_curves_plot(const bound_curve *curves, int count, const figure_list *figures)
{
    static const plot_style styles[] = {PLOT_LINE, PLOT_DASHED, PLOT_DASH_DOTTED, PLOT_DOTTED,
                                        PLOT_MARKS};
    plot *result = create_plot(curves, count, figures);
    bool has_scl = false; /* which alone stands for each of several designs in a small plot */
    for (int f = 0; f < figures->count; f++)
        has_scl |= figures->id[f] == FLOE_SCL_LOWER;
    for (int i = 0; i < count; i++)
        add_normal_approximation(result, curves, i);
    for (int i = 0; i < count; i++)
        for (int f = 0; f < figures->count; f++) {
            const char *figure = floe_figure_about(figures->id[f])->label;
            const char *design = record_label(curves[i].design);
            char *label = count > 1 && figures->count > 1
                              ? floe_sprintf("%s: %s", design, figure)
                              : floe_strdup(count > 1 ? design : figure);
            plot_series *series =
                add_figure(result, &curves[i], figures->id[f], styles[f % FLOE_COUNT(styles)],
                           count > 1 ? i : f, label);
            if (series) {
                series->detail = count > 1 && has_scl && figures->id[f] != FLOE_SCL_LOWER;
                series->tagged = count > 1 && !plot_has_marks(series);
            }
            free(label);
        }
    return result;
}

plot *bound_curves_study(record *const *records, int count, const figure_list *figures,
                         floe_progress *progress, floe_error *error)
{
    const floe_range ebn0 = bound_curves_usual_range(records[0]);
    bound_curve *curves = FLOE_NEW(bound_curve, count);
    bool ok = true;
    for (int i = 0; ok && i < count; i++) {
        floe_progress_part part =
            floe_progress_between(progress, (double)i / count, (i + 1.0) / count);
        ok = bound_curve_compute(records[i], ebn0, figures, &part.progress, &curves[i], error);
    }
    plot *result = ok ? bound_curves_plot(curves, count, figures) : NULL;
    for (int i = 0; i < count; i++)
        free(curves[i].points);
    free(curves);
    free(ebn0.values);
    return result;
}
