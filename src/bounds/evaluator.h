/*
 * Keeps the figures of a design current under edits, redoing only what an edit touched.
 *
 * The figures come in three tiers. The quick one is fit for every key press; the other two can be
 * slow and can be cancelled. Each tier writes its own figures and leaves the rest alone. An
 * evaluator serves one thread at a time: give a background thread its own.
 */
#ifndef FLOE_BOUNDS_EVALUATOR_H
#define FLOE_BOUNDS_EVALUATOR_H

#include "base/progress.h"
#include "bounds/figures.h"
#include "bounds/settings.h"
#include "code/design.h"

/* The seconds that floe_evaluate allows the count of minimum-weight words. */
#define FLOE_DEFAULT_COUNT_SECONDS 10.0

typedef enum {
    FLOE_TIER_QUICK,    /* the D values, H(A), order violations, the SC bounds, the path loss */
    FLOE_TIER_WEIGHTS,  /* d_min, A_dmin, AUB, SCL lower */
    FLOE_TIER_ENSEMBLE, /* union, TSB */
} floe_tier;

floe_tier floe_figure_tier(floe_figure_id id);

/* NULL, or why no design of this length and pattern has the figure: "it needs ...". */
const char *floe_figure_obstacle(floe_figure_id id, const floe_design *design);

/* The same as an error. */
bool floe_figure_check(floe_figure_id id, const floe_design *design, floe_error *error);

typedef struct floe_evaluator floe_evaluator;

floe_evaluator *floe_evaluator_create(void);
void floe_evaluator_destroy(floe_evaluator *evaluator);

/*
 * Takes a copy of the design, which must pass floe_design_check, and of the settings. Anything may
 * differ from the last call, even N. It computes nothing, and must come before all that follows.
 */
void floe_evaluator_set(floe_evaluator *evaluator, const floe_design *design,
                        const floe_settings *settings);

void floe_evaluator_quick(floe_evaluator *evaluator, floe_figures *figures);

/*
 * A count that takes more than `seconds` gives bounds (FLOE_VALUE_AT_LEAST, FLOE_VALUE_AT_MOST); a
 * later call with more seconds tries again. False if cancelled, and then it writes nothing.
 */
bool floe_evaluator_weights(floe_evaluator *evaluator, double seconds, floe_progress *progress,
                            floe_figures *figures);

/* False if cancelled, and then it writes nothing. */
bool floe_evaluator_ensemble(floe_evaluator *evaluator, floe_progress *progress,
                             floe_figures *figures);

/* Writes figure `id`, and those that come with it at no cost. False if cancelled. */
bool floe_evaluator_figure(floe_evaluator *evaluator, floe_figure_id id, double seconds,
                           floe_progress *progress, floe_figures *figures);

/* All three tiers. False if cancelled; the figures not reached are then pending. */
bool floe_evaluator_all(floe_evaluator *evaluator, double seconds, floe_progress *progress,
                        floe_figures *figures);

/*
 * The N values of one of FLOE_D_LOW .. FLOE_D_UP, which are NaN where it is not available. They
 * last until the next floe_evaluator_set.
 */
const double *floe_evaluator_profile(floe_evaluator *evaluator, floe_figure_id which);

/* The N mean LLRs at the operating Eb/N0, likewise. */
const double *floe_evaluator_means(floe_evaluator *evaluator);

/* At the operating Eb/N0, unless it says otherwise. */
typedef struct {
    int row_weight;                /* in sent bits */
    double mean;                   /* of its LLR, by GA */
    long double error_probability; /* p_i */
    double entropy;                /* its term of H(A), in bits */
    double profile_entropy;        /* H_{n,i} at the entropy Eb/N0: what it adds to D */
    long double bhattacharyya;     /* z */
    bool violates_order;           /* it is in the set, and a better channel is frozen */
} floe_channel_facts;

floe_channel_facts floe_evaluator_channel(floe_evaluator *evaluator, int i);

/* Every figure of one design, in one call. False if cancelled, as floe_evaluator_all. */
bool floe_evaluate(const floe_design *design, const floe_settings *settings,
                   floe_progress *progress, floe_figures *figures);

#endif
