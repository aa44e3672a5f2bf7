/* The Eb/N0 that a design needs for a frame error rate: by a bound, by counting and by estimates.
 */
#ifndef FLOE_SEARCH_REQUIREMENT_H
#define FLOE_SEARCH_REQUIREMENT_H

#include "bounds/curves.h"
#include "fer/required.h"
#include "sim/required_snr.h"

/* The design and the Eb/N0 of `simulation` and `estimation` are ignored. */
typedef struct {
    double target;
    floe_figure_id figure;
    int list;
    double alpha;
    const floe_simulation *simulation;  /* NULL, or as floe_simulate_required_snr takes it */
    const floe_fer_request *estimation; /* NULL, or as floe_fer_required_ebn0 takes it */
    floe_fer_source *source;            /* NULL, or where the estimates come from */
} floe_requirement;

typedef struct {
    floe_value by_figure;        /* pending where it was not found */
    floe_estimate simulated;     /* NaN where it was not */
    floe_required_fer estimated; /* likewise its ebn0 */
} floe_required_snr;

/* With nothing found. */
floe_required_snr floe_required_snr_none(void);

/*
 * The figure's answer is where the other two searches start. If one
 * of the three fails the others still run, unless it was cancelled: `found` is always written, and
 * `error` is the first failure.
 */
bool floe_find_required_snr(const floe_design *design, const floe_requirement *wanted,
                            floe_progress *progress, floe_required_snr *found, floe_error *error);

#endif
