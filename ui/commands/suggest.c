#include <string.h>

#include "base/memory.h"
#include "bounds/advice.h"
#include "bounds/evaluator.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/resolve.h"
#include "ui/output/json.h"
#include "weights/ensemble.h"

enum {
    USUAL_COUNT = 10
};

/* The time for the count of words of each swap that is listed. */
static const double COUNT_SECONDS = 1;

static bool read_request(const call *self, const floe_design *design, floe_advice_request *request,
                         int *apply, floe_error *error)
{
    const char *figure = call_option(self, "figure");
    const char *limit = call_option(self, "limit");
    const bool has_tsb = floe_ensemble_check_length(design->length, NULL);
    *request = (floe_advice_request){.figure = has_tsb ? FLOE_TSB : FLOE_SC_UPPER};
    if (!call_int(self, "apply", 1, FLOE_MAX_SUGGESTIONS, apply, error))
        return false;
    request->count = FLOE_MAX(USUAL_COUNT, *apply);
    return (!figure || floe_figure_parse(figure, &request->figure, error)) &&
           (!limit || floe_advice_parse_limit(limit, request, error)) &&
           call_int(self, "count", 1, FLOE_MAX_SUGGESTIONS, &request->count, error);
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
    const bool ok = floe_report(self->progress, 1, "counting the lightest words") &&
                    floe_evaluator_weights(evaluator, COUNT_SECONDS, &end.progress, figures);
    floe_evaluator_destroy(evaluator);
    floe_design_destroy(design);
    return ok;
}

static bool advise(const call *self, const record *design, const floe_advice_request *request,
                   floe_advice *advice, floe_error *error)
{
    if (!floe_suggest(design->design, &design->settings, request, self->progress, advice, error))
        return false;
    bool ok = count_words(self, design, NULL, &advice->before);
    for (int k = 0; ok && k < advice->count; k++)
        ok = count_words(self, design, &advice->swaps[k], &advice->swaps[k].figures);
    return ok || floe_cancelled(error);
}

/* People see the figures that they named, and one of each family. Programs get them all. */
static bool is_shown(const floe_advice_request *request, floe_figure_id id)
{
    return id == request->figure || (request->has_limit && id == request->limited) ||
           id == FLOE_D_APX || id == FLOE_D_MIN || id == FLOE_A_DMIN || id == FLOE_SC_UPPER ||
           id == FLOE_SCL_LOWER || id == FLOE_TSB;
}

static table *create_table(const record *design, const floe_advice_request *request)
{
    table *rows = table_create();
    present_design(rows, design);
    const floe_figure *limited = floe_figure_about(request->limited);
    char limit[80] = "";
    if (request->has_limit)
        snprintf(limit, sizeof limit, " with %s at %s %g", limited->label,
                 limited->higher_is_better ? "least" : "most", request->limit);
    table_heading(rows, "The best swaps for %s%s", floe_figure_about(request->figure)->label,
                  limit);
    table_column(rows, "rank", "#");
    table_column(rows, "freeze", "freeze");
    table_column(rows, "unfreeze", "unfreeze");
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++)
        table_column(rows, floe_figure_about(id)->key,
                     is_shown(request, id) ? floe_figure_about(id)->label : NULL);
    return rows;
}

static void add_figures(table *rows, const floe_figures *figures, const floe_figures *before)
{
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++) {
        table_value(rows, figures->value[id], floe_figure_about(id)->unit);
        if (floe_figure_compare(id, figures, before) == FLOE_BETTER)
            table_mark(rows);
    }
}

static json_t *json_of_advice(record *design, const floe_advice_request *request,
                              const floe_advice *advice)
{
    json_t *swaps = json_array();
    for (int k = 0; k < advice->count; k++) {
        const floe_suggestion *swap = &advice->swaps[k];
        record *after = record_copy(design);
        floe_suggestion_apply(swap, after->design);
        after->figures = swap->figures;
        json_t *object = json_pack("{s:i, s:i, s:i}", "rank", k + 1, "freeze", swap->freeze,
                                   "unfreeze", swap->unfreeze);
        json_object_update_new(object, json_of_evaluation(after));
        json_array_append_new(swaps, object);
        record_destroy(after);
    }
    design->figures = advice->before;
    json_t *limit = request->has_limit ? json_pack("{s:s, s:f}", "figure",
                                                   floe_figure_about(request->limited)->key,
                                                   "value", request->limit)
                                       : json_null();
    return json_pack("{s:s, s:o, s:o, s:o}", "figure", floe_figure_about(request->figure)->key,
                     "limit", limit, "before", json_of_evaluation(design), "swaps", swaps);
}

static void print_advice(const call *self, record *design, const floe_advice_request *request,
                         const floe_advice *advice)
{
    table *rows = create_table(design, request);
    table_integer(rows, 0);
    table_blank(rows);
    table_blank(rows);
    add_figures(rows, &advice->before, &advice->before);
    for (int k = 0; k < advice->count; k++) {
        table_integer(rows, k + 1);
        table_integer(rows, advice->swaps[k].freeze);
        table_integer(rows, advice->swaps[k].unfreeze);
        add_figures(rows, &advice->swaps[k].figures, &advice->before);
    }
    table_footnote(rows, "0 is the design as it is   * better than that   ! out of its range");
    present_table(self, rows,
                  present_form(self) == FORM_JSON ? json_of_advice(design, request, advice) : NULL);
    if (!advice->count)
        call_remark(self, request->has_limit
                              ? "no swap was found that meets the limit; loosen it"
                              : "there is nothing to swap: one side has no channel that may move");
    else if (floe_figure_compare(request->figure, &advice->swaps[0].figures, &advice->before) !=
             FLOE_BETTER)
        call_remark(self, "no swap was found that improves %s",
                    floe_figure_about(request->figure)->label);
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
    floe_advice_request request;
    int apply = 0;
    if (!read_request(self, design->design, &request, &apply, error))
        return false;
    if (apply && !edited)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "--apply changes the design being edited; at the prompt or in a script, "
                         "open one and give no DESIGN");
    bool *pinned = FLOE_NEW(bool, design->design->length);
    for (int i = 0; edited && i < design->design->length; i++)
        pinned[i] = edited->pins[i] != FLOE_PIN_FREE;
    request.pinned = pinned;
    floe_advice *advice = FLOE_NEW(floe_advice, 1);
    bool ok = advise(self, design, &request, advice, error);
    if (ok) {
        print_advice(self, design, &request, advice);
        ok = !apply || apply_swap(self, edited, advice, apply, error);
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
    {"figure", "FIGURE", "the figure to improve (tsb; sc_upper where N is too large for that)",
     .completes = WORD_FIGURE},
    {"limit", "FIGURE=VALUE", .help = "keep another figure no worse than this, as in d_apx=3"},
    {"count", "C", .help = "how many swaps to list (10)"},
    {"apply", "RANK", .help = "make that swap in the design being edited"},
    {0},
};

const command suggest_command = {
    .name = "suggest",
    .operands = "DESIGN",
    .summary = "the best swaps for a figure",
    .details = "A swap freezes one channel and unfreezes another, so K stays. Every pair is scored "
               "by a cheap estimate and a shortlist is evaluated, so the figures shown are those "
               "that eval gives after the swap. Pinned channels are left alone.\n"
               "For d_min, a_dmin, aub, scl_lower, path_loss and order_violations the estimate is "
               "rough, and a better swap may be missed.",
    .example = "suggest ga:512,256 --figure tsb --limit d_apx=3",
    .topic = TOPIC_DESIGN,
    .most = 1,
    .completes = WORD_DESIGN,
    .options = suggest_options,
    .takes = TAKES_DESIGN | TAKES_TABLE,
    .run = run_suggest,
};
