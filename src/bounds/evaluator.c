/* Fills in the figures, a tier at a time, from the table in figures.c. */
#include "bounds/evaluator.h"

#include <string.h>

#include "bounds/formulas.h"
#include "bounds/parts.h"

/* The formulas are for one block. Sums over words or channels double, and either block may fail. */
static long double for_two_blocks(floe_figure_id id, long double number)
{
    if (id == FLOE_A_DMIN || id == FLOE_AUB || id == FLOE_SC_SUM || id == FLOE_UNION)
        return 2 * number;
    return floe_figure_about(id)->unit == FLOE_UNIT_PROBABILITY ? number * (2 - number) : number;
}

static floe_value value_of(floe_evaluator *e, floe_figure_id id)
{
    if (floe_figure_obstacle(id, e->design))
        return (floe_value){FLOE_VALUE_UNAVAILABLE, 0};
    floe_value value = floe_figure_formula(id)(e, id);
    if (floe_design_blocks(e->design) == 2)
        value.number = for_two_blocks(id, value.number);
    return value;
}

static void write_tier(floe_evaluator *e, floe_tier tier, floe_figures *figures)
{
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++)
        if (floe_figure_tier(id) == tier)
            figures->value[id] = value_of(e, id);
}

void floe_evaluator_quick(floe_evaluator *evaluator, floe_figures *figures)
{
    write_tier(evaluator, FLOE_TIER_QUICK, figures);
}

bool floe_evaluator_weights(floe_evaluator *evaluator, double seconds, floe_progress *progress,
                            floe_figures *figures)
{
    if (!floe_part_update_mwd(evaluator, seconds, progress))
        return false;
    write_tier(evaluator, FLOE_TIER_WEIGHTS, figures);
    return true;
}

bool floe_evaluator_ensemble(floe_evaluator *evaluator, floe_progress *progress,
                             floe_figures *figures)
{
    if (!floe_figure_obstacle(FLOE_TSB, evaluator->design) &&
        !floe_part_update_ensemble(evaluator, progress))
        return false;
    write_tier(evaluator, FLOE_TIER_ENSEMBLE, figures);
    return true;
}

bool floe_evaluator_figure(floe_evaluator *evaluator, floe_figure_id id, double seconds,
                           floe_progress *progress, floe_figures *figures)
{
    if (floe_figure_tier(id) == FLOE_TIER_WEIGHTS)
        return floe_evaluator_weights(evaluator, seconds, progress, figures);
    if (floe_figure_tier(id) == FLOE_TIER_ENSEMBLE)
        return floe_evaluator_ensemble(evaluator, progress, figures);
    floe_formula *formula = floe_figure_formula(id);
    for (floe_figure_id other = 0; other < FLOE_FIGURE_COUNT; other++)
        if (floe_figure_formula(other) == formula)
            figures->value[other] = value_of(evaluator, other);
    return true;
}

bool floe_evaluator_all(floe_evaluator *evaluator, double seconds, floe_progress *progress,
                        floe_figures *figures)
{
    memset(figures, 0, sizeof *figures);
    floe_evaluator_quick(evaluator, figures);
    floe_progress_part ensemble = floe_progress_between(progress, 0, 0.1);
    floe_progress_part weights = floe_progress_between(progress, 0.1, 1);
    return floe_report(progress, 0, "bounding ML decoding") &&
           floe_evaluator_ensemble(evaluator, &ensemble.progress, figures) &&
           floe_report(progress, 0.1, "counting the lightest words") &&
           floe_evaluator_weights(evaluator, seconds, &weights.progress, figures);
}

bool floe_evaluate(const floe_design *design, const floe_settings *settings,
                   floe_progress *progress, floe_figures *figures)
{
    floe_evaluator *evaluator = floe_evaluator_create();
    floe_evaluator_set(evaluator, design, settings);
    const bool finished =
        floe_evaluator_all(evaluator, FLOE_DEFAULT_COUNT_SECONDS, progress, figures);
    floe_evaluator_destroy(evaluator);
    return finished;
}
