/*
 * An estimate of the true D profile, D_m = H(message bits up to m | Y, frozen bits up to m), on
 * AWGN (Miloslavskaya, eq. 1 and Fig. 1). A large list is decoded by the exact rule, and the
 * entropy of its paths' posterior is averaged over frames.
 */
#ifndef FLOE_SIM_TRUE_PROFILE_H
#define FLOE_SIM_TRUE_PROFILE_H

#include "base/progress.h"
#include "code/design.h"

enum {
    FLOE_TRUE_PROFILE_LIST = 1024,
    FLOE_TRUE_PROFILE_FRAMES = 1000,
};

typedef struct {
    double ebn0; /* in dB; the entropy Eb/N0, if it is to lie among the D bounds */
    int list;    /* 0 for FLOE_TRUE_PROFILE_LIST */
    int frames;  /* 0 for FLOE_TRUE_PROFILE_FRAMES */
    uint64_t seed;
    int threads; /* 0 for all cores; the result does not depend on it */
} floe_true_profile_request;

typedef struct {
    int length;
    double *d;      /* N estimates, in bits */
    double *margin; /* N half-widths of their 95 % intervals, for sampling error only */
    int peak;       /* the index of the largest d */
    int list, frames;
    /*
     * The share of frames in which the list was too small to hold the sent word unaided. A finite
     * list makes the estimate low, and the more so the larger this is.
     */
    double overflow;
} floe_true_profile;

/* NULL when it is refused or cancelled. It takes some seconds at N = 512. */
floe_true_profile *floe_true_profile_estimate(const floe_design *design,
                                              const floe_true_profile_request *request,
                                              floe_progress *progress, floe_error *error);
void floe_true_profile_destroy(floe_true_profile *profile);

#endif
