#include "channel/capacity.h"

#include <math.h>

#include "base/numerics.h"
#include "channel/llr.h"
#include "channel/snr.h"
#include "code/design.h"

/* The information density 1 - log2(1 + e^-l), precise near l = 0. */
static double density(double l)
{
    return -log1p(expm1(-l) / 2) / M_LN2;
}

static double folded_density(double l)
{
    return exp(l / 2) * density(l) + exp(-l / 2) * density(-l);
}

static double folded_density_squared(double l)
{
    return exp(l / 2) * pow(density(l), 2) + exp(-l / 2) * pow(density(-l), 2);
}

static double folded_entropy_squared(double l)
{
    const double small = log1p(exp(-l));
    return (exp(l / 2) * pow(small, 2) + exp(-l / 2) * pow(l + small, 2)) / (M_LN2 * M_LN2);
}

static double expectation(double (*folded)(double l), double mean)
{
    return exp(-mean / 4) * floe_llr_expectation(folded, mean);
}

/* Below this mean LLR the capacity is the small quantity, and above it the entropy. */
static const double WEAK_MEAN = 1;

static double awgn_entropy(double variance)
{
    return expectation(floe_llr_folded_entropy, 2 / variance);
}

double floe_awgn_capacity(double variance)
{
    const double mean = 2 / variance;
    return mean < WEAK_MEAN ? expectation(folded_density, mean) : 1 - awgn_entropy(variance);
}

double floe_awgn_dispersion(double variance)
{
    const double mean = 2 / variance;
    if (mean < WEAK_MEAN)
        return expectation(folded_density_squared, mean) - pow(floe_awgn_capacity(variance), 2);
    return expectation(folded_entropy_squared, mean) - pow(awgn_entropy(variance), 2);
}

typedef struct {
    floe_function function;
    double capacity;
} capacity_goal;

static double capacity_excess(floe_function *self, double log_variance)
{
    return floe_awgn_capacity(exp(log_variance)) - ((const capacity_goal *)self)->capacity;
}

static double variance_of_capacity(double capacity)
{
    capacity_goal goal = {{capacity_excess}, capacity};
    /* Gaussian inputs reach this capacity with more noise than binary ones can bear. */
    const double most = log(2 / expm1(2 * M_LN2 * capacity));
    return exp(floe_find_root(&goal.function, -5, most, 1e-11));
}

double floe_capacity_limit(double rate)
{
    return floe_ebn0_of_variance(variance_of_capacity(rate), rate);
}

double floe_rayleigh_capacity(double variance)
{
    /* The power a^2 is exponential. In its logarithm the trapezoid rule converges fast. */
    const double step = 0.25;
    double capacity = 0;
    for (int k = -140; k <= 16; k++) {
        const double power = exp(k * step);
        capacity += step * power * exp(-power) * floe_awgn_capacity(variance / power);
    }
    return capacity;
}

double floe_rayleigh_equivalent_variance(double variance)
{
    return variance_of_capacity(floe_rayleigh_capacity(variance));
}

/* The numerator of the argument of Q, in bits. */
static double spare_bits(int length, int dimension, double variance)
{
    return length * floe_awgn_capacity(variance) - dimension + log2(length) / 2;
}

long double floe_normal_approximation(int length, int dimension, double ebn0)
{
    const double variance = floe_noise_variance(ebn0, floe_rate_of_size(length, dimension));
    const double spread = sqrt(length * floe_awgn_dispersion(variance));
    return spread > 1e-100 ? floe_q_long(spare_bits(length, dimension, variance) / spread) : 0;
}

typedef struct {
    floe_function function;
    int length, dimension;
    double target;
} rate_goal;

static double rate_excess(floe_function *self, double ebn0)
{
    const rate_goal *goal = (const rate_goal *)self;
    const long double rate = floe_normal_approximation(goal->length, goal->dimension, ebn0);
    return (double)fmaxl(logl(rate / goal->target), -1000);
}

double floe_normal_approximation_ebn0(int length, int dimension, double target)
{
    rate_goal goal = {{rate_excess}, length, dimension, target};
    return floe_find_root(&goal.function, -50, 50, 1e-6);
}
