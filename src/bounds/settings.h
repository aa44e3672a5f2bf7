/* What the figures of a design are computed with. */
#ifndef FLOE_BOUNDS_SETTINGS_H
#define FLOE_BOUNDS_SETTINGS_H

#include "code/design.h"

enum {
    FLOE_DEFAULT_LIST = 32,
    FLOE_MAX_LIST = 1 << 20,
};

/* SNRs in dB that every figure can take. */
#define FLOE_LEAST_SNR (-50.0)
#define FLOE_MOST_SNR 50.0

typedef struct {
    double ebn0;         /* the operating Eb/N0 in dB: error rates and H(A) */
    double entropy_ebn0; /* in dB: the D profiles */
    int lambda;          /* D_apx ignores frozen bits below it; 0 .. N */
    int list;            /* L */
    double alpha;        /* of the path loss (Piao's SCL paper, eq. 62); 0 .. 1 */
    bool exact_q;        /* the best Q (Miloslavskaya, eq. 7) in place of the greedy one */
} floe_settings;

/* The defaults for a code of length N with K message bits. */
floe_settings floe_settings_default(int length, int dimension);

/* Likewise for a design, with its own rate and pattern. */
floe_settings floe_settings_for(const floe_design *design);

bool floe_settings_equal(const floe_settings *a, const floe_settings *b);

#endif
