/* What every search for a front shares: the tables of one code size, and the scoring of a set. */
#ifndef FLOE_SEARCH_PARETO_PROBLEM_H
#define FLOE_SEARCH_PARETO_PROBLEM_H

#include "bounds/profile.h"
#include "bounds/tsb.h"
#include "search/front.h"
#include "weights/ensemble.h"

/* Sums of the same terms in another order differ by less than this, in bits and in ratio. */
#define FLOE_ROUNDING 1e-10

/* An information set as packed bits with zero padding. It is copied by assignment. */
typedef struct {
    uint64_t word[FLOE_ENSEMBLE_MAX_LENGTH / 64];
} floe_set;

/* Read-only once made, so threads may share it. */
typedef struct {
    int length, dimension, words;
    floe_front_objective objective;
    double variance;    /* sigma^2 at the operating Eb/N0 */
    double design_ebn0; /* at which `order` is ranked */
    floe_pin *pins;     /* N, with the least row weight worked in */
    int free_count;     /* channels with no pin */
    int free_info;      /* how many of them a set holds */
    int *order;         /* those channels, most reliable first */
    double *most_fall;  /* N: no set's D_apx falls by more at a frozen bit */
    double *surcharge;  /* N: added to the cost of an information bit; at first 0 */
    long double *power; /* 2^0 .. 2^K */
    floe_profiler *profiler;
    floe_tsb *tsb;
} floe_problem;

/* NULL if the sizes are out of range, or if no set keeps the pins. */
floe_problem *floe_problem_create(const floe_front_settings *settings, floe_error *error);
void floe_problem_destroy(floe_problem *problem);

/* Adds `weight` times the SC sum to every cost, which then bounds nothing. Call it first. */
void floe_problem_weigh_sc(floe_problem *problem, double weight);

/* The set that keeps the pins and is otherwise the most reliable at an Eb/N0 in dB. */
floe_set floe_problem_reliable_set(const floe_problem *problem, double ebn0);

/* Whether a set has K channels and keeps the pins. */
bool floe_problem_allows(const floe_problem *problem, const floe_set *set);

double floe_problem_d_apx(const floe_problem *problem, const floe_set *set);

/* N flags, which the caller frees. */
bool *floe_problem_flags(const floe_problem *problem, const floe_set *set);

/* The cost of a set is its bound at the form's radius, less the constant `outside`. */
double floe_problem_cost(const floe_problem *problem, const floe_tsb_form *form,
                         const floe_set *set);

/* What information bit m adds to the cost when `after` more follow it. */
static inline double floe_problem_bit_cost(const floe_problem *problem, const floe_tsb_form *form,
                                           int m, int after)
{
    return (double)(form->row[m] * problem->power[after]) + problem->surcharge[m];
}

/* A set with the linear bound that is tightest for it. Zeroed, it holds nothing. */
typedef struct {
    floe_set set;
    floe_tsb_form *form;
    double cost;
    double bound; /* cost + outside */
} floe_fit;

/* Replaces what `fit` holds. Under the union objective the radius is infinite. */
void floe_fit_to(floe_fit *fit, const floe_problem *problem, floe_front_objective objective,
                 const floe_set *set);

/* Takes `set` in place of the fit's own if its bound is less, and says whether it did. */
bool floe_fit_improve(floe_fit *fit, const floe_problem *problem, const floe_set *set);
void floe_fit_release(floe_fit *fit);

#endif
