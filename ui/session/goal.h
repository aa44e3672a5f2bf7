/* The figure that advice is about: the decoder's own error rate, or one from the table of figures.
 */
#ifndef FLOE_UI_GOAL_H
#define FLOE_UI_GOAL_H

#include "bounds/figures.h"

/* Zeroed, it is the FER. */
typedef struct {
    bool is_figure;
    floe_figure_id figure; /* where `is_figure` */
} advice_goal;

enum {
    GOAL_COUNT = 1 + FLOE_FIGURE_COUNT
};

advice_goal goal_of_figure(floe_figure_id figure);

/* In the order in which they are shown: the FER, and then the figures. */
advice_goal goal_at(int place);
int goal_place(advice_goal self);

bool goal_equal(advice_goal a, advice_goal b);
const floe_figure *goal_about(advice_goal self);
bool goal_parse(const char *key, advice_goal *self, floe_error *error);

#endif
