#include "ui/studies/required_snr.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "bounds/curves.h"
#include "channel/capacity.h"
#include "plugins/recipe.h"
#include "sim/required_snr.h"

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
                           "the size is not part of a method here; write %s, or %s:key=value", name,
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
    choose_dimensions(self);
    self->curve_count =
        request->methods ? request->method_count : floe_registry_count(request->registry);
    self->curves = FLOE_NEW(required_curve, self->curve_count);
    for (int c = 0; c < self->curve_count; c++) {
        required_curve *curve = &self->curves[c];
        curve->method = request->methods ? request->methods[c]
                                         : floe_registry_method(request->registry, c)->name;
        curve->points = FLOE_NEW(required_point, self->dimension_count);
        for (int k = 0; k < self->dimension_count; k++)
            curve->points[k].simulated = (floe_estimate){NAN, NAN, NAN};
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

static bool construct(const required_request *request, const char *method, int dimension,
                      floe_progress *progress, floe_construction *made, floe_error *error)
{
    const int name_length = (int)strcspn(method, ":");
    const char *parameters = method[name_length] ? method + name_length + 1 : "";
    char *recipe = floe_sprintf("%.*s:%d,%d%s%s", name_length, method, request->length, dimension,
                                parameters[0] ? "," : "", parameters);
    const floe_recipe_options options = {request->precoder, request->list, progress};
    const bool ok = floe_recipe_build(request->registry, recipe, &options, made, error);
    free(recipe);
    return ok;
}

static bool measure(const required_request *request, const floe_design *design,
                    floe_progress *progress, required_point *point, floe_error *error)
{
    floe_settings settings = floe_settings_default(design->length, floe_design_dimension(design));
    settings.list = request->list;
    settings.alpha = request->alpha;
    const bool bounded = floe_required_ebn0(design, &settings, request->figure, request->target,
                                            progress, &point->ebn0, error);
    if (!request->simulation || (!bounded && error->kind == FLOE_ERROR_CANCELLED))
        return bounded;
    floe_simulation simulation = *request->simulation;
    simulation.design = design;
    simulation.channel.ebn0 = bounded ? (double)point->ebn0.number : settings.ebn0;
    floe_estimate found;
    if (!floe_simulate_required_snr(&simulation, request->target, progress, &found, error))
        return false;
    point->simulated = found;
    return bounded;
}

bool required_study_run(required_study *self, int curve, floe_progress *progress, floe_error *error)
{
    required_curve *into = &self->curves[curve];
    for (int k = 0; k < self->dimension_count; k++) {
        const double from = (double)k / self->dimension_count;
        floe_progress_part start = floe_progress_between(progress, from, from);
        floe_progress_part rest =
            floe_progress_between(progress, from, (k + 1.0) / self->dimension_count);
        floe_construction made = {0};
        floe_error why = {0};
        const bool ok =
            floe_report(progress, from, into->method) &&
            construct(&self->request, into->method, self->dimensions[k], &start.progress, &made,
                      &why) &&
            measure(&self->request, made.design, &rest.progress, &into->points[k], &why);
        floe_construction_clear(&made);
        if (ok)
            continue;
        if (why.kind == FLOE_OK || why.kind == FLOE_ERROR_CANCELLED)
            return floe_cancelled(error);
        if (into->points[k].ebn0.status == FLOE_VALUE_PENDING)
            into->points[k].ebn0.status = FLOE_VALUE_UNAVAILABLE;
        if (into->refusals++ == 0)
            into->refusal = why;
    }
    return true;
}

static double rate_at(const required_study *self, int k)
{
    return floe_rate_of_size(self->request.length, self->dimensions[k]);
}

static void add_curve(plot *into, const required_study *self, int c)
{
    const required_curve *curve = &self->curves[c];
    bool any = false;
    bool any_bounded = false;
    bool any_simulated = false;
    for (int k = 0; k < self->dimension_count; k++) {
        any |= floe_value_has_number(curve->points[k].ebn0);
        any_bounded |= curve->points[k].ebn0.status == FLOE_VALUE_AT_LEAST;
        any_simulated |= !isnan(curve->points[k].simulated.value);
    }
    plot_series *bound =
        any ? plot_add_series(into, c < PLOT_COLOURS ? PLOT_LINE : PLOT_DASHED, c, "%s%s",
                              curve->method, any_bounded ? " (at least)" : "")
            : NULL;
    plot_series *simulated =
        any_simulated
            ? plot_add_series(into, PLOT_MARKS, c, "%s, simulated %s", curve->method,
                              floe_decoder_describe(self->request.simulation->decoder).text)
            : NULL;
    for (int k = 0; k < self->dimension_count; k++) {
        const required_point *point = &curve->points[k];
        if (bound)
            plot_add_point(bound, rate_at(self, k),
                           floe_value_has_number(point->ebn0) ? (double)point->ebn0.number : NAN);
        if (!isnan(point->simulated.value))
            plot_add_interval(simulated, rate_at(self, k), point->simulated.value,
                              point->simulated.low, point->simulated.high);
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
    for (int c = 0; c < self->curve_count; c++)
        add_curve(result, self, c);
    return result;
}
