/* The commands that show what the catalogue holds: list and history. */
#include <limits.h>

#include "base/memory.h"
#include "store/listing.h"
#include "ui/commands/common/shelf.h"

enum {
    PAGE_ROWS = 256
};

static bool add_rows(const call *self, listing *found, int count, shelf_table *shelf,
                     floe_error *error)
{
    for (int first = 0; first < count; first += PAGE_ROWS) {
        design_entries page;
        if (first && !floe_report(self->progress, (double)first / count, "listing"))
            return floe_cancelled(error);
        if (!listing_page(found, first, FLOE_MIN(PAGE_ROWS, count - first), &page, error))
            return false;
        for (int e = 0; e < page.count; e++)
            shelf_table_add(shelf, page.entries[e].record->name, &page.entries[e]);
        design_entries_free(&page);
    }
    return true;
}

static bool list_designs(const call *self, catalogue *store, listing_order order, int limit,
                         floe_error *error)
{
    char *filter = shelf_words(self, 0);
    listing *found = store ? listing_open(store, filter, order, error) : NULL;
    free(filter);
    if (store && !found)
        return false;
    const int count = found ? listing_count(found) : 0;
    shelf_table shelf =
        shelf_table_start(self, order.key == LISTING_BY_FIGURE ? order.figure : FLOE_FIGURE_COUNT);
    const bool ok = add_rows(self, found, FLOE_MIN(count, limit), &shelf, error);
    listing_close(found);
    if (count > limit)
        table_footnote(shelf.rows, "%d of %d designs", limit, count);
    if (!count && shelf.for_people)
        call_remark(self, "%s",
                    self->operand_count ? "no design matches"
                                        : "no design is saved yet; try: save mine ga:128,64");
    return shelf_table_finish(self, &shelf, ok);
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
    {"sort", "KEY", "name (default), date, N, K, ebn0, L, precoder, fer or a figure, rising",
     .completes = WORD_FIGURE},
    {.name = "reverse", .help = "falling instead"},
    {.name = "limit", .value = "COUNT", .help = "only the first so many"},
    {0},
};

const command list_command = {
    .name = "list",
    .operands = "[FILTER...]",
    .summary = "the designs in the catalogue",
    .details =
        "A design must meet every term of the filter. A word is sought in its name, note, "
        "tags, origin and precoder; tag=TAG asks for that very tag; N, K, ebn0, L, fer and the "
        "figures "
        "are compared with =, <, <=, > or >=, as in N=512 or 'd_min>=16'.\n"
        "Each design's figures are under the settings that it was saved with, and its FER is the "
        "narrowest count or estimate that is stored for them. --json and "
        "--csv give them all.",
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
    char *name = shelf_name(self, 0, &store, error);
    design_entries history = {0};
    const bool ok = name && designs_history(store, name, &history, error);
    shelf_table shelf = shelf_table_start(self, FLOE_FIGURE_COUNT);
    for (int back = 0; back < history.count; back++) {
        char *label = back ? floe_sprintf("%s~%d", name, back) : floe_strdup(name);
        shelf_table_add(&shelf, label, &history.entries[back]);
        free(label);
    }
    design_entries_free(&history);
    free(name);
    return shelf_table_finish(self, &shelf, ok);
}

const command history_command = {
    .name = "history",
    .operands = "NAME",
    .summary = "every revision of a saved design",
    .details = "The latest comes first. NAME~1, NAME~2 and so on can be used wherever a DESIGN is "
               "taken, so 'save NAME NAME~1' brings the one before back.",
    .example = "history mine",
    .topic = TOPIC_CATALOGUE,
    .most = 1,
    .completes = WORD_NAME,
    .takes = TAKES_TABLE,
    .run = run_history,
};
