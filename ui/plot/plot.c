#include "ui/plot/plot.h"

#include <math.h>

#include "base/memory.h"

plot *plot_create(const char *title, const char *x_label, const char *y_label, bool logarithmic_y)
{
    plot *self = FLOE_NEW(plot, 1);
    self->title = floe_strdup(title);
    self->x = (plot_axis){floe_strdup(x_label), false, NAN, NAN, NAN};
    self->y = (plot_axis){floe_strdup(y_label), logarithmic_y, NAN, NAN, NAN};
    self->highlight = (plot_point){NAN, NAN, NAN, NAN};
    return self;
}

plot *plot_copy(const plot *original)
{
    plot *copy = FLOE_NEW(plot, 1);
    *copy = (plot){.title = floe_strdup(original->title),
                   .x = original->x,
                   .y = original->y,
                   .crowded = original->crowded,
                   .highlight = original->highlight};
    copy->x.label = floe_strdup(original->x.label);
    copy->y.label = floe_strdup(original->y.label);
    for (int s = 0; s < original->series_count; s++) {
        const plot_series *from = original->series[s];
        plot_series *to = plot_add_series(copy, from->style, from->colour, "%s", from->label);
        to->brief = from->brief ? floe_strdup(from->brief) : NULL;
        to->tagged = from->tagged;
        to->detail = from->detail;
        to->hollow = from->hollow;
        to->joins = from->joins;
        for (const plot_point *point = from->points; to->count < from->count; point++)
            plot_add_interval(to, point->x, point->y, point->low, point->high);
    }
    for (int r = 0; r < original->rule_count; r++)
        plot_add_rule(copy, original->rules[r].vertical, original->rules[r].at,
                      original->rules[r].label);
    return copy;
}

void plot_destroy(plot *self)
{
    if (!self)
        return;
    for (int s = 0; s < self->series_count; s++) {
        free(self->series[s]->label);
        free(self->series[s]->brief);
        free(self->series[s]->points);
        free(self->series[s]);
    }
    for (int r = 0; r < self->rule_count; r++)
        free(self->rules[r].label);
    free(self->series);
    free(self->rules);
    free(self->title);
    free(self->x.label);
    free(self->y.label);
    free(self);
}

plot_series *plot_add_series(plot *self, plot_style style, int colour, const char *label, ...)
{
    plot_series *series = FLOE_NEW(plot_series, 1);
    va_list arguments;
    va_start(arguments, label);
    series->label = floe_vsprintf(label, arguments);
    va_end(arguments);
    series->style = style;
    series->colour = colour < 0 ? PLOT_NEUTRAL : colour % PLOT_MARKERS;
    self->series = FLOE_RESIZE(plot_series *, self->series, self->series_count + 1);
    self->series[self->series_count++] = series;
    return series;
}

void plot_add_interval(plot_series *series, double x, double y, double low, double high)
{
    if ((series->count & (series->count - 1)) == 0)
        series->points = FLOE_RESIZE(plot_point, series->points, 2 * series->count + 1);
    series->points[series->count++] = (plot_point){x, y, low, high};
}

void plot_add_point(plot_series *series, double x, double y)
{
    plot_add_interval(series, x, y, NAN, NAN);
}

void plot_add_rule(plot *self, bool vertical, double at, const char *label)
{
    self->rules = FLOE_RESIZE(plot_rule, self->rules, self->rule_count + 1);
    self->rules[self->rule_count++] = (plot_rule){floe_strdup(label), vertical, at};
}

bool plot_has_line(const plot_series *series)
{
    return series->style != PLOT_MARKS;
}

bool plot_has_marks(const plot_series *series)
{
    return series->style == PLOT_MARKS || series->style == PLOT_LINE_MARKS;
}
