/* One run of a genetic algorithm on bounds: Miloslavskaya's Evolve, and its B-constrained form. */
#include "base/bits.h"
#include "base/memory.h"
#include "search/pareto/genalg.h"

/* ---- The constraints on structure ---- */

floe_structure floe_structure_create(const floe_problem *problem)
{
    floe_structure structure = {
        .problem = problem,
        .reliable = floe_problem_reliable_set(problem, problem->design_ebn0),
        .tau = FLOE_NEW(int, problem->length),
    };
    int count = 0;
    for (int v = 0; v <= problem->profiler->levels; v++) {
        for (int rank = problem->free_count - 1; rank >= 0; rank--)
            if (floe_index_weight(problem->order[rank]) == v)
                structure.tau[count++] = problem->order[rank];
        structure.first[v + 1] = count;
    }
    return structure;
}

void floe_structure_release(floe_structure *structure)
{
    free(structure->tau);
}

floe_set floe_free_channels(const floe_problem *problem)
{
    floe_set channels = {0};
    for (int rank = 0; rank < problem->free_count; rank++)
        floe_bit_put(channels.word, problem->order[rank], true);
    return channels;
}

/* How a set divides the rows of one index weight. */
typedef struct {
    const int *tau;
    int count; /* c_v */
    int alpha; /* the first position in tau_v that is not frozen, or c_v (eq. 10) */
    int chi;   /* the largest channel that is not frozen, or -1 (eq. 14) */
    int beta;  /* the last position frozen below chi, or at all if there is no chi; else -1 */
} weight_class;

static weight_class class_of(const floe_structure *structure, const floe_set *set, int v)
{
    int count = structure->first[v + 1] - structure->first[v];
    weight_class rows = {structure->tau + structure->first[v], count, count, -1, -1};
    for (int q = count - 1; q >= 0; q--) {
        if (floe_bit(set->word, rows.tau[q])) {
            rows.alpha = q;
            rows.chi = FLOE_MAX(rows.chi, rows.tau[q]);
        }
    }
    for (int q = count - 1; q >= 0 && rows.beta < 0; q--)
        if (!floe_bit(set->word, rows.tau[q]) && (rows.tau[q] < rows.chi || rows.chi < 0))
            rows.beta = q;
    return rows;
}

/* l, the least index weight in the set; n + 1 if all of its channels are pinned. */
static int least_weight(const floe_structure *structure, const floe_set *set)
{
    for (int q = 0; q < structure->problem->free_count; q++)
        if (floe_bit(set->word, structure->tau[q]))
            return floe_index_weight(structure->tau[q]);
    return structure->problem->profiler->levels + 1;
}

floe_set floe_s_flexible(const floe_structure *structure, int s)
{
    const floe_problem *problem = structure->problem;
    int least = least_weight(structure, &structure->reliable);
    int outside_r_s = problem->free_info + FLOE_MIN(s, problem->free_count - problem->free_info);
    floe_set flexible = {0};
    for (int rank = 0; rank < outside_r_s; rank++) {
        int i = problem->order[rank], weight = floe_index_weight(i);
        bool never_frozen = rank < problem->free_info && weight >= least + 2;
        floe_bit_put(flexible.word, i, weight >= least && !never_frozen);
    }
    return flexible;
}

/*
 * Whether a set holds H_inf and none of H_fr, given that Z. Outside Z, the set of the most reliable
 * channels is just H_inf and the pins.
 */
static bool s_allows(const floe_structure *structure, const floe_set *flexible, const floe_set *set)
{
    for (int w = 0; w < structure->problem->words; w++)
        if ((set->word[w] ^ structure->reliable.word[w]) & ~flexible->word[w])
            return false;
    return true;
}

floe_set floe_b_flexible(const floe_structure *structure, const floe_genalg_parameters *parameters,
                         const floe_set *set)
{
    floe_set flexible = {0};
    int least = least_weight(structure, set);
    for (int v = least; v <= structure->problem->profiler->levels; v++) {
        weight_class rows = class_of(structure, set, v);
        if (v >= least + 2) {
            if (rows.beta >= 0)
                floe_bit_put(flexible.word, rows.tau[rows.beta], true);
            continue;
        }
        int reliable_beta = class_of(structure, &structure->reliable, v).beta;
        int top = FLOE_MIN(rows.beta, reliable_beta) + parameters->x[v - least];
        int bottom = FLOE_MAX(top - parameters->b[v - least] + 1, 0);
        for (int q = bottom; q <= top && q < rows.count; q++)
            floe_bit_put(flexible.word, rows.tau[q], true);
        if (rows.chi >= 0)
            floe_bit_put(flexible.word, rows.chi, true);
    }
    return flexible;
}

bool floe_b_allows(const floe_structure *structure, const floe_genalg_parameters *parameters,
                   const floe_set *set)
{
    int least = least_weight(structure, set);
    for (int v = least; v <= structure->problem->profiler->levels; v++) {
        weight_class rows = class_of(structure, set, v);
        if (rows.beta >= rows.alpha + (v < least + 2 ? parameters->b[v - least] : 0))
            return false;
    }
    return true;
}

/* ---- Evolve ---- */

enum {
    MUTATION_TRIES = 100, /* the paper's loop has no bound, and may have no way out */
    B_MUTATIONS = 3,      /* Algorithm 4, line 11 */
    TABLE_BITS = 14,
};

/* The radius is fitted again whenever the best bound has fallen to this share. */
static const double REFIT_AT = 0.5;

/* The hash table of the sets already measured. A newcomer takes over an occupied slot. */
typedef struct {
    uint64_t hash;
    double d_apx;
} table_entry;

typedef struct {
    const floe_evolution *given;
    const floe_problem *problem;
    floe_population population;
    floe_fit fit; /* the radius at which the population is ranked */
    table_entry *table;
    int *channels[2]; /* scratch: the frozen and the information channels of Z */
} run;

/* The finaliser of MurmurHash3, folded over the words. It is never 0, which marks a free slot. */
static uint64_t hash_of(const floe_set *set, int words)
{
    uint64_t hash = 0;
    for (int w = 0; w < words; w++) {
        hash ^= set->word[w];
        hash = (hash ^ hash >> 33) * 0xff51afd7ed558ccdU;
        hash = (hash ^ hash >> 33) * 0xc4ceb9fe1a85ec53U;
        hash ^= hash >> 33;
    }
    return hash | 1;
}

/* Adds the child to the population if it is within the limit, and says whether it is. */
static bool admit(run *self, floe_member *child)
{
    uint64_t hash = hash_of(&child->set, self->problem->words);
    table_entry *entry = &self->table[hash >> (64 - TABLE_BITS)];
    if (entry->hash != hash)
        *entry = (table_entry){hash, floe_problem_d_apx(self->problem, &child->set)};
    child->d_apx = entry->d_apx;
    if (child->d_apx > self->given->limit)
        return false;
    child->cost = floe_problem_cost(self->problem, self->fit.form, &child->set);
    floe_population_add(&self->population, self->problem, child);
    return true;
}

/* Lists the channels of Z that are, or are not, in the set, and returns how many. */
static int list_channels(run *self, const floe_set *flexible, const floe_set *set, bool info)
{
    int count = 0;
    for (int w = 0; w < self->problem->words; w++) {
        uint64_t rest = flexible->word[w] & (info ? set->word[w] : ~set->word[w]);
        for (; rest; rest &= rest - 1)
            self->channels[info][count++] = 64 * w + __builtin_ctzll(rest);
    }
    return count;
}

/* Algorithm 2, lines 33 to 39. */
static void mutate(run *self, int parent, const floe_set *flexible)
{
    floe_member child = self->population.members[parent];
    int frozen = list_channels(self, flexible, &child.set, false);
    int info = list_channels(self, flexible, &child.set, true);
    for (int try = 0; try < MUTATION_TRIES && frozen > 0 && info > 0; try++) {
        int in = self->channels[false][floe_random_below(self->given->random, frozen)];
        int out = self->channels[true][floe_random_below(self->given->random, info)];
        floe_bit_flip(child.set.word, in);
        floe_bit_flip(child.set.word, out);
        if (admit(self, &child))
            return;
        floe_bit_flip(child.set.word, in);
        floe_bit_flip(child.set.word, out);
    }
}

/* Algorithm 2, lines 40 to 51. The parents agree outside Z, so Z can always mend the size. */
static void cross(run *self, int one, int other)
{
    const floe_problem *problem = self->problem;
    floe_random *random = self->given->random;
    bool swapped = floe_random_below(random, 2);
    floe_member child = self->population.members[swapped ? other : one];
    const floe_set *upper = &self->population.members[swapped ? one : other].set;
    int excess = 0;
    for (int i = problem->length / 2; i < problem->length; i++) {
        if (floe_bit(child.set.word, i) != floe_bit(upper->word, i)) {
            floe_bit_flip(child.set.word, i);
            excess += floe_bit(upper->word, i) ? 1 : -1;
        }
    }
    int *channels = self->channels[excess > 0];
    int count = list_channels(self, self->given->flexible, &child.set, excess > 0);
    for (int left = abs(excess); left > 0; left--) {
        int at = floe_random_below(random, count);
        floe_bit_flip(child.set.word, channels[at]);
        channels[at] = channels[--count];
    }
    admit(self, &child);
}

static void extend(run *self)
{
    const floe_evolution *given = self->given;
    int parents = self->population.count;
    for (int p = 0; p < parents && floe_report(given->progress, 0, NULL); p++) {
        if (given->flexible) {
            mutate(self, p, given->flexible);
            for (int other = 0; other < p; other++)
                cross(self, p, other);
        } else {
            floe_set flexible = floe_b_flexible(given->structure, given->parameters,
                                                &self->population.members[p].set);
            for (int m = 0; m < B_MUTATIONS; m++)
                mutate(self, p, &flexible);
        }
    }
}

/* Keeps the `size` cheapest, the best first. Of two that cost the same, the first stays first. */
static void prune(floe_population *population, int size)
{
    floe_member *members = population->members;
    int kept = FLOE_MIN(size, population->count);
    for (int place = 0; place < kept; place++) {
        int best = place;
        for (int i = place + 1; i < population->count; i++)
            if (members[i].cost < members[best].cost)
                best = i;
        floe_member displaced = members[place];
        members[place] = members[best];
        members[best] = displaced;
    }
    population->count = kept;
}

static void rank_at_radius_of_first(run *self, int size)
{
    floe_population *population = &self->population;
    floe_fit_to(&self->fit, self->problem, self->problem->objective, &population->members[0].set);
    for (floe_member *m = population->members; m < population->members + population->count; m++)
        m->cost = floe_problem_cost(self->problem, self->fit.form, &m->set);
    prune(population, size);
}

static void refit_if_due(run *self, int size)
{
    double bound = self->population.members[0].cost + (double)self->fit.form->outside;
    if (bound < REFIT_AT * self->fit.bound)
        rank_at_radius_of_first(self, size);
}

/* Algorithm 2, lines 8 to 17, and Algorithm 4, lines 6 to 18. */
static void evolve(run *self)
{
    const floe_genalg_parameters *parameters = self->given->parameters;
    rank_at_radius_of_first(self, self->population.count);
    refit_if_due(self, self->population.count);
    prune(&self->population, parameters->population);
    for (int idle = 0; idle < parameters->patience; idle++) {
        double before = self->population.members[0].cost;
        extend(self);
        prune(&self->population, parameters->population);
        if (self->population.members[0].cost < before)
            idle = -1;
        if (!floe_report(self->given->progress, 0, NULL))
            return;
        refit_if_due(self, parameters->population);
    }
}

bool floe_evolution_admits(const floe_evolution *evolution, const floe_set *set)
{
    if (evolution->flexible)
        return s_allows(evolution->structure, evolution->flexible, set);
    return floe_b_allows(evolution->structure, evolution->parameters, set);
}

bool floe_evolution_run(const floe_evolution *evolution, floe_set *best)
{
    const floe_problem *problem = evolution->structure->problem;
    run self = {.given = evolution, .problem = problem};
    for (int i = 0; i < evolution->starts->count; i++) {
        const floe_member *start = &evolution->starts->members[i];
        if (start->d_apx <= evolution->limit && floe_evolution_admits(evolution, &start->set))
            floe_population_add(&self.population, problem, start);
    }
    if (self.population.count == 0)
        return false;
    self.table = FLOE_NEW(table_entry, 1 << TABLE_BITS);
    self.channels[false] = FLOE_NEW(int, problem->length);
    self.channels[true] = FLOE_NEW(int, problem->length);
    evolve(&self);
    *best = self.population.members[0].set;
    floe_fit_release(&self.fit);
    free(self.channels[false]);
    free(self.channels[true]);
    free(self.table);
    free(self.population.members);
    return true;
}
