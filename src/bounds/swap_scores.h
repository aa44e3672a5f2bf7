/* What a figure would be after a swap. */
#ifndef FLOE_BOUNDS_SWAP_SCORES_H
#define FLOE_BOUNDS_SWAP_SCORES_H

#include "base/progress.h"
#include "bounds/evaluator.h"
#include "bounds/figures.h"
#include "bounds/settings.h"
#include "code/design.h"

/* ---- All swaps of one channel, in linear time ---- */

typedef enum {
    FLOE_SCORE_EXACT,   /* the figure itself */
    FLOE_SCORE_FLOOR,   /* the figure with the caps left as they were, which is seldom above it */
    FLOE_SCORE_CEILING, /* the TSB at the best of a few radii, which is never below it */
    FLOE_SCORE_PROXY,   /* another quantity that tends to move with it; lower is better */
} floe_score_kind;

floe_score_kind floe_swap_score_kind(floe_figure_id figure, const floe_design *design);

typedef struct floe_swap_scorer floe_swap_scorer;

/* The figure must be available for the design. NULL if cancelled. */
floe_swap_scorer *floe_swap_scorer_create(const floe_design *design, const floe_settings *settings,
                                          floe_figure_id figure, floe_progress *progress);
void floe_swap_scorer_destroy(floe_swap_scorer *scorer);

/* N scores, which last until the next call. Only those on the other side from `marked` are set. */
const long double *floe_swap_scores(floe_swap_scorer *scorer, int marked);

/* ---- One swap, in full ---- */

typedef struct {
    floe_design *design; /* as it is, between calls */
    floe_settings settings;
    floe_evaluator *evaluator;
    floe_progress *progress;
    double fraction; /* of the caller's work, as last reported */
} floe_swap_evaluator;

/* The evaluator starts on the design as it is. */
floe_swap_evaluator floe_swap_evaluator_start(const floe_design *design,
                                              const floe_settings *settings,
                                              floe_progress *progress);
void floe_swap_evaluator_end(floe_swap_evaluator *self);

/* True to go on. */
bool floe_swap_evaluator_report(floe_swap_evaluator *self, double fraction);

/* Moves the evaluator to the design with channels a and b swapped. */
void floe_swap_evaluator_swap(floe_swap_evaluator *self, int a, int b);

/* As floe_evaluator_figure, with a short time for a count. False if cancelled. */
bool floe_swap_evaluator_figure(floe_swap_evaluator *self, floe_figure_id id,
                                floe_figures *figures);

#endif
