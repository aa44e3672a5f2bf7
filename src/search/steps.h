/* Internal: what the steps of the search for the best design share: its effort, journal and
 * entries. */
#ifndef FLOE_SEARCH_STEPS_H
#define FLOE_SEARCH_STEPS_H

#include "search/best_design.h"

/* One call of floe_search_run. */
typedef struct {
    floe_watch watch;
    floe_search *search;
    const floe_design *pattern;
    double from, until; /* shares of the search's whole effort */
    double stop_at;     /* the share of its time at which the step in hand is cut short */
    int first;          /* of its entries */
    int start_count, descents;
} floe_search_pass;

/* Of its cost or time, or of its decodings if that is more. */
double floe_search_share_spent(const floe_search *self);

double floe_search_whole_cost(const floe_search *self);

/* The watch of a pass. */
bool floe_pass_goes_on(floe_watch *watch);

/* What a step may spend to end by this share of the run. With a time, the cost follows the pace so
 * far. */
floe_effort floe_pass_effort_until(floe_search_pass *self, double share);

void floe_search_spend(floe_search *self, double cost, uint64_t decodings);

/* No step has the caller's seed, whose frames are kept for measuring the winner. */
floe_fer_request floe_search_step_request(const floe_search *self);

/* Reads the entries of a step from the journal: all of them, or none. */
bool floe_search_replay(floe_search *self, const floe_design *pattern, floe_entry *entries,
                        int count);

/* A step that was cut short by the caller would not have ended so, and is not kept. */
void floe_search_record(floe_search *self, const floe_entry *entries, int count);

/* What entries are ranked by. A rough estimate counts as its upper end. */
double floe_merit(floe_estimate fer);

/* The place of a design among the entries of the pass, or -1. */
int floe_pass_find(const floe_search_pass *self, const floe_design *design);

/* Takes over the entry's design, and returns its place. A known design gets the better estimate. */
int floe_pass_enter(floe_search_pass *self, floe_entry entry);

/* Lets the listener hear of it. */
void floe_search_tell(floe_search *self);

#endif
