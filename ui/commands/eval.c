#include "bounds/evaluator.h"
#include "ui/commands/common/estimating.h"
#include "ui/commands/common/present.h"
#include "ui/output/channel.h"
#include "ui/output/rates.h"
#include "ui/reports/diagnosis.h"

static void print_fer(const call *self, const record *design, const design_fer *rate)
{
    const result_point *point = &rate->point;
    const floe_estimate fer = result_point_fer(point);
    const diagnosis found = diagnosis_of(design->design, point->decoder, &rate->estimate);
    table *lines = table_create();
    table_heading(lines, "FER %s (95 %%: %.2e to %.2e), %s on %s, by %s", rate_text(point).text,
                  fer.low, fer.high, floe_decoder_describe(point->decoder).text,
                  channel_in_words(point->channel, floe_design_rate(design->design)).text,
                  point->estimated ? floe_fer_method_names[point->estimate.method] : "simulate");
    if (found.limit != FLOE_LIMIT_UNKNOWN) {
        table_heading(lines, "The FER is %s.", found.cause.text);
        table_heading(lines, "%s", found.remedy.text);
    }
    rate_marks marks = {0};
    rate_marks_note(&marks, point);
    rate_marks_explain(marks, lines);
    call_print(self, "%s", "");
    present_table(self, lines, NULL);
}

/* What is known after a cancellation is still shown. */
static bool evaluate_with_fer(const call *self, record *design, floe_error *error)
{
    floe_progress_part first = floe_progress_between(self->progress, 0, 0.8);
    floe_progress_part second = floe_progress_between(self->progress, 0.8, 1);
    design_fer rate = {0};
    bool ok = estimating_designs(self, (record_list){&design, 1}, &first.progress, &rate, error);
    if (ok || error->kind == FLOE_ERROR_CANCELLED) {
        ok = floe_evaluate(design->design, &design->settings, &second.progress, &design->figures)
                 ? ok
                 : floe_cancelled(error);
        json_t *extra = json_object();
        json_put_point(extra, &rate.point, true);
        present_evaluation(self, design, extra);
        if (present_form(self) == FORM_TEXT && result_point_has_rate(&rate.point))
            print_fer(self, design, &rate);
    }
    floe_fer_result_release(&rate.estimate);
    return ok;
}

static bool evaluate(const call *self, record *design, floe_error *error)
{
    const bool ok =
        floe_evaluate(design->design, &design->settings, self->progress, &design->figures);
    present_evaluation(self, design, NULL);
    return ok || floe_cancelled(error);
}

static bool run_eval(call *self, floe_error *error)
{
    const bool with_fer = call_flag(self, "fer");
    if (!with_fer && !estimating_refuse_options(self, error))
        return false;
    record *design = resolve_design(self, call_operand(self, 0), error);
    const bool ok = design && (with_fer ? evaluate_with_fer : evaluate)(self, design, error);
    record_destroy(design);
    return ok;
}

static const option eval_options[] = {
    {"fer", NULL,
     "also estimate the decoder's FER; the decoder, simulation and precision options need this"},
    {0},
};

const command eval_command = {
    .name = "eval",
    .operands = "DESIGN",
    .summary = "compute all the metrics of a design",
    .details = "The metrics cover the list size that the design needs, its minimum distance and "
               "multiplicity, and bounds on its error rate. 'help metrics' explains each. --fer "
               "adds the decoder's own frame error rate (FER), estimated as by the command fer.",
    .example = "eval nr:1024,512 --precoder pac --ebn0 2",
    .topic = TOPIC_DESIGN,
    .most = 1,
    .completes = WORD_DESIGN,
    .options = eval_options,
    .takes = TAKES_DESIGN | TAKES_ESTIMATION | TAKES_TABLE,
    .traits = COMMAND_PARALLEL,
    .run = run_eval,
};
