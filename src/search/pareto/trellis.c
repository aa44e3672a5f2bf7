#include "search/pareto/trellis.h"

#include <float.h>

#include "base/bits.h"
#include "base/memory.h"

/* ---- Improving a set by swaps ---- */

typedef struct {
    const floe_pass *pass;
    floe_set *set;
    double least;
    double best_cost;
    int best_low, best_high; /* the channels of the best swap; `best_low` is -1 for none */
    /* For the set as it is, at each boundary m from 0 to N: */
    int *after;                       /* information bits from m on */
    double *cost_before, *cost_after; /* of the channels below m, and of the rest */
    double *d_before, *d_after;       /* the relaxed D of each side (see trellis.h) */
} polisher;

static inline double relaxed_step(const floe_problem *problem, double d, int m, bool info)
{
    return info ? d + problem->profiler->entropy[m] : FLOE_MAX(d - problem->most_fall[m], 0);
}

static void tabulate(polisher *self)
{
    const floe_problem *problem = self->pass->problem;
    for (int m = problem->length - 1; m >= 0; m--) {
        bool info = floe_bit(self->set->word, m);
        double cost = info ? floe_pass_bit_cost(self->pass, m, self->after[m + 1]) : 0;
        self->after[m] = self->after[m + 1] + info;
        self->cost_after[m] = self->cost_after[m + 1] + cost;
        self->d_after[m] = relaxed_step(problem, self->d_after[m + 1], m, info);
    }
    for (int m = 0; m < problem->length; m++) {
        bool info = floe_bit(self->set->word, m);
        double cost = info ? floe_pass_bit_cost(self->pass, m, self->after[m + 1]) : 0;
        self->cost_before[m + 1] = self->cost_before[m] + cost;
        self->d_before[m + 1] = relaxed_step(problem, self->d_before[m], m, info);
    }
}

static void flip_pair(floe_set *set, int low, int high)
{
    floe_bit_flip(set->word, low);
    floe_bit_flip(set->word, high);
}

static void try_swap(polisher *self, int low, int high, double cost)
{
    flip_pair(self->set, low, high);
    if (floe_problem_d_apx(self->pass->problem, self->set) <= self->pass->limit) {
        self->best_cost = cost;
        self->best_low = low;
        self->best_high = high;
    }
    flip_pair(self->set, low, high);
}

/*
 * Flips `low`, and carries the cost and the relaxed D upwards to each partner. The bits between
 * the two have one information bit more, or less, after them.
 */
static void try_partners(polisher *self, int low)
{
    const floe_pass *pass = self->pass;
    const floe_problem *problem = pass->problem;
    bool joins = !floe_bit(self->set->word, low);
    int shift = joins ? -1 : 1;
    if (joins && self->after[low] == 0)
        return;
    double room = pass->limit + FLOE_ROUNDING;
    double d = relaxed_step(problem, self->d_before[low], low, joins);
    double cost = self->cost_before[low];
    if (joins)
        cost += floe_pass_bit_cost(pass, low, self->after[low] - 1);
    for (int m = low + 1; m < problem->length && d <= room && cost < self->best_cost; m++) {
        bool info = floe_bit(self->set->word, m);
        int after = self->after[m + 1];
        if (info == joins && problem->pins[m] == FLOE_PIN_FREE &&
            relaxed_step(problem, d, m, !info) + self->d_after[m + 1] <= room) {
            double total = cost + self->cost_after[m + 1];
            total += info ? 0 : floe_pass_bit_cost(pass, m, after);
            if (total < self->best_cost && total >= self->least)
                try_swap(self, low, m, total);
        }
        if (info && after + shift < 0)
            return;
        d = relaxed_step(problem, d, m, info);
        cost += info ? floe_pass_bit_cost(pass, m, after + shift) : 0;
    }
}

static bool make_best_swap(polisher *self)
{
    const floe_problem *problem = self->pass->problem;
    tabulate(self);
    self->best_cost = self->cost_after[0] * (1 - FLOE_ROUNDING) - self->pass->cost_grain;
    self->best_low = -1;
    for (int low = 0; low < problem->length && self->best_cost > self->least; low++) {
        if (!floe_report(self->pass->progress, 0, NULL))
            return false;
        if (problem->pins[low] == FLOE_PIN_FREE)
            try_partners(self, low);
    }
    if (self->best_low >= 0)
        flip_pair(self->set, self->best_low, self->best_high);
    return self->best_low >= 0;
}

void floe_polish(const floe_pass *pass, double least, floe_set *set)
{
    int size = pass->problem->length + 1;
    double *tables = FLOE_NEW(double, 4 * size);
    polisher self = {
        .pass = pass,
        .set = set,
        .least = least * (1 - FLOE_ROUNDING),
        .after = FLOE_NEW(int, size),
        .cost_before = tables,
        .cost_after = tables + size,
        .d_before = tables + 2 * size,
        .d_after = tables + 3 * size,
    };
    while (make_best_swap(&self))
        continue;
    free(self.after);
    free(tables);
}

/* ---- The search ---- */

/* How finely a pass keeps labels apart: in bits of D, and as a share of the bound. */
typedef struct {
    double d, cost;
} grain;

static const grain ROUGH = {INFINITY, 0}; /* one label for each state */
static const grain COARSE = {0.02, 5e-3};
static const grain FINE = {5e-4, 1e-4};

/* The first ceiling of a walk lies this share of the bound above the guide's least cost. */
static const double FIRST_MARGIN = 0.04;

static floe_pass pass_at(const floe_problem *problem, double limit, floe_progress *progress,
                         const floe_fit *fit)
{
    return (floe_pass){.problem = problem,
                       .form = fit->form,
                       .limit = limit,
                       .ceiling = fit->cost,
                       .progress = progress};
}

static floe_pass guided(floe_pass pass, const floe_relaxation *guide, grain size)
{
    double bound = 0;
    if (guide && pass.form)
        bound = fmin(floe_relaxation_least(guide), pass.ceiling) + (double)pass.form->outside;
    pass.guide = guide;
    pass.d_grain = size.d;
    pass.cost_grain = size.cost * bound;
    return pass;
}

/* The next pass under `guide`, which it destroys. NULL if either was cancelled. */
static floe_relaxation *refine(floe_pass pass, floe_relaxation *guide, grain size)
{
    if (!guide)
        return NULL;
    pass = guided(pass, guide, size);
    floe_relaxation *finer = floe_relax(&pass);
    floe_relaxation_destroy(guide);
    return finer;
}

/* Bounds on the cost of finishing a set, from every state. NULL if cancelled. */
static floe_relaxation *backward_guide(floe_pass pass)
{
    floe_pass rough = guided(pass, NULL, ROUGH);
    return refine(pass, floe_relax(&rough), COARSE);
}

/* Of the sets that cost the same to within a grain, one of less D_apx needs the shorter list. */
static void lower_peak(floe_pass pass, floe_set *set)
{
    const floe_problem *problem = pass.problem;
    pass.ceiling = fmin(floe_problem_cost(problem, pass.form, set) + pass.cost_grain, pass.ceiling);
    for (floe_set found = *set;; *set = found) {
        pass.limit = floe_problem_d_apx(problem, set) - COARSE.d;
        if (!floe_walk(&pass, &found))
            return;
    }
}

/* A low ceiling keeps a walk narrow, so it is raised only until some set gets through. */
static void walk_widening(floe_pass pass, double least, floe_set *set)
{
    double most = pass.ceiling, margin = FIRST_MARGIN * (least + (double)pass.form->outside);
    do {
        pass.ceiling = fmin(least + margin, most);
        margin = 2 * margin + DBL_MIN;
        floe_set found;
        if (floe_walk(&pass, &found)) {
            *set = found;
            return;
        }
    } while (pass.ceiling < most && floe_report(pass.progress, 0, NULL));
}

/* The set costs the pass's ceiling. It is left as it is unless more than a grain can be saved. */
static void find_cheaper(floe_pass pass, const floe_relaxation *guide, floe_set *set)
{
    pass = guided(pass, guide, FINE);
    pass.ceiling -= pass.cost_grain;
    double least = floe_relaxation_least(guide);
    walk_widening(pass, least, set);
    floe_polish(&pass, least, set);
    if (floe_problem_cost(pass.problem, pass.form, set) < pass.ceiling)
        lower_peak(pass, set);
}

/* Destroys the guide. */
static bool floor_under(floe_pass pass, floe_relaxation *guide, double *floor)
{
    floe_relaxation *fine = refine(pass, guide, FINE);
    if (!fine)
        return false;
    *floor = fmin(floe_relaxation_least(fine), pass.ceiling) + (double)pass.form->outside;
    floe_relaxation_destroy(fine);
    return true;
}

bool floe_trellis_improve(const floe_problem *problem, double limit, floe_progress *progress,
                          floe_fit *best, double *floor)
{
    for (;;) {
        floe_pass pass = pass_at(problem, limit, progress, best);
        floe_relaxation *guide = backward_guide(pass);
        if (!guide)
            return false;
        floe_set set = best->set;
        find_cheaper(pass, guide, &set);
        bool improved = floe_fit_improve(best, problem, &set);
        if (!improved && floor)
            return floor_under(pass, guide, floor);
        floe_relaxation_destroy(guide);
        if (!improved)
            return floe_report(progress, 0, NULL);
    }
}

bool floe_trellis_floor(const floe_problem *problem, double limit, floe_progress *progress,
                        const floe_fit *fit, double *floor)
{
    floe_pass pass = pass_at(problem, limit, progress, fit);
    return floor_under(pass, backward_guide(pass), floor);
}

/* Bisects the limit. With no costs, each state keeps just its few labels of least D. */
bool floe_trellis_least_d(const floe_problem *problem, floe_progress *progress, floe_set *set)
{
    static const double precision = 1e-4;
    double missed = 0, met = floe_problem_d_apx(problem, set);
    while (met - missed > precision) {
        floe_pass pass = {.problem = problem, .limit = (missed + met) / 2, .progress = progress};
        floe_relaxation *guide = backward_guide(pass);
        if (!guide)
            return false;
        pass = guided(pass, guide, FINE);
        floe_set found;
        if (floe_walk(&pass, &found)) {
            *set = found;
            met = floe_problem_d_apx(problem, set);
        } else {
            missed = pass.limit;
        }
        floe_relaxation_destroy(guide);
    }
    return floe_report(progress, 0, NULL);
}
