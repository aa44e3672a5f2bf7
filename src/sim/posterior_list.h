/*
 * Internal: list decoding by the exact rule, which follows the posterior of the paths. It is told
 * the sent word, and never drops that path.
 */
#ifndef FLOE_SIM_POSTERIOR_LIST_H
#define FLOE_SIM_POSTERIOR_LIST_H

#include <stddef.h>

#include "code/constraints.h"

typedef struct floe_posterior_list floe_posterior_list;

/* The bytes that one needs, roughly. */
size_t floe_posterior_list_memory(int length, int list);

/* It keeps `constraints`. */
floe_posterior_list *floe_posterior_list_create(const floe_constraints *constraints, int list);
void floe_posterior_list_destroy(floe_posterior_list *self);

/*
 * Writes the entropy of the list, in bits, after each of the N bits. Returns whether the path of
 * the packed `sent` u would have been dropped.
 */
bool floe_posterior_list_run(floe_posterior_list *self, const float *llr, const uint64_t *sent,
                             double *entropy);

#endif
