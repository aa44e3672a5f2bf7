/* search/selection.h, for designs whose rates are counted or estimated points of the catalogue. */
#ifndef FLOE_UI_FER_SELECTION_H
#define FLOE_UI_FER_SELECTION_H

#include "search/selection.h"
#include "store/results.h"

/* As floe_contender. */
typedef struct {
    result_point rate; /* the most precise so far; it may have none */
    int rounds;
    bool bystander, excused;
} fer_contender;

int fer_selection_leader(const fer_contender *all, int count);
bool fer_selection_are_settled(const fer_contender *all, int count);
bool fer_selection_next(const fer_contender *all, int count, int watched,
                        floe_selection_step *step);

/* As floe_fer_ratio. */
floe_estimate fer_ratio(const result_point *rate, const result_point *other);

#endif
