/*
 * The list-size profiles D_low, D_tight, D_apx and D_up (Miloslavskaya, eqs. 2, 8 and 9), in bits.
 *
 * An information bit m raises D by H_{n,m}. A frozen bit lowers it by cap - H_{n,m}, not below 0.
 * Sets are packed bits (base/bits.h) with zero padding, in which CRC bits count as frozen.
 */
#ifndef FLOE_BOUNDS_PROFILE_H
#define FLOE_BOUNDS_PROFILE_H

#include "base/bits.h"
#include "bounds/figures.h"
#include "bounds/settings.h"

/* The profiles are numbered by their figures, FLOE_D_LOW .. FLOE_D_UP. */
enum {
    FLOE_PROFILE_COUNT = FLOE_D_UP + 1
};

/* Read-only once made, so threads may share it. */
typedef struct {
    int length, levels;
    int lambda;
    bool exact_q;
    bool has_caps;         /* false for unequal channels, which have only level n, D_low and D_up */
    double *table;         /* every H_{k,i}: see channel/entropy.h */
    const double *entropy; /* the N values H_{n,m} */
} floe_profiler;

/* For codes with K message bits, from the settings' entropy Eb/N0, lambda and choice of Q. */
floe_profiler *floe_profiler_create(int length, int dimension, const floe_settings *settings);
/* For a design's rate and pattern. */
floe_profiler *floe_profiler_for(const floe_design *design, const floe_settings *settings);
void floe_profiler_destroy(floe_profiler *profiler);

/*
 * The cap of frozen bit m under D_tight, from H_{n,m} to 1. Only the bits of `set` below m are
 * read, so it serves a set that is still growing. The caller applies lambda.
 */
double floe_profile_cap(const floe_profiler *profiler, const uint64_t *set, int m);

/* Writes how far each of the N bits would lower one profile if it were frozen, given `set`. */
void floe_profile_falls(const floe_profiler *profiler, const uint64_t *set, floe_figure_id which,
                        double *falls);

/* The peak of one profile: the fast way to score a candidate set. */
double floe_profile_peak(const floe_profiler *profiler, const uint64_t *set, floe_figure_id which);

/* Writes the four peaks, and the four profiles one after another (4 N values). Those that
 * need caps are NaN where there are none. */
void floe_profiles(const floe_profiler *profiler, const uint64_t *set, double *peaks,
                   double *profiles);

#endif
