/* The checkpoints of tune and evolve, from which the same command resumes after a kill. */
#ifndef FLOE_UI_CHECKPOINT_H
#define FLOE_UI_CHECKPOINT_H

#include <jansson.h>

#include "search/evolve.h"
#include "search/tune.h"
#include "ui/commands/common/call.h"

/* Fill in `call` and `key`. The owner frees the key. */
typedef struct {
    const call *call;
    char *key;
    catalogue *store; /* NULL where none is kept */
} checkpoint;

/* The stored state, as a new reference. NULL where there is none, or the call has --fresh. */
json_t *checkpoint_load(checkpoint *self);

/* Takes over `state`. After a failure it warns, and keeps no more. */
void checkpoint_save(checkpoint *self, json_t *state);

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

/* All that decides the course of a search. The caller frees it. */
char *tune_key(const floe_tune_settings *settings);

json_t *tune_journal_json(const floe_tune_journal *journal);

/* Fills an empty journal. A damaged state gives false, and leaves it empty. */
bool tune_journal_read(const json_t *state, floe_tune_journal *journal);

#endif
