/* The error rates of a simulation as JSON keys. */
#ifndef FLOE_UI_RATES_H
#define FLOE_UI_RATES_H

#include <jansson.h>

#include "sim/link.h"

/* Sets frames, errors, fer, fer_low, fer_high and ber, each with `prefix` before it. */
void json_put_rates(json_t *into, const char *prefix, const floe_tally *tally, int dimension);

#endif
