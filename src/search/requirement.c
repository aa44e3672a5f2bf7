#include "search/requirement.h"

#include <math.h>

floe_required_snr floe_required_snr_none(void)
{
    return (floe_required_snr){.simulated = {NAN, NAN, NAN}, .estimated.ebn0 = {NAN, NAN, NAN}};
}

/* Keeps the first failure, or a cancellation. False after a cancellation. */
static bool goes_on(bool ok, const floe_error *latest, floe_error *kept)
{
    if (!ok && (kept->kind == FLOE_OK || latest->kind == FLOE_ERROR_CANCELLED))
        *kept = *latest;
    return kept->kind != FLOE_ERROR_CANCELLED;
}

bool floe_find_required_snr(const floe_design *design, const floe_requirement *wanted,
                            floe_progress *progress, floe_required_snr *found, floe_error *error)
{
    *found = floe_required_snr_none();
    floe_settings settings = floe_settings_for(design);
    settings.list = wanted->list;
    settings.alpha = wanted->alpha;
    const double bounded_at = wanted->simulation || wanted->estimation ? 0.1 : 1;
    const double estimated_at = !wanted->estimation ? bounded_at : wanted->simulation ? 0.3 : 1;
    floe_error latest = {0}, kept = {0};

    floe_progress_part part = floe_progress_between(progress, 0, bounded_at);
    const bool bounded = floe_required_ebn0(design, &settings, wanted->figure, wanted->target,
                                            &part.progress, &found->by_figure, &latest);
    const double start = bounded ? (double)found->by_figure.number : settings.ebn0;
    bool going = goes_on(bounded, &latest, &kept);
    if (going && wanted->estimation) {
        floe_fer_request request = *wanted->estimation;
        request.design = design;
        request.channel.ebn0 = start;
        part = floe_progress_between(progress, bounded_at, estimated_at);
        going = goes_on(floe_fer_required_ebn0(&request, wanted->target, wanted->source,
                                               &part.progress, &found->estimated, &latest),
                        &latest, &kept);
    }
    if (going && wanted->simulation) {
        floe_simulation simulation = *wanted->simulation;
        simulation.design = design;
        simulation.channel.ebn0 = start;
        part = floe_progress_between(progress, estimated_at, 1);
        goes_on(floe_simulate_required_snr(&simulation, wanted->target, &part.progress,
                                           &found->simulated, &latest),
                &latest, &kept);
    }
    return kept.kind == FLOE_OK || FLOE_FAIL(error, kept.kind, "%s", kept.message);
}
