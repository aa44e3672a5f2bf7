#include "ui/session/stored_rates.h"

#include <math.h>
#include <stdlib.h>

#include "decode/type.h"

/* ---- Counting ---- */

/* A kill loses about this much, and each write costs a thread a few milliseconds. */
static const double SECONDS_BETWEEN_WRITES = 0.9;

typedef struct {
    floe_listener listener;
    stored_run *owner;
    result_run *run;
    result_point earlier;
    double written_at;
} run_writer;

static void take_run(run_writer *self, const floe_outcome *outcome, bool last)
{
    stored_run *owner = self->owner;
    owner->point = self->earlier;
    floe_tally_add(&owner->point.tally, &outcome->tally);
    owner->point.seconds += outcome->seconds;
    if (self->run && (last || outcome->seconds - self->written_at >= SECONDS_BETWEEN_WRITES)) {
        self->written_at = outcome->seconds;
        if (results_update_run(self->run, &outcome->tally, outcome->seconds, &owner->storing))
            owner->storing.kind = FLOE_OK;
    }
    owner->grown(owner);
}

static bool hear_run(floe_listener *listener, const floe_outcome *so_far)
{
    take_run((run_writer *)listener, so_far, false);
    return true;
}

static bool reaches(const result_point *point, floe_limits limits)
{
    return (limits.errors > 0 && point->tally.frame_errors >= limits.errors) ||
           (limits.frames > 0 && point->tally.frames >= limits.frames) ||
           (limits.seconds > 0 && point->seconds >= limits.seconds);
}

static floe_limits left_after(const result_point *point, floe_limits limits)
{
    return (floe_limits){
        .errors = limits.errors > 0 ? limits.errors - point->tally.frame_errors : 0,
        .frames = limits.frames > 0 ? limits.frames - point->tally.frames : 0,
        .seconds = limits.seconds > 0 ? limits.seconds - point->seconds : 0,
    };
}

bool stored_run_simulate(stored_run *self, floe_simulation simulation, floe_progress *progress,
                         floe_error *error)
{
    const run_request request = {simulation.design,  self->label,     simulation.decoder,
                                 simulation.channel, simulation.seed, self->mode};
    run_start start = {0};
    run_writer writer = {.listener = {hear_run}, .owner = self};
    if (self->into)
        writer.run = results_open_run(self->into, &request, &start, &self->storing);
    if (!writer.run)
        start = (run_start){.earlier = {simulation.decoder, simulation.channel}};
    writer.earlier = start.earlier;
    self->earlier_frames = start.earlier.tally.frames;
    simulation.first_frame = start.first_frame;
    simulation.exact_errors = true;

    floe_outcome outcome = {0};
    bool ok = true;
    if (!self->limits_are_totals || !reaches(&start.earlier, simulation.limits)) {
        if (self->limits_are_totals)
            simulation.limits = left_after(&start.earlier, simulation.limits);
        ok = floe_simulate(&simulation, &writer.listener, progress, &outcome, error);
    }
    take_run(&writer, &outcome, true);
    results_close_run(writer.run);
    return ok;
}

/* ---- Estimating ---- */

typedef struct {
    floe_fer_listener listener;
    stored_estimate *owner;
    const floe_fer_request *request;
    estimate_entry entry;
    bool is_open;
    double written_at;
} estimate_writer;

/* The entry is opened late, so that RUN_FRESH sets nothing aside until it has something to show. */
static void store(estimate_writer *self, const floe_fer_result *so_far)
{
    stored_estimate *owner = self->owner;
    self->written_at = so_far->seconds;
    self->is_open = self->is_open || estimates_open(owner->into, self->request, owner->label,
                                                    owner->mode, &self->entry, &owner->storing);
    if (self->is_open && estimates_update(&self->entry, so_far, &owner->storing))
        owner->storing.kind = FLOE_OK;
}

static void take_estimate(estimate_writer *self, const floe_fer_result *so_far, bool stores)
{
    stored_estimate *owner = self->owner;
    owner->point = result_point_estimated(self->request->decoder, self->request->channel, so_far);
    if (stores && owner->into && so_far->decodings > 0)
        store(self, so_far);
    if (owner->grown)
        owner->grown(owner);
}

static bool hear_estimate(floe_fer_listener *listener, const floe_fer_result *so_far)
{
    estimate_writer *self = (estimate_writer *)listener;
    take_estimate(self, so_far, so_far->seconds - self->written_at >= SECONDS_BETWEEN_WRITES);
    return true;
}

bool stored_estimate_run(stored_estimate *self, const floe_fer_request *request,
                         floe_progress *progress, floe_fer_result *result, floe_error *error)
{
    estimate_writer writer = {.listener = {hear_estimate}, .owner = self, .request = request};
    self->reused = self->into &&
                   estimates_find(self->into, request, self->mode, result, &self->storing) &&
                   result->decodings > 0;
    const bool ok = self->reused || floe_fer(request, &writer.listener, progress, result, error);
    take_estimate(&writer, result, !self->reused);
    return ok;
}

static bool supply(floe_fer_source *source, const floe_fer_request *request,
                   floe_progress *progress, floe_fer_result *result, floe_error *error)
{
    stored_source *self = (stored_source *)source;
    const bool ok = stored_estimate_run(&self->estimate, request, progress, result, error);
    self->reused += self->estimate.reused;
    return ok;
}

stored_source stored_source_of(catalogue *into, const char *label, run_mode mode)
{
    return (stored_source){.source = {supply},
                           .estimate = {.into = into, .label = label, .mode = mode}};
}

/* ---- Looking up ---- */

static bool matches(const result_point *point, const floe_settings *settings)
{
    const floe_decoder_parameter parameter = floe_decoder_type_of(point->decoder.kind)->parameter;
    const int list = parameter == FLOE_PARAMETER_LIST ? point->decoder.list : 1;
    return floe_channel_is_plain_awgn(point->channel) && parameter != FLOE_PARAMETER_ITERATIONS &&
           list == settings->list && fabs(point->channel.ebn0 - settings->ebn0) < 1e-6;
}

static bool is_preferred(const result_point *point, const result_point *other)
{
    if (point->estimated || other->estimated)
        return result_point_is_surer(point, other);
    return point->tally.frames > other->tally.frames;
}

bool stored_rate_of(catalogue *store, const record *design, point_choice which, result_point *found)
{
    *found = (result_point){0};
    if (!store)
        return false;
    const code_fingerprint code = code_fingerprint_of(design->design);
    result_points list = {0};
    if (results_points(store, &code, which, &list, NULL))
        for (int p = 0; p < list.count; p++)
            if (matches(&list.points[p], &design->settings) && is_preferred(&list.points[p], found))
                *found = list.points[p];
    free(list.points);
    return result_point_has_rate(found);
}
