/* A method's parameters as text: what users type, and what help shows them. */
#ifndef FLOE_PLUGINS_PARAMETER_H
#define FLOE_PLUGINS_PARAMETER_H

#include "base/error.h"
#include "plugins/method.h"

/* Where `name` stands among the method's parameters, or -1. */
int floe_parameter_position(const floe_method *method, const char *name);

bool floe_parameter_parse(const floe_parameter *parameter, const char *text, double *value,
                          floe_error *error);

/* Whether `value` is of the parameter's type and within its range. */
bool floe_parameter_allows(const floe_parameter *parameter, double value);

/* The shortest text that parses back to an allowed `value`. The caller frees it. */
char *floe_parameter_text(const floe_parameter *parameter, double value);

/* "2 to 1024", or "awgn, rayleigh". The caller frees it. */
char *floe_parameter_range(const floe_parameter *parameter);

#endif
