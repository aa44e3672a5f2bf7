#include "ui/studies/stored_run.h"

/* A kill loses about this much, and each write costs a thread a few milliseconds. */
static const double SECONDS_BETWEEN_WRITES = 0.9;

typedef struct {
    floe_listener listener;
    stored_run *owner;
    result_run *run;
    result_point earlier;
    double written_at;
} keeper;

static void take(keeper *self, const floe_outcome *outcome, bool last)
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

static bool hear(floe_listener *listener, const floe_outcome *so_far)
{
    take((keeper *)listener, so_far, false);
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
    keeper keeping = {.listener = {hear}, .owner = self};
    if (self->into)
        keeping.run = results_open_run(self->into, &request, &start, &self->storing);
    if (!keeping.run)
        start = (run_start){.earlier = {simulation.decoder, simulation.channel}};
    keeping.earlier = start.earlier;
    self->earlier_frames = start.earlier.tally.frames;
    simulation.first_frame = start.first_frame;
    simulation.exact_errors = true;

    floe_outcome outcome = {0};
    bool ok = true;
    if (!self->limits_are_totals || !reaches(&start.earlier, simulation.limits)) {
        if (self->limits_are_totals)
            simulation.limits = left_after(&start.earlier, simulation.limits);
        ok = floe_simulate(&simulation, &keeping.listener, progress, &outcome, error);
    }
    take(&keeping, &outcome, true);
    results_close_run(keeping.run);
    return ok;
}
