/* A design's extras (code/extras.h) as keys of a JSON object, for files and the catalogue alike. */
#ifndef FLOE_STORE_EXTRAS_JSON_H
#define FLOE_STORE_EXTRAS_JSON_H

#include <jansson.h>

#include "code/design.h"

/* Adds a key for each extra that the design uses. */
void extras_to_json(const floe_design *design, json_t *object);

/* Sets each extra that the object has a key for. Check the design afterwards. */
bool extras_from_json(const json_t *object, floe_design *design, floe_error *error);

#endif
