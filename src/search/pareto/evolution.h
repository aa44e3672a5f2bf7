/* One run of a genetic algorithm on bounds: Miloslavskaya's Evolve, and its B-constrained form. */
#ifndef FLOE_SEARCH_PARETO_EVOLUTION_H
#define FLOE_SEARCH_PARETO_EVOLUTION_H

#include "base/random.h"
#include "search/pareto/starts.h"
#include "search/pareto/structure.h"

typedef struct {
    const floe_structure *structure;
    const floe_genalg_parameters *parameters;
    const floe_population *starts;
    const floe_set *flexible; /* Z; NULL for GenAlgTB, where each set has its own */
    double limit;
    floe_random *random;
    floe_progress *progress;
} floe_evolution;

/* Whether a starting set has the structure that the run keeps to. */
bool floe_evolution_admits(const floe_evolution *evolution, const floe_set *set);

/*
 * Writes the best set that the run reaches. False if no starting set is admitted and within the
 * limit. A cancelled run just ends early.
 */
bool floe_evolution_run(const floe_evolution *evolution, floe_set *best);

#endif
