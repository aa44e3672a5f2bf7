/* Designs for tests. The caller destroys them. */
#ifndef FLOE_TESTS_DESIGNS_H
#define FLOE_TESTS_DESIGNS_H

#include "base/random.h"
#include "code/design.h"

/* One precoder of each kind, in the order of floe_precoder_kind. The CRC has 3 bits. */
enum {
    PRECODER_SAMPLES = 6
};
extern const char *const precoder_samples[PRECODER_SAMPLES];

/* "explicit" gives the frozen channels random expressions. Returns `design`. */
floe_design *with_precoder(floe_design *design, const char *precoder);

/* From a literal such as "info:8:3,5-7". */
floe_design *design_from(const char *literal, const char *precoder);

/* A set of `size` channels drawn uniformly. */
floe_design *design_at_random(floe_random *random, int length, int size, const char *precoder);

/* Swaps `count` random pairs of an information and a frozen channel. */
void swap_at_random(floe_design *design, floe_random *random, int count);

#endif
