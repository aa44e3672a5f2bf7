/* Steps on the tables of runs and estimates, for use inside a transaction. */
#ifndef FLOE_STORE_SQL_RESULT_ROWS_H
#define FLOE_STORE_SQL_RESULT_ROWS_H

#include "store/results.h"
#include "store/sql/connection.h"

/* ---- Adding up the runs of a simulated point ---- */

/* A point, as the columns of `runs` name it. */
typedef struct {
    int64_t code;
    floe_decoder_name decoder;
    floe_channel_name channel;
    double level; /* floe_channel_level, rounded */
} point_key;

#define AT_POINT "(code, decoder, channel, level) = (?, ?, ?, ?) AND set_aside IS NULL"
#define POINT_VALUES(key)                                                                          \
    INTEGER((key).code), TEXT((key).decoder.text), TEXT((key).channel.text), REAL((key).level)

point_key point_key_of(int64_t code, floe_decoder_spec decoder, floe_channel_spec channel);

/* Rounds an Eb/N0 as a key does. */
double rounded_ebn0(double ebn0);

/* A seed is stored as text, because SQLite's integers stop at 2^63. */
typedef struct {
    char text[24];
} seed_text;

seed_text seed_text_of(uint64_t seed);

/* Adds the code if it is new, gives it the label, and returns its id. */
int64_t run_rows_put_code(catalogue *self, const floe_design *design, const char *label);

/* Notes that the code's results have grown. */
void run_rows_touch_code(catalogue *self, int64_t code);

/* 0 where the catalogue has no such code. */
int64_t run_rows_find_code(catalogue *self, const char *fingerprint);

/* Sets the tally and seconds of `point` from the runs that cover the most frames with no overlap.
 */
void run_rows_total(catalogue *self, const point_key *key, result_point *point);

/* The totals of every point of a code. */
result_points run_rows_points(catalogue *self, int64_t code);

/* ---- Estimates ---- */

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
