/* What a comparison of designs says, in the shell and on the screen. */
#ifndef FLOE_UI_STANDINGS_H
#define FLOE_UI_STANDINGS_H

#include "store/record.h"
#include "store/results.h"

/* Whether no other design beats design i in this figure, and it beats at least one. */
bool standings_is_best(record *const *records, int count, int i, floe_figure_id id);

/* Whether `a` comes before `b` when the best are first. A figure with no number comes last. */
bool standings_precedes(const record *a, const record *b, floe_figure_id id);

/*
 * The stored rate that matches a design's settings: on AWGN at its Eb/N0, by a decoder with its
 * list size. Of several counts it is that with the most frames, unless an estimate is surer. False
 * if there is none; `store` may be NULL.
 */
bool standings_simulated(catalogue *store, const record *design, point_choice which,
                         result_point *found);

#endif
