#include "store/sql/result_rows.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "base/parse.h"
#include "store/escape.h"
#include "store/sql/columns.h"

/* ---- Runs ---- */

/* So that 0.1 + 0.2 from a range and a typed 0.3 are one point. Adding 0 turns -0 into 0. */
double rounded_ebn0(double ebn0)
{
    return round(ebn0 * 1e6) / 1e6 + 0.0;
}

static double rounded_probability(double probability)
{
    char text[32];
    snprintf(text, sizeof text, "%.9g", probability);
    return strtod(text, NULL);
}

point_key point_key_of(int64_t code, floe_decoder_spec decoder, floe_channel_spec channel)
{
    const double level = floe_channel_level(channel);
    return (point_key){code, floe_decoder_describe(decoder), floe_channel_describe(channel),
                       floe_channel_probability_name(channel.kind) ? rounded_probability(level)
                                                                   : rounded_ebn0(level)};
}

seed_text seed_text_of(uint64_t seed)
{
    seed_text result;
    snprintf(result.text, sizeof result.text, "%" PRIu64, seed);
    return result;
}

int64_t run_rows_put_code(catalogue *self, const floe_design *design, const char *label)
{
    const code_fingerprint print = code_fingerprint_of(design);
    code_columns code = code_columns_of(design);
    char *mended = utf8_mended(label);
    sql_run(self,
            "INSERT INTO codes (fingerprint, label, updated, " CODE_COLUMNS ")"
            " VALUES (?, ?, ?, ?, ?, ?, ?, ?)"
            " ON CONFLICT (fingerprint) DO UPDATE SET label = ?2 WHERE ?2 <> ''",
            WITH(TEXT(print.text), TEXT(mended), INTEGER(sql_now()), CODE_VALUES(code)));
    free(mended);
    code_columns_free(&code);
    return run_rows_find_code(self, print.text);
}

void run_rows_touch_code(catalogue *self, int64_t code)
{
    sql_run(self, "UPDATE codes SET updated = ? WHERE id = ?",
            WITH(INTEGER(sql_now()), INTEGER(code)));
}

int64_t run_rows_find_code(catalogue *self, const char *fingerprint)
{
    return sql_lookup(self, "SELECT id FROM codes WHERE fingerprint = ?", WITH(TEXT(fingerprint)));
}

/* The best choice among the runs up to one that ends at `end`. */
typedef struct {
    uint64_t end;
    floe_tally tally;
    double seconds;
} cover;

/* The last of covers[low .. high] that ends by `frame`; covers[low] is taken to. */
static int last_ending_by(const cover *covers, int low, int high, uint64_t frame)
{
    while (low < high) {
        const int middle = (low + high + 1) / 2;
        if (covers[middle].end <= frame)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

static floe_tally read_tally(const sql_rows *row, int column)
{
    const floe_tally tally = {
        (uint64_t)sql_integer(row, column), (uint64_t)sql_integer(row, column + 1),
        (uint64_t)sql_integer(row, column + 2), (uint64_t)sql_integer(row, column + 3),
        (uint64_t)sql_integer(row, column + 4)};
    if (tally.frame_errors > tally.frames || tally.ml_errors > tally.frame_errors)
        sql_damaged(row->from, "a run has more errors than frames");
    return tally;
}

/*
 * Weighted interval scheduling. The runs come seed by seed in the order of their ends, and each is
 * either left out or added to the best cover of the runs that are over before it starts.
 */
void run_rows_total(catalogue *self, const point_key *key, result_point *point)
{
    sql_rows runs = sql_query(self,
                              "SELECT dense_rank() OVER (ORDER BY seed), first_frame, seconds,"
                              " frames, frame_errors, bit_errors, ml_errors, effort FROM runs"
                              " WHERE " AT_POINT " AND frames > 0"
                              " ORDER BY seed, first_frame + frames, uid",
                              WITH(POINT_VALUES(*key)));
    cover *covers = FLOE_NEW(cover, 1);
    int last = 0;
    int before_seed = 0;
    for (int64_t seed = 0; sql_next(&runs); seed = sql_integer(&runs, 0)) {
        if (sql_integer(&runs, 0) != seed)
            before_seed = last;
        const uint64_t first = (uint64_t)sql_integer(&runs, 1);
        const floe_tally tally = read_tally(&runs, 3);
        cover best = covers[last_ending_by(covers, before_seed, last, first)];
        floe_tally_add(&best.tally, &tally);
        best.seconds += sql_real(&runs, 2);
        if (best.tally.frames <= covers[last].tally.frames)
            best = covers[last];
        best.end = first + tally.frames;
        covers = FLOE_RESIZE(cover, covers, last + 2);
        covers[++last] = best;
    }
    point->tally = covers[last].tally;
    point->seconds = covers[last].seconds;
    free(covers);
}

/*
 * Sets the decoder and channel from a row that begins with decoder, channel, level and ebn0. False
 * for a decoder or channel that only a later version knows.
 */
static bool column_point(const sql_rows *row, result_point *point)
{
    if (!floe_decoder_parse(sql_text(row, 0), &point->decoder, NULL) ||
        !floe_channel_parse(sql_text(row, 1), &point->channel, NULL))
        return false;
    point->channel.ebn0 = sql_real(row, 3);
    if (floe_channel_probability_name(point->channel.kind))
        point->channel.erasure = sql_real(row, 2);
    return true;
}

result_points run_rows_points(catalogue *self, int64_t code)
{
    result_points list = {0};
    sql_rows rows = sql_query(self,
                              "SELECT decoder, channel, level, min(ebn0) FROM runs"
                              " WHERE code = ? AND set_aside IS NULL AND frames > 0"
                              " GROUP BY decoder, channel, level ORDER BY 1, 2, 4",
                              WITH(INTEGER(code)));
    while (sql_next(&rows)) {
        result_point point = {0};
        if (!column_point(&rows, &point))
            continue;
        const point_key key = point_key_of(code, point.decoder, point.channel);
        run_rows_total(self, &key, &point);
        list.points = FLOE_RESIZE(result_point, list.points, list.count + 1);
        list.points[list.count++] = point;
    }
    return list;
}

/* ---- Estimates ---- */

/* Places within ESTIMATE_FIGURES. */
enum {
    AT_DECODINGS,
    AT_SECONDS,
    AT_METHOD,
    AT_CONVERGED,
    AT_FLOOR_UNKNOWN,
    AT_FER,
    AT_ML = AT_FER + 3,
    AT_UNDETECTED = AT_ML + 3,
    AT_LOST = AT_UNDETECTED + 3,
};

#define RATE_VALUES(rate) REAL((rate).value), REAL((rate).low), REAL((rate).high)

static floe_estimate column_rate(const sql_rows *row, int column)
{
    return (floe_estimate){sql_real(row, column), sql_real(row, column + 1),
                           sql_real(row, column + 2)};
}

static double *column_shares(const sql_rows *row, int column, int length)
{
    if (sql_is_null(row, column))
        return NULL;
    double *shares = FLOE_NEW(double, length);
    json_t *pairs = column_json(row, column);
    bool ok = json_is_array(pairs);
    for (size_t p = 0; ok && p < json_array_size(pairs); p++) {
        int channel = 0;
        double share = 0;
        ok = json_unpack(json_array_get(pairs, p), "[iF]", &channel, &share) == 0 && channel >= 0 &&
             channel < length && share >= 0;
        if (ok)
            shares[channel] = share;
    }
    json_decref(pairs);
    if (!ok)
        sql_damaged(row->from, "the bit channels of an estimate cannot be read");
    return shares;
}

static char *shares_text(const double *shares, int length)
{
    if (!shares)
        return NULL;
    json_t *pairs = json_array();
    for (int i = 0; i < length; i++)
        if (shares[i] > 0)
            json_array_append_new(pairs, json_pack("[if]", i, shares[i]));
    return json_column_text(pairs);
}

bool column_estimate(const sql_rows *row, int column, int length, floe_fer_result *result)
{
    int method = 0;
    *result = (floe_fer_result){0};
    if (!floe_parse_choice(sql_text(row, column + AT_METHOD), "", floe_fer_method_names, &method,
                           NULL))
        return false;
    *result = (floe_fer_result){
        .fer = column_rate(row, column + AT_FER),
        .ml = column_rate(row, column + AT_ML),
        .undetected = column_rate(row, column + AT_UNDETECTED),
        .lost_at = length ? column_shares(row, column + AT_LOST, length) : NULL,
        .method = (floe_fer_method)method,
        .converged = sql_integer(row, column + AT_CONVERGED) != 0,
        .floor_unknown = sql_integer(row, column + AT_FLOOR_UNKNOWN) != 0,
        .decodings = (uint64_t)sql_integer(row, column + AT_DECODINGS),
        .seconds = sql_real(row, column + AT_SECONDS),
    };
    if (!(result->fer.value >= 0 && result->fer.low <= result->fer.high))
        sql_damaged(row->from, "an estimate has no sound rate");
    return true;
}

void estimate_rows_write(catalogue *self, int64_t id, int length, const floe_fer_result *result)
{
    char *lost_at = shares_text(result->lost_at, length);
    sql_run(self,
            "UPDATE estimates SET set_aside = NULL, (" ESTIMATE_FIGURES ") ="
            " (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) WHERE id = ?",
            WITH(INTEGER((int64_t)result->decodings), REAL(result->seconds),
                 TEXT(floe_fer_method_names[result->method]), INTEGER(result->converged),
                 INTEGER(result->floor_unknown), RATE_VALUES(result->fer), RATE_VALUES(result->ml),
                 RATE_VALUES(result->undetected), TEXT(lost_at), INTEGER(id)));
    free(lost_at);
}

void estimate_rows_add_points(catalogue *self, int64_t code, result_points *list)
{
    result_points found = {0};
    sql_rows rows = sql_query(self,
                              "SELECT decoder, channel, level, ebn0, " ESTIMATE_FIGURES
                              " FROM estimates WHERE code = ? AND " ESTIMATE_IN_FORCE
                              " ORDER BY decoder, channel, level, converged DESC, uid",
                              WITH(INTEGER(code)));
    while (sql_next(&rows)) {
        result_point place = {0};
        floe_fer_result estimate;
        if (!column_point(&rows, &place) || !column_estimate(&rows, 4, 0, &estimate))
            continue;
        found.points = FLOE_RESIZE(result_point, found.points, found.count + 1);
        found.points[found.count++] =
            result_point_estimated(place.decoder, place.channel, &estimate);
    }
    result_points_keep_surest(&found);
    for (int p = 0; p < found.count; p++) {
        list->points = FLOE_RESIZE(result_point, list->points, list->count + 1);
        list->points[list->count++] = found.points[p];
    }
    free(found.points);
}
