#include <math.h>

#include "base/memory.h"
#include "bounds/advice.h"
#include "bounds/swap_scores.h"
#include "bounds/trial.h"
#include "channel/ranking.h"
#include "code/matching.h"

bool floe_swap_effect_is_estimate(floe_figure_id figure)
{
    return floe_swap_score_kind(figure, &(floe_design){0}) == FLOE_SCORE_CEILING;
}

typedef struct {
    floe_trial trial;
    int marked;
    floe_figure_id figure;
    floe_figures before;
    floe_swap_effect *effects;
} survey;

static bool is_open(const survey *s, int j)
{
    return s->effects[j].value.status == FLOE_VALUE_PENDING;
}

static void record(survey *s, int j, const floe_figures *after)
{
    s->effects[j] = (floe_swap_effect){after->value[s->figure],
                                       floe_figure_compare(s->figure, after, &s->before)};
}

static void take_scores(survey *s, const long double *scores)
{
    floe_figures after = s->before;
    for (int j = 0; j < s->trial.design->length; j++)
        if (is_open(s, j)) {
            after.value[s->figure] = (floe_value){FLOE_VALUE_KNOWN, scores[j]};
            record(s, j, &after);
        }
}

static bool evaluate_each(survey *s, const long double *scores)
{
    const floe_design *design = s->trial.design;
    double *promise = FLOE_NEW(double, design->length);
    int *order = FLOE_NEW(int, design->length);
    int partners = 0;
    for (int j = 0; j < design->length; j++) {
        promise[j] = is_open(s, j) ? -(double)logl(scores[j]) : -INFINITY;
        partners += is_open(s, j);
    }
    floe_rank(promise, design->length, order);
    bool going = true;
    for (int k = 0; going && k < partners; k++) {
        floe_figures after = {0};
        floe_trial_swap(&s->trial, s->marked, order[k]);
        s->trial.fraction = (double)k / partners;
        going = floe_trial_figure(&s->trial, s->figure, &after);
        if (going)
            record(s, order[k], &after);
    }
    free(promise);
    free(order);
    return going;
}

static bool fill_effects(survey *s)
{
    const floe_design *design = s->trial.design;
    if (!floe_trial_figure(&s->trial, s->figure, &s->before))
        return false;
    if (floe_figure_obstacle(s->figure, design)) {
        for (int j = 0; j < design->length; j++)
            record(s, j, &s->before);
        return true;
    }
    floe_swap_scorer *scorer =
        floe_swap_scorer_create(design, &s->trial.settings, s->figure, s->trial.progress);
    if (!scorer)
        return false;
    const long double *scores = floe_swap_scores(scorer, s->marked);
    const floe_score_kind kind = floe_swap_score_kind(s->figure, design);
    bool finished = true;
    if (kind == FLOE_SCORE_EXACT || kind == FLOE_SCORE_CEILING)
        take_scores(s, scores);
    else
        finished = evaluate_each(s, scores);
    floe_swap_scorer_destroy(scorer);
    return finished;
}

bool floe_swap_effects(const floe_design *design, const floe_settings *settings, int marked,
                       floe_figure_id figure, floe_progress *progress, floe_swap_effect *effects)
{
    for (int j = 0; j < design->length; j++) {
        const bool partner = floe_design_can_swap(design, marked, j);
        effects[j] = (floe_swap_effect){{partner ? FLOE_VALUE_PENDING : FLOE_VALUE_UNAVAILABLE, 0},
                                        FLOE_NOT_COMPARABLE};
    }
    survey s = {.trial = floe_trial_start(design, settings, progress),
                .marked = marked,
                .figure = figure,
                .effects = effects};
    const bool finished = fill_effects(&s);
    floe_trial_end(&s.trial);
    return finished;
}
