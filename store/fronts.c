#include "store/fronts.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "code/literal.h"
#include "store/sql/columns.h"
#include "store/sql/design_rows.h"
#include "store/sql/front_rows.h"

#define SELECT_ENTRY                                                                               \
    "SELECT id, name, saved, finished, length, dimension, settings, search, pins,"                 \
    " (SELECT count(*) FROM front_points WHERE front = id) +"                                      \
    " (SELECT count(*) FROM list_points WHERE front = id) FROM fronts"

/* The seed is text, because JSON's integers stop at 2^63. */
#define SEARCH_FORM "{ss ss ss si s{si si si si s[ii] s[ii]}}"

static char *search_text(const floe_front_settings *settings)
{
    const floe_genalg_parameters *genalg = &settings->genalg;
    char seed[24];
    snprintf(seed, sizeof seed, "%" PRIu64, settings->seed);
    return json_column_text(
        json_pack(SEARCH_FORM, "method", floe_front_method_names[settings->method], "objective",
                  floe_front_objective_names[settings->objective], "seed", seed, "min_weight",
                  settings->min_weight, "genalg", "population", genalg->population, "patience",
                  genalg->patience, "runs", genalg->runs, "s", genalg->s, "b", genalg->b[0],
                  genalg->b[1], "x", genalg->x[0], genalg->x[1]));
}

static void read_search(const sql_rows *row, json_t *search, floe_front_settings *settings)
{
    floe_genalg_parameters *genalg = &settings->genalg;
    const char *method_name = "";
    const char *objective_name = "";
    const char *seed = "";
    int method = 0;
    int objective = 0;
    if (json_unpack(search, SEARCH_FORM, "method", &method_name, "objective", &objective_name,
                    "seed", &seed, "min_weight", &settings->min_weight, "genalg", "population",
                    &genalg->population, "patience", &genalg->patience, "runs", &genalg->runs, "s",
                    &genalg->s, "b", &genalg->b[0], &genalg->b[1], "x", &genalg->x[0],
                    &genalg->x[1]) != 0 ||
        !floe_parse_choice(method_name, "", floe_front_method_names, &method, NULL) ||
        !floe_parse_choice(objective_name, "", floe_front_objective_names, &objective, NULL) ||
        !floe_parse_count(seed, "", &settings->seed, NULL))
        sql_damaged(row->from, "a front's settings cannot be read");
    settings->method = (floe_front_method)method;
    settings->objective = (floe_front_objective)objective;
}

static front_id find(catalogue *self, const char *name)
{
    return sql_lookup(self, FRONT_BY_NAME, WITH(TEXT(name)));
}

front_id front_rows_require(catalogue *self, const char *name)
{
    const front_id id = find(self, name);
    if (!id)
        SQL_FAIL(self, FLOE_ERROR_NOT_FOUND,
                 "there is no front called '%.200s' in the catalogue; floe fronts shows the "
                 "names",
                 name);
    return id;
}

static void set_name(catalogue *self, front_id id, const char *name)
{
    sql_run(self, "UPDATE fronts SET name = ? WHERE id = ?", WITH(TEXT(name), INTEGER(id)));
}

static void put_point(catalogue *self, front_id id, int length, const floe_front_point *point)
{
    char *info = floe_indices_text(point->set, length);
    sql_run(self, "DELETE FROM front_points WHERE front = ? AND abs(max_d - ?) <= 1e-9",
            WITH(INTEGER(id), REAL(point->max_d)));
    sql_run(
        self,
        "REPLACE INTO front_points (front, max_d, d_apx, tsb, sc_upper, floor, radius, gap, info)"
        " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        WITH(INTEGER(id), REAL(point->max_d), REAL(point->d_apx), REAL(point->tsb),
             REAL(point->sc_upper), REAL(point->floor), REAL(point->radius), REAL(point->gap),
             TEXT(info)));
    free(info);
}

front_receipt front_rows_insert(catalogue *self, const char *name,
                                const floe_front_settings *settings, const char *search,
                                bool finished)
{
    front_receipt done = {0};
    const front_id earlier = find(self, name);
    if (earlier) {
        char *moved_to = first_free_name(self, FRONT_BY_NAME, name);
        snprintf(done.moved_to, sizeof done.moved_to, "%s", moved_to);
        set_name(self, earlier, moved_to);
        free(moved_to);
    }
    char *bounds = settings_column_text(&settings->settings);
    char *pins = pins_column_text(settings->pins, settings->length);
    done.id = sql_insert(
        self,
        "INSERT INTO fronts (uid, name, saved, finished, length, dimension, settings, search, pins)"
        " VALUES (" SQL_NEW_UID ", ?, ?, ?, ?, ?, ?, ?, ?)",
        WITH(TEXT(name), INTEGER(sql_now()), INTEGER(finished), INTEGER(settings->length),
             INTEGER(settings->dimension), TEXT(bounds), TEXT(search), TEXT(pins)));
    free(pins);
    free(bounds);
    return done;
}

bool fronts_save(catalogue *self, const char *name, const floe_front *front, bool finished,
                 front_receipt *receipt, floe_error *error)
{
    if (!name_check(name, "name", error))
        return false;
    char *search = search_text(&front->settings);
    sql_begin_write(self);
    const front_receipt done = front_rows_insert(self, name, &front->settings, search, finished);
    free(search);
    for (int p = 0; p < front->count; p++)
        put_point(self, done.id, front->settings.length, &front->points[p]);
    if (!sql_end(self, error))
        return false;
    if (receipt)
        *receipt = done;
    return true;
}

bool fronts_add_point(catalogue *self, front_id id, const floe_front_point *point,
                      floe_error *error)
{
    sql_begin_write(self);
    sql_rows row = sql_query(self, "SELECT length FROM fronts WHERE id = ?", WITH(INTEGER(id)));
    if (sql_next(&row))
        put_point(self, id, column_length(&row, 0), point);
    else
        SQL_FAIL(self, FLOE_ERROR_NOT_FOUND,
                 "the front was removed while its search ran; search again to have it back");
    return sql_end(self, error);
}

bool fronts_finish(catalogue *self, front_id id, floe_error *error)
{
    sql_begin_write(self);
    sql_run(self, "UPDATE fronts SET finished = 1 WHERE id = ?", WITH(INTEGER(id)));
    return sql_end(self, error);
}

static bool save_found(floe_front_listener *listener, const floe_front_point *point,
                       floe_error *error)
{
    front_saver *self = (front_saver *)listener;
    if (self->receipt.id)
        return fronts_add_point(self->into, self->receipt.id, point, error);
    floe_front_point first = *point;
    const floe_front front = {*self->settings, &first, 1};
    return fronts_save(self->into, self->name, &front, false, &self->receipt, error);
}

front_saver fronts_saver(catalogue *into, const char *name, const floe_front_settings *settings)
{
    return (front_saver){
        .listener = {save_found}, .into = into, .name = name, .settings = settings};
}

/* From a row of SELECT_ENTRY. */
static front_entry read_entry(const sql_rows *row)
{
    front_entry entry = {
        .id = sql_integer(row, 0),
        .saved = sql_integer(row, 2),
        .finished = sql_integer(row, 3),
        .settings = {.length = column_sent_length(row, 4), .dimension = (int)sql_integer(row, 5)},
        .has_pins = !sql_is_null(row, 8),
        .point_count = (int)sql_integer(row, 9),
    };
    snprintf(entry.name, sizeof entry.name, "%s", sql_text(row, 1));
    if (entry.settings.dimension < 1 || entry.settings.dimension > entry.settings.length)
        sql_damaged(row->from, "a front's K is out of range");
    entry.settings.settings = column_settings(row, 6, entry.settings.length);
    json_t *search = column_json(row, 7);
    const char *method = json_string_value(json_object_get(search, "method"));
    entry.over_lists = method && strcmp(method, LIST_FRONT_METHOD) == 0;
    entry.target = json_number_value(json_object_get(search, "target"));
    if (!entry.over_lists) {
        entry.settings.length = column_length(row, 4);
        read_search(row, search, &entry.settings);
    }
    json_decref(search);
    return entry;
}

bool fronts_list(catalogue *self, front_entries *list, floe_error *error)
{
    *list = (front_entries){0};
    sql_begin_read(self);
    sql_rows rows = sql_query(self, SELECT_ENTRY " ORDER BY length, dimension, name", NULL);
    while (sql_next(&rows)) {
        list->entries = FLOE_RESIZE(front_entry, list->entries, list->count + 1);
        list->entries[list->count++] = read_entry(&rows);
    }
    if (sql_end(self, error))
        return true;
    free(list->entries);
    *list = (front_entries){0};
    return false;
}

static void read_points(catalogue *self, front_id id, floe_front *front)
{
    sql_rows rows = sql_query(self,
                              "SELECT max_d, d_apx, tsb, sc_upper, floor, radius, gap, info"
                              " FROM front_points WHERE front = ? ORDER BY max_d",
                              WITH(INTEGER(id)));
    while (sql_next(&rows)) {
        const floe_front_point point = {
            .max_d = sql_real(&rows, 0),
            .d_apx = sql_real(&rows, 1),
            .tsb = sql_real(&rows, 2),
            .sc_upper = sql_real(&rows, 3),
            .floor = sql_real(&rows, 4),
            .radius = sql_real(&rows, 5),
            .gap = sql_real(&rows, 6),
            .set = column_set(&rows, 7, front->settings.length),
        };
        if (!memchr(point.set, true, (size_t)front->settings.length))
            sql_damaged(self, "a front's point has no message bit");
        floe_front_add(front, &point);
        free(point.set);
    }
}

floe_front *fronts_load(catalogue *self, const char *name, front_entry *entry, floe_error *error)
{
    floe_front *front = NULL;
    sql_begin_read(self);
    sql_rows row = sql_query(self, SELECT_ENTRY " WHERE id = ?",
                             WITH(INTEGER(front_rows_require(self, name))));
    if (sql_next(&row)) {
        const front_entry found = read_entry(&row);
        front = floe_front_create(&found.settings);
        front->settings.pins = column_pins(&row, 8, found.settings.length);
        read_points(self, found.id, front);
        if (entry)
            *entry = found;
    }
    if (sql_end(self, error))
        return front;
    floe_front_destroy(front);
    return NULL;
}

bool fronts_describe(catalogue *self, const char *name, front_entry *entry, floe_error *error)
{
    sql_begin_read(self);
    sql_rows row = sql_query(self, SELECT_ENTRY " WHERE id = ?",
                             WITH(INTEGER(front_rows_require(self, name))));
    if (sql_next(&row))
        *entry = read_entry(&row);
    return sql_end(self, error);
}

bool fronts_exists(catalogue *self, const char *name)
{
    sql_begin_read(self);
    const front_id id = find(self, name);
    return sql_end(self, NULL) && id;
}

bool fronts_rename(catalogue *self, const char *from, const char *to, floe_error *error)
{
    if (!name_check(to, "name", error))
        return false;
    sql_begin_write(self);
    const front_id id = front_rows_require(self, from);
    const front_id holder = find(self, to);
    if (holder && holder != id)
        SQL_FAIL(self, FLOE_ERROR_EXISTS,
                 "there is already a front called '%s'; take another name, or remove it first", to);
    set_name(self, id, to);
    return sql_end(self, error);
}

bool fronts_delete(catalogue *self, const char *name, floe_error *error)
{
    sql_begin_write(self);
    sql_run(self, "DELETE FROM fronts WHERE id = ?", WITH(INTEGER(front_rows_require(self, name))));
    return sql_end(self, error);
}
