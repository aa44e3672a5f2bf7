#include "ui/studies/error_bounds.h"

#include <math.h>

#include "base/memory.h"
#include "bounds/curves.h"
#include "code/matching.h"

enum {
    GRID = 17
};

static const double SECONDS_FOR_A_BOUND = 2;

typedef enum {
    BOUND_SC,
    BOUND_SCL,
    BOUND_ML,
    BOUND_COUNT
} bound_kind;

static const floe_figure_id figure_of[BOUND_COUNT] = {FLOE_SC_UPPER, FLOE_SCL_LOWER, FLOE_TSB};

typedef struct {
    double from, to;
    int list;
    bool wanted[BOUND_COUNT];
} bound_plan;

struct curve_bounds {
    bound_plan plan;
    double ebn0[GRID];
    double value[BOUND_COUNT][GRID], limit[GRID]; /* 0 where there is none */
};

/* The ends are rounded outwards, so that a growing curve seldom needs new bounds. */
static bound_plan plan_for(const record *design, result_points points)
{
    bound_plan plan = {.from = INFINITY, .to = -INFINITY};
    for (int p = 0; p < points.count; p++) {
        const result_point *point = &points.points[p];
        if (point->channel.kind != FLOE_CHANNEL_AWGN)
            continue;
        plan.from = fmin(plan.from, point->channel.ebn0);
        plan.to = fmax(plan.to, point->channel.ebn0);
        plan.wanted[BOUND_SC] |= point->decoder.kind == FLOE_DECODER_SC;
        if (floe_decoder_has_list(point->decoder.kind))
            plan.list = FLOE_MAX(plan.list, point->decoder.list);
    }
    if (points.count == 0)
        plan = (bound_plan){design->settings.ebn0, design->settings.ebn0, design->settings.list,
                            .wanted[BOUND_SC] = true};
    const double margin = plan.to == plan.from ? 1 : 0;
    plan.from = fmax(floor(2 * (plan.from - margin)) / 2, FLOE_LEAST_SNR);
    plan.to = fmin(ceil(2 * (plan.to + margin)) / 2, FLOE_MOST_SNR);
    plan.wanted[BOUND_SC] |= plan.list == 1;
    plan.wanted[BOUND_SCL] = plan.list > 1;
    /* The TSB describes randomly precoded codes, which a plain code is far from. */
    plan.wanted[BOUND_ML] = plan.list > 1 && design->design->precoder.kind != FLOE_PRECODER_NONE;
    return plan;
}

bool curve_bounds_serve(const curve_bounds *bounds, const record *design, result_points points)
{
    const bound_plan plan = plan_for(design, points);
    return bounds && bounds->plan.from == plan.from && bounds->plan.to == plan.to &&
           bounds->plan.list == plan.list && bounds->plan.wanted[BOUND_SC] == plan.wanted[BOUND_SC];
}

typedef struct {
    floe_progress progress;
    floe_progress *outer;
    double end;
} deadline;

static bool report_until(floe_progress *progress, double fraction, const char *what)
{
    const deadline *self = (const deadline *)progress;
    (void)fraction;
    (void)what;
    return floe_report(self->outer, -1, "bounds") && floe_now() < self->end;
}

static bool trace(const curve_bounds *self, const record *design, const floe_figure_id *figure,
                  floe_progress *progress, floe_curve_point *points)
{
    floe_settings settings = design->settings;
    settings.list = FLOE_MAX(self->plan.list, 1);
    for (int g = 0; g < GRID; g++)
        points[g] = (floe_curve_point){.ebn0 = self->ebn0[g]};
    deadline limit = {{report_until}, progress, floe_now() + SECONDS_FOR_A_BOUND};
    return floe_bound_curve(design->design, &settings, figure, figure != NULL, &limit.progress,
                            points, GRID, NULL);
}

static void fill(curve_bounds *self, const record *design, floe_progress *progress)
{
    floe_curve_point points[GRID];
    for (int g = 0; g < GRID; g++)
        self->ebn0[g] = self->plan.from + (self->plan.to - self->plan.from) * g / (GRID - 1);
    if (trace(self, design, NULL, progress, points))
        for (int g = 0; g < GRID; g++)
            self->limit[g] = (double)points[g].normal_approximation;
    for (bound_kind kind = 0; kind < BOUND_COUNT; kind++) {
        if (!self->plan.wanted[kind] || !trace(self, design, &figure_of[kind], progress, points))
            continue;
        for (int g = 0; g < GRID; g++) {
            const floe_value value = points[g].figures.value[figure_of[kind]];
            self->value[kind][g] = value.status == FLOE_VALUE_KNOWN ? (double)value.number : 0;
        }
    }
}

curve_bounds *curve_bounds_compute(const record *design, result_points points,
                                   floe_progress *progress)
{
    curve_bounds *self = FLOE_NEW(curve_bounds, 1);
    self->plan = plan_for(design, points);
    if (self->plan.from < self->plan.to)
        fill(self, design, progress);
    if (floe_report(progress, -1, NULL))
        return self;
    free(self);
    return NULL;
}

void curve_bounds_destroy(curve_bounds *bounds)
{
    free(bounds);
}

static bool is_in_view(const double *values, const plot *into)
{
    for (int g = 0; g < GRID; g++)
        if (values[g] > into->y.floor)
            return true;
    return false;
}

static void add_values(plot_series *series, const curve_bounds *bounds, const double *values)
{
    for (int g = 0; g < GRID; g++)
        if (values[g] > 0)
            plot_add_point(series, bounds->ebn0[g], values[g]);
}

void curve_bounds_draw(const curve_bounds *bounds, plot *into, int colour, const char *prefix)
{
    static const plot_style styles[BOUND_COUNT] = {PLOT_LINE, PLOT_DASHED, PLOT_DOTTED};
    char *list_name = floe_sprintf("scl-%d approx. lower bound", bounds->plan.list);
    const char *const names[BOUND_COUNT] = {"sc approx. upper bound", list_name, "ensemble TSB"};
    for (bound_kind kind = 0; kind < BOUND_COUNT; kind++)
        if (is_in_view(bounds->value[kind], into))
            add_values(plot_add_series(into, styles[kind], colour, "%s%s", prefix, names[kind]),
                       bounds, bounds->value[kind]);
    free(list_name);
}

void curve_bounds_draw_limit(const curve_bounds *bounds, plot *into, const floe_design *design)
{
    if (is_in_view(bounds->limit, into))
        add_values(plot_add_series(into, PLOT_DOTTED, PLOT_NEUTRAL, "normal approximation %s",
                                   floe_design_size_label(design).text),
                   bounds, bounds->limit);
}
