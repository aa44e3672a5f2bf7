#include "base/memory.h"
#include "ui/commands/common/call.h"
#include "ui/studies/front_plot.h"

/*
 * The best message channels within the limit. The bounds count CRC bits as frozen, so the channels
 * from the first of those on are held as they are.
 */
static floe_front *search_from(const call *self, const document *edited, double limit,
                               floe_error *error)
{
    const floe_design *design = edited->now->design;
    floe_front_settings settings = floe_front_settings_default(
        design->length, floe_design_dimension(design), FLOE_FRONT_TRELLIS);
    settings.settings = edited->now->settings;
    settings.pins = FLOE_COPY(floe_pin, edited->pins, design->length);
    for (int i = floe_design_check_start(design); i < design->length; i++)
        settings.pins[i] = FLOE_PIN_FROZEN;
    bool *message = FLOE_NEW(bool, design->length);
    floe_design_message_flags(design, message);
    const floe_front_request request = {.limits = {&limit, 1}, .start = message};
    floe_front *front = floe_front_search(&settings, &request, self->progress, error);
    free(message);
    free(settings.pins);
    return front;
}

static bool adopt(const call *self, document *edited, const floe_front_point *point,
                  front_mark before, floe_error *error)
{
    const floe_design *design = edited->now->design;
    floe_design *better = floe_design_copy(design);
    for (int i = floe_design_check_start(design) - 1; i >= 0; i--)
        floe_design_put(better, i, point->set[i]);
    const int swaps = floe_design_distance(design, better) / 2;
    const bool plain = design->precoder.kind == FLOE_PRECODER_NONE;
    const bool ok = swaps == 0 || document_apply(edited, better, error);
    floe_design_destroy(better);
    if (ok && swaps == 0)
        call_remark(self, "found nothing better: TSB %.3e is %.2f %% above the floor", point->tsb,
                    100 * point->gap);
    if (ok && swaps > 0 && plain)
        call_remark(self, "the TSB describes a precoded code: set precoder pi to gain from it");
    if (ok && swaps > 0)
        call_remark(self, "%d swap%s: TSB %.3e -> %.3e (gap %.2f %%), D_apx %.3f -> %.3f", swaps,
                    swaps == 1 ? "" : "s", before.tsb, point->tsb, 100 * point->gap, before.d_apx,
                    point->d_apx);
    return ok;
}

static bool run_optimise(call *self, floe_error *error)
{
    document *edited = session_document(self->session, error);
    if (!edited)
        return false;
    front_mark before;
    if (!front_mark_measure(&before, edited->now->design, &edited->now->settings, self->progress))
        return floe_cancelled(error);
    double limit = before.d_apx;
    if (!call_real(self, "max-d", 0, FLOE_MAX_LENGTH, &limit, error))
        return false;
    floe_front *front = search_from(self, edited, limit, error);
    const bool ok = front && adopt(self, edited, &front->points[0], before, error);
    floe_front_destroy(front);
    return ok;
}

static const option optimise_options[] = {
    {"max-d", "D", "another limit on D_apx than the design's own"},
    {0},
};

const command optimise_command = {
    .name = "optimise",
    .summary = "lower the TSB, keeping K, the pins and D_apx",
    .details = "Searches the channels that are not pinned for the set with the least TSB whose "
               "D_apx is no more than the design's. The TSB never rises unless --max-d is lower "
               "than that, and one undo takes it all back. A CRC keeps its channels.",
    .topic = TOPIC_EDITING,
    .options = optimise_options,
    .traits = COMMAND_EDITOR_ONLY,
    .run = run_optimise,
};
