/* Results as JSON. Each function returns a new reference. */
#ifndef FLOE_UI_JSON_H
#define FLOE_UI_JSON_H

#include <jansson.h>
#include <stdio.h>

#include "store/record.h"

/* A real; null for NaN; past the range of a double, a string such as "1.234e+500". */
json_t *json_of_real(long double number);

/* An integer if it is a whole number below 2^63, else as above. */
json_t *json_of_count(long double count);

/* null where there is no number. */
json_t *json_of_value(floe_value value, floe_unit unit);

/* "at_least", "at_most" or "out_of_range"; NULL for a value that needs no caveat. */
json_t *json_of_caveat(floe_value value);

/* The rising indices of the true flags. */
json_t *json_of_indices(const bool *flags, int length);

/* A string, with any bytes that are not UTF-8 replaced. */
json_t *json_of_text(const char *text);

/* The object that `eval` prints: the design, its settings and its figures. */
json_t *json_of_evaluation(const record *evaluated);

/* On one line, with each real in its shortest exact form. */
void json_print(const json_t *value, FILE *out);

/* Adds E and match if the design is rate-matched, and returns the object. */
json_t *json_with_matching(json_t *object, const floe_design *design);

#endif
