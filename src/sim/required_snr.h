/* The Eb/N0 at which a design reaches a target frame error rate, found by simulation. */
#ifndef FLOE_SIM_REQUIRED_SNR_H
#define FLOE_SIM_REQUIRED_SNR_H

#include "sim/simulation.h"

/*
 * `simulation` gives the design, decoder, kind of channel, seed and workers. Its Eb/N0 is where the
 * search starts, so a bound's answer saves time. Its limits.errors (0 for 100) are gathered at each
 * of two points, at most 0.25 dB apart, that enclose the target; the other limits are ignored. The
 * result, in dB, is interpolated in log FER, and so are the ends of its 95 % interval.
 *
 * It takes about 3 errors / target_fer frames. The target must lie between 1e-12 and 0.9. It fails
 * with FLOE_ERROR_UNAVAILABLE if the target is not crossed between -30 and 60 dB.
 */
bool floe_simulate_required_snr(const floe_simulation *simulation, double target_fer,
                                floe_progress *progress, floe_estimate *ebn0, floe_error *error);

/*
 * That interpolation, between a rate `a` above the target and a rate `b` at or below it, at a
 * higher Eb/N0. Where b is 0, it gives the middle, and the two points as the interval.
 */
floe_estimate floe_crossing_snr(double ebn0_a, floe_estimate a, double ebn0_b, floe_estimate b,
                                double target);

#endif
