/*
 * Numbers as users type them. The whole text must be the number. `what` names the value in the
 * message, which gives the range; the error is FLOE_ERROR_USAGE.
 */
#ifndef FLOE_BASE_PARSE_H
#define FLOE_BASE_PARSE_H

#include <stdint.h>

#include "base/error.h"

bool floe_parse_int(const char *text, const char *what, int least, int most, int *value,
                    floe_error *error);

/* Finite only: NaN and infinity are refused. */
bool floe_parse_real(const char *text, const char *what, double least, double most, double *value,
                     floe_error *error);

/* 0 .. 2^64 - 1, in decimal, as 0x..., or as a real such as 1e6. */
bool floe_parse_count(const char *text, const char *what, uint64_t *value, floe_error *error);

/* The position of `text` in the NULL-terminated `words`. */
bool floe_parse_choice(const char *text, const char *what, const char *const *words, int *choice,
                       floe_error *error);

typedef struct {
    double *values; /* the caller frees it */
    int count;
} floe_range;

/* One value, FROM:STEP:TO, or a comma list of these; at most 10000 values. */
bool floe_parse_range(const char *text, const char *what, double least, double most,
                      floe_range *range, floe_error *error);

#endif
