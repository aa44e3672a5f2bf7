/*
 * The minimum weight distribution (MWD) of any design: d_min and how many words have it. A weight
 * counts the sent bits, so d_min is 0 where two messages differ only in punctured ones.
 */
#ifndef FLOE_WEIGHTS_MWD_H
#define FLOE_WEIGHTS_MWD_H

#include "base/progress.h"
#include "code/design.h"

typedef enum {
    FLOE_MWD_CLOSED_FORM,  /* no precoding, and the set obeys the partial order */
    FLOE_MWD_INTERSECTION, /* the words of the least row weight, by tree intersection */
    FLOE_MWD_WALK,         /* precoding or rate matching needs a search upward by weight */
    FLOE_MWD_ENUMERATION,  /* K is so small that every word was weighed */
} floe_mwd_way;

/*
 * A figure that is not exact ran out of time, and is always a LOWER bound (show it with >=).
 *   both exact           the MWD
 *   only the distance    `count` words of weight d_min were found, and there may be more
 *   neither              no word is lighter than `distance`; `count` is 0 and says nothing
 */
typedef struct {
    int distance;
    long double count; /* to the last digit below 2^64 */
    bool distance_exact;
    bool count_exact;
    floe_mwd_way way;
} floe_mwd;

/*
 * Counts for at most about `seconds` (INFINITY for no limit). With a CRC it is the MWD of the
 * concatenated code. The design must pass floe_design_check(). It fails only when cancelled.
 */
bool floe_mwd_count(const floe_design *design, double seconds, floe_progress *progress,
                    floe_mwd *mwd, floe_error *error);

/*
 * log2 of A_i, the words of weight 2^wt(i) that row i adds to a set that obeys the partial order
 * (Piao's MWD paper, eq. 17).
 */
int floe_mwd_row_log2(int i, int levels);

#endif
