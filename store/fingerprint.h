/* What tells one code from another: its set, constraints and extras, however they were written. */
#ifndef FLOE_STORE_FINGERPRINT_H
#define FLOE_STORE_FINGERPRINT_H

#include "code/design.h"

/* 128 bits in hex. It guards against accidents, not against forgery. */
typedef struct {
    char text[33];
} code_fingerprint;

/* It builds the constraints, which takes a while for a long precoded code: keep the result. */
code_fingerprint code_fingerprint_of(const floe_design *design);

#endif
