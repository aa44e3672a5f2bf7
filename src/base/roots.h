/* Where a function of one variable crosses zero. */
#ifndef FLOE_BASE_ROOTS_H
#define FLOE_BASE_ROOTS_H

/* A function embeds this as its first member. Its values must be finite. */
typedef struct floe_function {
    double (*at)(struct floe_function *self, double x);
} floe_function;

/* A root in [low, high] to within `tolerance`, or NaN unless the two ends differ in sign. */
double floe_find_root(floe_function *function, double low, double high, double tolerance);

#endif
