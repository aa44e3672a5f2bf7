/* What the parts of the Curves view share. */
#ifndef FLOE_UI_TUI_CURVES_H
#define FLOE_UI_TUI_CURVES_H

#include "ui/reports/error_curves.h"
#include "ui/tui/widgets/list.h"
#include "ui/tui/workbench.h"

typedef struct bounds_work bounds_work;

/* A code with its stored points, and its bounds from the background. */
typedef struct {
    code_fingerprint code;
    record *design; /* its origin is its label */
    result_points points;
    bool stale; /* the catalogue has changed since the points were read */
    bool shown;
    curve_bounds *bounds; /* NULL until the first are ready */
    bounds_work *work;
} curve_row;

typedef struct {
    view view;
    list codes, points;
    curve_row *rows;
    catalogue_watch watch;
    catalogue_time started; /* what was simulated since then is shown unasked */
    bool hides_bounds, bit_errors, shows_points;
    bool bounds_chosen; /* by the user; until then the plot decides which are shown */
    floe_error error;
} curve_browser;

/* On the plot are the rows that the user keeps there, and the cursor's. */
static inline bool curve_is_plotted(const curve_browser *self, int row)
{
    return self->rows[row].shown || row == self->codes.cursor;
}

/* curve_rows.c */
void curve_row_release(curve_row *self);
/* With the usual settings for its size. */
const record *curve_row_design(curve_row *self);
/* Keeps the bounds across the points. True when new ones have come. */
bool curve_row_poll(curve_row *self, task_pool *pool, bool all_bounds);
/* True if the catalogue has changed. */
bool curves_follow_catalogue(curve_browser *self, catalogue *store);
/* Puts the designs on the plot and at the top of the list. It takes those of another size off the
 * plot, or all others if `alone`. */
void curves_turn_to(curve_browser *self, record *const *designs, int count, bool alone);

/* curves_draw.c */
void curves_add_columns(curve_browser *self);
void curves_draw(view *base, area body);
plot *curves_plot(const view *base);

#endif
