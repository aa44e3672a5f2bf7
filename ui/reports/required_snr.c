#include "ui/reports/required_snr.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "bounds/curves.h"
#include "channel/capacity.h"
#include "plugins/recipe.h"

enum {
    USUAL_RATE_STEPS = 16
};

required_request required_request_usual(const floe_registry *registry, int length, int list)
{
    return (required_request){.registry = registry,
                              .length = length,
                              .figure = FLOE_SCL_LOWER,
                              .target = 1e-3,
                              .list = list};
}

static bool check_methods(const required_request *request, floe_error *error)
{
    bool ok = true;
    for (int m = 0; ok && request->methods && m < request->method_count; m++) {
        const char *text = request->methods[m];
        char *name = floe_sprintf("%.*s", (int)strcspn(text, ":"), text);
        ok = floe_registry_find(request->registry, name, error) != NULL;
        if (ok && floe_is_recipe(text))
            ok = FLOE_FAIL(error, FLOE_ERROR_USAGE,
                           "give the method without N and K here; write %s, or %s:key=value", name,
                           name);
        free(name);
    }
    return ok;
}

static void choose_dimensions(required_study *self)
{
    const required_request *request = &self->request;
    const int length = request->length;
    const int rates = request->rates.count ? request->rates.count : USUAL_RATE_STEPS - 1;
    bool *chosen = FLOE_NEW(bool, length + 1);
    for (int r = 0; r < rates; r++) {
        const double rate =
            request->rates.count ? request->rates.values[r] : (r + 1.0) / USUAL_RATE_STEPS;
        chosen[FLOE_CLAMP(lround(rate * length), 1, length)] = true;
    }
    self->dimensions = FLOE_NEW(int, rates);
    self->normal_approximation = FLOE_NEW(double, rates);
    for (int k = 1; k <= length; k++)
        if (chosen[k]) {
            self->normal_approximation[self->dimension_count] =
                floe_normal_approximation_ebn0(length, k, request->target);
            self->dimensions[self->dimension_count++] = k;
        }
    free(chosen);
}

required_study *required_study_create(const required_request *request, floe_error *error)
{
    if (!floe_check_error_rate(request->figure, request->length, error) ||
        !check_methods(request, error))
        return NULL;
    required_study *self = FLOE_NEW(required_study, 1);
    self->request = *request;
    self->estimates = stored_source_of(request->store, "", RUN_BESIDE);
    choose_dimensions(self);
    self->curve_count =
        request->methods ? request->method_count : floe_registry_count(request->registry);
    self->curves = FLOE_NEW(required_curve, self->curve_count);
    for (int c = 0; c < self->curve_count; c++) {
        required_curve *curve = &self->curves[c];
        curve->method = request->methods ? request->methods[c]
                                         : floe_registry_method(request->registry, c)->name;
        curve->points = FLOE_NEW(floe_required_snr, self->dimension_count);
        for (int k = 0; k < self->dimension_count; k++)
            curve->points[k] = floe_required_snr_none();
    }
    return self;
}

void required_study_destroy(required_study *self)
{
    if (!self)
        return;
    for (int c = 0; c < self->curve_count; c++)
        free(self->curves[c].points);
    free(self->curves);
    free(self->dimensions);
    free(self->normal_approximation);
    free(self);
}

static char *recipe_of(const char *method, int length, int dimension)
{
    const int name_length = (int)strcspn(method, ":");
    const char *parameters = method[name_length] ? method + name_length + 1 : "";
    return floe_sprintf("%.*s:%d,%d%s%s", name_length, method, length, dimension,
                        parameters[0] ? "," : "", parameters);
}

static bool find_point(required_study *self, required_curve *curve, int k, floe_progress *progress,
                       floe_error *error)
{
    const required_request *request = &self->request;
    const floe_requirement wanted = {
        request->target,     request->figure,     request->list,          request->alpha,
        request->simulation, request->estimation, &self->estimates.source};
    floe_progress_part start = floe_progress_between(progress, 0, 0);
    const floe_recipe_options options = {request->precoder, request->list, &start.progress};
    char *recipe = recipe_of(curve->method, request->length, self->dimensions[k]);
    self->estimates.estimate.label = recipe;
    floe_construction made = {0};
    const bool ok =
        floe_recipe_build(request->registry, recipe, &options, &made, error) &&
        floe_find_required_snr(made.design, &wanted, progress, &curve->points[k], error);
    self->estimates.estimate.label = "";
    floe_construction_clear(&made);
    free(recipe);
    return ok;
}

bool required_study_run(required_study *self, int curve, floe_progress *progress, floe_error *error)
{
    required_curve *into = &self->curves[curve];
    for (int k = 0; k < self->dimension_count; k++) {
        const double from = (double)k / self->dimension_count;
        floe_progress_part rest =
            floe_progress_between(progress, from, (k + 1.0) / self->dimension_count);
        floe_error why = {0};
        if (floe_report(progress, from, into->method) &&
            find_point(self, into, k, &rest.progress, &why))
            continue;
        if (why.kind == FLOE_OK || why.kind == FLOE_ERROR_CANCELLED)
            return floe_cancelled(error);
        if (into->points[k].by_figure.status == FLOE_VALUE_PENDING)
            into->points[k].by_figure.status = FLOE_VALUE_UNAVAILABLE;
        if (into->refusals++ == 0)
            into->refusal = why;
    }
    return true;
}

static double rate_at(const required_study *self, int k)
{
    return floe_rate_of_size(self->request.length, self->dimensions[k]);
}

static void add_bound(plot *into, const required_study *self, int c)
{
    const required_curve *curve = &self->curves[c];
    bool any = false;
    bool any_bounded = false;
    for (int k = 0; k < self->dimension_count; k++) {
        any |= floe_value_has_number(curve->points[k].by_figure);
        any_bounded |= curve->points[k].by_figure.status == FLOE_VALUE_AT_LEAST;
    }
    if (!any)
        return;
    plot_series *bound = plot_add_series(into, PLOT_LINE, c, "%s%s", curve->method,
                                         any_bounded ? " (at least)" : "");
    /* Beside simulated points, a tag would pass for one of them. */
    bound->tagged = self->curve_count > 1 && !self->request.simulation;
    for (int k = 0; k < self->dimension_count; k++) {
        const floe_value ebn0 = curve->points[k].by_figure;
        plot_add_point(bound, rate_at(self, k),
                       floe_value_has_number(ebn0) ? (double)ebn0.number : NAN);
    }
}

static void add_decoded(plot *into, const required_study *self, int c, floe_decoder_spec decoder,
                        bool estimated)
{
    const required_curve *curve = &self->curves[c];
    plot_series *series = NULL;
    for (int k = 0; k < self->dimension_count; k++) {
        const floe_estimate ebn0 =
            estimated ? curve->points[k].estimated.ebn0 : curve->points[k].simulated;
        if (isnan(ebn0.value))
            continue;
        if (!series)
            series = plot_add_series(into, PLOT_MARKS, c, "%s, %s %s", curve->method,
                                     estimated ? "estimated" : "simulated",
                                     floe_decoder_describe(decoder).text);
        series->hollow = estimated;
        plot_add_interval(series, rate_at(self, k), ebn0.value, ebn0.low, ebn0.high);
    }
}

plot *required_study_plot(const required_study *self)
{
    const required_request *request = &self->request;
    const floe_figure *figure = floe_figure_about(request->figure);
    char *title = floe_sprintf("Eb/N0 for a FER of %g by %s (%s), N = %d, L = %d", request->target,
                               figure->label, figure->nature, request->length, request->list);
    plot *result = plot_create(title, "code rate", "required Eb/N0 (dB)", false);
    free(title);
    plot_series *limit = plot_add_series(result, PLOT_DOTTED, PLOT_NEUTRAL, "normal approximation");
    for (int k = 0; k < self->dimension_count; k++)
        plot_add_point(limit, rate_at(self, k), self->normal_approximation[k]);
    for (int c = 0; c < self->curve_count; c++) {
        add_bound(result, self, c);
        if (request->simulation)
            add_decoded(result, self, c, request->simulation->decoder, false);
        if (request->estimation)
            add_decoded(result, self, c, request->estimation->decoder, true);
    }
    return result;
}
