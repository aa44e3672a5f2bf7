#include "store/sql/estimate_rows.h"

#include "base/memory.h"
#include "base/parse.h"
#include "store/sql/columns.h"
#include "store/sql/run_rows.h"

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
