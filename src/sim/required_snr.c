#include "sim/required_snr.h"

#include <math.h>

#include "base/memory.h"

static const double LEAST_SNR = -30, MOST_SNR = 60, SPACING = 0.25;

enum {
    COARSE_ERRORS = 16,
    DEFAULT_ERRORS = 100,
    FINE_PATIENCE = 4, /* a point this many times below the target is given up */
    MOST_HALVINGS = 8,
};

typedef struct {
    double ebn0;
    floe_tally tally;
    floe_estimate fer;
} probe;

typedef struct {
    floe_simulation simulation;
    double target;
    floe_progress_part part;
    floe_error *error;
    probe worse, better; /* a FER above the target, and one at or below it */
} search;

static void set_effort(search *self, uint64_t errors, double patience)
{
    const double frames = fmin(ceil(patience * (double)errors / self->target), FLOE_MAX_FRAME);
    self->simulation.limits = (floe_limits){.errors = errors, .frames = (uint64_t)frames};
}

/* Simulates a point, which becomes `worse` or `better`. Returns which, or NULL on failure. */
static const probe *measure(search *self, double ebn0)
{
    floe_simulation *simulation = &self->simulation;
    simulation->channel =
        floe_channel_moved(simulation->channel, ebn0, floe_design_rate(simulation->design));
    self->part.from = self->part.to;
    self->part.to += (1 - self->part.to) * (simulation->limits.errors > COARSE_ERRORS ? 0.5 : 0.04);
    floe_outcome outcome;
    if (!floe_simulate(simulation, NULL, &self->part.progress, &outcome, self->error))
        return NULL;
    const probe found = {ebn0, outcome.tally, floe_tally_fer(&outcome.tally)};
    probe *side = found.fer.value > self->target ? &self->worse : &self->better;
    *side = found;
    return side;
}

/* Walks from `ebn0` towards the target, in steps that grow, until it is passed. */
static bool enclose(search *self, double ebn0, double growth)
{
    const probe *first = measure(self, ebn0), *latest = first;
    double step = first == &self->worse ? SPACING : -SPACING;
    while (latest && latest == first) {
        if (ebn0 == (step > 0 ? MOST_SNR : LEAST_SNR))
            return FLOE_FAIL(self->error, FLOE_ERROR_UNAVAILABLE,
                             "the simulated FER does not cross %g between %g and %g dB; give "
                             "another target",
                             self->target, LEAST_SNR, MOST_SNR);
        ebn0 = FLOE_CLAMP(ebn0 + step, LEAST_SNR, MOST_SNR);
        latest = measure(self, ebn0);
        step *= growth;
    }
    return latest != NULL;
}

static bool halve(search *self)
{
    return measure(self, (self->worse.ebn0 + self->better.ebn0) / 2) != NULL;
}

floe_estimate floe_crossing_snr(double ebn0_a, floe_estimate a, double ebn0_b, floe_estimate b,
                                double target)
{
    const double width = ebn0_b - ebn0_a, fall = log(a.value / b.value);
    if (b.value == 0)
        return (floe_estimate){ebn0_a + width / 2, ebn0_a, ebn0_b};
    const double ebn0_per_fall = width / fall, share = log(a.value / target) / fall;
    const double value = ebn0_a + share * width;
    const double below = (1 - share) * log(a.value / a.low) + share * log(b.value / b.low);
    const double above = (1 - share) * log(a.high / a.value) + share * log(b.high / b.value);
    return (floe_estimate){value, value - below * ebn0_per_fall, value + above * ebn0_per_fall};
}

bool floe_simulate_required_snr(const floe_simulation *simulation, double target_fer,
                                floe_progress *progress, floe_estimate *ebn0, floe_error *error)
{
    if (!(target_fer >= 1e-12 && target_fer <= 0.9))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "a FER of %g cannot be found by simulation; give 1e-12 to 0.9",
                         target_fer);
    const uint64_t errors = simulation->limits.errors ? simulation->limits.errors : DEFAULT_ERRORS;
    search self = {.simulation = *simulation,
                   .target = target_fer,
                   .part = floe_progress_between(progress, 0, 0),
                   .error = error};
    set_effort(&self, COARSE_ERRORS, 1);
    bool ok = enclose(&self, FLOE_CLAMP(simulation->channel.ebn0, LEAST_SNR, MOST_SNR), 2);
    while (ok && self.better.ebn0 - self.worse.ebn0 > 1.01 * SPACING)
        ok = halve(&self);

    set_effort(&self, errors, FINE_PATIENCE);
    ok = ok && enclose(&self, self.worse.ebn0, 1);
    for (int h = 0; ok && h < MOST_HALVINGS && self.better.tally.frame_errors < errors; h++)
        ok = halve(&self);
    if (ok)
        *ebn0 = floe_crossing_snr(self.worse.ebn0, self.worse.fer, self.better.ebn0,
                                  self.better.fer, target_fer);
    return ok;
}
