/*
 * Internal: the one search for the design with the least FER, behind floe_tune and
 * floe_fer_optimise.
 *
 * It measures a few starts, descends from the best of them by the forecast, again and again with
 * other constants and after random kicks, and races the ends of those descents by decoding.
 */
#ifndef FLOE_SEARCH_BEST_DESIGN_H
#define FLOE_SEARCH_BEST_DESIGN_H

#include "search/race.h"
#include "search/tune.h"

/* A design that was decoded. */
typedef struct {
    floe_design *design;
    floe_estimate fer, ml;
    int descents; /* that have started from it */
    bool settled; /* a descent ended here because no swap helped */
} floe_entry;

typedef struct floe_search floe_search;

/* Hears of the search after each of its steps. False ends it. Embed it as the first member. */
typedef struct floe_search_listener {
    bool (*hear)(struct floe_search_listener *self, const floe_search *search);
} floe_search_listener;

struct floe_search {
    /* The caller sets these. */
    floe_fer_request rate; /* the decoder, channel, seed and workers */
    const bool *pinned;    /* N flags, or NULL */
    bool free_expressions;
    floe_effort effort;
    double began,
        seconds; /* by floe_now, and the time from then; with a time, the cost is not limited */
    floe_tune_journal *journal; /* or NULL. Steps that it holds are replayed, and others added */
    floe_search_listener *listener; /* or NULL */
    floe_progress *progress;

    floe_tune_stage stage;
    floe_entry *entries;
    int count, leader;
    bool stopped; /* by the listener or the progress */
    int steps, journal_at;
    double reached; /* the share at which the last run ended */
};

/*
 * Goes from the starts, which it copies, until a share `until` of the effort or the time is spent,
 * and leaves a leader. It may be called again, as for another SNR, and then forgets the earlier
 * rates. The starts of one call have one length and pattern.
 */
void floe_search_run(floe_search *self, const floe_design *const *starts, int count, double until);
void floe_search_release(floe_search *self);

/* A step of the caller's own that the journal keeps. The first is false if it must be worked out.
 */
bool floe_search_recall(floe_search *self, double *number);
void floe_search_remember(floe_search *self, double number);

/* The work that a search does unless it is given a time, in the nanoseconds of floe_effort. */
double floe_search_usual_cost(const floe_fer_request *rate, bool free_expressions);

#endif
