#include "ui/commands/common/present.h"

#include <langinfo.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "bounds/evaluator.h"
#include "code/literal.h"
#include "code/matching.h"
#include "sim/frames.h"
#include "ui/output/json.h"
#include "ui/plot/canvas.h"
#include "ui/plot/files.h"

enum {
    PLOT_COLUMNS = 79,
    MOST_PLOT_COLUMNS = 110,
    PLOT_ROWS = 22,
    LONGEST_HEADING = 200,
};

result_form present_form(const call *self)
{
    if (call_flag(self, "json"))
        return FORM_JSON;
    if (call_flag(self, "csv"))
        return FORM_CSV;
    const char *path = call_option(self, "output");
    const char *ending = path ? strrchr(path, '.') : NULL;
    if (ending && strcasecmp(ending, ".json") == 0)
        return FORM_JSON;
    return ending && strcasecmp(ending, ".csv") == 0 ? FORM_CSV : self->session->script_form;
}

void present_table(const call *self, table *rows, json_t *json)
{
    call_make_room(self);
    switch (present_form(self)) {
    case FORM_TEXT:
        table_print_text(rows, self->out);
        break;
    case FORM_CSV:
        table_print_csv(rows, self->out);
        break;
    case FORM_JSON:
        json = json ? json : table_json(rows);
        json_print(json, self->out);
        break;
    }
    json_decref(json);
    table_destroy(rows);
}

void present_table_under(const call *self, table *rows, json_t *json, const char *key)
{
    json = json ? json : json_object();
    json_object_set_new(json, key, table_json(rows));
    present_table(self, rows, json);
}

void present_settings(table *rows, const floe_settings *settings)
{
    char extras[64] = "";
    if (settings->alpha > 0)
        snprintf(extras, sizeof extras, ", alpha %g", settings->alpha);
    table_heading(rows, "Eb/N0 %.4g dB, L %d, entropy Eb/N0 %.4g dB, lambda %d%s%s", settings->ebn0,
                  settings->list, settings->entropy_ebn0, settings->lambda, extras,
                  settings->exact_q ? ", exact Q" : "");
}

char *present_label(const record *shown, size_t longest)
{
    const char *label = record_label(shown);
    size_t kept = FLOE_MIN(strlen(label), longest);
    while (kept > 0 && (label[kept] & 0xC0) == 0x80)
        kept--;
    return floe_sprintf("%.*s%s", (int)kept, label, label[kept] ? "..." : "");
}

void present_design(table *rows, const record *shown)
{
    const floe_design *design = shown->design;
    char *label = present_label(shown, LONGEST_HEADING);
    table_heading(rows, "%s  %s, precoder %s", label, floe_design_full_label(design).text,
                  floe_precoder_label(design->precoder).text);
    free(label);
    present_settings(rows, &shown->settings);
}

static const char *caveat_of(floe_value value)
{
    switch (value.status) {
    case FLOE_VALUE_AT_LEAST:
    case FLOE_VALUE_AT_MOST:
        return "only a bound: the count ran out of time";
    case FLOE_VALUE_OUT_OF_RANGE:
        return "unreliable at this SNR";
    case FLOE_VALUE_PENDING:
        return "not computed";
    default:
        return NULL;
    }
}

static void add_message_positions(table *rows, const floe_design *design)
{
    bool *flags = floe_message_position_flags(design);
    char *text = floe_indices_text(flags, design->length);
    table_footnote(rows, "The message is at these positions of the codeword: %s", text);
    free(text);
    free(flags);
}

/* NULL for a metric that is available. */
static const char *obstacle_of(const record *evaluated, floe_figure_id id)
{
    const char *obstacle = floe_figure_obstacle(id, evaluated->design);
    const bool is_missing = evaluated->figures.value[id].status == FLOE_VALUE_UNAVAILABLE;
    return !obstacle && is_missing ? "not found for this design" : obstacle;
}

/* A line for each reason. */
static void add_unavailable(table *rows, const record *evaluated)
{
    bool is_told[FLOE_FIGURE_COUNT] = {false};
    for (floe_figure_id first = 0; first < FLOE_FIGURE_COUNT; first++) {
        const char *reason = obstacle_of(evaluated, first);
        if (!reason || is_told[first])
            continue;
        char *labels = NULL;
        for (floe_figure_id id = first; id < FLOE_FIGURE_COUNT; id++) {
            const char *own = obstacle_of(evaluated, id);
            if (own && strcmp(own, reason) == 0) {
                floe_append(&labels, ", ", "%s", floe_figure_about(id)->label);
                is_told[id] = true;
            }
        }
        table_footnote(rows, "Metrics not available: %s (%s).", reason, labels);
        free(labels);
    }
}

static table *evaluation_for_people(const record *evaluated)
{
    table *rows = table_create();
    present_design(rows, evaluated);
    if (evaluated->design->systematic)
        add_message_positions(rows, evaluated->design);
    table_column(rows, NULL, "metric");
    table_column(rows, NULL, "value");
    table_column(rows, NULL, "what it is");
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++) {
        if (obstacle_of(evaluated, id))
            continue;
        const floe_figure *about = floe_figure_about(id);
        const floe_value value = evaluated->figures.value[id];
        const char *caveat = caveat_of(value);
        table_text(rows, about->label);
        table_value(rows, value, about->unit);
        table_text(rows, caveat ? caveat : about->nature);
    }
    add_unavailable(rows, evaluated);
    table_footnote(rows, "help metrics explains each of these.");
    return rows;
}

static table *evaluation_columns(json_t *extra)
{
    static const char *const keys[] = {"design",       "N",      "K",    "precoder", "ebn0",
                                       "entropy_ebn0", "lambda", "list", "alpha",    "exact_q"};
    table *rows = table_create();
    for (int k = 0; k < FLOE_COUNT(keys); k++)
        table_column(rows, keys[k], NULL);
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++)
        table_column(rows, floe_figure_about(id)->key, NULL);
    table_column(rows, "caveats", NULL);
    table_column(rows, "info", NULL);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(extra, key, value) if (!json_is_array(value) && !json_is_object(value))
        table_column(rows, key, NULL);
    return rows;
}

void present_scalar(table *rows, const json_t *value)
{
    if (json_is_string(value))
        table_text(rows, json_string_value(value));
    else if (json_is_integer(value))
        table_integer(rows, json_integer_value(value));
    else if (json_is_real(value))
        table_real(rows, "%g", json_real_value(value));
    else if (json_is_boolean(value))
        table_text(rows, json_is_true(value) ? "true" : "false");
    else if (!value || json_is_null(value))
        table_blank(rows);
}

table *present_evaluation_row(table *rows, const record *evaluated, json_t *extra)
{
    const floe_design *design = evaluated->design;
    rows = rows ? rows : evaluation_columns(extra);
    table_text(rows, record_label(evaluated));
    table_length(rows, design);
    table_integer(rows, floe_design_dimension(design));
    table_precoder(rows, design->precoder);
    table_real(rows, "%g", evaluated->settings.ebn0);
    table_real(rows, "%g", evaluated->settings.entropy_ebn0);
    table_integer(rows, evaluated->settings.lambda);
    table_integer(rows, evaluated->settings.list);
    table_real(rows, "%g", evaluated->settings.alpha);
    table_text(rows, evaluated->settings.exact_q ? "true" : "false");
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++)
        table_value(rows, evaluated->figures.value[id], floe_figure_about(id)->unit);
    table_caveats(rows);
    table_indices(rows, design->set, design->length);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(extra, key, value) present_scalar(rows, value);
    return rows;
}

void present_evaluation(const call *self, const record *evaluated, json_t *extra)
{
    json_t *json = json_of_evaluation(evaluated);
    if (extra)
        json_object_update(json, extra);
    present_table(self,
                  present_form(self) == FORM_CSV ? present_evaluation_row(NULL, evaluated, extra)
                                                 : evaluation_for_people(evaluated),
                  json);
    json_decref(extra);
}

bool present_in_unicode(void)
{
    return strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
}

static void draw_as_text(const call *self, const plot *result)
{
    const int columns = self->out == self->host->out ? self->host->columns : 0;
    const char *plain = getenv("NO_COLOR");
    canvas *drawn =
        canvas_draw(result, columns ? FLOE_MIN(columns - 1, MOST_PLOT_COLUMNS) : PLOT_COLUMNS,
                    PLOT_ROWS, present_in_unicode());
    call_print(self, "%s", "");
    call_print(self, "%s", result->title);
    canvas_print(drawn, columns && !(plain && *plain), self->out);
    canvas_destroy(drawn);
}

bool present_plot(const call *self, plot *result, floe_error *error)
{
    const char *path = call_option(self, "plot");
    const bool on_terminal = self->host->columns && self->out == self->host->out;
    bool ok = true;
    if (path && strcmp(path, "-") != 0) {
        ok = plot_save(result, path, call_flag(self, "force"), error);
        if (ok)
            call_remark(self, "wrote %s", path);
    } else if (present_form(self) == FORM_TEXT && (path || on_terminal)) {
        draw_as_text(self, result);
    }
    present_progress_plot(self, result);
    return ok;
}

void present_progress_plot(const call *self, plot *so_far)
{
    if (self->host->show_plot)
        self->host->show_plot(self->host, so_far);
    plot_destroy(so_far);
}
