#include "search/pareto/trellis.h"

#include <float.h>

#include "search/pareto/polish.h"
#include "search/pareto/walk.h"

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
