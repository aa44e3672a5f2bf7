/* The cap of a frozen bit: Miloslavskaya's set Q, by Algorithm 1 or by eq. 7. */
#ifndef FLOE_BOUNDS_CAPS_H
#define FLOE_BOUNDS_CAPS_H

#include "bounds/profile.h"

/*
 * Counts the information indices below m that have a 1 at every position of Q. With `set` alone it
 * scans the words each time. A pass over rising m also keeps the counts of the words behind it.
 */
typedef struct {
    const uint64_t *set;
    uint16_t *counts; /* for each Q, over the first `counted` words; or NULL */
    int counted;
} floe_supersets;

floe_supersets floe_supersets_start(const uint64_t *set, int length);
void floe_supersets_end(floe_supersets *earlier);

/* From H_{n,m} to 1. From one call to the next on a pass, m must not fall. */
double floe_cap(const floe_profiler *profiler, floe_supersets *earlier, int m);

#endif
