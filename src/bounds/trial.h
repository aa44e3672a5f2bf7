/* Evaluating a design as it would be after a swap. */
#ifndef FLOE_BOUNDS_TRIAL_H
#define FLOE_BOUNDS_TRIAL_H

#include "bounds/evaluator.h"

typedef struct {
    floe_design *design; /* as it is, between calls */
    floe_settings settings;
    floe_evaluator *evaluator;
    floe_progress *progress;
    double fraction; /* of the caller's work, as last reported */
} floe_trial;

/* The evaluator starts on the design as it is. */
floe_trial floe_trial_start(const floe_design *design, const floe_settings *settings,
                            floe_progress *progress);
void floe_trial_end(floe_trial *trial);

/* True to go on. */
bool floe_trial_report(floe_trial *trial, double fraction);

/* Moves the evaluator to the design with channels a and b swapped. */
void floe_trial_swap(floe_trial *trial, int a, int b);

/* As floe_evaluator_figure, with a short time for a count. False if cancelled. */
bool floe_trial_figure(floe_trial *trial, floe_figure_id id, floe_figures *figures);

#endif
