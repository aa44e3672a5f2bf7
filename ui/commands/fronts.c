#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "bounds/evaluator.h"
#include "store/fronts.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/resolve.h"
#include "ui/output/json.h"
#include "ui/reports/list_front.h"
#include "ui/reports/pareto_front.h"

static const char STARTER_FLAG[] = "starter-fronts";

/* The sizes of Miloslavskaya's paper, at its Eb/N0. */
static const struct {
    const char *name;
    int length, dimension;
    double ebn0;
} starters[] = {
    {"starter-128-64", 128, 64, 3.5},
    {"starter-512-128", 512, 128, 1.5},
    {"starter-512-256", 512, 256, 2},
};

/* All or none, and only once, though several processes may have computed them. */
static bool store_starters(catalogue *store, floe_front *const *fronts, floe_error *error)
{
    if (!catalogue_begin(store, error))
        return false;
    bool ok = true;
    for (int s = 0; ok && s < FLOE_COUNT(starters) && !catalogue_flag(store, STARTER_FLAG); s++) {
        front_receipt receipt;
        ok = fronts_exists(store, starters[s].name) ||
             fronts_save(store, starters[s].name, fronts[s], true, &receipt, error);
    }
    return catalogue_end(store, ok && catalogue_set_flag(store, STARTER_FLAG, true, error), error);
}

static bool offer_starters(const call *self, catalogue *store, floe_error *error)
{
    if (catalogue_flag(store, STARTER_FLAG) || catalogue_is_read_only(store))
        return true;
    const int count = FLOE_COUNT(starters);
    floe_front *fronts[FLOE_COUNT(starters)] = {0};
    bool ok = true;
    for (int s = 0; ok && s < count; s++) {
        floe_front_settings settings = floe_front_settings_default(
            starters[s].length, starters[s].dimension, FLOE_FRONT_TRELLIS);
        settings.settings.ebn0 = starters[s].ebn0;
        floe_progress_part part =
            floe_progress_between(self->progress, (double)s / count, (double)(s + 1) / count);
        fronts[s] = floe_front_search(&settings, &(floe_front_request){0}, &part.progress, error);
        ok = fronts[s] != NULL;
    }
    ok = ok && store_starters(store, fronts, error);
    for (int s = 0; s < count; s++)
        floe_front_destroy(fronts[s]);
    return ok;
}

static bool list_fronts(const call *self, catalogue *store, floe_error *error)
{
    static const char *const columns[][2] = {
        {"name", "front"}, {"N", "N"},           {"K", "K"},        {"method", "method"},
        {"ebn0", "Eb/N0"}, {"points", "points"}, {"state", "state"}};
    front_entries list;
    if (!fronts_list(store, &list, error))
        return false;
    table *rows = table_create();
    for (int c = 0; c < FLOE_COUNT(columns); c++)
        table_column(rows, columns[c][0], columns[c][1]);
    for (int e = 0; e < list.count; e++) {
        const front_entry *entry = &list.entries[e];
        table_text(rows, entry->name);
        table_integer(rows, entry->settings.length);
        table_integer(rows, entry->settings.dimension);
        table_text(rows, front_method_name(entry));
        table_real(rows, "%.2f", entry->target > 0 ? NAN : entry->settings.settings.ebn0);
        table_integer(rows, entry->point_count);
        table_text(rows, entry->finished ? "finished" : "unfinished");
    }
    if (list.count == 0)
        table_footnote(rows, "There are none; front 128 64 --save NAME makes one.");
    free(list.entries);
    present_table(self, rows, NULL);
    return true;
}

static bool measure_mark(const call *self, const floe_front_settings *front, front_mark *mark,
                         floe_error *error)
{
    record *marked = resolve_design(self, mark->label, error);
    if (!marked)
        return false;
    const int length = floe_design_frame_length(marked->design),
              dimension = floe_design_dimension(marked->design);
    bool ok = (length == front->length && dimension == front->dimension) ||
              FLOE_FAIL(error, FLOE_ERROR_USAGE,
                        "%.200s is (%d,%d) but the front is (%d,%d); mark a design of its size",
                        mark->label, length, dimension, front->length, front->dimension);
    ok = ok && floe_figure_check(FLOE_TSB, marked->design, error) &&
         (front_mark_measure(mark, marked->design, &front->settings, self->progress) ||
          floe_cancelled(error));
    record_destroy(marked);
    return ok;
}

static void present_fronts(const call *self, const named_front *fronts, const front_mark *marks,
                           int mark_count)
{
    table *rows = front_table(fronts, self->operand_count, true);
    for (int m = 0; m < mark_count; m++)
        table_footnote(rows, "%s: D_apx %.4f, TSB %.4e", marks[m].label, marks[m].d_apx,
                       marks[m].tsb);
    json_t *json = json_array();
    for (int f = 0; f < self->operand_count; f++)
        json_array_append_new(json, front_json(fronts[f]));
    present_table(self, rows, json);
}

/* The marks are measured under the settings of the first front. */
static bool mark_and_present(const call *self, const named_front *fronts, floe_error *error)
{
    front_mark *marks = FLOE_NEW(front_mark, self->option_count);
    int count = 0;
    bool ok = true;
    for (int o = 0; ok && o < self->option_count; o++) {
        if (strcmp(self->options[o].option->name, "mark") == 0) {
            marks[count].label = self->options[o].value;
            ok = measure_mark(self, &fronts[0].front->settings, &marks[count++], error);
        }
    }
    if (ok)
        present_fronts(self, fronts, marks, count);
    ok = ok && present_plot(self, front_plot(fronts, self->operand_count, marks, count), error);
    free(marks);
    return ok;
}

static bool show_fronts(const call *self, catalogue *store, floe_error *error)
{
    floe_front **loaded = FLOE_NEW(floe_front *, self->operand_count);
    named_front *fronts = FLOE_NEW(named_front, self->operand_count);
    bool ok = true;
    for (int f = 0; ok && f < self->operand_count; f++) {
        loaded[f] = fronts_load(store, self->operands[f], NULL, error);
        fronts[f] = (named_front){self->operands[f], loaded[f]};
        ok = loaded[f] != NULL;
    }
    ok = ok && mark_and_present(self, fronts, error);
    for (int f = 0; f < self->operand_count; f++)
        floe_front_destroy(loaded[f]);
    free(loaded);
    free(fronts);
    return ok;
}

static json_t *point_facts(const list_front *front, const tuned_point *point)
{
    const floe_design *design = point->design->design;
    json_t *json =
        json_pack("{so si sf ss so}", "name", json_of_text(point->design->origin), "list",
                  point->design->settings.list, "ebn0", point->design->settings.ebn0, "precoder",
                  floe_precoder_describe(design->precoder).text, "info",
                  json_of_indices(design->set, design->length));
    json_object_update_new(json, tuned_point_json(front, point));
    tuned_point_put_expressions(json, point);
    return json;
}

static table *list_points_as_csv(const named_list_front *fronts, int count)
{
    static const char *const keys[] = {"name",
                                       "list",
                                       "ebn0",
                                       "decoder",
                                       "fer",
                                       "fer_low",
                                       "fer_high",
                                       "estimated",
                                       "target",
                                       "required_ebn0",
                                       "required_ebn0_low",
                                       "required_ebn0_high",
                                       "reference",
                                       "reference_fer",
                                       "reference_required_ebn0",
                                       "normal_approximation",
                                       "normal_approximation_ebn0"};
    table *rows = table_create();
    for (int k = 0; k < FLOE_COUNT(keys); k++)
        table_column(rows, keys[k], NULL);
    for (int f = 0; f < count; f++) {
        for (int p = 0; p < fronts[f].front->count; p++) {
            json_t *facts = point_facts(fronts[f].front, &fronts[f].front->points[p]);
            for (int k = 0; k < FLOE_COUNT(keys); k++)
                present_scalar(rows, json_object_get(facts, keys[k]));
            json_decref(facts);
        }
    }
    return rows;
}

static void present_list_fronts(const call *self, const named_list_front *fronts)
{
    if (present_form(self) == FORM_TEXT) {
        for (int f = 0; f < self->operand_count; f++)
            present_table(self, list_front_table(fronts[f]), NULL);
        return;
    }
    json_t *json = json_array();
    for (int f = 0; f < self->operand_count; f++) {
        const list_front *front = fronts[f].front;
        json_t *points = json_array();
        for (int p = 0; p < front->count; p++)
            json_array_append_new(points, point_facts(front, &front->points[p]));
        json_array_append_new(json, json_pack("{so si si ss ss so}", "name",
                                              json_of_text(fronts[f].name), "N", front->length, "K",
                                              front->dimension, "method", LIST_FRONT_METHOD,
                                              "precoder", front->precoder.text, "points", points));
    }
    present_table(self, list_points_as_csv(fronts, self->operand_count), json);
}

static bool show_list_fronts(const call *self, catalogue *store, floe_error *error)
{
    if (call_flag(self, "mark"))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "--mark places a design by its D_apx, and %s goes by the list size; use "
                         "compare --fer with one of its points",
                         self->operands[0]);
    list_front *loaded = FLOE_NEW(list_front, self->operand_count);
    named_list_front *fronts = FLOE_NEW(named_list_front, self->operand_count);
    bool ok = true;
    for (int f = 0; ok && f < self->operand_count; f++) {
        fronts[f] = (named_list_front){self->operands[f], &loaded[f]};
        ok = list_fronts_load(store, self->operands[f], &loaded[f], error);
    }
    if (ok)
        present_list_fronts(self, fronts);
    ok = ok && present_plot(self, list_front_plot(fronts, self->operand_count), error);
    for (int f = 0; f < self->operand_count; f++)
        list_front_release(&loaded[f]);
    free(loaded);
    free(fronts);
    return ok;
}

static const char *axes_of(const front_entry *entry)
{
    return !entry->over_lists  ? "the TSB over D_apx"
           : entry->target > 0 ? "the Eb/N0 needed over L"
                               : "the FER over L";
}

static bool show_named(const call *self, catalogue *store, floe_error *error)
{
    front_entry first = {0};
    for (int f = 0; f < self->operand_count; f++) {
        front_entry entry;
        if (!fronts_describe(store, self->operands[f], &entry, error))
            return false;
        first = f ? first : entry;
        if (strcmp(axes_of(&entry), axes_of(&first)) != 0)
            return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                             "%s plots %s, but %s plots %s; show them separately", first.name,
                             axes_of(&first), entry.name, axes_of(&entry));
        if (!entry.finished)
            call_remark(self, "the search for %s has not run to its end", entry.name);
    }
    return first.over_lists ? show_list_fronts(self, store, error)
                            : show_fronts(self, store, error);
}

static bool check_usage(const call *self, floe_error *error)
{
    static const char *const need_names[] = {"mark", "plot"};
    for (int o = 0; self->operand_count == 0 && o < FLOE_COUNT(need_names); o++)
        if (call_flag(self, need_names[o]))
            return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                             "--%s needs the name of a front; fronts alone lists them",
                             need_names[o]);
    return true;
}

static bool run_fronts(call *self, floe_error *error)
{
    catalogue *store = check_usage(self, error) ? session_catalogue(self->session, error) : NULL;
    if (!store)
        return false;
    bool wants_starters = self->operand_count == 0 || call_flag(self, "starter");
    for (int f = 0; f < self->operand_count; f++)
        for (int s = 0; s < FLOE_COUNT(starters); s++)
            wants_starters = wants_starters || strcmp(self->operands[f], starters[s].name) == 0;
    if (wants_starters && !offer_starters(self, store, error))
        return false;
    if (self->operand_count > 0)
        return show_named(self, store, error);
    return call_flag(self, "starter") || list_fronts(self, store, error);
}

static const option fronts_options[] = {
    {"mark", "DESIGN", "show this design beside the fronts; may be repeated",
     .completes = WORD_DESIGN},
    {"starter", NULL, "only compute the starter fronts, if this catalogue never had them"},
    {0},
};

const command fronts_command = {
    .name = "fronts",
    .operands = "[NAME...]",
    .summary = "list saved fronts, or show them on one plot",
    .details = "With no NAME it lists the saved fronts. A new catalogue first gets starter fronts "
               "for (128,64), (512,128) and (512,256). 'rm --front' removes a front.",
    .example = "fronts starter-128-64 --mark nr:128,64 --plot front.svg",
    .topic = TOPIC_SEARCH,
    .most = ANY_NUMBER,
    .completes = WORD_FRONT,
    .options = fronts_options,
    .takes = TAKES_TABLE | TAKES_PLOT,
    .run = run_fronts,
};
