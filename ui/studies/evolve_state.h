/* An evolution as a checkpoint in the catalogue, and as a plot. */
#ifndef FLOE_UI_EVOLVE_STATE_H
#define FLOE_UI_EVOLVE_STATE_H

#include <jansson.h>

#include "search/evolve.h"
#include "ui/plot/plot.h"

/*
 * All that decides the course of an evolution that has not begun, which leaves out the workers and
 * how many generations are wanted. The caller frees it.
 */
char *evolve_key(const floe_evolution *unbegun);

json_t *evolve_state(const floe_evolution *evolution);

/* The generations that a state has done; 0 for NULL. */
int evolve_state_generations(const json_t *state);

/* Puts a state into an evolution that has not begun. A damaged one gives false, and no change. */
bool evolve_restore(floe_evolution *unbegun, const json_t *state);

/* Over the generations: the error rate of the fittest, or the least effort that met the target. */
plot *evolve_plot(const floe_evolution *evolution);

#endif
