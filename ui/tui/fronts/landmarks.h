/* Where the edited design and the classic methods stand beside a front. */
#ifndef FLOE_UI_TUI_LANDMARKS_H
#define FLOE_UI_TUI_LANDMARKS_H

#include "ui/reports/pareto_front.h"
#include "ui/tui/shared_state.h"

enum {
    MOST_LANDMARKS = 8
};

typedef struct landmark_work landmark_work;

/* Zeroed, it has none. Methods that give the same point share a mark. */
typedef struct {
    front_mark marks[MOST_LANDMARKS];
    record *designs[MOST_LANDMARKS]; /* the methods have the precoder of a front's points */
    int count;
    bool starts_with_edited; /* false where that design has another size */
    landmark_work *work;
} landmarks;

/* Whether the design sends N bits for K message bits, as the front's points do. */
bool front_fits(const floe_front_settings *front, const floe_design *design);

/* Measures them under this front's settings, in the background. True if they have changed. */
bool landmarks_poll(landmarks *self, workbench *bench, const floe_front_settings *front);
void landmarks_clear(landmarks *self);

#endif
