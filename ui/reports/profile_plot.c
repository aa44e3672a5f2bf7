#include "ui/reports/profile_plot.h"

#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "bounds/evaluator.h"

plot *profile_plot_create(const char *title, int length, int list)
{
    plot *result = plot_create(title, "bit index m", "D (bits)", false);
    result->x.least = 0;
    result->x.most = length - 1;
    result->y.least = 0;
    plot_add_rule(result, false, log2(list), "log2 L");
    return result;
}

void profile_plot_add(plot *into, const double *profile, int length, plot_style style, int colour,
                      const char *label)
{
    plot_series *series = plot_add_series(into, style, colour, "%s", label);
    for (int m = 0; m < length; m++)
        plot_add_point(series, m, profile[m]);
}

plot *profile_plot_overlay(record *const *records, int count, floe_figure_id which)
{
    int longest = 0;
    for (int i = 0; i < count; i++)
        longest = FLOE_MAX(longest, records[i]->design->length);
    char title[96];
    snprintf(title, sizeof title, "%s (%s) at an entropy Eb/N0 of %g dB",
             floe_figure_about(which)->label, floe_figure_about(which)->nature,
             records[0]->settings.entropy_ebn0);
    plot *result = profile_plot_create(title, longest, records[0]->settings.list);
    floe_evaluator *evaluator = floe_evaluator_create();
    for (int i = 0; i < count; i++) {
        if (floe_figure_obstacle(which, records[i]->design))
            continue;
        floe_evaluator_set(evaluator, records[i]->design, &records[i]->settings);
        profile_plot_add(result, floe_evaluator_profile(evaluator, which),
                         records[i]->design->length, PLOT_LINE, i, record_label(records[i]));
        result->series[result->series_count - 1]->tagged = count > 1;
    }
    floe_evaluator_destroy(evaluator);
    return result;
}
