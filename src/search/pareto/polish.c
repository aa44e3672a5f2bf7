#include "search/pareto/polish.h"

#include "base/bits.h"
#include "base/memory.h"

typedef struct {
    const floe_pass *pass;
    floe_set *set;
    double least;
    double best_cost;
    int best_low, best_high; /* the channels of the best swap; `best_low` is -1 for none */
    /* For the set as it is, at each boundary m from 0 to N: */
    int *after;                       /* information bits from m on */
    double *cost_before, *cost_after; /* of the channels below m, and of the rest */
    double *d_before, *d_after;       /* the relaxed D of each side (see relaxation.h) */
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
