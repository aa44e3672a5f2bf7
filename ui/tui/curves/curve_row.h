/* A code in the Curves view: its stored points, and its bounds from the background. */
#ifndef FLOE_UI_TUI_CURVE_ROW_H
#define FLOE_UI_TUI_CURVE_ROW_H

#include "ui/reports/error_curves.h"
#include "ui/tui/task.h"

typedef struct bounds_work bounds_work;

typedef struct {
    code_fingerprint code;
    record *design; /* its origin is its label */
    result_points points;
    bool stale; /* the catalogue has changed since the points were read */
    bool shown;
    curve_bounds *bounds; /* NULL until the first are ready */
    bounds_work *work;
} curve_row;

/* Hidden, and with no points yet. */
curve_row curve_row_create(const result_code *code);
void curve_row_release(curve_row *self);

/* Keeps the bounds across the points. True when new ones have come. */
bool curve_row_poll(curve_row *self, task_pool *pool);

#endif
