#include "bounds/curves.h"

#include <math.h>
#include <stddef.h>

#include "base/numerics.h"
#include "bounds/evaluator.h"
#include "channel/capacity.h"
#include "weights/ensemble.h"

bool floe_check_error_rate(floe_figure_id figure, int length, floe_error *error)
{
    if (floe_figure_about(figure)->unit != FLOE_UNIT_PROBABILITY)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "%s is not an error rate; take one such as sc_upper, scl_lower or tsb",
                         floe_figure_about(figure)->key);
    return floe_figure_tier(figure) != FLOE_TIER_ENSEMBLE ||
           floe_ensemble_check_length(length, error);
}

/* The weights of the code do not move with the SNR, so one evaluator finds them just once. */
static bool figure_at(floe_evaluator *evaluator, const floe_design *design, floe_settings settings,
                      double ebn0, floe_figure_id id, floe_progress *progress,
                      floe_figures *figures)
{
    settings.ebn0 = ebn0;
    floe_evaluator_set(evaluator, design, &settings);
    return floe_report(progress, 0, NULL) &&
           floe_evaluator_figure(evaluator, id, FLOE_DEFAULT_COUNT_SECONDS, progress, figures);
}

bool floe_bound_curve(const floe_design *design, const floe_settings *settings,
                      const floe_figure_id *wanted, int wanted_count, floe_progress *progress,
                      floe_curve_point *points, int count, floe_error *error)
{
    floe_evaluator *evaluator = floe_evaluator_create();
    bool going = true;
    for (int p = 0; p < count && going; p++) {
        const double ebn0 = points[p].ebn0;
        floe_progress_part part =
            floe_progress_between(progress, (double)p / count, (double)p / count);
        points[p] = (floe_curve_point){
            .ebn0 = ebn0,
            .normal_approximation = floe_normal_approximation(floe_design_frame_length(design),
                                                              floe_design_dimension(design), ebn0)};
        for (int f = 0; f < wanted_count && going; f++)
            going = figure_at(evaluator, design, *settings, ebn0, wanted[f], &part.progress,
                              &points[p].figures);
    }
    floe_evaluator_destroy(evaluator);
    return going || floe_cancelled(error);
}

typedef struct {
    floe_function function;
    floe_evaluator *evaluator;
    const floe_design *design;
    const floe_settings *settings;
    floe_figure_id figure;
    double target;
    floe_progress *progress;
    floe_value value; /* where it was last taken */
    bool cancelled;
} crossing;

/* ln(figure / target). It is 0, which ends any search, once there is nothing to find. */
static double log_excess(floe_function *self, double ebn0)
{
    crossing *c = (crossing *)self;
    floe_figures figures = {0};
    c->cancelled =
        !figure_at(c->evaluator, c->design, *c->settings, ebn0, c->figure, c->progress, &figures);
    c->value = figures.value[c->figure];
    if (!floe_value_has_number(c->value))
        return 0;
    return (double)fmaxl(logl(c->value.number / c->target), -1000);
}

/* Steps out from the operating Eb/N0 to the nearest crossing. NaN if there is none. */
static double find_crossing(crossing *c)
{
    double near = c->settings->ebn0;
    const double direction = log_excess(&c->function, near) > 0 ? 1 : -1;
    for (int step = 1; floe_value_has_number(c->value); step *= 2) {
        const double far = fmax(FLOE_LEAST_SNR, fmin(near + direction * step, FLOE_MOST_SNR));
        if (far == near)
            break;
        if (direction * log_excess(&c->function, far) <= 0)
            return floe_find_root(&c->function, fmin(near, far), fmax(near, far), 1e-4);
        near = far;
    }
    return NAN;
}

bool floe_required_ebn0(const floe_design *design, const floe_settings *settings,
                        floe_figure_id figure, double target, floe_progress *progress,
                        floe_value *ebn0, floe_error *error)
{
    const floe_figure *about = floe_figure_about(figure);
    if (!floe_check_error_rate(figure, design->length, error) ||
        !floe_figure_check(figure, design, error))
        return false;
    floe_progress_part still = floe_progress_between(progress, 0, 0);
    crossing c = {{log_excess}, floe_evaluator_create(), design, settings, figure,
                  target,       &still.progress,         {0},    false};
    const double root = find_crossing(&c);
    floe_evaluator_destroy(c.evaluator);
    if (c.cancelled)
        return floe_cancelled(error);
    if (!floe_value_has_number(c.value))
        return FLOE_FAIL(
            error, FLOE_ERROR_UNAVAILABLE,
            "%s is not available, since d_min was not found in time; take another metric",
            about->key);
    if (isnan(root))
        return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                         "%s does not cross %g between %g and %g dB; take another target",
                         about->key, target, FLOE_LEAST_SNR, FLOE_MOST_SNR);
    *ebn0 = (floe_value){c.value.status, roundl(root * 1000.0L) / 1000};
    return true;
}
