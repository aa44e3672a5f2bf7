/* Floe's side of a request: it runs one method, and trusts nothing that comes back. */
#ifndef FLOE_PLUGINS_CALL_H
#define FLOE_PLUGINS_CALL_H

#include "plugins/recipe.h"

typedef struct {
    const floe_method *method;
    int sent_length; /* E */
    floe_match match;
    floe_design *pattern; /* of length N, with every channel that is not barred in its set */
    int channels;
    int dimension;
    double value[FLOE_MOST_PARAMETERS];
    bool given[FLOE_MOST_PARAMETERS];
} floe_call;

/*
 * Fills the design, sequence and remark of `made`, which starts empty and which the caller clears
 * on failure too. The call's values become those that the method used.
 */
bool floe_call_run(floe_call *call, floe_progress *progress, floe_construction *made,
                   floe_error *error);

#endif
