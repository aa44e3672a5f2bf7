/* The memory that estimating takes beside the decoders. */
#ifndef FLOE_FER_LOAD_H
#define FLOE_FER_LOAD_H

#include "base/memory_limit.h"
#include "sim/simulation.h"

/*
 * A population for each thread of `setup`, and what `banks` estimates keep of their frames. The
 * setup must have passed floe_simulation_check.
 */
floe_memory_use floe_fer_load(const floe_simulation *setup, int banks);

/* Refuses what floe_simulation_check refuses, and a setup for which that load does not fit. */
bool floe_fer_admit(const floe_simulation *setup, int banks, floe_error *error);

#endif
