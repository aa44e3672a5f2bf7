/* The Eb/N0 at which a decoder reaches a target frame error rate, found from a few estimates. */
#ifndef FLOE_FER_REQUIRED_H
#define FLOE_FER_REQUIRED_H

#include "fer/fer.h"

#define FLOE_LEAST_FER_TARGET 1e-12

/*
 * Where a search gets its estimates, so that the caller can look them up or keep them. `estimate`
 * must do what floe_fer does. Embed it as a first member.
 */
typedef struct floe_fer_source {
    bool (*estimate)(struct floe_fer_source *self, const floe_fer_request *request,
                     floe_progress *progress, floe_fer_result *result, floe_error *error);
} floe_fer_source;

typedef struct {
    floe_estimate ebn0; /* in dB, with its 95 % interval */
    bool converged;     /* both estimates that it is interpolated between have */
    bool floor_unknown; /* one of them may miss a floor, so more Eb/N0 may be needed */
    int estimates;      /* how many the search asked for */
    double slope; /* the fall of ln FER in a dB there; INFINITY if the lower one saw no error */
} floe_required_fer;

/*
 * The search starts at the request's Eb/N0, so a bound's answer saves time. It nears the target by
 * secant steps on rough estimates. It then takes one on each side at the request's precision, and
 * interpolates between them in log FER. The request's seconds hold for each estimate. All are at
 * multiples of 0.01 dB, and the same request asks for the same ones.
 *
 * `source` is NULL for floe_fer itself. The target must lie between 1e-12 and 0.9. It fails with
 * FLOE_ERROR_UNAVAILABLE if the target is not crossed between -30 and 60 dB, or if the seconds are
 * too few to tell.
 */
bool floe_fer_required_ebn0(const floe_fer_request *request, double target_fer,
                            floe_fer_source *source, floe_progress *progress,
                            floe_required_fer *found, floe_error *error);

#endif
