#include <math.h>

#include "base/memory.h"
#include "code/matching.h"
#include "code/roles.h"
#include "search/optimise.h"
#include "ui/commands/common/estimating.h"
#include "ui/output/number.h"

static bool lower_tsb(const call *self, document *edited, const record *start, floe_error *error)
{
    if (call_flag(self, "seconds"))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the search for the least TSB takes no --seconds; give --figure fer");
    double limit = NAN;
    floe_tsb_optimum found;
    if (!call_real(self, "max-d", 0, FLOE_MAX_LENGTH, &limit, error) ||
        !floe_tsb_optimise(start->design, &start->settings, edited->pins, limit, self->progress,
                           &found, error))
        return false;
    const int swaps = floe_design_distance(start->design, found.design) / 2;
    const bool ok = swaps == 0 || document_apply(edited, found.design, error);
    floe_design_destroy(found.design);
    if (!ok)
        return false;
    if (swaps == 0)
        call_remark(
            self,
            "found nothing better: TSB %.3e is within %.2f %% of the lower bound for this D_apx",
            found.tsb, 100 * found.gap);
    else
        call_remark(self, "%d swap%s: TSB %.3e -> %.3e (gap %.2f %%), D_apx %.3f -> %.3f", swaps,
                    swaps == 1 ? "" : "s", found.tsb_before, found.tsb, 100 * found.gap,
                    found.d_apx_before, found.d_apx);
    call_remark(self, "%s; --figure fer uses the decoder's own FER",
                start->design->precoder.kind == FLOE_PRECODER_NONE && swaps > 0
                    ? "the TSB is a bound for ML decoding of a precoded code, so set precoder pi "
                      "to gain from it"
                    : "the TSB is a bound for ML decoding");
    return true;
}

static bool lower_fer(const call *self, document *edited, const record *start, const bool *pinned,
                      floe_error *error)
{
    floe_fer_advice_request request = {.pinned = pinned};
    floe_fer_optimum found;
    if (!estimating_for_advice(self, start, &request.rate, error) ||
        !floe_fer_optimise(&request, self->progress, &found, error))
        return false;
    const int swaps = floe_design_distance(start->design, found.design) / 2;
    const floe_decoder_name decoder = floe_decoder_describe(request.rate.decoder);
    const bool ok = swaps == 0 || document_apply(edited, found.design, error);
    floe_design_destroy(found.design);
    if (ok && swaps == 0)
        call_remark(self, "found nothing better%s: the FER under %s stays %.1e (%.1e to %.1e)",
                    request.rate.seconds > 0 ? " in that time" : "", decoder.text,
                    found.before.value, found.before.low, found.before.high);
    else if (ok)
        call_remark(self, "%d swap%s: FER under %s %.1e -> %.1e (%.1e to %.1e)%s", swaps,
                    swaps == 1 ? "" : "s", decoder.text, found.before.value, found.after.value,
                    found.after.low, found.after.high,
                    found.change.verdict == FLOE_BETTER ? "" : ", too close to tell");
    return ok;
}

static bool improve_figure(const call *self, document *edited, record *start,
                           const floe_advice_request *request, floe_error *error)
{
    double seconds = 0;
    floe_value before, after;
    if (!call_real(self, "seconds", 1e-3, 1e9, &seconds, error) ||
        !floe_improve_figure(start->design, &start->settings, request, seconds, self->progress,
                             &before, &after, error))
        return false;
    const int swaps = floe_design_distance(edited->now->design, start->design) / 2;
    const floe_figure *figure = floe_figure_about(request->figure);
    if (!document_apply(edited, start->design, error))
        return false;
    if (swaps == 0)
        call_remark(self, "no swap was found that improves %s", figure->label);
    else
        call_remark(self, "%d swap%s: %s %s -> %s", swaps, swaps == 1 ? "" : "s", figure->label,
                    number_of_value(before, figure->unit, 0).text,
                    number_of_value(after, figure->unit, 0).text);
    return true;
}

static bool read_goal(const call *self, advice_goal *aim, floe_error *error)
{
    const advice_goal tsb = goal_of_figure(FLOE_TSB);
    if (call_flag(self, "precoder"))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "optimise keeps the precoder; change it first with set precoder");
    if (!estimating_goal(self, FLOE_TSB, aim, error))
        return false;
    /* A rate-matched code has no TSB to be the default. */
    if (goal_equal(*aim, tsb) && !call_flag(self, "figure") &&
        (!floe_design_sends_each_once(self->session->document->now->design) ||
         !floe_design_has_plain_roles(self->session->document->now->design)))
        *aim = (advice_goal){.is_figure = false};
    if (!call_flag(self, "max-d") || goal_equal(*aim, tsb))
        return true;
    *aim = tsb;
    return !call_flag(self, "figure") ||
           FLOE_FAIL(error, FLOE_ERROR_USAGE, "--max-d is for --figure tsb; leave one of them out");
}

static bool run_optimise(call *self, floe_error *error)
{
    document *edited = session_document(self->session, error);
    advice_goal aim;
    record *start =
        edited && read_goal(self, &aim, error) ? resolve_design(self, NULL, error) : NULL;
    if (!start)
        return false;
    bool *pinned = document_pinned(edited);
    const floe_advice_request swaps = {.figure = aim.figure, .pinned = pinned};
    const bool ok = !aim.is_figure           ? lower_fer(self, edited, start, pinned, error)
                    : aim.figure == FLOE_TSB ? lower_tsb(self, edited, start, error)
                                             : improve_figure(self, edited, start, &swaps, error);
    free(pinned);
    record_destroy(start);
    return ok;
}

static const option optimise_options[] = {
    {"figure", "METRIC",
     "the metric to improve, or fer (default tsb, or fer if the design is rate-matched)",
     .completes = WORD_GOAL},
    {"max-d", "D",
     "with tsb, limit D_apx to D instead; below the design's own value, the TSB may rise"},
    {"seconds", "S", "search for this long instead of doing a fixed amount of work"},
    {0},
};

const command optimise_command = {
    .name = "optimise",
    .summary = "improve the design, keeping K, pins and precoder",
    .details = "With --figure fer, it searches for the information set with the least frame error "
               "rate under the decoder, and changes the design only if the result measures better "
               "on fresh noise. The decoder and simulation options need it.\n"
               "For the tangential-sphere bound (tsb), it finds the set with the least bound whose "
               "D_apx is no higher than the design's, and a CRC keeps its bit channels. For any "
               "other metric, it makes the best swap until none helps.\n"
               "One undo reverses it all. At the workbench's prompt, the default is the metric "
               "chosen on the screen.",
    .example = "optimise --figure fer --seconds 20",
    .topic = TOPIC_EDITING,
    .options = optimise_options,
    .takes = TAKES_SETTINGS | TAKES_SIMULATION,
    .traits = COMMAND_EDITOR_ONLY,
    .run = run_optimise,
};
