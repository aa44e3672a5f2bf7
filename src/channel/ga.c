#include "channel/ga.h"

#include <float.h>
#include <math.h>
#include <pthread.h>

#include "base/interpolate.h"
#include "base/memory.h"
#include "channel/llr.h"
#include "channel/phi.h"
#include "channel/polarise.h"
#include "channel/ranking.h"
#include "channel/snr.h"
#include "code/matching.h"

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

static void exponentiate(double *means, int length)
{
    for (int i = 0; i < length; i++)
        means[i] = means[i] < -700 ? 0 : exp(means[i]);
}

void floe_ga_means(int length, double variance, floe_phi phi, double *means)
{
    floe_ga_log_means(length, variance, phi, means);
    exponentiate(means, length);
}

typedef struct {
    floe_polariser polariser;
    double variance;
    floe_phi phi;
    double *slots, *log_means;
} mean_measure;

static void start(floe_polariser *polariser, int looks, int slot)
{
    const mean_measure *self = (mean_measure *)polariser;
    self->slots[slot] = looks == FLOE_LOOKS_KNOWN ? INFINITY : log(2 * looks / self->variance);
}

static void combine(floe_polariser *polariser, int a, int b, bool is_better, int slot)
{
    const mean_measure *self = (mean_measure *)polariser;
    const double low = fmin(self->slots[a], self->slots[b]),
                 high = fmax(self->slots[a], self->slots[b]);
    self->slots[slot] = !is_better    ? floe_phi_check_pair(self->phi, low, high)
                        : isinf(high) ? high
                                      : high + log1p(exp(low - high));
}

static bool finish(floe_polariser *polariser, int slot, int index)
{
    const mean_measure *self = (mean_measure *)polariser;
    self->log_means[index] = self->slots[slot];
    return true;
}

void floe_ga_matched_log_means(int length, const int *looks, double variance, floe_phi phi,
                               double *log_means)
{
    if (!looks) {
        floe_ga_log_means(length, variance, phi, log_means);
        return;
    }
    mean_measure self = {
        {start, combine, finish}, variance, phi, FLOE_NEW(double, 2 * length), log_means};
    floe_polarise(length, looks, &self.polariser);
    free(self.slots);
}

void floe_ga_matched_means(int length, const int *looks, double variance, double *means)
{
    floe_ga_matched_log_means(length, looks, variance, FLOE_PHI_TRUE, means);
    exponentiate(means, length);
}

static void score_channels(int length, const int *looks, floe_index_list barred, double variance,
                           double *scores)
{
    floe_ga_matched_log_means(length, looks, variance, FLOE_PHI_TRUE, scores);
    for (int i = 0; looks && i < length; i++)
        scores[i] = fmax(scores[i], -DBL_MAX);
    for (int b = 0; b < barred.count; b++)
        scores[barred.at[b]] = -INFINITY;
}

void floe_design_reliabilities(const floe_design *design, double ebn0, double *scores)
{
    int *looks = floe_design_looks(design);
    score_channels(design->length, looks, design->matching.barred,
                   floe_noise_variance(ebn0, floe_design_rate(design)), scores);
    free(looks);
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

typedef struct {
    int length, dimension;
    double rate;
    int *looks;
    floe_index_list barred;
} code_size;

/* ln(SC bound / 0.01) of the GA set at `quarters` / 4 dB. */
static double design_miss(const code_size *size, int quarters)
{
    const int length = size->length;
    double *log_means = FLOE_NEW(double, length);
    bool *set = FLOE_NEW(bool, length);
    score_channels(length, size->looks, size->barred,
                   floe_noise_variance(quarters / 4.0, size->rate), log_means);
    floe_rank_best(log_means, length, size->dimension, set);
    /* A mean above e^5 errs less than 1e-17 of the time, which is nothing beside 0.01. */
    double success = 1;
    for (int i = 0; i < length && success > 1e-9; i++)
        if (set[i] && log_means[i] < 5)
            success *= 1 - floe_ga_error_probability(exp(log_means[i]));
    free(log_means);
    free(set);
    return log((1 - success) / 0.01);
}

static double design_ebn0(const code_size *size)
{
    /* Every code crosses 0.01 between -2 and 14 dB. */
    int low = -8;
    int high = 56;
    double low_miss = INFINITY;
    double high_miss = -INFINITY;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        const double miss = design_miss(size, middle);
        *(miss > 0 ? &low : &high) = middle;
        *(miss > 0 ? &low_miss : &high_miss) = miss;
    }
    return (low_miss < -high_miss ? low : high) / 4.0;
}

double floe_default_design_ebn0(int length, int dimension)
{
    return design_ebn0(&(code_size){length, dimension, floe_rate_of_size(length, dimension)});
}

double floe_matched_design_ebn0(const floe_design *pattern, int dimension, double rate)
{
    const code_size size = {pattern->length, dimension, rate, floe_design_looks(pattern),
                            pattern->matching.barred};
    const double ebn0 = design_ebn0(&size);
    free(size.looks);
    return ebn0;
}
