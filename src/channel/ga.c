#include "channel/ga.h"

#include <float.h>
#include <math.h>
#include <pthread.h>

#include "base/memory.h"
#include "base/numerics.h"
#include "channel/llr.h"
#include "channel/polarise.h"
#include "channel/ranking.h"
#include "channel/snr.h"
#include "code/matching.h"

/* The check-node step, mean -> phi^-1(1 - (1 - phi(mean))^2), from ln(mean) to ln(mean). */
typedef double (*check_step_function)(double log_mean);

/* ---- The true phi. The whole step is tabulated, so a channel costs one look-up. ---- */

static double odds_table[FLOE_LLR_TABLE_SIZE]; /* ln((1 - phi) / phi) - mean / 4 */
static double step_table[FLOE_LLR_TABLE_SIZE];
static pthread_once_t tables_once = PTHREAD_ONCE_INIT;

static double folded_phi(double l)
{
    const double half = exp(-l / 2);
    return 4 * half / (1 + half * half);
}

/* ln((1 - phi) / phi), which keeps its precision at both ends. */
static double log_odds(double log_mean)
{
    const double mean = exp(log_mean);
    if (log_mean < -FLOE_LLR_REACH)
        return log_mean - M_LN2 - mean / 2;
    if (log_mean > FLOE_LLR_REACH + 0.01)
        return (log_mean - log(M_PI)) / 2 + mean / 4;
    return floe_interpolate(odds_table, FLOE_LLR_TABLE_SIZE, floe_llr_table_position(log_mean)) +
           mean / 4;
}

/* The ln(mean) whose log_odds is `wanted`, from a near guess x. */
static double solve_odds(double wanted, double x)
{
    const double nudge = 1e-6;
    for (int newton = 0; newton < 4; newton++) {
        const double here = log_odds(x);
        x -= (here - wanted) * nudge / (here - log_odds(x - nudge));
    }
    return x;
}

static double solve_step(double log_mean)
{
    /* With odds o, the step gives the odds o^2 / (1 + 2 o). */
    const double odds = log_odds(log_mean);
    return solve_odds(odds - log(2 + exp(-odds)), 2 * log_mean - log(2 + exp(log_mean)));
}

/* With odds o <= p, it gives o p / (1 + o + p). */
static double true_pair(double lesser, double greater)
{
    const double low = log_odds(lesser), high = log_odds(greater);
    const double loss =
        high > 0 ? log1p(exp(-high) + exp(low - high)) : log1p(exp(low) + exp(high)) - high;
    if (low - loss < -2 * FLOE_LLR_REACH)
        return low - loss + M_LN2;
    return solve_odds(low - loss, lesser + greater - log(2 + exp(greater)));
}

static void fill_tables(void)
{
    for (int k = 0; k < FLOE_LLR_TABLE_SIZE; k++) {
        const double mean = exp(floe_llr_table_x(k));
        const double log_scaled = log(floe_llr_expectation(folded_phi, mean));
        odds_table[k] = log(-expm1(log_scaled - mean / 4)) - log_scaled;
    }
    for (int k = 0; k < FLOE_LLR_TABLE_SIZE; k++)
        step_table[k] = solve_step(floe_llr_table_x(k));
}

static double true_step(double log_mean)
{
    if (log_mean < -FLOE_LLR_REACH)
        return 2 * log_mean - M_LN2 - exp(fmax(log_mean, -40));
    if (log_mean > FLOE_LLR_REACH)
        return log_mean + log1p(-4 * M_LN2 * exp(-log_mean));
    return floe_interpolate(step_table, FLOE_LLR_TABLE_SIZE, floe_llr_table_position(log_mean));
}

/* ---- The published fits, as ln phi. ---- */

/* ln(1 - (1 - phi)^2). */
static double checked(double log_phi)
{
    const double rest = expm1(log_phi);
    return log_phi > -1 ? log1p(-rest * rest) : log_phi + log(1 - rest);
}

/* The piece that both fits share. */
static double power_piece(double mean)
{
    return 0.0218 - 0.4527 * pow(mean, 0.86);
}

static double power_piece_inverse(double log_phi)
{
    return pow((0.0218 - log_phi) / 0.4527, 1 / 0.86);
}

static double chung_tail(double mean)
{
    return log(sqrt(M_PI / mean) * (1 - 10 / (7 * mean))) - mean / 4;
}

static double chung(double mean)
{
    return mean < 10 ? power_piece(mean) : chung_tail(mean);
}

/* The ln(mean) whose ln phi is `wanted`, from a near guess. */
static double solve_chung(double wanted, double mean)
{
    if (wanted >= power_piece(10))
        return log(power_piece_inverse(wanted));
    for (int newton = 0; newton < 4; newton++)
        mean += (chung_tail(mean) - wanted) / (0.25 + 0.5 / mean - 10 / (mean * (7 * mean - 10)));
    return log(mean);
}

static double chung_step(double log_mean)
{
    return solve_chung(checked(chung(exp(log_mean))), exp(log_mean));
}

/* The smaller root of a x^2 - b x = y. */
static double parabola_inverse(double a, double b, double y)
{
    return -2 * y / (b + sqrt(b * b + 4 * a * y));
}

static double aga4(double mean)
{
    if (mean <= 0.1910)
        return (0.1047 * mean - 0.4992) * mean;
    if (mean <= 0.7420)
        return log(0.9981) + (0.05315 * mean - 0.4795) * mean;
    return mean <= 9.2254 ? power_piece(mean) : -0.2832 * mean - 0.4254;
}

static double aga4_inverse(double log_phi)
{
    if (log_phi >= aga4(0.1910))
        return parabola_inverse(0.1047, 0.4992, log_phi);
    if (log_phi >= aga4(0.7420))
        return parabola_inverse(0.05315, 0.4795, log_phi - log(0.9981));
    return log_phi >= aga4(9.2254) ? power_piece_inverse(log_phi) : -(log_phi + 0.4254) / 0.2832;
}

static double aga4_step(double log_mean)
{
    /* The limit of the first piece, where the square of the mean would underflow. */
    if (log_mean < log(DBL_EPSILON))
        return 2 * log_mean + log(0.4992);
    return log(aga4_inverse(checked(aga4(exp(log_mean)))));
}

/* ln(1 - (1 - phi)(1 - psi)), for phi >= psi. */
static double checked_pair(double log_phi, double log_psi)
{
    const double rest = -expm1(log_phi);
    return log_phi > -1 ? log1p(rest * expm1(log_psi))
                        : log_phi + log1p(exp(log_psi - log_phi) * rest);
}

static double fitted_pair(floe_phi phi, double lesser, double greater)
{
    const double a = exp(lesser), b = exp(greater);
    if (phi == FLOE_PHI_CHUNG)
        return solve_chung(fmin(checked_pair(chung(a), chung(b)), power_piece(0)), a);
    if (lesser < log(DBL_EPSILON))
        return lesser + (greater < log(DBL_EPSILON) ? greater + log(0.4992) : log(-expm1(aga4(b))));
    return log(aga4_inverse(checked_pair(aga4(a), aga4(b))));
}

static check_step_function phi_check_step(floe_phi phi)
{
    if (phi == FLOE_PHI_CHUNG)
        return chung_step;
    if (phi == FLOE_PHI_AGA4)
        return aga4_step;
    pthread_once(&tables_once, fill_tables);
    return true_step;
}

/* The same for two means, phi^-1(1 - (1 - phi(a))(1 - phi(b))). Either may be 0 or infinite. */
static double phi_check_pair(floe_phi phi, double log_a, double log_b)
{
    const check_step_function step = phi_check_step(phi);
    const double lesser = fmin(log_a, log_b), greater = fmax(log_a, log_b);
    if (lesser == -INFINITY || greater == INFINITY)
        return lesser;
    if (lesser == greater)
        return step(lesser);
    return phi == FLOE_PHI_TRUE ? true_pair(lesser, greater) : fitted_pair(phi, lesser, greater);
}

/* ---- The means of the bit channels ---- */

void floe_ga_log_means(int length, double variance, floe_phi phi, double *log_means)
{
    const check_step_function step = phi_check_step(phi);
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
    self->slots[slot] = !is_better    ? phi_check_pair(self->phi, low, high)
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
