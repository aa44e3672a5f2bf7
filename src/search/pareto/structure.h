/* The S- and B-constraints on the structure of a set (Miloslavskaya, III-E2 and III-E3). */
#ifndef FLOE_SEARCH_PARETO_STRUCTURE_H
#define FLOE_SEARCH_PARETO_STRUCTURE_H

#include "code/design.h"
#include "search/pareto/problem.h"

/* Pinned channels are left out of all of it. Read-only once made. */
typedef struct {
    const floe_problem *problem;
    floe_set reliable; /* the complement of R_0 */
    int *tau;          /* the channels by index weight v, and then by rising reliability */
    int first[FLOE_MAX_LEVELS + 2]; /* where tau_v starts in it */
} floe_structure;

floe_structure floe_structure_create(const floe_problem *problem);
void floe_structure_release(floe_structure *structure);

/* Z, the channels that a mutation may touch, as a set: here all that have no pin. */
floe_set floe_free_channels(const floe_problem *problem);

/* Z under the S-constraint: all but H_fr and H_inf (Algorithm 3, lines 5 to 9). */
floe_set floe_s_flexible(const floe_structure *structure, int s);

/* Whether a set holds H_inf and none of H_fr, given that Z. */
bool floe_s_allows(const floe_structure *structure, const floe_set *flexible, const floe_set *set);

/* Z of one set under the B-constraint (eq. 15). */
floe_set floe_b_flexible(const floe_structure *structure, const floe_genalg_parameters *parameters,
                         const floe_set *set);

/* Definition 2. */
bool floe_b_allows(const floe_structure *structure, const floe_genalg_parameters *parameters,
                   const floe_set *set);

#endif
