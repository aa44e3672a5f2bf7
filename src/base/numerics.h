/* Interpolation, roots and integrals of functions of one variable. */
#ifndef FLOE_BASE_NUMERICS_H
#define FLOE_BASE_NUMERICS_H

/* Turns that off, once for the process. Call it before any GSL function that can raise. */
void floe_gsl_quiet(void);

/* ---- Interpolation ---- */

/* The cubic through the four of `count` values around `position`, which is a fractional index. */
static inline double floe_interpolate(const double *values, int count, double position)
{
    int at = (int)position;
    at = at < 1 ? 1 : at > count - 3 ? count - 3 : at;
    const double t = position - at;
    const double *v = values + at - 1;
    const double bend = (v[0] + v[2]) / 2 - v[1];
    const double twist = (v[3] - v[0]) * (1.0 / 6) + (v[1] - v[2]) / 2;
    return v[1] + t * (v[2] - v[1] - bend - twist + t * (bend + t * twist));
}

/* ---- Roots ---- */

/* A function embeds this as its first member. Its values must be finite. */
typedef struct floe_function {
    double (*at)(struct floe_function *self, double x);
} floe_function;

/* A root in [low, high] to within `tolerance`, or NaN unless the two ends differ in sign. */
double floe_find_root(floe_function *function, double low, double high, double tolerance);

/* ---- Integrals ---- */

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
