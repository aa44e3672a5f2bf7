/* Where a long search has got to, so that it can go on after a kill. */
#ifndef FLOE_STORE_CHECKPOINTS_H
#define FLOE_STORE_CHECKPOINTS_H

#include <jansson.h>

#include "store/catalogue.h"

/*
 * `key` is any text that holds all that decides the search's course, and `state` is a JSON object
 * or array. It replaces the state under that key.
 */
bool checkpoints_put(catalogue *self, const char *key, const json_t *state, floe_error *error);

/* Sets `state` to a new reference, or to NULL where there is none, which is no error. */
bool checkpoints_get(catalogue *self, const char *key, json_t **state, floe_error *error);

#endif
