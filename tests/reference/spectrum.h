/* The weight distribution by encoding every message. */
#ifndef FLOE_TESTS_REFERENCE_SPECTRUM_H
#define FLOE_TESTS_REFERENCE_SPECTRUM_H

#include "code/design.h"

/* N + 1 counts, by weight, for the caller to free. It takes 2^K encodings. */
long double *reference_spectrum(const floe_design *design);

/* The least weight above 0 that such a distribution has. */
int reference_distance(const long double *spectrum);

#endif
