#include "fer/strata.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#include "base/memory.h"
#include "base/numerics.h"

void floe_strata_add(floe_strata *self, const floe_round *round, const floe_job_result *result)
{
    const uint64_t group = self->jobs++ % FLOE_GROUPS;
    self->runs += round->size;
    for (int k = 0; k < FLOE_MAX_STRATA; k++) {
        self->stratum[k].mass += result->mass[k];
        self->stratum[k].decoded += result->decoded[k];
        self->stratum[k].exposure[group] += round->size * round->share[k];
    }
    for (int f = 0; f < result->failure_count; f++) {
        const floe_failure *failure = &result->failures[f];
        const bool is[FLOE_ERROR_KINDS] = {true, failure->distance > 0, !failure->rejected};
        for (int which = 0; which < FLOE_ERROR_KINDS; which++) {
            self->stratum[failure->stratum].failed[which] += is[which];
            self->stratum[failure->stratum].weight[which][group] += is[which] * failure->weight;
        }
    }
}

floe_estimate floe_strata_proportion(const floe_strata *self, floe_error_class which)
{
    return floe_tally_fer(&(floe_tally){.frames = (uint64_t)self->stratum[0].decoded,
                                        .frame_errors = (uint64_t)self->stratum[0].failed[which]});
}

static double sum_of(const double *groups)
{
    double sum = 0;
    for (int g = 0; g < FLOE_GROUPS; g++)
        sum += groups[g];
    return sum;
}

static double frame_weight(const floe_strata *self, int stratum)
{
    return self->stratum[stratum].mass / self->runs / fmax(self->stratum[stratum].decoded, 1);
}

/*
 * What one more failure could add: the most that a decoded frame stands for, among the strata in
 * which one has failed. The next below them counts too, up to what the lowest of them has given,
 * and any other up to what it is known to hold.
 */
static double next_weight(const floe_strata *self, const floe_ladder *ladder)
{
    int lowest = 0;
    while (lowest < ladder->strata - 1 && self->stratum[lowest].failed[FLOE_ERRORS_ALL] == 0)
        lowest++;
    const double given =
        frame_weight(self, lowest) * fmax(self->stratum[lowest].failed[FLOE_ERRORS_ALL], 1);
    double most = lowest > 0 ? fmin(frame_weight(self, lowest - 1), given) / 2 : 0;
    for (int k = 0; k < ladder->strata; k++) {
        const double known =
            self->stratum[k].mass / self->runs * floe_ladder_least_failing(ladder, k);
        most = fmax(most, fmin(frame_weight(self, k), k < lowest ? known : INFINITY));
    }
    return most;
}

/* Of a gamma distribution with this mean and deviation. */
static double gamma_quantile(double normal_quantile, double mean, double deviation)
{
    /* Wilson and Hilferty's cube. */
    const double spread = deviation / mean / 3;
    return mean * pow(fmax(1 - spread * spread + normal_quantile * spread, 0), 3);
}

/*
 * Each stratum's rate is a ratio, the weight of its failures over its exposure. The variance of
 * their sum comes from the groups' residuals. A sum of weighted rare events is skewed, and looks
 * most precise when it has missed the heavy ones. So the interval is Fay and Feuer's, from gamma
 * distributions, whose upper end allows for one more heavy failure; Student's t widens it.
 */
floe_estimate floe_strata_rate(const floe_strata *self, const floe_ladder *ladder,
                               floe_error_class which)
{
    const int groups = (int)FLOE_MIN(self->jobs, FLOE_GROUPS);
    double value = 0, residual[FLOE_GROUPS] = {0};
    for (int k = 0; groups && k < ladder->strata; k++) {
        const floe_stratum *stratum = &self->stratum[k];
        const double exposure = sum_of(stratum->exposure);
        const double rate = sum_of(stratum->weight[which]) / exposure;
        value += rate;
        for (int g = 0; g < groups; g++)
            residual[g] += (stratum->weight[which][g] - rate * stratum->exposure[g]) / exposure;
    }
    if (groups < 4)
        return (floe_estimate){value, 0, 1};
    double variance = 0;
    for (int g = 0; g < groups; g++)
        variance += residual[g] * residual[g] * groups / (groups - 1);
    floe_gsl_quiet();
    const double t = gsl_cdf_tdist_Pinv(0.975, groups - 1), extra = next_weight(self, ladder);
    const double high = gamma_quantile(t, value + extra, sqrt(variance + extra * extra));
    return (floe_estimate){value, value > 0 ? gamma_quantile(-t, value, sqrt(variance)) : 0,
                           fmin(high, 1)};
}

floe_estimate floe_estimate_sum(floe_estimate a, floe_estimate b)
{
    const double value = a.value + b.value;
    return (floe_estimate){fmin(value, 1), fmin(value - hypot(a.value - a.low, b.value - b.low), 1),
                           fmin(value + hypot(a.high - a.value, b.high - b.value), 1)};
}
