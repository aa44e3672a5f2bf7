#include "search/pareto/structure.h"

#include "base/bits.h"
#include "base/memory.h"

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

/* Outside Z, the set of the most reliable channels is just H_inf and the pins. */
bool floe_s_allows(const floe_structure *structure, const floe_set *flexible, const floe_set *set)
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
