#include <string.h>

#include "base/memory.h"
#include "bounds/evaluator.h"
#include "code/literal.h"
#include "sim/simulation.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/resolve.h"
#include "ui/output/json.h"
#include "ui/studies/profile_plot.h"
#include "ui/studies/standings.h"

enum {
    LONGEST_LABEL = 60
};

typedef struct {
    record **records;
    result_point *simulated; /* with no frames where there is no such result */
    int count;
    bool any_simulated;
} comparison_rows;

static bool evaluate_all(const call *self, const record_list *list, floe_error *error)
{
    floe_evaluator *evaluator = floe_evaluator_create();
    bool ok = true;
    for (int i = 0; ok && i < list->count; i++) {
        record *each = list->records[i];
        floe_progress_part part =
            floe_progress_between(self->progress, (double)i / list->count, (i + 1.0) / list->count);
        floe_evaluator_set(evaluator, each->design, &each->settings);
        ok = floe_evaluator_all(evaluator, FLOE_DEFAULT_COUNT_SECONDS, &part.progress,
                                &each->figures);
    }
    floe_evaluator_destroy(evaluator);
    return ok || floe_cancelled(error);
}

/* By insertion, which keeps the given order among equals. */
static void sort_by(const record_list *list, floe_figure_id id)
{
    for (int i = 1; i < list->count; i++) {
        record *moved = list->records[i];
        int place = i;
        for (; place > 0 && standings_precedes(moved, list->records[place - 1], id); place--)
            list->records[place] = list->records[place - 1];
        list->records[place] = moved;
    }
}

static json_t *json_of_simulated(const result_point *point)
{
    if (!point->tally.frames)
        return json_pack("{s:n, s:n, s:n, s:n}", "fer", "fer_low", "fer_high", "decoder");
    const floe_estimate fer = floe_tally_fer(&point->tally);
    return json_pack("{s:f, s:f, s:f, s:s}", "fer", fer.value, "fer_low", fer.low, "fer_high",
                     fer.high, "decoder", floe_decoder_describe(point->decoder).text);
}

static void print_for_programs(const call *self, const comparison_rows *all)
{
    json_t *array = json_array();
    table *rows = NULL;
    for (int i = 0; i < all->count; i++) {
        json_t *extra = json_of_simulated(&all->simulated[i]);
        json_t *object = json_of_evaluation(all->records[i]);
        rows = present_evaluation_row(rows, all->records[i], extra);
        json_object_update_new(object, extra);
        json_array_append_new(array, object);
    }
    present_table(self, rows, array);
}

static void add_difference(table *rows, const floe_design *from, const floe_design *to, bool gained)
{
    bool *flags = FLOE_NEW(bool, from->length);
    for (int i = 0; i < from->length; i++)
        flags[i] = to->set[i] == gained && from->set[i] != gained;
    char *text = floe_indices_text(flags, from->length);
    table_footnote(rows, "information only in %d: %s", gained ? 2 : 1, text[0] ? text : "none");
    free(text);
    free(flags);
}

static void add_differences(table *rows, const floe_design *from, const floe_design *to)
{
    if (floe_design_distance(from, to) == 0) {
        table_footnote(rows, "0 channels changed: the two have the same set");
        return;
    }
    add_difference(rows, from, to, false);
    add_difference(rows, from, to, true);
}

static table *table_of_designs(const comparison_rows *all)
{
    static const char *const labels[] = {"#", "design", "N", "K", "precoder", "channels unlike 1"};
    const floe_design *first = all->records[0]->design;
    table *rows = table_create();
    present_settings(rows, &all->records[0]->settings);
    for (int c = 0; c < FLOE_COUNT(labels); c++)
        table_column(rows, NULL, labels[c]);
    for (int i = 0; i < all->count; i++) {
        const floe_design *design = all->records[i]->design;
        char *label = present_label(all->records[i], LONGEST_LABEL);
        table_integer(rows, i + 1);
        table_text(rows, label);
        free(label);
        table_integer(rows, design->length);
        table_integer(rows, floe_design_dimension(design));
        table_text(rows, floe_precoder_describe(design->precoder).text);
        if (i > 0 && design->length == first->length)
            table_integer(rows, floe_design_distance(first, design));
        else
            table_blank(rows);
    }
    if (all->count == 2 && all->records[1]->design->length == first->length)
        add_differences(rows, first, all->records[1]->design);
    return rows;
}

/* A recipe is known by its method. */
static void add_short_name(table *rows, const comparison_rows *all, int i)
{
    const record *design = all->records[i];
    const char *label = record_label(design);
    const size_t length = design->name[0] ? strlen(label) : strcspn(label, ":");
    char *name =
        floe_sprintf("%*d %.*s", all->count > 9 ? 2 : 1, i + 1, (int)FLOE_MIN(length, 20), label);
    table_text(rows, name);
    free(name);
}

static void add_simulated(table *rows, const result_point *point)
{
    const floe_estimate fer = floe_tally_fer(&point->tally);
    char *text = floe_sprintf("%.2e (%.1e to %.1e) %s", fer.value, fer.low, fer.high,
                              floe_decoder_describe(point->decoder).text);
    table_text(rows, point->tally.frames ? text : "");
    free(text);
}

/* The error rates have a table of their own, so that a line fits a terminal. */
static table *table_of_figures(const comparison_rows *all, bool error_rates)
{
    table *rows = table_create();
    table_column(rows, NULL, "");
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++)
        if ((floe_figure_about(id)->unit == FLOE_UNIT_PROBABILITY) == error_rates)
            table_column(rows, NULL, floe_figure_about(id)->label);
    if (error_rates && all->any_simulated)
        table_column(rows, NULL, "simulated FER (95 %)");
    for (int i = 0; i < all->count; i++) {
        add_short_name(rows, all, i);
        for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++) {
            const floe_unit unit = floe_figure_about(id)->unit;
            if ((unit == FLOE_UNIT_PROBABILITY) != error_rates)
                continue;
            table_value(rows, all->records[i]->figures.value[id], unit);
            if (standings_is_best(all->records, all->count, i, id))
                table_mark(rows);
        }
        if (error_rates && all->any_simulated)
            add_simulated(rows, &all->simulated[i]);
    }
    return rows;
}

static void print_for_people(const call *self, const comparison_rows *all)
{
    present_table(self, table_of_designs(all), NULL);
    call_print(self, "%s", "");
    present_table(self, table_of_figures(all, false), NULL);
    call_print(self, "%s", "");
    table *rates = table_of_figures(all, true);
    table_footnote(rates, "* the best   ! out of its range   These are bounds and estimates: see "
                          "help figures.");
    present_table(self, rates, NULL);
}

static void print_comparison(const call *self, const record_list *list)
{
    comparison_rows all = {list->records, FLOE_NEW(result_point, list->count), list->count};
    catalogue *store = session_existing_catalogue(self->session, NULL);
    for (int i = 0; i < all.count; i++)
        all.any_simulated |= standings_simulated(store, all.records[i], &all.simulated[i]);
    if (present_form(self) == FORM_TEXT)
        print_for_people(self, &all);
    else
        print_for_programs(self, &all);
    free(all.simulated);
}

static bool run_compare(call *self, floe_error *error)
{
    const char *sort = call_option(self, "sort");
    floe_figure_id key = FLOE_TSB;
    record_list list;
    if ((sort && !floe_figure_parse(sort, &key, error)) ||
        !resolve_designs(self, true, &list, error))
        return false;
    bool ok = evaluate_all(self, &list, error);
    if (ok) {
        if (sort)
            sort_by(&list, key);
        print_comparison(self, &list);
        if (call_flag(self, "plot"))
            ok = present_plot(self, profile_plot_overlay(list.records, list.count, FLOE_D_APX),
                              error);
    }
    record_list_free(&list);
    return ok;
}

static const option compare_options[] = {
    {"sort", "FIGURE", "put the best in this figure first", .completes = WORD_FIGURE},
    {0},
};

const command compare_command = {
    .name = "compare",
    .operands = "DESIGN...",
    .summary = "designs side by side",
    .details = "All are evaluated with the settings of the first. all:N,K stands for every method; "
               "one that cannot serve the size says why and is left out. Two designs are shown "
               "with the channels in which they differ. Where the catalogue holds a simulation at "
               "this Eb/N0 and list size, its FER is shown too.\n"
               "The plot has their D_apx profiles. See also chart, bounds and required.",
    .example = "compare all:512,256 --ebn0 2 --sort tsb",
    .topic = TOPIC_DESIGN,
    .most = ANY_NUMBER,
    .completes = WORD_DESIGN,
    .options = compare_options,
    .takes = TAKES_DESIGN | TAKES_TABLE | TAKES_PLOT,
    .run = run_compare,
};
