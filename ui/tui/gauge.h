/*
 * Keeps the figures of the edited design current, in the background. An edit cancels the work on
 * the one before, and what is not yet known of the present one is pending.
 */
#ifndef FLOE_UI_TUI_GAUGE_H
#define FLOE_UI_TUI_GAUGE_H

#include "bounds/evaluator.h"
#include "ui/session/document.h"
#include "ui/tui/task.h"

typedef struct gauge gauge;

gauge *gauge_create(task_pool *pool);
void gauge_destroy(gauge *self);

/* Catches up with the document, and puts what is known in its figures. True if that changed. */
bool gauge_poll(gauge *self, document *edited);

/* Those of the saved design under the present settings, so that the two can be compared. */
const floe_figures *gauge_saved_figures(const gauge *self);

/* Likewise for a swap that is only being considered; call it at each poll. True on a change. */
bool gauge_try_swap(gauge *self, int i, int j);
const floe_figures *gauge_swap_figures(const gauge *self);

/* Stops the work on that swap. */
void gauge_forget_swap(gauge *self);

/* For the edited design's profiles and channels, until the next poll. NULL while it is at work. */
floe_evaluator *gauge_evaluator(const gauge *self);

#endif
