#include "ui/reports/error_curves.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "bounds/curves.h"
#include "code/matching.h"
#include "sim/simulation.h"

/* ---- The bounds ---- */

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
static bound_plan plan_for(const record *design, result_points points, bool all)
{
    bound_plan plan = {.from = INFINITY, .to = -INFINITY};
    bool estimated = false;
    for (int p = 0; p < points.count; p++) {
        const result_point *point = &points.points[p];
        if (point->channel.kind != FLOE_CHANNEL_AWGN)
            continue;
        estimated |= point->estimated;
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
    if (estimated && !all)
        memset(plan.wanted, 0, sizeof plan.wanted);
    return plan;
}

bool curve_bounds_serve(const curve_bounds *bounds, const record *design, result_points points,
                        bool all)
{
    const bound_plan plan = plan_for(design, points, all);
    return bounds && bounds->plan.from == plan.from && bounds->plan.to == plan.to &&
           bounds->plan.list == plan.list &&
           memcmp(bounds->plan.wanted, plan.wanted, sizeof plan.wanted) == 0;
}

bool curve_bounds_has_own(const curve_bounds *bounds)
{
    for (bound_kind kind = 0; bounds && kind < BOUND_COUNT; kind++)
        if (bounds->plan.wanted[kind])
            return true;
    return false;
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

static curve_bounds *compute(const record *design, bound_plan plan, floe_progress *progress)
{
    curve_bounds *self = FLOE_NEW(curve_bounds, 1);
    self->plan = plan;
    if (self->plan.from < self->plan.to)
        fill(self, design, progress);
    if (floe_report(progress, -1, NULL))
        return self;
    free(self);
    return NULL;
}

curve_bounds *curve_bounds_compute(const record *design, result_points points,
                                   floe_progress *progress)
{
    return compute(design, plan_for(design, points, false), progress);
}

curve_bounds *curve_bounds_compute_all(const record *design, result_points points,
                                       floe_progress *progress)
{
    return compute(design, plan_for(design, points, true), progress);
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

/* `prefix` goes before each bound's name. A bound wholly below the axis's floor is left out. */
static void curve_bounds_draw(const curve_bounds *bounds, plot *into, int colour,
                              const char *prefix)
{
    static const plot_style styles[BOUND_COUNT] = {PLOT_LINE, PLOT_DASHED, PLOT_DASH_DOTTED};
    char *list_name = floe_sprintf("scl-%d approximation (SCL lower)", bounds->plan.list);
    const char *const names[BOUND_COUNT] = {"sc approx. upper bound", list_name, "ensemble TSB"};
    for (bound_kind kind = 0; kind < BOUND_COUNT; kind++) {
        if (!is_in_view(bounds->value[kind], into))
            continue;
        plot_series *series =
            plot_add_series(into, styles[kind], colour, "%s%s", prefix, names[kind]);
        add_values(series, bounds, bounds->value[kind]);
        if (kind == BOUND_ML)
            series->brief = floe_sprintf("%sML decoding bound (TSB)", prefix);
    }
    free(list_name);
}

/* The normal approximation, which all designs of one N and K share. */
static void curve_bounds_draw_limit(const curve_bounds *bounds, plot *into,
                                    const floe_design *design)
{
    if (is_in_view(bounds->limit, into))
        add_values(plot_add_series(into, PLOT_DOTTED, PLOT_NEUTRAL, "normal approximation %s",
                                   floe_design_size_label(design).text),
                   bounds, bounds->limit);
}

/* ---- The plot ---- */

/* The axis follows the bounds this far below the least simulated rate, or to this with none. */
static const double BELOW_THE_POINTS = 0.1, FLOOR_WITH_NO_POINTS = 1e-8;

typedef struct {
    plot *plot;
    bool bit_errors, several;
    bool names_channels;
    const char *probability; /* the name of the one on the x axis; NULL for Eb/N0 */
    int next_colour;
    int with_bounds;            /* how many designs show bounds of their own */
    char size[32];              /* "N,K" where all the designs have it, or "" */
    const result_point *common; /* a point of the one line that all have, or NULL */
} drawing;

bool same_error_line(const result_point *a, const result_point *b)
{
    return strcmp(floe_channel_describe(a->channel).text, floe_channel_describe(b->channel).text) ==
               0 &&
           strcmp(floe_decoder_describe(a->decoder).text, floe_decoder_describe(b->decoder).text) ==
               0;
}

static bool begins_line(result_points points, int p)
{
    for (int earlier = p - 1; earlier >= 0; earlier--)
        if (same_error_line(&points.points[earlier], &points.points[p]))
            return false;
    return true;
}

static int by_x(const void *a, const void *b)
{
    const double first = ((const plot_point *)a)->x, second = ((const plot_point *)b)->x;
    return (first > second) - (first < second);
}

static void add_rate(drawing *self, plot_series *series, const result_point *point, int dimension)
{
    const double x = self->probability ? floe_channel_level(point->channel) : point->channel.ebn0;
    const floe_estimate fer = result_point_fer(point);
    if (self->bit_errors)
        plot_add_point(series, x, floe_tally_ber(&point->tally, dimension));
    else
        plot_add_interval(series, x, fer.value, fer.low, fer.high);
}

/* An estimate has no BER. */
static bool is_drawn(const result_point *point, bool bit_errors)
{
    return result_point_has_rate(point) && !(bit_errors && point->estimated);
}

typedef enum {
    RATES_COUNTED = 1 << 0,
    RATES_ESTIMATED = 1 << 1,
    RATES_OF_BOTH_KINDS = RATES_COUNTED | RATES_ESTIMATED,
} rate_kinds;

static rate_kinds kind_of(const result_point *point)
{
    return point->estimated ? RATES_ESTIMATED : RATES_COUNTED;
}

/* `line` is any point of the line. */
static void add_rates(drawing *self, plot_series *series, const error_curve *curve,
                      const result_point *line, rate_kinds kinds)
{
    series->hollow = kinds == RATES_ESTIMATED;
    series->joins = kinds == RATES_OF_BOTH_KINDS;
    for (int p = 0; p < curve->points.count; p++) {
        const result_point *point = &curve->points.points[p];
        if (is_drawn(point, self->bit_errors) && kind_of(point) & kinds &&
            same_error_line(point, line))
            add_rate(self, series, point, floe_design_dimension(curve->design));
    }
    if (series->count > 1)
        qsort(series->points, (size_t)series->count, sizeof *series->points, by_x);
}

/* The label without the size, if a recipe's, and with the line's name only where that tells. */
static char *brief_name(const drawing *self, const char *label, const char *line,
                        bool floor_unknown)
{
    const char *colon = strchr(label, ':');
    const size_t digits = strlen(self->size);
    const bool sized = colon && digits && strncmp(colon + 1, self->size, digits) == 0 &&
                       strchr(", ", colon[1 + digits]);
    return floe_sprintf("%.*s%s%s%s%s", (int)(sized ? (size_t)(colon - label) : strlen(label)),
                        label, sized ? colon + 1 + digits : "", self->common ? "" : " ",
                        self->common ? "" : line, floor_unknown ? " (floor?)" : "");
}

/* Counted and estimated points are series of their own, on one line with one legend entry. */
static void draw_line(drawing *self, const error_curve *curve, int first, const char *prefix)
{
    const result_point *line = &curve->points.points[first];
    bool counted = false, estimated = false, floor_unknown = false;
    for (int p = first; p < curve->points.count; p++) {
        const result_point *point = &curve->points.points[p];
        if (!same_error_line(point, line))
            continue;
        counted |= !point->estimated;
        estimated |= point->estimated && !self->bit_errors;
        floor_unknown |= point->estimate.floor_unknown;
    }
    const bool mixed = self->names_channels;
    char *name =
        floe_sprintf("%s%s%s%s", prefix, floe_decoder_describe(line->decoder).text,
                     mixed ? " " : "", mixed ? floe_channel_describe(line->channel).text : "");
    const int colour = self->next_colour++;
    const plot_style style = counted && estimated ? PLOT_MARKS : PLOT_LINE_MARKS;
    if (counted && estimated)
        add_rates(self, plot_add_series(self->plot, PLOT_LINE, colour, "%s", ""), curve, line,
                  RATES_OF_BOTH_KINDS);
    if (counted)
        add_rates(self, plot_add_series(self->plot, style, colour, "%s", name), curve, line,
                  RATES_COUNTED);
    if (estimated)
        add_rates(self,
                  plot_add_series(self->plot, style, colour, "%s, estimated%s", name,
                                  floor_unknown ? " (may miss a floor)" : ""),
                  curve, line, RATES_ESTIMATED);
    const bool both = counted && estimated;
    if (both || (self->plot->crowded && (counted || estimated))) {
        plot_series **last = &self->plot->series[self->plot->series_count - 1];
        last[-both]->brief =
            self->plot->crowded
                ? brief_name(self, curve->label, name + strlen(prefix), floor_unknown)
                : floe_sprintf("%s%s", name, floor_unknown ? " (may miss a floor)" : "");
        if (both)
            last[0]->brief = floe_strdup("");
    }
    free(name);
}

static bool first_of_its_size(const error_curve *curves, int c)
{
    for (int earlier = 0; earlier < c; earlier++)
        if (curves[earlier].bounds &&
            floe_design_frame_length(curves[earlier].design) ==
                floe_design_frame_length(curves[c].design) &&
            floe_design_dimension(curves[earlier].design) ==
                floe_design_dimension(curves[c].design))
            return false;
    return true;
}

static void draw_curve(drawing *self, const error_curve *curves, int c)
{
    const error_curve *curve = &curves[c];
    char *prefix = self->several ? floe_sprintf("%s ", curve->label) : floe_strdup("");
    const int colour = self->next_colour;
    if (curve->bounds && !self->bit_errors && !self->probability) {
        if (first_of_its_size(curves, c))
            curve_bounds_draw_limit(curve->bounds, self->plot, curve->design);
        const int first = self->plot->series_count;
        curve_bounds_draw(curve->bounds, self->plot, colour, self->with_bounds > 1 ? prefix : "");
        for (int s = first; s < self->plot->series_count; s++)
            self->plot->series[s]->detail = self->with_bounds > 1;
    }
    for (int p = 0; p < curve->points.count; p++)
        if (begins_line(curve->points, p))
            draw_line(self, curve, p, prefix);
    self->next_colour = FLOE_MAX(self->next_colour, colour + 1);
    free(prefix);
}

/* Where all points are on one channel with exact LLRs, and the axis tells which, no line names it.
 */
static void choose_axis(drawing *self, const error_curve *curves, int count)
{
    const floe_channel_spec *first = NULL;
    bool one_kind = true, coarse = false;
    for (int c = 0; c < count; c++)
        for (int p = 0; p < curves[c].points.count; p++) {
            const floe_channel_spec *channel = &curves[c].points.points[p].channel;
            first = first ? first : channel;
            one_kind &= channel->kind == first->kind;
            coarse |= channel->quantiser.bits != 0;
        }
    self->probability = first && one_kind ? floe_channel_probability_name(first->kind) : NULL;
    self->names_channels = first && (coarse || !one_kind ||
                                     !(self->probability || floe_channel_is_plain_awgn(*first)));
}

/* A point with no errors stands for the least rate that it could have shown. */
static double least_rate_at(const result_point *point, int dimension, bool bit_errors)
{
    const floe_estimate fer = point->estimate.fer;
    if (point->estimated)
        return fer.value > 0 ? fer.value : fer.high > 0 ? fer.high : INFINITY;
    const uint64_t errors = bit_errors ? point->tally.bit_errors : point->tally.frame_errors;
    return fmax((double)errors, 1) / (double)point->tally.frames / (bit_errors ? dimension : 1);
}

static double axis_floor(const error_curve *curves, int count, bool bit_errors)
{
    double least = INFINITY;
    for (int c = 0; c < count; c++)
        for (int p = 0; p < curves[c].points.count; p++) {
            const result_point *point = &curves[c].points.points[p];
            if (is_drawn(point, bit_errors))
                least = fmin(least, least_rate_at(point, floe_design_dimension(curves[c].design),
                                                  bit_errors));
        }
    return isinf(least) ? FLOOR_WITH_NO_POINTS : least * BELOW_THE_POINTS;
}

static const char *subject_of(const error_curve *curves, int count, bool bit_errors)
{
    bool counted = false, estimated = false;
    for (int c = 0; c < count; c++)
        for (int p = 0; p < curves[c].points.count; p++) {
            counted |= !curves[c].points.points[p].estimated;
            estimated |= curves[c].points.points[p].estimated;
        }
    if (bit_errors)
        return "simulated BER";
    if (!estimated)
        return "simulated FER with 95 % intervals";
    return counted ? "simulated and estimated (hollow) FER with 95 % intervals"
                   : "estimated FER with 95 % intervals";
}

static void find_common(drawing *self, const error_curve *curves, int count)
{
    const floe_design *model = curves->design;
    bool one_size = true, one_line = true;
    for (const error_curve *curve = curves; curve < curves + count; curve++) {
        one_size &= floe_design_frame_length(curve->design) == floe_design_frame_length(model) &&
                    floe_design_dimension(curve->design) == floe_design_dimension(model);
        for (int p = 0; p < curve->points.count; p++) {
            self->common = self->common ? self->common : &curve->points.points[p];
            one_line &= same_error_line(self->common, &curve->points.points[p]);
        }
    }
    if (one_size)
        snprintf(self->size, sizeof self->size, "%d,%d", floe_design_frame_length(model),
                 floe_design_dimension(model));
    if (!one_line)
        self->common = NULL;
}

/* What the legend of a crowded plot leaves out goes before the subject. */
static char *subject_with_common(const drawing *self, const char *subject)
{
    char *common = floe_strdup("");
    if (self->size[0])
        floe_append(&common, ", ", "(%s)", self->size);
    if (self->common)
        floe_append(&common, ", ", "%s", floe_decoder_describe(self->common->decoder).text);
    if (self->common && self->names_channels)
        floe_append(&common, ", ", "%s", floe_channel_describe(self->common->channel).text);
    floe_append(&common, ": ", "%s", subject);
    return common;
}

plot *error_curves_plot(const error_curve *curves, int count, bool bit_errors)
{
    drawing self = {.bit_errors = bit_errors, .several = count != 1};
    choose_axis(&self, curves, count);
    const char *bounded = "";
    for (int c = 0; c < count && !bit_errors && !self.probability; c++) {
        const bool has_own = curve_bounds_has_own(curves[c].bounds);
        self.with_bounds += has_own;
        bounded = has_own ? curves[c].label : bounded;
    }
    if (count > MOST_UNCROWDED)
        find_common(&self, curves, count);
    char *what = subject_with_common(&self, subject_of(curves, count, bit_errors));
    char *title = count == 1              ? floe_sprintf("%s: %s", curves->label, what)
                  : self.with_bounds == 1 ? floe_sprintf("%s; bounds of %s", what, bounded)
                                          : floe_strdup(what);
    char *axis = self.probability ? floe_sprintf("%s probability", self.probability)
                                  : floe_strdup("Eb/N0 (dB)");
    self.plot = plot_create(title, axis, bit_errors ? "BER" : "FER", true);
    free(axis);
    free(title);
    free(what);
    self.plot->crowded = count > MOST_UNCROWDED;
    self.plot->y.floor = axis_floor(curves, count, bit_errors);
    for (int c = 0; c < count; c++)
        draw_curve(&self, curves, c);
    return self.plot;
}
