/* Which of several designs has the least FER, and which estimate would best help to tell. */
#ifndef FLOE_UI_FER_SELECTION_H
#define FLOE_UI_FER_SELECTION_H

#include "store/results.h"

/* The standings are settled once the leader's FER is at most this many times any other's. */
#define FER_SELECTION_MARGIN 1.2

/* Zeroed, it is a contender of which nothing is known. */
typedef struct {
    result_point rate; /* the surest so far; it may have none */
    int rounds;        /* of ever finer estimates, that it has been through */
    bool bystander;    /* it is shown beside the contenders, and cannot lead */
    bool excused;      /* it takes no estimate: it is refused, or another stands for it */
} fer_contender;

/* The contender of least rank, the first among equals; -1 while none has a rate. */
int fer_selection_leader(const fer_contender *all, int count);

/* Whether the leader is within the margin of every other contender, with 95 % confidence. */
bool fer_selection_are_settled(const fer_contender *all, int count);

/* Of the two FERs, taken as independent. It is NaN unless both have seen an error. */
floe_estimate fer_ratio(const result_point *rate, const result_point *other);

/* An estimate to make. Afterwards set the design's `rounds` to this one, however it went. */
typedef struct {
    int design, rounds;
    double precision, seconds;
} fer_turn;

/*
 * False where no estimate is left to make, which is after three for each design at most. All get a
 * coarse one: a spread of them first, then those next to the leader, since neighbours on a front
 * are alike. Finer ones go to the leader, its close rivals, and `watched`, which may be -1.
 */
bool fer_selection_next(const fer_contender *all, int count, int watched, fer_turn *turn);

#endif
