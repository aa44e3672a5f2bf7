#include "search/pareto/problem.h"

#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "channel/entropy.h"
#include "channel/ga.h"
#include "channel/ranking.h"
#include "channel/snr.h"
#include "code/design.h"

static floe_pin pin_in_force(const floe_front_settings *settings, int i)
{
    floe_pin pin = settings->pins ? settings->pins[i] : FLOE_PIN_FREE;
    bool light = 1 << floe_index_weight(i) < settings->min_weight;
    return pin == FLOE_PIN_FREE && light ? FLOE_PIN_FROZEN : pin;
}

static int count_pins(const floe_front_settings *settings, floe_pin pin)
{
    int count = 0;
    for (int i = 0; i < settings->length; i++)
        count += pin_in_force(settings, i) == pin;
    return count;
}

static bool check_settings(const floe_front_settings *settings, floe_error *error)
{
    int length = settings->length, dimension = settings->dimension;
    if (!floe_check_length(length, error))
        return false;
    if (length > FLOE_ENSEMBLE_MAX_LENGTH)
        return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                         "a front rests on the TSB, which is not available at N = %d; choose N "
                         "up to %d",
                         length, FLOE_ENSEMBLE_MAX_LENGTH);
    if (dimension < 1 || dimension > length)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "K is %d; choose it from 1 to %d", dimension,
                         length);
    int info = count_pins(settings, FLOE_PIN_INFO);
    if (info > dimension)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "%d channels are pinned as information, but K is %d; pin fewer", info,
                         dimension);
    int usable = length - count_pins(settings, FLOE_PIN_FROZEN);
    if (usable < dimension)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the pins and the least row weight leave %d channels, but K is %d; pin "
                         "fewer as frozen, or lower the weight",
                         usable, dimension);
    return true;
}

/* Writes the channels that have no pin, most reliable first. `order` has room for N. */
static void rank_free_channels(const floe_problem *problem, double ebn0, int *order)
{
    int length = problem->length;
    double *scores = FLOE_NEW(double, length);
    double variance = floe_noise_variance(ebn0, floe_rate_of_size(length, problem->dimension));
    floe_ga_log_means(length, variance, FLOE_PHI_TRUE, scores);
    floe_rank(scores, length, order);
    free(scores);
    for (int from = 0, to = 0; from < length; from++)
        if (problem->pins[order[from]] == FLOE_PIN_FREE)
            order[to++] = order[from];
}

/*
 * A cap is H_{n-|Q|, m without the bits of Q} for some Q among the 1-bits of m (Miloslavskaya,
 * Theorem 1). Taking the largest over every such Q makes it independent of the set.
 */
static double *largest_falls(const floe_profiler *profiler)
{
    int length = profiler->length;
    double *cap = FLOE_COPY(double, profiler->table, 2 * length);
    for (int level = 1; level <= profiler->levels; level++) {
        double *here = cap + (1 << level);
        const double *below = floe_entropy_level(cap, level - 1);
        for (int i = 0; i < 1 << level; i++)
            for (int q = 0; q < level; q++)
                if (i >> q & 1)
                    here[i] = fmax(here[i], below[(i >> (q + 1) << q) | (i & ((1 << q) - 1))]);
    }
    double *falls = FLOE_NEW(double, length);
    for (int m = profiler->lambda; m < length; m++)
        falls[m] = cap[length + m] - profiler->entropy[m];
    free(cap);
    return falls;
}

floe_problem *floe_problem_create(const floe_front_settings *settings, floe_error *error)
{
    if (!check_settings(settings, error))
        return NULL;
    int length = settings->length, dimension = settings->dimension;
    floe_problem *problem = FLOE_NEW(floe_problem, 1);
    *problem = (floe_problem){
        .length = length,
        .dimension = dimension,
        .words = floe_words(length),
        .objective = settings->objective,
        .variance =
            floe_noise_variance(settings->settings.ebn0, floe_rate_of_size(length, dimension)),
        .design_ebn0 = floe_default_design_ebn0(length, dimension),
        .pins = FLOE_NEW(floe_pin, length),
        .free_count = count_pins(settings, FLOE_PIN_FREE),
        .free_info = dimension - count_pins(settings, FLOE_PIN_INFO),
        .order = FLOE_NEW(int, length),
        .surcharge = FLOE_NEW(double, length),
        .power = FLOE_NEW(long double, dimension + 1),
        .profiler = floe_profiler_create(length, dimension, &settings->settings),
        .tsb = floe_tsb_create(length),
    };
    for (int i = 0; i < length; i++)
        problem->pins[i] = pin_in_force(settings, i);
    for (int j = 0; j <= dimension; j++)
        problem->power[j] = ldexpl(1, j);
    rank_free_channels(problem, problem->design_ebn0, problem->order);
    problem->most_fall = largest_falls(problem->profiler);
    return problem;
}

void floe_problem_destroy(floe_problem *problem)
{
    if (!problem)
        return;
    floe_profiler_destroy(problem->profiler);
    floe_tsb_destroy(problem->tsb);
    free(problem->pins);
    free(problem->order);
    free(problem->most_fall);
    free(problem->surcharge);
    free(problem->power);
    free(problem);
}

void floe_problem_weigh_sc(floe_problem *problem, double weight)
{
    floe_ga_means(problem->length, problem->variance, FLOE_PHI_TRUE, problem->surcharge);
    for (int m = 0; m < problem->length; m++)
        problem->surcharge[m] = weight * floe_ga_error_probability(problem->surcharge[m]);
}

floe_set floe_problem_reliable_set(const floe_problem *problem, double ebn0)
{
    floe_set set = {0};
    int *order = FLOE_NEW(int, problem->length);
    rank_free_channels(problem, ebn0, order);
    for (int i = 0; i < problem->length; i++)
        floe_bit_put(set.word, i, problem->pins[i] == FLOE_PIN_INFO);
    for (int rank = 0; rank < problem->free_info; rank++)
        floe_bit_put(set.word, order[rank], true);
    free(order);
    return set;
}

bool floe_problem_allows(const floe_problem *problem, const floe_set *set)
{
    int size = 0;
    for (int i = 0; i < problem->length; i++) {
        bool info = floe_bit(set->word, i);
        if (problem->pins[i] == (info ? FLOE_PIN_FROZEN : FLOE_PIN_INFO))
            return false;
        size += info;
    }
    return size == problem->dimension;
}

double floe_problem_d_apx(const floe_problem *problem, const floe_set *set)
{
    return floe_profile_peak(problem->profiler, set->word, FLOE_D_APX);
}

bool *floe_problem_flags(const floe_problem *problem, const floe_set *set)
{
    bool *flags = FLOE_NEW(bool, problem->length);
    for (int i = 0; i < problem->length; i++)
        flags[i] = floe_bit(set->word, i);
    return flags;
}

double floe_problem_cost(const floe_problem *problem, const floe_tsb_form *form,
                         const floe_set *set)
{
    long double cost = 0;
    double surcharge = 0;
    for (int w = 0; w < problem->words; w++) {
        for (uint64_t rest = set->word[w]; rest; rest &= rest - 1) {
            int m = 64 * w + __builtin_ctzll(rest);
            cost = cost + cost + form->row[m];
            surcharge += problem->surcharge[m];
        }
    }
    return (double)cost + surcharge;
}

static double best_radius(const floe_problem *problem, const floe_set *set)
{
    bool *flags = floe_problem_flags(problem, set);
    long double *weights = FLOE_NEW(long double, problem->length + 1);
    floe_ensemble_weights(flags, problem->length, NULL, weights);
    double radius = floe_tsb_radius(problem->tsb, weights);
    free(weights);
    free(flags);
    return radius;
}

void floe_fit_to(floe_fit *fit, const floe_problem *problem, floe_front_objective objective,
                 const floe_set *set)
{
    double radius = objective == FLOE_OBJECTIVE_UNION ? INFINITY : best_radius(problem, set);
    if (!fit->form || fit->form->radius != radius) {
        floe_fit_release(fit);
        fit->form = floe_tsb_form_create(problem->tsb, radius, problem->variance);
    }
    fit->set = *set;
    fit->cost = floe_problem_cost(problem, fit->form, &fit->set);
    fit->bound = fit->cost + (double)fit->form->outside;
}

bool floe_fit_improve(floe_fit *fit, const floe_problem *problem, const floe_set *set)
{
    if (fit->form && memcmp(set, &fit->set, sizeof *set) == 0)
        return false;
    floe_fit rival = {0};
    floe_fit_to(&rival, problem, problem->objective, set);
    bool better = !fit->form || rival.bound < fit->bound * (1 - FLOE_ROUNDING);
    floe_fit_release(better ? fit : &rival);
    if (better)
        *fit = rival;
    return better;
}

void floe_fit_release(floe_fit *fit)
{
    if (fit->form)
        floe_tsb_form_destroy(fit->form);
    fit->form = NULL;
}
