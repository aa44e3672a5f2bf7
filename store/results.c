#include "store/results.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "store/sql/columns.h"
#include "store/sql/design_rows.h"
#include "store/sql/owner_lock.h"
#include "store/sql/result_rows.h"

/* ---- A point's rate, whether it was counted or estimated ---- */

result_point result_point_estimated(floe_decoder_spec decoder, floe_channel_spec channel,
                                    const floe_fer_result *estimate)
{
    result_point point = {.decoder = decoder,
                          .channel = channel,
                          .seconds = estimate->seconds,
                          .estimated = true,
                          .estimate = *estimate};
    point.estimate.lost_at = NULL;
    return point;
}

int result_point_order(const result_point *a, const result_point *b)
{
    const point_key first = point_key_of(0, a->decoder, a->channel);
    const point_key second = point_key_of(0, b->decoder, b->channel);
    int order = strcmp(first.decoder.text, second.decoder.text);
    order = order ? order : strcmp(first.channel.text, second.channel.text);
    if (order || first.level == second.level)
        return order;
    if (a->channel.ebn0 != b->channel.ebn0)
        return a->channel.ebn0 < b->channel.ebn0 ? -1 : 1;
    return first.level > second.level ? -1 : 1;
}

bool result_point_has_rate(const result_point *point)
{
    return (point->estimated ? point->estimate.decodings : point->tally.frames) > 0;
}

floe_estimate result_point_fer(const result_point *point)
{
    return point->estimated ? point->estimate.fer : floe_tally_fer(&point->tally);
}

double result_point_rank(const result_point *point)
{
    if (!result_point_has_rate(point))
        return INFINITY;
    const floe_estimate fer = result_point_fer(point);
    return fer.value > 0 ? fer.value : fer.high;
}

static bool has_missed_floor(const result_point *point, const result_point *other)
{
    return point->estimate.floor_unknown && result_point_fer(other).low > point->estimate.fer.high;
}

static double width_of(floe_estimate rate)
{
    return rate.low > 0 ? rate.high / rate.low : INFINITY;
}

bool result_point_is_surer(const result_point *a, const result_point *b)
{
    if (!result_point_has_rate(a) || !result_point_has_rate(b))
        return result_point_has_rate(a);
    if (has_missed_floor(a, b) || has_missed_floor(b, a))
        return has_missed_floor(b, a);
    const floe_estimate first = result_point_fer(a), second = result_point_fer(b);
    if (width_of(first) != width_of(second))
        return width_of(first) < width_of(second);
    return first.high < second.high;
}

void result_points_keep_surest(result_points *list)
{
    int kept = 0;
    for (int p = 0; p < list->count; p++) {
        const result_point *point = &list->points[p];
        if (kept == 0 || result_point_order(&list->points[kept - 1], point) != 0)
            list->points[kept++] = *point;
        else if (result_point_is_surer(point, &list->points[kept - 1]))
            list->points[kept - 1] = *point;
    }
    list->count = kept;
}

/* ---- The stored runs ---- */

/* A run that starts beside a live one leaves it this many frames to grow into. */
#define ROOM_FOR_A_RUN ((int64_t)1 << 40)

struct result_run {
    catalogue *into;
    int64_t id, code;
    owner_lock claim;
};

static int64_t next_frame(catalogue *self, const point_key *key, const char *seed)
{
    sql_rows runs =
        sql_query(self, "SELECT id, first_frame + frames FROM runs WHERE " AT_POINT " AND seed = ?",
                  WITH(POINT_VALUES(*key), TEXT(seed)));
    int64_t next = 0;
    while (sql_next(&runs)) {
        int64_t end = FLOE_MIN(sql_integer(&runs, 1), INT64_MAX / 2);
        if (owner_is_alive(self, OWNER_OF_RUN, sql_integer(&runs, 0)))
            end = (end / ROOM_FOR_A_RUN + 1) * ROOM_FOR_A_RUN;
        next = FLOE_MAX(next, end);
    }
    return next;
}

static void set_aside(catalogue *self, const point_key *key)
{
    const catalogue_time now = sql_now();
    sql_rows runs =
        sql_query(self, "SELECT id FROM runs WHERE " AT_POINT, WITH(POINT_VALUES(*key)));
    while (sql_next(&runs))
        if (!owner_is_alive(self, OWNER_OF_RUN, sql_integer(&runs, 0)))
            sql_run(self, "UPDATE runs SET set_aside = ? WHERE id = ?",
                    WITH(INTEGER(now), INTEGER(sql_integer(&runs, 0))));
}

result_run *results_open_run(catalogue *into, const run_request *request, run_start *start,
                             floe_error *error)
{
    if (!floe_design_check(request->design, error) || !floe_channel_check(request->channel, error))
        return NULL;
    const seed_text seed = seed_text_of(request->seed);
    *start = (run_start){.earlier = {.decoder = request->decoder, .channel = request->channel}};
    result_run *run = FLOE_NEW(result_run, 1);
    run->into = into;
    sql_begin_write(into);
    run->code = run_rows_put_code(into, request->design, request->label);
    const point_key key = point_key_of(run->code, request->decoder, request->channel);
    if (request->mode == RUN_FRESH)
        set_aside(into, &key);
    if (request->mode == RUN_CONTINUE) {
        start->first_frame = (uint64_t)next_frame(into, &key, seed.text);
        run_rows_total(into, &key, &start->earlier);
    }
    run->id =
        sql_insert(into,
                   "INSERT INTO runs (uid, code, decoder, channel, level, ebn0, seed,"
                   " first_frame, started) VALUES (" SQL_NEW_UID ", ?, ?, ?, ?, ?, ?, ?, ?)",
                   WITH(POINT_VALUES(key), REAL(rounded_ebn0(request->channel.ebn0)),
                        TEXT(seed.text), INTEGER((int64_t)start->first_frame), INTEGER(sql_now())));
    if (run->id)
        run->claim = owner_lock_take(into, OWNER_OF_RUN, run->id);
    if (sql_end(into, error))
        return run;
    results_close_run(run);
    return NULL;
}

bool results_update_run(result_run *run, const floe_tally *tally, double seconds, floe_error *error)
{
    if (tally->frame_errors > tally->frames || tally->ml_errors > tally->frame_errors)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "a run cannot have more errors than frames");
    sql_begin_write(run->into);
    sql_run(run->into,
            "UPDATE runs SET (frames, frame_errors, bit_errors, ml_errors, effort, seconds) ="
            " (?, ?, ?, ?, ?, coalesce(?, 0)) WHERE id = ?",
            WITH(INTEGER((int64_t)tally->frames), INTEGER((int64_t)tally->frame_errors),
                 INTEGER((int64_t)tally->bit_errors), INTEGER((int64_t)tally->ml_errors),
                 INTEGER((int64_t)tally->effort), REAL(seconds), INTEGER(run->id)));
    run_rows_touch_code(run->into, run->code);
    return sql_end(run->into, error);
}

void results_close_run(result_run *run)
{
    if (run)
        owner_lock_release(&run->claim);
    free(run);
}

static int counts_first(const void *a, const void *b)
{
    const result_point *first = a, *second = b;
    const int order = result_point_order(first, second);
    return order ? order : first->estimated - second->estimated;
}

bool results_points(catalogue *self, const code_fingerprint *code, point_choice which,
                    result_points *list, floe_error *error)
{
    sql_begin_read(self);
    const int64_t id = run_rows_find_code(self, code->text);
    *list = run_rows_points(self, id);
    const int counted = list->count;
    if (which != POINTS_COUNTED)
        estimate_rows_add_points(self, id, list);
    if (list->count > counted)
        qsort(list->points, (size_t)list->count, sizeof *list->points, counts_first);
    if (which == POINTS_SUREST)
        result_points_keep_surest(list);
    if (sql_end(self, error))
        return true;
    free(list->points);
    *list = (result_points){0};
    return false;
}

/* A list must not show a code under a name that now means another. */
static char *present_label(catalogue *self, const char *label, const floe_design *design)
{
    sql_rows revisions = sql_query(
        self, "SELECT " CODE_COLUMNS " FROM revisions WHERE design = ? ORDER BY position DESC",
        WITH(INTEGER(design_rows_find(self, label))));
    int back = 0;
    for (; sql_next(&revisions); back++) {
        floe_design *saved = column_design(&revisions, 0);
        const bool same = saved && floe_design_equal(saved, design);
        floe_design_destroy(saved);
        if (same)
            return back ? floe_sprintf("%s~%d", label, back) : floe_strdup(label);
    }
    return floe_sprintf(back ? "%s (not as saved)" : "%s", label);
}

bool results_recent(catalogue *self, int most, result_codes *list, floe_error *error)
{
    *list = (result_codes){0};
    sql_begin_read(self);
    sql_rows rows = sql_query(self,
                              "SELECT fingerprint, label, updated, " CODE_COLUMNS " FROM codes"
                              " WHERE EXISTS (SELECT 1 FROM runs WHERE code = codes.id"
                              "  AND frames > 0 AND set_aside IS NULL)"
                              " OR label <> '' AND EXISTS (SELECT 1 FROM estimates"
                              "  WHERE code = codes.id"
                              "  AND " ESTIMATE_IN_FORCE ")"
                              " ORDER BY updated DESC LIMIT ?",
                              WITH(INTEGER(most)));
    while (sql_next(&rows)) {
        result_code code = {.design = column_design(&rows, 3), .updated = sql_integer(&rows, 2)};
        if (!code.design)
            break;
        snprintf(code.fingerprint.text, sizeof code.fingerprint.text, "%s", sql_text(&rows, 0));
        code.label = present_label(self, sql_text(&rows, 1), code.design);
        list->codes = FLOE_RESIZE(result_code, list->codes, list->count + 1);
        list->codes[list->count++] = code;
    }
    if (sql_end(self, error))
        return true;
    result_codes_free(list);
    return false;
}

void result_codes_free(result_codes *list)
{
    for (int c = 0; c < list->count; c++) {
        floe_design_destroy(list->codes[c].design);
        free(list->codes[c].label);
    }
    free(list->codes);
    *list = (result_codes){0};
}
