/*
 * One term of the path loss: P(L_f .. L_{j-1} >= 0, L_j < -ln(e^U - 1)), where
 * U = ln L + L_f - S and S sums ln(1 + e^-L_q) over the channels between f and j. Each of those is
 * taken as a gain ln 2 - ln(1 + e^-L_q), so that U is a constant plus parts that are all >= 0.
 */
#ifndef FLOE_BOUNDS_LOSS_TERM_H
#define FLOE_BOUNDS_LOSS_TERM_H

/* The first three cumulants of a gain or of a sum of gains, given that those LLRs are >= 0. */
typedef struct {
    double mean, variance, skew;
} floe_cumulants;

floe_cumulants floe_gain_cumulants(double mean_llr);

typedef struct {
    const double *means; /* the mean LLRs of f .. j */
    int span;            /* j - f */
    int depth;           /* log2 L, which is at least the span */
} floe_loss_term;

/* All three give the logarithm of the term, given that the LLRs between are >= 0. */

/* A cheap upper bound. */
double floe_loss_ceiling(floe_loss_term term);

/*
 * With S reduced to two points. `doubt` is the logarithm of how far the result may be off; it is
 * large only where j is so poor a channel that the term hangs on the tail of S.
 */
double floe_loss_estimate(floe_loss_term term, floe_cumulants gain, double *doubt);

/* With the whole distribution of U, for such a term. Parts below e^`log_floor` are left out. */
double floe_loss_convolved(floe_loss_term term, double log_floor);

#endif
