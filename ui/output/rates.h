/* Counted and estimated error rates, as JSON keys and as people see them. */
#ifndef FLOE_UI_RATES_H
#define FLOE_UI_RATES_H

#include <jansson.h>

#include "store/results.h"
#include "ui/output/number.h"
#include "ui/output/table.h"

/* Sets frames, errors, fer, fer_low, fer_high and ber, each with `prefix` before it. */
void json_put_rates(json_t *into, const char *prefix, const floe_tally *tally, int dimension);

/*
 * Sets fer, fer_low, fer_high and decoder, and with `tells_estimates` also estimated, converged and
 * floor_unknown. What the point does not have is null.
 */
void json_put_point(json_t *into, const result_point *point, bool tells_estimates);

/*
 * A point's FER; while no error has been seen, "<" and the upper end of its interval. An estimate
 * has "~" before it, and "?" after it until it converges.
 */
number_text rate_text(const result_point *point);

/* Adds the FER as a cell, in which people see an estimate as that text. */
void table_rate(table *rows, const result_point *point);

/* For the screen: "3.1e-3", or "<2.0e-9" while no error has been seen. "?" follows a doubtful one.
 */
number_text rate_brief(const result_point *point);

/* The wider side of its 95 % interval, as in "±18 %"; "" while no error has been seen. */
number_text rate_margin(const result_point *point);

/* Which of those marks a table has. Start it zeroed. */
typedef struct {
    bool estimated, cut_short, floor_unknown;
} rate_marks;

void rate_marks_note(rate_marks *self, const result_point *point);

/* Adds footnotes that say what they mean. */
void rate_marks_explain(rate_marks marks, table *rows);

#endif
