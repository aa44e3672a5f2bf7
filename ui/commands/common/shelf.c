#include "ui/commands/common/shelf.h"

#include <string.h>
#include <time.h>

#include "base/memory.h"
#include "base/text.h"
#include "code/literal.h"
#include "plugins/recipe.h"
#include "ui/commands/common/resolve.h"
#include "ui/output/json.h"
#include "ui/output/rates.h"

enum {
    NOTE_BYTES_SHOWN = 48,
    SETTING_COLUMNS = 6,
};

/* Programs get the FER last, so that the columns before it keep their places. */
static const char *const rate_keys[] = {"fer", "fer_low", "fer_high", "decoder", "estimated"};

char *shelf_name(const call *self, int i, catalogue **store, floe_error *error)
{
    const char *name = call_operand(self, i);
    const document *edited = self->session->document;
    if (edited && (!name || strcmp(name, ".") == 0))
        name = edited->now->name;
    if (!name || !*name) {
        floe_error_set(error, FLOE_ERROR_USAGE, "%s",
                       name && edited ? "the design has no name yet; save it first"
                                      : "a NAME is missing; list shows the saved ones");
        return NULL;
    }
    *store = session_existing_catalogue(self->session, error);
    return *store ? floe_strdup(name) : NULL;
}

document *shelf_edited(const call *self, const char *name)
{
    document *edited = self->session->document;
    return edited && strcmp(edited->now->name, name) == 0 ? edited : NULL;
}

void shelf_mark_unsaved(document *edited)
{
    edited->recovered = true;
    edited->version++;
}

static void copy_annotations(record *to, const record *from)
{
    record_set_text(&to->note, from->note);
    while (to->tag_count)
        record_remove_tag(to, to->tags[0]);
    for (int t = 0; t < from->tag_count; t++)
        record_add_tag(to, from->tags[t]);
}

void shelf_share_annotations(const call *self, const record *stored)
{
    const document *edited = shelf_edited(self, stored->name);
    if (!edited)
        return;
    copy_annotations(edited->now, stored);
    copy_annotations(edited->saved, stored);
}

void shelf_check_reachable(const call *self, const char *name)
{
    const bool is_recipe = is_surely_recipe(self, name);
    const size_t dots = strspn(name, ".");
    const bool is_path = (dots <= 2 && name[dots] == '/') || strcmp(name, ".") == 0;
    if (is_recipe || is_path || floe_is_literal(name))
        call_remark(self, "warning: as a DESIGN, %s is read as a %s; rename it to use it", name,
                    is_path ? "file" : "recipe");
}

char *shelf_words(const call *self, int first)
{
    char *text = floe_strdup("");
    for (int i = first; i < self->operand_count; i++)
        floe_append(&text, " ", "%s", self->operands[i]);
    return text;
}

shelf_table shelf_table_start(const call *self, floe_figure_id featured)
{
    shelf_table shelf = {table_create(), present_form(self) == FORM_TEXT, .typed = json_array()};
    static const char *const leading[][2] = {{"name", "name"},  {"N", "N"},
                                             {"K", "K"},        {"precoder", "precoder"},
                                             {"ebn0", "Eb/N0"}, {"entropy_ebn0", NULL},
                                             {"lambda", NULL},  {"list", "L"},
                                             {"alpha", NULL},   {"exact_q", NULL}};
    static const char *const trailing[][2] = {{"caveats", NULL},   {"saved", "saved"},
                                              {"revisions", NULL}, {"origin", "origin"},
                                              {"tags", "tags"},    {"note", "note"}};
    for (int c = 0; c < FLOE_COUNT(leading); c++)
        table_column(shelf.rows, leading[c][0], leading[c][1]);
    if (shelf.for_people)
        table_column(shelf.rows, NULL, "FER");
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++) {
        const bool is_main = id == FLOE_D_APX || id == FLOE_D_MIN || id == FLOE_TSB;
        if (shelf.for_people && !is_main && id != featured)
            continue;
        shelf.figures[shelf.figure_count++] = id;
        table_column(shelf.rows, floe_figure_about(id)->key, floe_figure_about(id)->label);
    }
    for (int c = 0; c < FLOE_COUNT(trailing); c++)
        table_column(shelf.rows, trailing[c][0], trailing[c][1]);
    for (int c = 0; !shelf.for_people && c < FLOE_COUNT(rate_keys); c++)
        table_column(shelf.rows, rate_keys[c], NULL);
    return shelf;
}

static void add_settings(table *rows, const record *stored)
{
    const floe_settings *settings = &stored->settings;
    if (!stored->has_settings) {
        for (int c = 0; c < SETTING_COLUMNS; c++)
            table_blank(rows);
        return;
    }
    table_real(rows, "%.2f", settings->ebn0);
    table_real(rows, "%.2f", settings->entropy_ebn0);
    table_integer(rows, settings->lambda);
    table_integer(rows, settings->list);
    table_real(rows, "%g", settings->alpha);
    table_text(rows, settings->exact_q ? "true" : "false");
}

number_text shelf_date(catalogue_time when, bool for_people)
{
    const time_t seconds = (time_t)(when / 1000000);
    struct tm parts;
    number_text date = {""};
    if (for_people && localtime_r(&seconds, &parts))
        strftime(date.text, sizeof date.text, "%Y-%m-%d %H:%M", &parts);
    else if (gmtime_r(&seconds, &parts))
        strftime(date.text, sizeof date.text, "%Y-%m-%dT%H:%M:%SZ", &parts);
    return date;
}

/* People see how its first line starts. */
static void add_note(const shelf_table *shelf, const char *note)
{
    size_t shown =
        shelf->for_people ? FLOE_MIN(strcspn(note, "\n"), NOTE_BYTES_SHOWN) : strlen(note);
    while (shown > 0 && (note[shown] & 0xC0) == 0x80)
        shown--;
    char *text = floe_sprintf("%.*s%s", (int)shown, note, note[shown] ? "..." : "");
    table_text(shelf->rows, text);
    free(text);
}

json_t *shelf_add_tags(table *rows, const record *stored)
{
    char *text = floe_strdup("");
    json_t *tags = json_array();
    for (int t = 0; t < stored->tag_count; t++) {
        floe_append(&text, ", ", "%s", stored->tags[t]);
        json_array_append_new(tags, json_of_text(stored->tags[t]));
    }
    table_text(rows, text);
    free(text);
    return tags;
}

static void add_rate(shelf_table *shelf, const result_point *rate)
{
    if (!result_point_has_rate(rate)) {
        for (int c = 0; c < (shelf->for_people ? 1 : FLOE_COUNT(rate_keys)); c++)
            table_blank(shelf->rows);
    } else if (shelf->for_people) {
        table_text(shelf->rows, rate_text(rate).text);
        rate_marks_note(&shelf->marks, rate);
    } else {
        const floe_estimate fer = result_point_fer(rate);
        table_real(shelf->rows, "%.2e", fer.value);
        table_real(shelf->rows, "%.2e", fer.low);
        table_real(shelf->rows, "%.2e", fer.high);
        table_text(shelf->rows, floe_decoder_describe(rate->decoder).text);
        table_text(shelf->rows, rate->estimated ? "true" : "false");
    }
}

void shelf_table_add(shelf_table *shelf, const char *name, const design_entry *entry)
{
    const record *stored = entry->record;
    table *rows = shelf->rows;
    table_text(rows, name);
    table_length(rows, stored->design);
    table_integer(rows, floe_design_dimension(stored->design));
    table_precoder(rows, stored->design->precoder);
    add_settings(rows, stored);
    if (shelf->for_people)
        add_rate(shelf, &entry->rate);
    for (int f = 0; f < shelf->figure_count; f++) {
        const floe_value value = stored->figures.value[shelf->figures[f]];
        if (value.status == FLOE_VALUE_PENDING)
            table_blank(rows);
        else
            table_value(rows, value, floe_figure_about(shelf->figures[f])->unit);
    }
    table_caveats(rows);
    table_text(rows, shelf_date(entry->saved, shelf->for_people).text);
    table_integer(rows, entry->revision_count);
    table_text(rows, stored->origin);
    json_t *tags = shelf_add_tags(shelf->rows, stored);
    add_note(shelf, stored->note);
    if (!shelf->for_people)
        add_rate(shelf, &entry->rate);
    json_t *exact_q = stored->has_settings ? json_boolean(stored->settings.exact_q) : json_null();
    json_t *estimated =
        result_point_has_rate(&entry->rate) ? json_boolean(entry->rate.estimated) : json_null();
    json_array_append_new(shelf->typed, json_pack("{so so so}", "tags", tags, "exact_q", exact_q,
                                                  "estimated", estimated));
}

bool shelf_table_finish(const call *self, shelf_table *shelf, bool ok)
{
    json_t *json = ok && present_form(self) == FORM_JSON ? table_json(shelf->rows) : NULL;
    for (size_t row = 0; row < json_array_size(json); row++)
        json_object_update(json_array_get(json, row), json_array_get(shelf->typed, row));
    json_decref(shelf->typed);
    rate_marks_explain(shelf->marks, shelf->rows);
    if (ok)
        present_table(self, shelf->rows, json);
    else
        table_destroy(shelf->rows);
    return ok;
}
