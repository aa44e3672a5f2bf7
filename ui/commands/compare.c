#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "bounds/evaluator.h"
#include "code/literal.h"
#include "ui/commands/common/estimating.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/resolve.h"
#include "ui/output/json.h"
#include "ui/output/rates.h"
#include "ui/reports/profile_plot.h"
#include "ui/session/comparison.h"
#include "ui/session/stored_rates.h"

enum {
    LONGEST_LABEL = 60
};

typedef struct {
    record **records;
    result_point *rates; /* a design may have none */
    int count;
    bool with_fer; /* the rates are worked out, and not just looked up */
    bool tells_estimates;
} comparison_rows;

static bool evaluate_all(const record_list *list, floe_progress *progress, floe_error *error)
{
    floe_evaluator *evaluator = floe_evaluator_create();
    bool ok = true;
    for (int i = 0; ok && i < list->count; i++) {
        record *each = list->records[i];
        floe_progress_part part =
            floe_progress_between(progress, (double)i / list->count, (i + 1.0) / list->count);
        floe_evaluator_set(evaluator, each->design, &each->settings);
        ok = floe_evaluator_all(evaluator, FLOE_DEFAULT_COUNT_SECONDS, &part.progress,
                                &each->figures);
    }
    floe_evaluator_destroy(evaluator);
    return ok || floe_cancelled(error);
}

/* By insertion, which keeps the given order among equals. With no figure it goes by the FER. */
static void sort_by(const comparison_rows *all, const floe_figure_id *figure)
{
    for (int i = 1; i < all->count; i++) {
        record *moved = all->records[i];
        const result_point rate = all->rates[i];
        int place = i;
        for (; place > 0; place--) {
            if (figure ? !comparison_precedes(moved, all->records[place - 1], *figure)
                       : result_point_rank(&rate) >= result_point_rank(&all->rates[place - 1]))
                break;
            all->records[place] = all->records[place - 1];
            all->rates[place] = all->rates[place - 1];
        }
        all->records[place] = moved;
        all->rates[place] = rate;
    }
}

static void print_for_programs(const call *self, const comparison_rows *all)
{
    json_t *array = json_array();
    table *rows = NULL;
    for (int i = 0; i < all->count; i++) {
        json_t *extra = json_object();
        json_put_point(extra, &all->rates[i], all->tells_estimates);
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
    table_footnote(rows, "bit channels that carry information only in design %d: %s",
                   gained ? 2 : 1, text[0] ? text : "none");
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
    static const char *const labels[] = {"#", "design", "N", "K", "precoder", "changed from #1"};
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
        table_length(rows, design);
        table_integer(rows, floe_design_dimension(design));
        table_precoder(rows, design->precoder);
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

/* Only a rate whose interval lies below all the others is called the best. */
static bool is_clearly_best(const comparison_rows *all, int i)
{
    const result_point *own = &all->rates[i];
    for (int other = 0; other < all->count; other++)
        if (other != i && !(result_point_fer(own).high < result_point_fer(&all->rates[other]).low))
            return false;
    return all->count > 1 && !own->estimate.floor_unknown;
}

/* NULL where no design has a rate. */
static table *table_of_rates(const comparison_rows *all)
{
    static const char *const labels[] = {"", "FER", "95% from", "to", "decoder", "channel", "by"};
    table *rows = NULL;
    rate_marks marks = {0};
    for (int i = 0; i < all->count; i++) {
        const result_point *point = &all->rates[i];
        if (!result_point_has_rate(point))
            continue;
        if (!rows) {
            rows = table_create();
            for (int c = 0; c < FLOE_COUNT(labels); c++)
                table_column(rows, NULL, labels[c]);
        }
        const floe_estimate fer = result_point_fer(point);
        add_short_name(rows, all, i);
        table_rate(rows, point);
        if (all->with_fer && is_clearly_best(all, i))
            table_mark(rows);
        table_real(rows, "%.2e", fer.low);
        table_real(rows, "%.2e", fer.high);
        table_text(rows, floe_decoder_describe(point->decoder).text);
        table_text(rows, floe_channel_describe(point->channel).text);
        table_text(rows,
                   point->estimated ? floe_fer_method_names[point->estimate.method] : "simulate");
        rate_marks_note(&marks, point);
    }
    if (rows)
        rate_marks_explain(marks, rows);
    return rows;
}

/* The error rates have a table of their own, so that a line fits a terminal. */
static table *table_of_figures(const comparison_rows *all, bool error_rates)
{
    table *rows = table_create();
    table_column(rows, NULL, "");
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++)
        if ((floe_figure_about(id)->unit == FLOE_UNIT_PROBABILITY) == error_rates)
            table_column(rows, NULL, floe_figure_about(id)->label);
    for (int i = 0; i < all->count; i++) {
        add_short_name(rows, all, i);
        for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++) {
            const floe_unit unit = floe_figure_about(id)->unit;
            if ((unit == FLOE_UNIT_PROBABILITY) != error_rates)
                continue;
            table_value(rows, all->records[i]->figures.value[id], unit);
            if (comparison_is_best(all->records, all->count, i, id))
                table_mark(rows);
        }
    }
    return rows;
}

static void print_for_people(const call *self, const comparison_rows *all)
{
    present_table(self, table_of_designs(all), NULL);
    call_print(self, "%s", "");
    present_table(self, table_of_figures(all, false), NULL);
    call_print(self, "%s", "");
    table *bounds = table_of_figures(all, true);
    table_footnote(bounds, "* marks the best value, and ! one that is unreliable at this SNR. "
                           "These are bounds and estimates; help metrics explains them.");
    present_table(self, bounds, NULL);
    table *rates = table_of_rates(all);
    if (rates) {
        call_print(self, "%s", "");
        present_table(self, rates, NULL);
    }
}

static bool find_rates(const call *self, const comparison_rows *all, floe_progress *progress,
                       floe_error *error)
{
    if (!all->with_fer) {
        catalogue *store = session_existing_catalogue(self->session, NULL);
        for (int i = 0; i < all->count; i++)
            stored_rate_of(store, all->records[i],
                           all->tells_estimates ? POINTS_SUREST : POINTS_COUNTED, &all->rates[i]);
        return true;
    }
    design_fer *found = FLOE_NEW(design_fer, all->count);
    const bool ok =
        estimating_designs(self, (record_list){all->records, all->count}, progress, found, error);
    for (int i = 0; i < all->count; i++) {
        all->rates[i] = found[i].point;
        floe_fer_result_release(&found[i].estimate);
    }
    free(found);
    return ok;
}

static bool run_compare(call *self, floe_error *error)
{
    const char *sort = call_option(self, "sort");
    const bool by_fer = sort && strcasecmp(sort, "fer") == 0;
    const bool with_fer = by_fer || call_flag(self, "fer");
    floe_figure_id key = FLOE_TSB;
    record_list list;
    if ((sort && !by_fer && !floe_figure_parse(sort, &key, error)) ||
        (!with_fer && !estimating_refuse_options(self, error)) ||
        !resolve_designs(self, true, &list, error))
        return false;
    const comparison_rows all = {list.records, FLOE_NEW(result_point, list.count), list.count,
                                 with_fer, with_fer || simulating_shows_estimates(self)};
    const double border = with_fer ? 0.8 : 0;
    floe_progress_part first = floe_progress_between(self->progress, 0, border);
    floe_progress_part second = floe_progress_between(self->progress, border, 1);
    bool ok = find_rates(self, &all, &first.progress, error) &&
              evaluate_all(&list, &second.progress, error);
    if (ok) {
        if (sort)
            sort_by(&all, by_fer ? NULL : &key);
        if (present_form(self) == FORM_TEXT)
            print_for_people(self, &all);
        else
            print_for_programs(self, &all);
        if (sort && !by_fer && key == FLOE_TSB && present_form(self) == FORM_TEXT)
            call_print(
                self,
                "The TSB is a bound for ML decoding. --sort fer ranks by the decoder's own FER.");
        if (call_flag(self, "plot"))
            ok = present_plot(self, profile_plot_overlay(list.records, list.count, FLOE_D_APX),
                              error);
    }
    free(all.rates);
    record_list_free(&list);
    return ok;
}

static const option compare_options[] = {
    {"sort", "METRIC", "sort by this metric, best first; fer implies --fer",
     .completes = WORD_FIGURE},
    {"estimates", NULL, "include stored FER estimates in JSON and CSV"},
    {"fer", NULL,
     "also estimate the decoder's FER; the decoder, simulation and precision options need this"},
    {0},
};

const command compare_command = {
    .name = "compare",
    .operands = "DESIGN...",
    .summary = "show the metrics of several designs side by side",
    .details = "All designs are evaluated with the settings of the first. With two designs, it "
               "also lists the bit channels in which they differ. A FER that the catalogue holds "
               "for this Eb/N0 and list size is shown too. The plot shows the D_apx profiles.\n"
               "--fer estimates every design's FER with the same seed. A FER is starred only if "
               "its confidence interval lies below all the others.",
    .example = "compare all:512,256 --ebn0 2 --sort tsb",
    .topic = TOPIC_DESIGN,
    .most = ANY_NUMBER,
    .completes = WORD_DESIGN,
    .options = compare_options,
    .takes = TAKES_DESIGN | TAKES_ESTIMATION | TAKES_TABLE | TAKES_PLOT,
    .traits = COMMAND_PARALLEL,
    .run = run_compare,
};
