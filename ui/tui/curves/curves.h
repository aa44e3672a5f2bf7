/* What the parts of the Curves view share. */
#ifndef FLOE_UI_TUI_CURVES_H
#define FLOE_UI_TUI_CURVES_H

#include "ui/tui/curves/curve_row.h"
#include "ui/tui/shared_state.h"
#include "ui/tui/widgets/list.h"

typedef struct {
    view view;
    list codes, points;
    curve_row *rows;
    int64_t generation;
    bool listed;
    catalogue_time started; /* what was simulated since then is shown unasked */
    bool hides_bounds, bit_errors, shows_points;
    bool bounds_chosen; /* by the user; until then they are hidden on a crowded plot */
    floe_error error;
} curve_browser;

/* On the plot are the rows that the user keeps there, and the cursor's. */
static inline bool curve_is_plotted(const curve_browser *self, int row)
{
    return self->rows[row].shown || row == self->codes.cursor;
}

void curves_start_lists(curve_browser *self);
void curves_draw(view *base, area body);
plot *curves_plot(const view *base);

#endif
