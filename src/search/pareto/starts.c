#include "search/pareto/starts.h"

#include <string.h>

#include "base/bits.h"
#include "base/memory.h"

/* The paper gives the step but no range: these reach from 3 dB below the design to 5 dB above. */
static const double SNR_STEP = 0.25;
enum {
    STEPS_BELOW = 12,
    STEPS_ABOVE = 20,
};

void floe_population_add(floe_population *population, const floe_problem *problem,
                         const floe_member *member)
{
    size_t size = (size_t)problem->words * sizeof(uint64_t);
    for (int i = 0; i < population->count; i++)
        if (memcmp(&population->members[i].set, &member->set, size) == 0)
            return;
    if (population->count == population->room) {
        population->room = 2 * population->room + 32;
        population->members = FLOE_RESIZE(floe_member, population->members, population->room);
    }
    population->members[population->count++] = *member;
}

static void add_set(floe_population *population, const floe_problem *problem, const floe_set *set)
{
    floe_member member = {.set = *set, .d_apx = floe_problem_d_apx(problem, set)};
    floe_population_add(population, problem, &member);
}

/* Swaps the least reliable of the lightest rows for the most reliable heavier one, if any. */
static bool step_towards_reed_muller(const floe_problem *problem, floe_set *set)
{
    int lightest = -1;
    for (int rank = 0; rank < problem->free_count; rank++) {
        int i = problem->order[rank];
        if (floe_bit(set->word, i) &&
            (lightest < 0 || floe_index_weight(i) <= floe_index_weight(lightest)))
            lightest = i;
    }
    for (int rank = 0; lightest >= 0 && rank < problem->free_count; rank++) {
        int i = problem->order[rank];
        if (!floe_bit(set->word, i) && floe_index_weight(i) > floe_index_weight(lightest)) {
            floe_bit_flip(set->word, lightest);
            floe_bit_flip(set->word, i);
            return true;
        }
    }
    return false;
}

floe_population floe_starting_sets(const floe_problem *problem)
{
    floe_population population = {0};
    floe_set set = floe_problem_reliable_set(problem, problem->design_ebn0);
    do
        add_set(&population, problem, &set);
    while (step_towards_reed_muller(problem, &set));
    for (int step = -STEPS_BELOW; step <= STEPS_ABOVE; step++) {
        set = floe_problem_reliable_set(problem, problem->design_ebn0 + SNR_STEP * step);
        add_set(&population, problem, &set);
    }
    return population;
}
