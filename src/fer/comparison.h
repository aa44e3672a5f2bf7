/*
 * Internal: the ratio of two designs' FERs on the same noise.
 *
 * FER_a P(b fails | a fails) and FER_b P(a fails | b fails) are both the probability that the two
 * fail together. So the ratio follows from decoding each one's failures with the other, and the
 * more alike the designs are, the more precisely.
 */
#ifndef FLOE_FER_COMPARISON_H
#define FLOE_FER_COMPARISON_H

#include "fer/bank.h"
#include "fer/estimator.h"

/*
 * Of `a` over `b`. Where their own intervals give a narrower ratio, it is that. It decodes each
 * kept failure once. False if `watch` stops it.
 */
bool floe_estimator_compare(const floe_estimator *a, const floe_estimator *b, floe_watch *watch,
                            floe_fer_comparison *comparison);

#endif
