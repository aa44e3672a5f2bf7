/* Internal: one estimate of an error rate as it grows. floe_fer is one use of it. */
#ifndef FLOE_FER_ESTIMATOR_H
#define FLOE_FER_ESTIMATOR_H

#include "fer/allocation.h"
#include "fer/fer.h"
#include "fer/light_words.h"
#include "fer/scheduler.h"

/* The errors come in two parts. Counting has only the first, and puts all errors in it. */
typedef enum {
    FLOE_PART_STRAINED,
    FLOE_PART_LIGHT,
    FLOE_PARTS
} floe_part;

typedef struct {
    floe_strata found;
    double cost;   /* of its jobs so far, in the nanoseconds of the model */
    uint64_t next; /* the number of its next job, or frame */
} floe_part_state;

typedef struct {
    floe_part part;
    int stratum;
    int group;     /* failures of different groups are independent */
    double weight; /* as in floe_failure */
} floe_kept_failure;

/* The failures of the first jobs, until there are about `most` in a part. */
typedef struct {
    int most;
    int count, in_part[FLOE_PARTS];
    floe_kept_failure *failures;
    float *noise;                                 /* floe_noise_count numbers for each */
    double exposure[FLOE_PARTS][FLOE_MAX_STRATA]; /* of those jobs, as in floe_stratum */
} floe_kept_failures;

/* Read the fields freely; change them only through the functions below. */
typedef struct {
    floe_simulation setup;
    floe_scheduler *scheduler; /* while floe_estimator_run works */
    /* The caller may set these, between runs: a run ends at the first, and once sound at the
     * second. */
    uint64_t most_decodings;
    double most_cost;
    floe_fer_method method;
    double search_seconds; /* the most that a search for light words may take */
    bool planned;
    bool needs_floor; /* the strata alone could miss one */
    floe_pilot_run pilot;
    floe_light_words light;
    double planning_cost; /* of the pilot and the searches */
    int searches;         /* for those, so far */
    floe_part_state part[FLOE_PARTS];
    double *lost; /* for each bit channel, the weight of the failures traced to it */
    int traced;
    floe_kept_failures kept;
    uint64_t decodings;
} floe_estimator;

/* The request must have passed floe_fer_check, and its design must outlive the estimator. */
floe_estimator *floe_estimator_create(const floe_fer_request *request, bool keep_failures);
void floe_estimator_destroy(floe_estimator *self);

typedef struct {
    floe_error_class errors;
    double precision;
} floe_goal;

/*
 * Does one round of work towards the goal; the first also chooses the method. Returns false, having
 * done nothing, once the goal is met or more work cannot meet it, and when `watch` stops it.
 */
bool floe_estimator_step(floe_estimator *self, floe_goal goal, floe_watch *watch);

floe_estimate floe_estimator_rate(const floe_estimator *self, floe_error_class errors);

/* Whether light words that were not found could put the rate above its interval. */
bool floe_estimator_floor_unknown(const floe_estimator *self);

/* Whether it rests on enough jobs for its interval to be believed. */
bool floe_estimator_is_sound(const floe_estimator *self);

/* Whether it is that, and within the precision. */
bool floe_estimator_has_met(const floe_estimator *self, floe_goal goal);

/* The work so far, in the nanoseconds of the model. */
double floe_estimator_cost(const floe_estimator *self);

/* The probability that a kept failure stands for. */
double floe_estimator_kept_mass(const floe_estimator *self, int failure);

/* floe_fer, on an estimator that the caller keeps and that may have done work before. */
bool floe_estimator_run(floe_estimator *estimator, const floe_fer_request *request,
                        floe_fer_listener *listener, floe_progress *progress,
                        floe_fer_result *result);

#endif
