/* Advice on the next edit: what swapping an information and a frozen channel would do. */
#ifndef FLOE_BOUNDS_ADVICE_H
#define FLOE_BOUNDS_ADVICE_H

#include "base/progress.h"
#include "bounds/figures.h"
#include "bounds/settings.h"
#include "code/design.h"

typedef struct {
    floe_value value;     /* the figure after the swap */
    floe_verdict verdict; /* against the design as it is */
} floe_swap_effect;

/*
 * Whether floe_swap_effects only estimates this figure. That is the TSB: it is taken at the best of
 * a few radii, so it is still an upper bound but may lie above the figure.
 */
bool floe_swap_effect_is_estimate(floe_figure_id figure);

/*
 * Writes N effects: entry j is that of swapping `marked` with j. It is unavailable and not
 * comparable where j is on the same side as `marked`, or one is barred. Fast for the D values,
 * H(A), SC, union and TSB; the others evaluate each partner in turn, the likeliest first. Entries
 * start pending and are written on the caller's thread between reports, so `progress` may show them
 * as they come. False if cancelled.
 */
bool floe_swap_effects(const floe_design *design, const floe_settings *settings, int marked,
                       floe_figure_id figure, floe_progress *progress, floe_swap_effect *effects);

enum {
    FLOE_MAX_SUGGESTIONS = 100
};

typedef struct {
    floe_figure_id figure; /* the one to improve */
    bool has_limit;
    floe_figure_id limited; /* must be no worse than `limit` after the swap */
    double limit;
    int count;          /* how many to list: 1 .. FLOE_MAX_SUGGESTIONS */
    const bool *pinned; /* N flags for channels that must stay as they are, or NULL */
} floe_advice_request;

/* Sets the limit from FIGURE=VALUE, where <= or >= may stand for = if it points the right way. */
bool floe_advice_parse_limit(const char *text, floe_advice_request *request, floe_error *error);

/* Whether this value of the limited figure is known to meet the request's limit. */
bool floe_advice_within_limit(const floe_advice_request *request, floe_value value);

typedef struct {
    int freeze;   /* leaves the set */
    int unfreeze; /* joins it */
    /*
     * After the swap, as floe_evaluate gives them. Those of FLOE_TIER_WEIGHTS are pending unless
     * the request names one of them, and then a count has only half a second.
     */
    floe_figures figures;
} floe_suggestion;

typedef struct {
    floe_figures before; /* of the design as it is, likewise */
    int count;
    floe_suggestion swaps[FLOE_MAX_SUGGESTIONS]; /* best first */
} floe_advice;

/*
 * The best swaps that meet the limit, whether or not they beat the design as it is. Every pair is
 * scored by a cheap estimate, and a shortlist is evaluated. There may be none. Fails if cancelled,
 * or if a figure named is not available for this design.
 */
bool floe_suggest(const floe_design *design, const floe_settings *settings,
                  const floe_advice_request *request, floe_progress *progress, floe_advice *advice,
                  floe_error *error);

/* Makes the swap. */
void floe_suggestion_apply(const floe_suggestion *suggestion, floe_design *design);

/*
 * Makes the best swap in `design` until none improves the request's figure, or `seconds` have
 * passed; 0 is no limit. It writes that figure as it was and as it is, and fails as floe_suggest.
 */
bool floe_improve_figure(floe_design *design, const floe_settings *settings,
                         const floe_advice_request *request, double seconds,
                         floe_progress *progress, floe_value *before, floe_value *after,
                         floe_error *error);

#endif
