/* Reading and writing the rows of `estimates`, inside a transaction. */
#ifndef FLOE_STORE_SQL_ESTIMATE_ROWS_H
#define FLOE_STORE_SQL_ESTIMATE_ROWS_H

#include "store/results.h"
#include "store/sql/connection.h"

#define ESTIMATE_IN_FORCE "decodings > 0 AND set_aside IS NULL"

/* What changes as an estimate grows. */
#define ESTIMATE_FIGURES                                                                           \
    "decodings, seconds, method, converged, floor_unknown, fer, fer_low, fer_high, ml, ml_low,"    \
    " ml_high, undetected, undetected_low, undetected_high, lost_at"

/*
 * From ESTIMATE_FIGURES, which start at `column`. With a `length` of 0 it leaves out lost_at;
 * otherwise the caller releases `result`. False for a method that only a later version knows.
 */
bool column_estimate(const sql_rows *row, int column, int length, floe_fer_result *result);

/* Sets the figures of a row, for a code of this length, and brings it back if it was set aside. */
void estimate_rows_write(catalogue *self, int64_t id, int length, const floe_fer_result *result);

/* Appends the surest estimate of each of the code's points. */
void estimate_rows_add_points(catalogue *self, int64_t code, result_points *list);

#endif
