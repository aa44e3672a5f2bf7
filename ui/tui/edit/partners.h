/* What swapping one channel with each other would do to the chosen figure, from the background. */
#ifndef FLOE_UI_TUI_PARTNERS_H
#define FLOE_UI_TUI_PARTNERS_H

#include "bounds/advice.h"
#include "ui/tui/shared_state.h"
#include "ui/tui/widgets/grid.h"

enum {
    BEST_PARTNERS = 32
};

/* Zeroed, it is about nothing. */
typedef struct {
    uint64_t serial, version;
    int channel;
    floe_figure_id figure;
    floe_swap_effect *effects; /* N, or NULL while none is known */
    int best[BEST_PARTNERS];   /* the best first; none is pinned */
    int best_count;
    bool complete;
    struct compare_figures *work;
} partners;

/* Follows the document and the chosen figure. A negative channel asks for none. True on news. */
bool partners_poll(partners *self, workbench *bench, int channel);
void partners_release(partners *self);

/* How a partner is drawn, given the figure as it is now. */
grid_accent partners_accent(const partners *self, int partner, floe_value now);

#endif
