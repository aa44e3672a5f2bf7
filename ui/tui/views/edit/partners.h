/*
 * What swapping one channel with each other would do to the chosen figure, from the background.
 * For the FER these are forecasts, and wait for the estimate of the design as it is.
 */
#ifndef FLOE_UI_TUI_PARTNERS_H
#define FLOE_UI_TUI_PARTNERS_H

#include "bounds/advice.h"
#include "ui/tui/widgets/grid.h"
#include "ui/tui/workbench.h"

enum {
    BEST_PARTNERS = 32
};

/* Zeroed, it is about nothing. */
typedef struct {
    uint64_t serial, version;
    int channel;
    advice_goal aim;
    uint64_t rate;             /* for the FER: the id of the design's entry, or 0 */
    floe_value now;            /* the figure before any swap */
    floe_swap_effect *effects; /* N, or NULL while none is known */
    int best[BEST_PARTNERS];   /* the best first; none is pinned */
    int best_count;
    bool complete;
    struct partners_task *work;
} partners;

/* Follows the document and the chosen figure. A negative channel asks for none. True on news. */
bool partners_poll(partners *self, workbench *bench, int channel);
void partners_release(partners *self);

/* How a partner is drawn. */
grid_accent partners_accent(const partners *self, int partner);

#endif
