#include "store/list_fronts.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "store/sql/columns.h"
#include "store/sql/front_rows.h"

#define SEARCH_FORM "{ss sF ss ss}"
#define MEASURE_FORM "{ss s[IIIII] sb sb sb so so}"

void list_front_add(list_front *self, tuned_point point)
{
    self->points = FLOE_RESIZE(tuned_point, self->points, self->count + 1);
    self->points[self->count++] = point;
}

void list_front_release(list_front *self)
{
    for (int p = 0; p < self->count; p++)
        record_destroy(self->points[p].design);
    free(self->points);
    *self = (list_front){0};
}

const tuned_point *list_front_point(const list_front *self, int list)
{
    for (int p = 0; p < self->count; p++)
        if (self->points[p].design->settings.list == list)
            return &self->points[p];
    return NULL;
}

bool names_tuned_point(const char *text)
{
    const char *mark = strrchr(text, '@');
    return mark && mark[1] == 'L' && mark[2] && !mark[2 + strspn(mark + 2, "0123456789")];
}

/* ---- Writing ---- */

static json_t *real_json(double number)
{
    return isfinite(number) ? json_real(number) : json_null();
}

static json_t *estimate_json(floe_estimate of)
{
    return json_pack("[ooo]", real_json(of.value), real_json(of.low), real_json(of.high));
}

/* An estimate's decodings take the place of the frames. */
static json_t *measure_json(const list_measure *measure)
{
    const result_point *rate = &measure->rate;
    const floe_tally *tally = &rate->tally;
    return json_pack(MEASURE_FORM, "decoder", floe_decoder_describe(rate->decoder).text, "counts",
                     (json_int_t)(rate->estimated ? rate->estimate.decodings : tally->frames),
                     (json_int_t)tally->frame_errors, (json_int_t)tally->bit_errors,
                     (json_int_t)tally->ml_errors, (json_int_t)tally->effort, "estimated",
                     rate->estimated, "converged", rate->estimate.converged, "floor_unknown",
                     rate->estimate.floor_unknown, "fer", estimate_json(result_point_fer(rate)),
                     "required", estimate_json(measure->required));
}

bool list_fronts_begin(catalogue *self, const char *name, const list_front *front,
                       front_receipt *receipt, floe_error *error)
{
    if (!name_check(name, "name", error))
        return false;
    char *search = json_column_text(
        json_pack("{ss sf ss ss}", "method", LIST_FRONT_METHOD, "target", front->target, "precoder",
                  front->precoder.text, "reference", front->reference.text));
    const floe_front_settings size = {front->length, front->dimension, front->settings};
    sql_begin_write(self);
    *receipt = front_rows_insert(self, name, &size, search, false);
    free(search);
    return sql_end(self, error);
}

bool list_fronts_add_point(catalogue *self, front_id id, const tuned_point *point,
                           floe_error *error)
{
    record_columns columns = record_columns_of(point->design);
    const bool has_reference = result_point_has_rate(&point->reference.rate);
    char *rates =
        json_column_text(json_pack("{so so*}", "own", measure_json(&point->own), "reference",
                                   has_reference ? measure_json(&point->reference) : NULL));
    sql_begin_write(self);
    if (sql_lookup(self, "SELECT id FROM fronts WHERE id = ?", WITH(INTEGER(id))))
        sql_run(self,
                "REPLACE INTO list_points (front, " LIST_POINT_COLUMNS
                ") VALUES " LIST_POINT_PLACES,
                WITH(INTEGER(id), INTEGER(point->design->settings.list), TEXT(rates),
                     RECORD_VALUES(columns)));
    else
        SQL_FAIL(self, FLOE_ERROR_NOT_FOUND,
                 "the front was removed while its search ran; search again to have it back");
    free(rates);
    record_columns_free(&columns);
    return sql_end(self, error);
}

/* ---- Reading ---- */

static double real_at(const json_t *array, size_t at)
{
    const json_t *number = json_array_get(array, at);
    return json_is_number(number) ? json_number_value(number) : NAN;
}

static floe_estimate estimate_of(const json_t *array)
{
    return (floe_estimate){real_at(array, 0), real_at(array, 1), real_at(array, 2)};
}

static bool read_measure(json_t *json, const record *design, list_measure *measure)
{
    const char *decoder = "";
    json_int_t frames = 0, errors = 0, bit_errors = 0, ml_errors = 0, effort = 0;
    int estimated = 0, converged = 0, floor_unknown = 0;
    json_t *fer = NULL, *required = NULL;
    result_point *rate = &measure->rate;
    if (json_unpack(json, MEASURE_FORM, "decoder", &decoder, "counts", &frames, &errors,
                    &bit_errors, &ml_errors, &effort, "estimated", &estimated, "converged",
                    &converged, "floor_unknown", &floor_unknown, "fer", &fer, "required",
                    &required) != 0 ||
        !floe_decoder_parse(decoder, &rate->decoder, NULL) || errors < 0 || errors > frames)
        return false;
    rate->channel = floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, design->settings.ebn0,
                                         floe_design_rate(design->design));
    rate->estimated = estimated;
    if (estimated)
        rate->estimate = (floe_fer_result){estimate_of(fer),
                                           estimate_of(NULL),
                                           estimate_of(NULL),
                                           .converged = converged,
                                           .floor_unknown = floor_unknown,
                                           .decodings = (uint64_t)frames};
    else
        rate->tally = (floe_tally){(uint64_t)frames, (uint64_t)errors, (uint64_t)bit_errors,
                                   (uint64_t)ml_errors, (uint64_t)effort};
    measure->required = estimate_of(required);
    return true;
}

/* From a row of LIST_POINT_COLUMNS. */
static void read_point(const sql_rows *row, const char *name, list_front *front)
{
    tuned_point point = {column_record(row, 2), .reference.required = estimate_of(NULL)};
    if (!point.design)
        return;
    const floe_design *design = point.design->design;
    json_t *rates = column_json(row, 1);
    json_t *reference = json_object_get(rates, "reference");
    if (!point.design->has_settings || point.design->settings.list != sql_integer(row, 0) ||
        floe_design_sent_length(design) != front->length ||
        floe_design_dimension(design) != front->dimension ||
        !read_measure(json_object_get(rates, "own"), point.design, &point.own) ||
        (reference && !read_measure(reference, point.design, &point.reference)))
        sql_damaged(row->from, "a front's point cannot be read");
    json_decref(rates);
    char *origin = floe_sprintf("%s@L%d", name, point.design->settings.list);
    record_set_text(&point.design->origin, origin);
    free(origin);
    list_front_add(front, point);
}

static void read_search(const sql_rows *row, int column, list_front *front)
{
    json_t *search = column_json(row, column);
    const char *method = "", *precoder = "", *reference = "";
    if (json_unpack(search, SEARCH_FORM, "method", &method, "target", &front->target, "precoder",
                    &precoder, "reference", &reference) != 0)
        sql_damaged(row->from, "a front's settings cannot be read");
    snprintf(front->precoder.text, sizeof front->precoder.text, "%s", precoder);
    snprintf(front->reference.text, sizeof front->reference.text, "%s", reference);
    json_decref(search);
}

bool list_fronts_load(catalogue *self, const char *name, list_front *front, floe_error *error)
{
    *front = (list_front){0};
    sql_begin_read(self);
    const front_id id = front_rows_require(self, name);
    sql_rows row =
        sql_query(self, "SELECT length, dimension, settings, search FROM fronts WHERE id = ?",
                  WITH(INTEGER(id)));
    if (sql_next(&row)) {
        front->length = column_sent_length(&row, 0);
        front->dimension = (int)sql_integer(&row, 1);
        front->settings = column_settings(&row, 2, front->length);
        read_search(&row, 3, front);
    }
    sql_rows points = sql_query(
        self, "SELECT " LIST_POINT_COLUMNS " FROM list_points WHERE front = ? ORDER BY list",
        WITH(INTEGER(id)));
    while (sql_next(&points))
        read_point(&points, name, front);
    if (sql_end(self, error))
        return true;
    list_front_release(front);
    return false;
}
