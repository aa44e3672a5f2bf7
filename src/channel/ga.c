#include "channel/ga.h"

#include <math.h>
#include <pthread.h>

#include "base/interpolate.h"
#include "base/memory.h"
#include "channel/llr.h"
#include "channel/phi.h"
#include "channel/ranking.h"
#include "channel/snr.h"
#include "code/design.h"

void floe_ga_log_means(int length, double variance, floe_phi phi, double *log_means)
{
    const floe_check_step step = floe_phi_check_step(phi);
    log_means[0] = log(2 / variance);
    for (int width = 1; width < length; width *= 2)
        for (int j = width - 1; j >= 0; j--) {
            const double parent = log_means[j];
            log_means[2 * j + 1] = parent + M_LN2;
            log_means[2 * j] = step(parent);
        }
}

void floe_ga_means(int length, double variance, floe_phi phi, double *means)
{
    floe_ga_log_means(length, variance, phi, means);
    for (int i = 0; i < length; i++)
        means[i] = means[i] < -700 ? 0 : exp(means[i]);
}

void floe_ga_set(int length, int size, double variance, bool *set)
{
    double *scores = FLOE_NEW(double, length);
    floe_ga_log_means(length, variance, FLOE_PHI_TRUE, scores);
    floe_rank_best(scores, length, size, set);
    free(scores);
}

double floe_ga_error_probability(double mean)
{
    return floe_q(sqrt(mean / 2));
}

static double entropy_table[FLOE_LLR_TABLE_SIZE]; /* ln(entropy) + mean / 4 */
static pthread_once_t entropy_once = PTHREAD_ONCE_INIT;

static void fill_entropy_table(void)
{
    for (int k = 0; k < FLOE_LLR_TABLE_SIZE; k++)
        entropy_table[k] =
            log(floe_llr_expectation(floe_llr_folded_entropy, exp(floe_llr_table_x(k))));
}

double floe_ga_entropy(double mean)
{
    if (mean < 1e-5)
        return 1 - mean / (4 * M_LN2);
    if (mean > 2800)
        return 0;
    pthread_once(&entropy_once, fill_entropy_table);
    const double position = floe_llr_table_position(log(mean));
    return exp(floe_interpolate(entropy_table, FLOE_LLR_TABLE_SIZE, position) - mean / 4);
}

/* ln(SC bound / 0.01) of the GA set at `quarters` / 4 dB. */
static double design_miss(int length, int dimension, int quarters)
{
    double *log_means = FLOE_NEW(double, length);
    bool *set = FLOE_NEW(bool, length);
    const double variance =
        floe_noise_variance(quarters / 4.0, floe_rate_of_size(length, dimension));
    floe_ga_log_means(length, variance, FLOE_PHI_TRUE, log_means);
    floe_rank_best(log_means, length, dimension, set);
    /* A mean above e^5 errs less than 1e-17 of the time, which is nothing beside 0.01. */
    double success = 1;
    for (int i = 0; i < length && success > 1e-9; i++)
        if (set[i] && log_means[i] < 5)
            success *= 1 - floe_ga_error_probability(exp(log_means[i]));
    free(log_means);
    free(set);
    return log((1 - success) / 0.01);
}

double floe_default_design_ebn0(int length, int dimension)
{
    /* Every code crosses 0.01 between -2 and 14 dB. */
    int low = -8;
    int high = 56;
    double low_miss = INFINITY;
    double high_miss = -INFINITY;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        const double miss = design_miss(length, dimension, middle);
        *(miss > 0 ? &low : &high) = middle;
        *(miss > 0 ? &low_miss : &high_miss) = miss;
    }
    return (low_miss < -high_miss ? low : high) / 4.0;
}
