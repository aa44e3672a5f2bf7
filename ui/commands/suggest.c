#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "bounds/evaluator.h"
#include "ui/commands/common/estimating.h"
#include "ui/commands/common/present.h"
#include "ui/output/json.h"
#include "ui/reports/swap_advice.h"

enum {
    USUAL_COUNT = 10,
    RATIO_COLUMN = 3, /* among those of the FER */
};

/* The time for the count of words of each swap that is listed. */
static const double COUNT_SECONDS = 1;

static bool read_question(const call *self, const record *design, swap_question *question,
                          int *apply, floe_error *error)
{
    const char *limit = call_option(self, "limit");
    const bool has_tsb = !floe_figure_obstacle(FLOE_TSB, design->design);
    *question = (swap_question){0};
    if (!call_int(self, "apply", 1, FLOE_MAX_SUGGESTIONS, apply, error))
        return false;
    question->swaps.count = FLOE_MAX(USUAL_COUNT, *apply);
    if (!estimating_goal(self, has_tsb ? FLOE_TSB : FLOE_SC_UPPER, &question->aim, error) ||
        (limit && !floe_advice_parse_limit(limit, &question->swaps, error)) ||
        !call_int(self, "count", 1, FLOE_MAX_SUGGESTIONS, &question->swaps.count, error))
        return false;
    if (!question->aim.is_figure)
        return estimating_for_advice(self, design, &question->rate, error);
    return !call_flag(self, "seconds") ||
           FLOE_FAIL(error, FLOE_ERROR_USAGE,
                     "--seconds is for the decoder's error rate; give --figure fer");
}

/* The search counts words only where it must. A NULL swap is the design as it is. */
static bool count_words(const call *self, const record *original, const floe_suggestion *swap,
                        floe_figures *figures)
{
    if (figures->value[FLOE_D_MIN].status != FLOE_VALUE_PENDING)
        return true;
    floe_design *design = floe_design_copy(original->design);
    if (swap)
        floe_suggestion_apply(swap, design);
    floe_evaluator *evaluator = floe_evaluator_create();
    floe_evaluator_set(evaluator, design, &original->settings);
    floe_progress_part end = floe_progress_between(self->progress, 1, 1);
    const bool ok = floe_report(self->progress, 1, "counting minimum-weight codewords") &&
                    floe_evaluator_weights(evaluator, COUNT_SECONDS, &end.progress, figures);
    floe_evaluator_destroy(evaluator);
    floe_design_destroy(design);
    return ok;
}

static bool advise(const call *self, const record *design, const swap_question *question,
                   swap_advice *found, floe_error *error)
{
    if (!swap_advice_find(design, question, self->progress, found, error))
        return false;
    floe_advice *advice = &found->listed;
    bool ok = count_words(self, design, NULL, &advice->before);
    for (int k = 0; ok && k < advice->count; k++)
        ok = count_words(self, design, &advice->swaps[k], &advice->swaps[k].figures);
    return ok || floe_cancelled(error);
}

/* People see the figures that they named, and one of each family. Programs get them all. */
static bool is_shown(const swap_question *question, floe_figure_id id)
{
    if (goal_equal(question->aim, goal_of_figure(id)) ||
        (question->swaps.has_limit && id == question->swaps.limited))
        return true;
    return id == FLOE_D_APX || id == FLOE_D_MIN || id == FLOE_A_DMIN ||
           (question->aim.is_figure &&
            (id == FLOE_SC_UPPER || id == FLOE_SCL_LOWER || id == FLOE_TSB));
}

/* The columns that the FER adds, as keys and labels. A ratio is to the design as it is. */
static const char *const rate_columns[][2] = {{"fer", "FER"},          {"fer_low", "from"},
                                              {"fer_high", "to"},      {"fer_ratio", "ratio"},
                                              {"fer_ratio_low", NULL}, {"fer_ratio_high", NULL}};

typedef struct {
    double value[FLOE_COUNT(rate_columns)];
} rate_cells;

/* Rank 0 is the design as it is. */
static rate_cells rates_at(const floe_fer_advice *rates, int rank)
{
    const floe_estimate fer = rank ? rates->swaps[rank - 1].fer : rates->before;
    const floe_estimate ratio =
        rank ? rates->swaps[rank - 1].change.ratio : (floe_estimate){NAN, NAN, NAN};
    return (rate_cells){{fer.value, fer.low, fer.high, ratio.value, ratio.low, ratio.high}};
}

static table *create_table(const record *design, const swap_question *question)
{
    const floe_advice_request *request = &question->swaps;
    table *rows = table_create();
    present_design(rows, design);
    const floe_figure *limited = floe_figure_about(request->limited);
    char link[96] = "", limit[80] = "";
    if (!question->aim.is_figure)
        snprintf(link, sizeof link, " under %s on %s",
                 floe_decoder_describe(question->rate.decoder).text,
                 floe_channel_describe(question->rate.channel).text);
    if (request->has_limit)
        snprintf(limit, sizeof limit, " with %s at %s %g", limited->label,
                 limited->higher_is_better ? "least" : "most", request->limit);
    table_heading(rows, "The best swaps for %s%s%s", goal_about(question->aim)->label, link, limit);
    table_column(rows, "rank", "#");
    table_column(rows, "freeze", "freeze");
    table_column(rows, "unfreeze", "unfreeze");
    for (int c = 0; !question->aim.is_figure && c < FLOE_COUNT(rate_columns); c++)
        table_column(rows, rate_columns[c][0], rate_columns[c][1]);
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++)
        table_column(rows, floe_figure_about(id)->key,
                     is_shown(question, id) ? floe_figure_about(id)->label : NULL);
    return rows;
}

static void add_rates(table *rows, const swap_question *question, const swap_advice *found,
                      int rank)
{
    for (int c = 0; !question->aim.is_figure && c < FLOE_COUNT(rate_columns); c++) {
        table_real(rows, c < RATIO_COLUMN ? "%.2e" : "%.2f",
                   rates_at(&found->rates, rank).value[c]);
        if (c == RATIO_COLUMN && rank && found->rates.swaps[rank - 1].change.verdict == FLOE_BETTER)
            table_mark(rows);
    }
}

static json_t *with_rates(json_t *object, const swap_question *question, const swap_advice *found,
                          int rank)
{
    if (question->aim.is_figure)
        return object;
    for (int c = 0; c < FLOE_COUNT(rate_columns); c++)
        json_object_set_new(object, rate_columns[c][0],
                            json_of_real(rates_at(&found->rates, rank).value[c]));
    json_object_set_new(object, "estimated", json_true());
    json_object_set_new(object, "decoder",
                        json_string(floe_decoder_describe(question->rate.decoder).text));
    json_object_set_new(object, "channel",
                        json_string(floe_channel_describe(question->rate.channel).text));
    return object;
}

static void add_figures(table *rows, const floe_figures *figures, const floe_figures *before)
{
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++) {
        table_value(rows, figures->value[id], floe_figure_about(id)->unit);
        if (floe_figure_compare(id, figures, before) == FLOE_BETTER)
            table_mark(rows);
    }
}

static json_t *json_of_advice(record *design, const swap_question *question,
                              const swap_advice *found)
{
    const floe_advice_request *request = &question->swaps;
    const floe_advice *advice = &found->listed;
    json_t *swaps = json_array();
    for (int k = 0; k < advice->count; k++) {
        const floe_suggestion *swap = &advice->swaps[k];
        record *after = record_copy(design);
        floe_suggestion_apply(swap, after->design);
        after->figures = swap->figures;
        json_t *object = json_pack("{s:i, s:i, s:i}", "rank", k + 1, "freeze", swap->freeze,
                                   "unfreeze", swap->unfreeze);
        json_object_update_new(object, json_of_evaluation(after));
        json_array_append_new(swaps, with_rates(object, question, found, k + 1));
        record_destroy(after);
    }
    design->figures = advice->before;
    json_t *limit = request->has_limit ? json_pack("{s:s, s:f}", "figure",
                                                   floe_figure_about(request->limited)->key,
                                                   "value", request->limit)
                                       : json_null();
    return json_pack("{s:s, s:o, s:o, s:o}", "figure", goal_about(question->aim)->key, "limit",
                     limit, "before", with_rates(json_of_evaluation(design), question, found, 0),
                     "swaps", swaps);
}

static void remark_on_advice(const call *self, const swap_question *question,
                             const floe_advice *advice)
{
    const floe_figure_id figure = question->aim.figure;
    if (!question->aim.is_figure) {
        if (!advice->count)
            call_remark(self, "no swap was found that lowers the FER%s",
                        question->swaps.has_limit ? " and meets the limit" : "");
    } else if (!advice->count) {
        call_remark(self, question->swaps.has_limit
                              ? "no swap was found that meets the limit; loosen it"
                              : "there is nothing to swap: no frozen bit channel, or no "
                                "information bit channel, is free to move");
    } else if (floe_figure_compare(figure, &advice->swaps[0].figures, &advice->before) !=
               FLOE_BETTER) {
        call_remark(self, "no swap was found that improves %s", floe_figure_about(figure)->label);
    }
}

static void print_advice(const call *self, record *design, const swap_question *question,
                         const swap_advice *found)
{
    const floe_advice *advice = &found->listed;
    table *rows = create_table(design, question);
    table_integer(rows, 0);
    table_blank(rows);
    table_blank(rows);
    add_rates(rows, question, found, 0);
    add_figures(rows, &advice->before, &advice->before);
    for (int k = 0; k < advice->count; k++) {
        table_integer(rows, k + 1);
        table_integer(rows, advice->swaps[k].freeze);
        table_integer(rows, advice->swaps[k].unfreeze);
        add_rates(rows, question, found, k + 1);
        add_figures(rows, &advice->swaps[k].figures, &advice->before);
    }
    table_footnote(rows, "Row 0 is the current design. * marks a better value, and ! one that is "
                         "unreliable at this SNR.");
    if (!question->aim.is_figure) {
        table_footnote(
            rows,
            "The FER is estimated, with its 95 %% confidence interval. The ratio compares it with "
            "row 0 on the same noise; without a *, the difference is too small to be sure of.");
    } else if (question->aim.figure == FLOE_TSB) {
        table_footnote(
            rows, "The TSB is a bound for ML decoding. --figure fer uses the decoder's own FER.");
    }
    present_table(self, rows,
                  present_form(self) == FORM_JSON ? json_of_advice(design, question, found) : NULL);
    remark_on_advice(self, question, advice);
}

static bool apply_swap(const call *self, document *edited, const floe_advice *advice, int rank,
                       floe_error *error)
{
    if (rank > advice->count)
        return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                         "there is no swap %d among the %d listed; take an earlier one or loosen "
                         "the limit",
                         rank, advice->count);
    const floe_suggestion *swap = &advice->swaps[rank - 1];
    if (!document_swap(edited, swap->freeze, swap->unfreeze, error))
        return false;
    call_remark(self, "froze %d and unfroze %d", swap->freeze, swap->unfreeze);
    return true;
}

static bool suggest_for(const call *self, record *design, document *edited, floe_error *error)
{
    swap_question question;
    int apply = 0;
    if (!read_question(self, design, &question, &apply, error))
        return false;
    if (apply && !edited)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "--apply changes the design being edited; at the prompt or in a script, "
                         "open one and give no DESIGN");
    bool *pinned = edited ? document_pinned(edited) : NULL;
    question.swaps.pinned = pinned;
    swap_advice *advice = FLOE_NEW(swap_advice, 1);
    bool ok = advise(self, design, &question, advice, error);
    if (ok) {
        print_advice(self, design, &question, advice);
        ok = !apply || apply_swap(self, edited, &advice->listed, apply, error);
    }
    free(advice);
    free(pinned);
    return ok;
}

static bool run_suggest(call *self, floe_error *error)
{
    const char *text = call_operand(self, 0);
    record *design = resolve_design(self, text, error);
    document *edited = !text || strcmp(text, ".") == 0 ? self->session->document : NULL;
    const bool ok = design && suggest_for(self, design, edited, error);
    record_destroy(design);
    return ok;
}

static const option suggest_options[] = {
    {"figure", "METRIC",
     "the metric to improve, or fer (default tsb, or sc_upper if the design has no TSB)",
     .completes = WORD_GOAL},
    {"limit", "METRIC=VALUE",
     .help = "keep another metric no worse than this value, as in d_apx=3"},
    {"count", "C", .help = "how many swaps to list (default 10)"},
    {"apply", "RANK", .help = "make the swap of this rank in the design being edited"},
    {"seconds", "S", "search for this long instead of doing a fixed amount of work"},
    {0},
};

const command suggest_command = {
    .name = "suggest",
    .operands = "DESIGN",
    .summary = "list the swaps that most improve a metric or the FER",
    .details = "A swap freezes one bit channel and unfreezes another, so K does not change. Pinned "
               "bit channels are left alone. All swaps are scored by a quick estimate, and the "
               "best are evaluated in full. For d_min, a_dmin, aub, scl_lower, path_loss and "
               "order_violations the estimate is rough, so a better swap may be missed.\n"
               "--figure fer lists only swaps that lowered the FER in actual decoding, so there "
               "may be none. --seconds and the decoder and simulation options need it. At the "
               "workbench's prompt, the default is the metric chosen on the screen.",
    .example = "suggest nr:512,256 --precoder pi --list 8 --ebn0 2 --figure fer",
    .topic = TOPIC_DESIGN,
    .most = 1,
    .completes = WORD_DESIGN,
    .options = suggest_options,
    .takes = TAKES_DESIGN | TAKES_SIMULATION | TAKES_TABLE,
    .run = run_suggest,
};
