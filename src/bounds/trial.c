#include "bounds/trial.h"

#include <stddef.h>

/* Hundreds of swaps are tried, so each count gets little time. */
static const double COUNT_SECONDS = 0.5;

floe_trial floe_trial_start(const floe_design *design, const floe_settings *settings,
                            floe_progress *progress)
{
    floe_trial trial = {floe_design_copy(design), *settings, floe_evaluator_create(), progress, 0};
    floe_evaluator_set(trial.evaluator, design, settings);
    return trial;
}

void floe_trial_end(floe_trial *trial)
{
    floe_design_destroy(trial->design);
    floe_evaluator_destroy(trial->evaluator);
}

bool floe_trial_report(floe_trial *trial, double fraction)
{
    trial->fraction = fraction;
    return floe_report(trial->progress, fraction, NULL);
}

static void exchange(floe_design *design, int a, int b)
{
    const bool a_in_set = design->set[a];
    floe_design_put(design, a, design->set[b]);
    floe_design_put(design, b, a_in_set);
}

void floe_trial_swap(floe_trial *trial, int a, int b)
{
    exchange(trial->design, a, b);
    floe_evaluator_set(trial->evaluator, trial->design, &trial->settings);
    exchange(trial->design, a, b);
}

bool floe_trial_figure(floe_trial *trial, floe_figure_id id, floe_figures *figures)
{
    floe_progress_part still =
        floe_progress_between(trial->progress, trial->fraction, trial->fraction);
    return floe_report(&still.progress, 0, NULL) &&
           floe_evaluator_figure(trial->evaluator, id, COUNT_SECONDS, &still.progress, figures);
}
