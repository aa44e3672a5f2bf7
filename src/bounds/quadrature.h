/* Integrals of functions with one peak, whose values lie far outside the range of a double. */
#ifndef FLOE_BOUNDS_QUADRATURE_H
#define FLOE_BOUNDS_QUADRATURE_H

#include "base/roots.h"

enum {
    FLOE_RULE_SIZE = 16
};

/* The Gauss-Legendre rule on [0, 1]. */
typedef struct {
    double node[FLOE_RULE_SIZE];
    double weight[FLOE_RULE_SIZE];
} floe_rule;

const floe_rule *floe_legendre_rule(void);

/*
 * ln of the integral of e^f from `low` to `high`, to about 1e-7. f must have a single peak, of any
 * width and perhaps at an end. It may be -INFINITY at an end.
 */
double floe_log_integral(floe_function *f, double low, double high);

#endif
