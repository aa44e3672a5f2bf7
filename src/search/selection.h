/*
 * Ranking and selection: which of several designs has the least FER, and which estimate would best
 * help to tell. The caller makes the estimates.
 */
#ifndef FLOE_SEARCH_SELECTION_H
#define FLOE_SEARCH_SELECTION_H

#include "fer/analysis.h"

/* The selection is settled once the leader's FER is at most this many times any other's. */
#define FLOE_SELECTION_MARGIN 1.2

/* Zeroed, it is a contender of which nothing is known. */
typedef struct {
    bool measured;
    floe_estimate fer;  /* where it is measured: the most precise rate so far */
    bool floor_unknown; /* as in floe_fer_result */
    int rounds;         /* of ever finer estimates, that it has been through */
    bool bystander;     /* it is measured beside the contenders, and cannot lead */
    bool excused;       /* it takes no estimate: it is refused, or another stands for it */
} floe_contender;

/* The contender with the least FER, the first among equals; -1 while none is measured. */
int floe_selection_leader(const floe_contender *all, int count);

/* Whether the leader is within the margin of every other contender, with 95 % confidence. */
bool floe_selection_is_settled(const floe_contender *all, int count);

/* An estimate to make. Afterwards set the design's `rounds` to this one, however it went. */
typedef struct {
    int design, rounds;
    double precision, seconds;
} floe_selection_step;

/*
 * False where no estimate is left to make, which is after three for each design at most. All get a
 * coarse one: a spread of them first, then those next to the leader, since neighbours on a front
 * are alike. Finer ones go to the leader, its close rivals, and `watched`, which may be -1.
 */
bool floe_selection_next(const floe_contender *all, int count, int watched,
                         floe_selection_step *step);

#endif
