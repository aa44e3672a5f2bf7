/*
 * Keeps the figures of the edited design current, in the background. An edit cancels the work on
 * the one before, and what is not yet known of the present one is pending.
 */
#ifndef FLOE_UI_TUI_LIVE_FIGURES_H
#define FLOE_UI_TUI_LIVE_FIGURES_H

#include "bounds/evaluator.h"
#include "ui/tui/workbench.h"

typedef struct live_figures live_figures;

live_figures *live_figures_create(task_pool *pool);
void live_figures_destroy(live_figures *self);

/* Catches up with the document, and puts what is known in its figures. True if that changed. */
bool live_figures_poll(live_figures *self, document *edited);

/* Those of the saved design under the present settings, so that the two can be compared. */
const floe_figures *live_figures_saved_figures(const live_figures *self);

/* Once the figures that were pending when the design was saved are known, it stores them. */
void live_figures_store_saved(const live_figures *self, workbench *bench);

/* Follows a swap that is only being considered; call it at each poll. True on a change. */
bool live_figures_try_swap(live_figures *self, int i, int j);
const floe_figures *live_figures_swap_figures(const live_figures *self);

/* Stops the work on that swap. */
void live_figures_forget_swap(live_figures *self);

/* For the edited design's profiles and channels, until the next poll. NULL while it is at work. */
floe_evaluator *live_figures_evaluator(const live_figures *self);

#endif
