/* The commands that show what the catalogue holds: list and history. */
#include <limits.h>
#include <string.h>

#include "base/memory.h"
#include "store/listing.h"
#include "ui/commands/common/saved_designs.h"
#include "ui/output/rates.h"

enum {
    PAGE_ROWS = 256,
    NOTE_BYTES_SHOWN = 48,
    SETTING_COLUMNS = 6,
};

/* Programs get the FER last, so that the columns before it keep their places. */
static const char *const rate_keys[] = {"fer", "fer_low", "fer_high", "decoder", "estimated"};

/* A table of stored designs. Programs get every figure; people get a few. */
typedef struct {
    table *rows;
    bool for_people;
    floe_figure_id figures[FLOE_FIGURE_COUNT];
    int figure_count;
    rate_marks marks;
    json_t *typed; /* for each row, the JSON of cells that are neither text nor numbers */
} design_table;

/* People see `featured` among the metrics, unless it is FLOE_FIGURE_COUNT. */
static design_table design_table_start(const call *self, floe_figure_id featured)
{
    design_table listed = {table_create(), present_form(self) == FORM_TEXT, .typed = json_array()};
    static const char *const leading[][2] = {{"name", "name"},  {"N", "N"},
                                             {"K", "K"},        {"precoder", "precoder"},
                                             {"ebn0", "Eb/N0"}, {"entropy_ebn0", NULL},
                                             {"lambda", NULL},  {"list", "L"},
                                             {"alpha", NULL},   {"exact_q", NULL}};
    static const char *const trailing[][2] = {{"caveats", NULL},   {"saved", "saved"},
                                              {"revisions", NULL}, {"origin", "origin"},
                                              {"tags", "tags"},    {"note", "note"}};
    for (int c = 0; c < FLOE_COUNT(leading); c++)
        table_column(listed.rows, leading[c][0], leading[c][1]);
    if (listed.for_people)
        table_column(listed.rows, NULL, "FER");
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++) {
        const bool is_main = id == FLOE_D_APX || id == FLOE_D_MIN || id == FLOE_TSB;
        if (listed.for_people && !is_main && id != featured)
            continue;
        listed.figures[listed.figure_count++] = id;
        table_column(listed.rows, floe_figure_about(id)->key, floe_figure_about(id)->label);
    }
    for (int c = 0; c < FLOE_COUNT(trailing); c++)
        table_column(listed.rows, trailing[c][0], trailing[c][1]);
    for (int c = 0; !listed.for_people && c < FLOE_COUNT(rate_keys); c++)
        table_column(listed.rows, rate_keys[c], NULL);
    return listed;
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

/* People see how its first line starts. */
static void add_note(const design_table *listed, const char *note)
{
    size_t shown =
        listed->for_people ? FLOE_MIN(strcspn(note, "\n"), NOTE_BYTES_SHOWN) : strlen(note);
    while (shown > 0 && (note[shown] & 0xC0) == 0x80)
        shown--;
    char *text = floe_sprintf("%.*s%s", (int)shown, note, note[shown] ? "..." : "");
    table_text(listed->rows, text);
    free(text);
}

static void add_rate(design_table *listed, const result_point *rate)
{
    if (!result_point_has_rate(rate)) {
        for (int c = 0; c < (listed->for_people ? 1 : FLOE_COUNT(rate_keys)); c++)
            table_blank(listed->rows);
    } else if (listed->for_people) {
        table_text(listed->rows, rate_text(rate).text);
        rate_marks_note(&listed->marks, rate);
    } else {
        const floe_estimate fer = result_point_fer(rate);
        table_real(listed->rows, "%.2e", fer.value);
        table_real(listed->rows, "%.2e", fer.low);
        table_real(listed->rows, "%.2e", fer.high);
        table_text(listed->rows, floe_decoder_describe(rate->decoder).text);
        table_text(listed->rows, rate->estimated ? "true" : "false");
    }
}

static void design_table_add(design_table *listed, const char *name, const design_entry *entry)
{
    const record *stored = entry->record;
    table *rows = listed->rows;
    table_text(rows, name);
    table_length(rows, stored->design);
    table_integer(rows, floe_design_dimension(stored->design));
    table_precoder(rows, stored->design->precoder);
    add_settings(rows, stored);
    if (listed->for_people)
        add_rate(listed, &entry->rate);
    for (int f = 0; f < listed->figure_count; f++) {
        const floe_value value = stored->figures.value[listed->figures[f]];
        if (value.status == FLOE_VALUE_PENDING)
            table_blank(rows);
        else
            table_value(rows, value, floe_figure_about(listed->figures[f])->unit);
    }
    table_caveats(rows);
    table_text(rows, number_of_date(entry->saved, listed->for_people).text);
    table_integer(rows, entry->revision_count);
    table_text(rows, stored->origin);
    json_t *tags = saved_add_tags(listed->rows, stored);
    add_note(listed, stored->note);
    if (!listed->for_people)
        add_rate(listed, &entry->rate);
    json_t *exact_q = stored->has_settings ? json_boolean(stored->settings.exact_q) : json_null();
    json_t *estimated =
        result_point_has_rate(&entry->rate) ? json_boolean(entry->rate.estimated) : json_null();
    json_array_append_new(listed->typed, json_pack("{so so so}", "tags", tags, "exact_q", exact_q,
                                                   "estimated", estimated));
}

/* Prints it if `ok`, and frees it either way. Returns `ok`. */
static bool design_table_finish(const call *self, design_table *listed, bool ok)
{
    json_t *json = ok && present_form(self) == FORM_JSON ? table_json(listed->rows) : NULL;
    for (size_t row = 0; row < json_array_size(json); row++)
        json_object_update(json_array_get(json, row), json_array_get(listed->typed, row));
    json_decref(listed->typed);
    rate_marks_explain(listed->marks, listed->rows);
    if (ok)
        present_table(self, listed->rows, json);
    else
        table_destroy(listed->rows);
    return ok;
}

static bool add_rows(const call *self, listing *found, int count, design_table *listed,
                     floe_error *error)
{
    for (int first = 0; first < count; first += PAGE_ROWS) {
        design_entries page;
        if (first && !floe_report(self->progress, (double)first / count, "listing"))
            return floe_cancelled(error);
        if (!listing_page(found, first, FLOE_MIN(PAGE_ROWS, count - first), &page, error))
            return false;
        for (int e = 0; e < page.count; e++)
            design_table_add(listed, page.entries[e].record->name, &page.entries[e]);
        design_entries_free(&page);
    }
    return true;
}

static bool list_designs(const call *self, catalogue *store, listing_order order, int limit,
                         floe_error *error)
{
    char *filter = call_operands_text(self, 0);
    listing *found = store ? listing_open(store, filter, order, error) : NULL;
    free(filter);
    if (store && !found)
        return false;
    const int count = found ? listing_count(found) : 0;
    design_table listed =
        design_table_start(self, order.key == LISTING_BY_FIGURE ? order.figure : FLOE_FIGURE_COUNT);
    const bool ok = add_rows(self, found, FLOE_MIN(count, limit), &listed, error);
    listing_close(found);
    if (count > limit)
        table_footnote(listed.rows, "%d of %d designs", limit, count);
    if (!count && listed.for_people)
        call_remark(self, "%s",
                    self->operand_count ? "no design matches"
                                        : "no design is saved yet; try: save mine ga:128,64");
    return design_table_finish(self, &listed, ok);
}

static bool run_list(call *self, floe_error *error)
{
    const char *sort = call_option(self, "sort");
    listing_order order;
    int limit = INT_MAX;
    if (!listing_order_parse(sort ? sort : "name", &order, error) ||
        !call_int(self, "limit", 1, INT_MAX, &limit, error))
        return false;
    order.descending ^= call_flag(self, "reverse");
    floe_error opening = {0};
    catalogue *store = session_existing_catalogue(self->session, &opening);
    if (!store && opening.kind != FLOE_ERROR_NOT_FOUND)
        return FLOE_FAIL(error, opening.kind, "%s", opening.message);
    return list_designs(self, store, order, limit, error);
}

static const option list_options[] = {
    {"sort", "KEY",
     "sort in rising order by name (the default), date, N, K, ebn0, L, precoder, fer or a metric",
     .completes = WORD_FIGURE},
    {.name = "reverse", .help = "sort in falling order"},
    {.name = "limit", .value = "COUNT", .help = "show only the first COUNT designs"},
    {0},
};

const command list_command = {
    .name = "list",
    .operands = "[FILTER...]",
    .summary = "list the designs in the catalogue",
    .details =
        "A design must match every term of the filter. A plain word is looked for in its name, "
        "note, tags, origin and precoder, and tag=TAG matches a whole tag. N, K, ebn0, L, fer and "
        "the metrics can be compared with =, <, <=, > or >=, as in N=512 or 'd_min>=16'.\n"
        "The metrics and FER are those for the settings that the design was saved with. JSON and "
        "CSV give every metric.",
    .example = "list N=128 --sort tsb",
    .topic = TOPIC_CATALOGUE,
    .most = ANY_NUMBER,
    .options = list_options,
    .takes = TAKES_TABLE,
    .run = run_list,
};

static bool run_history(call *self, floe_error *error)
{
    catalogue *store = NULL;
    char *name = saved_name(self, 0, &store, error);
    design_entries history = {0};
    const bool ok = name && designs_history(store, name, &history, error);
    design_table listed = design_table_start(self, FLOE_FIGURE_COUNT);
    for (int back = 0; back < history.count; back++) {
        char *label = back ? floe_sprintf("%s~%d", name, back) : floe_strdup(name);
        design_table_add(&listed, label, &history.entries[back]);
        free(label);
    }
    design_entries_free(&history);
    free(name);
    return design_table_finish(self, &listed, ok);
}

const command history_command = {
    .name = "history",
    .operands = "NAME",
    .summary = "list the revisions of a saved design",
    .details = "The latest comes first. NAME~1, NAME~2 and so on can be used as a DESIGN, so 'save "
               "NAME NAME~1' restores the previous revision.",
    .example = "history mine",
    .topic = TOPIC_CATALOGUE,
    .most = 1,
    .completes = WORD_NAME,
    .takes = TAKES_TABLE,
    .run = run_history,
};
