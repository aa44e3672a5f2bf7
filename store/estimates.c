#include "store/estimates.h"

#include "store/sql/result_rows.h"

/* The row begins with the two precisions that were asked for. */
static bool serves(const floe_fer_request *request, run_mode mode, const sql_rows *row,
                   floe_estimate fer)
{
    const double asked = sql_real(row, 0), undetected = sql_real(row, 1);
    const double wanted = request->undetected_precision;
    if (mode != RUN_CONTINUE)
        return mode == RUN_BESIDE && asked == request->precision && undetected == wanted;
    return floe_estimate_precision(fer) <= request->precision &&
           (wanted == 0 || (undetected > 0 && undetected <= wanted));
}

bool estimates_find(catalogue *self, const floe_fer_request *request, run_mode mode,
                    floe_fer_result *found, floe_error *error)
{
    *found = (floe_fer_result){0};
    const code_fingerprint print = code_fingerprint_of(request->design);
    const seed_text seed = seed_text_of(request->seed);
    sql_begin_read(self);
    const point_key key =
        point_key_of(run_rows_find_code(self, print.text), request->decoder, request->channel);
    sql_rows rows =
        sql_query(self,
                  "SELECT precision, undetected_precision, " ESTIMATE_FIGURES " FROM estimates"
                  " WHERE " AT_POINT " AND seed = ? AND converged"
                  " ORDER BY (fer_high - fer_low) / fer, uid",
                  WITH(POINT_VALUES(key), TEXT(seed.text)));
    bool is_found = false;
    while (!is_found && sql_next(&rows)) {
        floe_fer_result_release(found);
        is_found = column_estimate(&rows, 2, request->design->length, found) &&
                   serves(request, mode, &rows, found->fer);
    }
    const bool ok = sql_end(self, error);
    if (!ok || !is_found) {
        floe_fer_result_release(found);
        *found = (floe_fer_result){0};
    }
    return ok;
}

bool estimates_open(catalogue *into, const floe_fer_request *request, const char *label,
                    run_mode mode, estimate_entry *entry, floe_error *error)
{
    if (!floe_design_check(request->design, error) || !floe_channel_check(request->channel, error))
        return false;
    const seed_text seed = seed_text_of(request->seed);
    sql_begin_write(into);
    const int64_t code = run_rows_put_code(into, request->design, label);
    const point_key key = point_key_of(code, request->decoder, request->channel);
    if (mode == RUN_FRESH)
        sql_run(into, "UPDATE estimates SET set_aside = ? WHERE " AT_POINT,
                WITH(INTEGER(sql_now()), POINT_VALUES(key)));
    const int64_t id = sql_insert(
        into,
        "INSERT INTO estimates (uid, code, decoder, channel, level, ebn0, seed,"
        " precision, undetected_precision, started) VALUES (" SQL_NEW_UID
        ", ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        WITH(POINT_VALUES(key), REAL(rounded_ebn0(request->channel.ebn0)), TEXT(seed.text),
             REAL(request->precision), REAL(request->undetected_precision), INTEGER(sql_now())));
    *entry = (estimate_entry){into, id, code, request->design->length};
    return sql_end(into, error);
}

bool estimates_update(const estimate_entry *entry, const floe_fer_result *so_far, floe_error *error)
{
    /* Such a row would read as damage, and stop all writing. */
    if (!(so_far->fer.value >= 0 && so_far->fer.low <= so_far->fer.high))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "an estimate needs a rate and an interval");
    sql_begin_write(entry->into);
    estimate_rows_write(entry->into, entry->id, entry->length, so_far);
    run_rows_touch_code(entry->into, entry->code);
    return sql_end(entry->into, error);
}
