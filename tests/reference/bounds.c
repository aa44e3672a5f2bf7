#include "tests/reference/bounds.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_qrng.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_gamma.h>
#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "base/numerics.h"

double plain_llr_expectation(double (*f)(double llr), double mean)
{
    const double deviation = sqrt(2 * mean);
    const double step = fmin(0.5, deviation / 2);
    const double from = -9 * deviation;
    double sum = 0;
    for (int k = 0; k * step < mean + 18 * deviation; k++)
        sum += step * f(from + k * step) * gsl_ran_gaussian_pdf(from + k * step - mean, deviation);
    return sum;
}

double plain_entropy_given(double llr)
{
    return log1p(exp(-llr)) / M_LN2;
}

static double one_less_tanh(double llr)
{
    return 2 / (1 + exp(llr));
}

static double check_node(double mean)
{
    const double phi = plain_llr_expectation(one_less_tanh, mean);
    double low = mean * 1e-9;
    double high = mean;
    for (int step = 0; step < 36; step++) {
        const double middle = sqrt(low * high);
        *(plain_llr_expectation(one_less_tanh, middle) > phi * (2 - phi) ? &low : &high) = middle;
    }
    return low;
}

void plain_ga_means(int length, double variance, double *means)
{
    means[0] = 2 / variance;
    if (length > 1)
        plain_ga_means(length / 2, variance, means);
    for (int j = length / 2 - 1; j >= 0; j--) {
        means[2 * j + 1] = 2 * means[j];
        means[2 * j] = check_node(means[j]);
    }
}

/* ---- The D profiles ---- */

static double j_function(double s)
{
    return pow(1 - pow(2, -0.3073 * pow(s, 2 * 0.8935)), 1.1064);
}

static double j_inverse(double information)
{
    return pow(-log2(1 - pow(information, 1 / 1.1064)) / 0.3073, 1 / (2 * 0.8935));
}

/* H of the channel that is left of m when the positions in q are deleted. */
static double entropy_without(double capacity, int levels, int m, int q)
{
    double information = capacity;
    for (int b = levels - 1; b >= 0; b--)
        if (!(q >> b & 1))
            information = m >> b & 1 ? j_function(M_SQRT2 * j_inverse(information))
                                     : 1 - j_function(M_SQRT2 * j_inverse(1 - information));
    return 1 - information;
}

static int earlier_with_ones(const bool *message, int m, int q)
{
    int count = 0;
    for (int i = 0; i < m; i++)
        count += message[i] && (i & q) == q;
    return count;
}

static int greedy_q(const bool *message, int levels, int m)
{
    int q = 0;
    while (earlier_with_ones(message, m, q) > 0) {
        int best = 0;
        int fewest = m + 1;
        for (int b = 0; b < levels; b++) {
            const int count = (m & ~q) >> b & 1 ? earlier_with_ones(message, m, q | 1 << b) : m + 1;
            if (count < fewest) {
                fewest = count;
                best = 1 << b;
            }
        }
        q |= best;
    }
    return q;
}

static double cap_of(const bool *message, double capacity, int levels, int m, bool exact)
{
    if (!exact)
        return entropy_without(capacity, levels, m, greedy_q(message, levels, m));
    double cap = 1;
    for (int q = 0; q <= m; q++)
        if ((m & q) == q && !earlier_with_ones(message, m, q))
            cap = fmin(cap, entropy_without(capacity, levels, m, q));
    return cap;
}

void plain_profiles(const bool *message, int length, const floe_settings *settings,
                    double *profiles)
{
    const int levels = floe_log2(length);
    const double rate = (double)earlier_with_ones(message, length, 0) / length;
    const double mean = 4 * rate * pow(10, settings->entropy_ebn0 / 10);
    const double capacity = 1 - plain_llr_expectation(plain_entropy_given, mean);
    double d[4] = {0, 0, 0, 0};
    for (int m = 0; m < length; m++) {
        const double h = entropy_without(capacity, levels, m, 0);
        const double cap = message[m] ? 0 : cap_of(message, capacity, levels, m, settings->exact_q);
        const double caps[4] = {1, cap, m < settings->lambda ? h : cap, h};
        for (int p = 0; p < 4; p++) {
            d[p] = message[m] ? d[p] + h : fmax(0, d[p] - (caps[p] - h));
            profiles[p * length + m] = d[p];
        }
    }
}

/* ---- SC and the path loss ---- */

static double llr_below(double mean, double x)
{
    return gsl_cdf_gaussian_P(x - mean, sqrt(2 * mean));
}

double plain_sc_upper(const double *means, const bool *set, int length)
{
    double log_success = 0;
    for (int i = 0; i < length; i++)
        log_success += set[i] ? log1p(-llr_below(means[i], 0)) : 0;
    return -expm1(log_success);
}

/* The integrand of 1 - P_UB at a point of the unit cube, for the channels mean[0 .. depth]. */
static double window_loss(const double *mean, int depth, const double *point)
{
    const double deviation = sqrt(2 * mean[0]);
    const double reach = mean[0] + 7 * deviation;
    const double first = reach * pow(point[0], 3);
    double weight = 3 * reach * pow(point[0], 2) * gsl_ran_gaussian_pdf(first - mean[0], deviation);
    /* ln L + L_f - S - ln 2 is kept in parts, which survive when every LLR is tiny. */
    double small_part = first;
    double loss = 0;
    for (int j = 1; j <= depth; j++) {
        const double excess = (depth - j) * M_LN2 + small_part;
        loss += weight * llr_below(mean[j], -log1p(2 * expm1(excess)));
        if (j == depth)
            break;
        const double wrong = llr_below(mean[j], 0);
        const double llr =
            mean[j] + gsl_cdf_gaussian_Pinv(wrong + point[j] * (1 - wrong), sqrt(2 * mean[j]));
        weight *= 1 - wrong;
        small_part -= log1p(expm1(-llr) / 2);
    }
    return loss;
}

double plain_path_loss(const double *means, const bool *set, int length, int depth, double alpha,
                       int samples)
{
    double *mean = FLOE_NEW(double, length);
    int count = 0;
    for (int i = 0; i < length; i++)
        if (set[i])
            mean[count++] = fmax(means[i], 1e-190);
    gsl_qrng *sequence = gsl_qrng_alloc(gsl_qrng_sobol, (unsigned)depth);
    double loss = 0;
    double survival = 1;
    for (int f = 0; f + depth < count; f++) {
        loss += alpha > 0 ? survival * llr_below(mean[f], log(alpha)) : 0;
        gsl_qrng_init(sequence);
        for (int s = 0; s < samples; s++) {
            double point[20];
            gsl_qrng_get(sequence, point);
            loss += survival * window_loss(mean + f, depth, point) / samples;
        }
        survival *= 1 - llr_below(mean[f], 0);
    }
    gsl_qrng_free(sequence);
    free(mean);
    return loss;
}

/* ---- The ensemble and the TSB ---- */

double *plain_row_spectra(int length)
{
    double *p = FLOE_NEW(double, (length + 1) * length);
    if (length == 1) {
        p[1] = 1;
        return p;
    }
    const int half = length / 2;
    double *below = plain_row_spectra(half);
    for (int i = 0; i < half; i++)
        for (int t = 1; t <= half; t++) {
            const double share = below[i * (half + 1) + t];
            p[(half + i) * (length + 1) + 2 * t] = share;
            for (int k = 0; k <= half - t; k++)
                p[i * (length + 1) + t + 2 * k] +=
                    share * gsl_sf_choose((unsigned)(half - t), (unsigned)k) / pow(2, half - t);
        }
    free(below);
    return p;
}

/* Given z, with the cone's radius and the words' distances shrunk by g. */
static double error_given(const long double *weights, int length, double radius, double variance,
                          double g)
{
    const int steps = 100;
    const double rim = radius * g;
    double error = gsl_sf_gamma_inc_Q((length - 1) / 2.0, rim * rim / (2 * variance));
    for (int t = 1; t < length; t++) {
        const double from = sqrt((double)length * t / (length - t)) * g;
        const double step = (rim - from) / steps;
        for (int k = 0; weights[t] > 0 && from < rim && k < steps; k++) { /* Simpson's rule */
            const double y = from + k * step;
            error += (double)weights[t] * step / 3 * (k == 0 ? 1 : 2 + 2 * (k & 1)) *
                     gsl_ran_gaussian_pdf(y, sqrt(variance)) *
                     gsl_sf_gamma_inc_P((length - 2) / 2.0, (rim * rim - y * y) / (2 * variance));
        }
    }
    return error;
}

double plain_tsb(const long double *weights, int length, double radius, double variance)
{
    floe_gsl_quiet();
    const int steps = 240;
    const double sigma = sqrt(variance);
    const double step = (fmin(sqrt(length), 9 * sigma) + 7 * sigma) / steps;
    double bound = gsl_cdf_gaussian_Q(sqrt(length), sigma);
    for (int k = 0; k <= steps; k++) {
        const double z = k * step - 7 * sigma;
        bound += step / 3 * (k % steps ? 2 + 2 * (k & 1) : 1) * gsl_ran_gaussian_pdf(z, sigma) *
                 error_given(weights, length, radius, variance, fmax(0, 1 - z / sqrt(length)));
    }
    return bound;
}
