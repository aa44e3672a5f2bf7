/* Where the edited design and the classic methods stand beside a front. */
#ifndef FLOE_UI_TUI_BASELINES_H
#define FLOE_UI_TUI_BASELINES_H

#include "ui/reports/pareto_front.h"
#include "ui/tui/workbench.h"

enum {
    MOST_BASELINES = 8
};

typedef struct baseline_work baseline_work;

/* Zeroed, it has none. Methods that give the same point share a mark. */
typedef struct {
    front_mark marks[MOST_BASELINES];
    record *designs[MOST_BASELINES]; /* the methods have the precoder of a front's points */
    int count;
    bool starts_with_edited; /* false where that design has another size */
    baseline_work *work;
} baselines;

/* Whether the design sends N bits for K message bits, as the front's points do. */
bool front_fits(const floe_front_settings *front, const floe_design *design);

/* Measures them under this front's settings, in the background. True if they have changed. */
bool baselines_poll(baselines *self, workbench *bench, const floe_front_settings *front);
void baselines_clear(baselines *self);

#endif
