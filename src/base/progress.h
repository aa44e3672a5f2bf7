/* How long work reports where it is, and learns that it should stop. */
#ifndef FLOE_BASE_PROGRESS_H
#define FLOE_BASE_PROGRESS_H

#include "base/error.h"

/*
 * A listener embeds this as its first member. `report` is called often (at least every 50 ms), one
 * call at a time, and must be cheap. `fraction` is in [0, 1], or negative when unknown. `what` is a
 * few words on the present stage, or NULL for no change. It returns false to cancel, and keeps
 * doing so once it has.
 */
typedef struct floe_progress {
    bool (*report)(struct floe_progress *self, double fraction, const char *what);
} floe_progress;

/* True to go on. `progress` may be NULL, here and wherever one is taken. */
bool floe_report(floe_progress *progress, double fraction, const char *what);

/* Sets FLOE_ERROR_CANCELLED and returns false. */
bool floe_cancelled(floe_error *error);

/* A listener that maps a step's 0..1 onto `from`..`to` of the whole. Pass on `&part.progress`. */
typedef struct {
    floe_progress progress;
    floe_progress *whole;
    double from, to;
} floe_progress_part;

floe_progress_part floe_progress_between(floe_progress *whole, double from, double to);

/* Seconds on a monotonic clock. */
double floe_now(void);

#endif
