/* Error rates from counts. */
#include <math.h>

#include <gsl/gsl_cdf.h>

#include "base/gsl.h"
#include "sim/simulation.h"

static const double TAIL = 0.025;

/* GSL's incomplete beta function loses its digits, and then fails, where a + b is huge. */
static const double MOST_EXACT_TRIALS = 1e7, MOST_EXACT_SHAPE = 1e4;

/* The normal approximation with the first term of Cornish and Fisher, for a and b both large. */
static double large_beta_quantile(double p, double a, double b)
{
    const double n = a + b, z = gsl_cdf_ugaussian_Pinv(p);
    const double deviation = sqrt(a * b / (n + 1)) / n;
    const double skewness = 2 * (b - a) * sqrt(n + 1) / ((n + 2) * sqrt(a * b));
    return a / n + deviation * (z + skewness * (z * z - 1) / 6);
}

static double beta_quantile(double p, double a, double b)
{
    if (a > b)
        return 1 - beta_quantile(1 - p, b, a);
    if (a > MOST_EXACT_SHAPE)
        return large_beta_quantile(p, a, b);
    if (a + b > MOST_EXACT_TRIALS) /* -ln(1 - x) is then gamma, to a relative (a / b)^2 */
        return -expm1(-gsl_cdf_gamma_Pinv(p, a, 1) / (b + (a - 1) / 2));
    /* GSL's own inverse can loop for ever on such lopsided shapes, so bisect. */
    double low = 0, high = fmin(1, 2 * (a + 3) / (a + b));
    for (int step = 0; step < 44; step++) {
        const double middle = (low + high) / 2;
        *(gsl_cdf_beta_P(middle, a, b) < p ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

floe_estimate floe_tally_fer(const floe_tally *tally)
{
    if (tally->frames == 0)
        return (floe_estimate){0, 0, 1};
    floe_gsl_quiet();
    const double wrong = (double)tally->frame_errors;
    const double right = (double)(tally->frames - tally->frame_errors);
    return (floe_estimate){
        .value = wrong / (double)tally->frames,
        .low = wrong > 0 ? beta_quantile(TAIL, wrong, right + 1) : 0,
        .high = right > 0 ? beta_quantile(1 - TAIL, wrong + 1, right) : 1,
    };
}

double floe_tally_ber(const floe_tally *tally, int dimension)
{
    return tally->frames ? (double)tally->bit_errors / ((double)tally->frames * dimension) : 0;
}
