#include "fer/required.h"

#include <math.h>

#include "base/memory.h"
#include "sim/required_snr.h"

/* Eb/N0 is held in whole steps of 0.01 dB, so that a stored estimate is met again. */
enum {
    STEPS_PER_DB = 100,
    LEAST_LEVEL = -30 * STEPS_PER_DB,
    MOST_LEVEL = 60 * STEPS_PER_DB,
    FIRST_STRIDE = STEPS_PER_DB / 2,
    MOST_ESTIMATES = 60,
};

static const double ROUGH_PRECISION = 0.5;

/* The fall of ln FER in a step until it is measured: 4 in a dB is that of a short code. */
static const double USUAL_SLOPE = 4.0 / STEPS_PER_DB;

/* A rough estimate this near the target, in ln FER, is the last. */
static const double NEAR = 1;

/* A curve steepens as it falls, and deep estimates are slow, so a long step down stops short. */
static const double LONG_FALL = 4, SHORT_OF_IT = 0.7;

typedef struct {
    int level;
    floe_fer_result result; /* without its lost_at */
    double excess;          /* ln(FER / target); -INFINITY with no error */
} probe;

/* The excess that is sought, and how far from it a probe may lie and still serve. */
typedef struct {
    double least, aim, most;
} window;

typedef struct {
    floe_fer_request request;
    double target;
    floe_fer_source *source;
    floe_progress_part part;
    double share; /* of the progress that is left, for each estimate */
    floe_error *error;
    probe probes[MOST_ESTIMATES];
    int count;
    int first_in_use;   /* those before it are rougher than is now wanted */
    const probe *guide; /* the latest that saw an error, or the latest of all if none has */
    double slope;
    int stride; /* the longest step to take next */
} search;

static double ebn0_of(int level)
{
    return (double)level / STEPS_PER_DB;
}

/* Two estimates that differ by little more than their noise only limit the slope. */
static void learn_slope(search *self, const probe *a, const probe *b)
{
    if (a->level == b->level || !isfinite(a->excess + b->excess))
        return;
    const double slope = (a->excess - b->excess) / (b->level - a->level);
    const double noise = hypot(log1p(floe_estimate_precision(a->result.fer)),
                               log1p(floe_estimate_precision(b->result.fer))) /
                         abs(b->level - a->level);
    self->slope = slope > 1.5 * noise ? slope : fmin(self->slope, fmax(slope, 0) + noise);
    self->slope = fmax(self->slope, 1e-9);
}

static bool estimate_at(search *self, int level, floe_fer_result *result)
{
    floe_fer_request *request = &self->request;
    request->channel =
        floe_channel_moved(request->channel, ebn0_of(level), floe_design_rate(request->design));
    self->part.from = self->part.to;
    self->part.to += (1 - self->part.to) * self->share;
    floe_progress *progress = &self->part.progress;
    const bool ok =
        self->source ? self->source->estimate(self->source, request, progress, result, self->error)
                     : floe_fer(request, NULL, progress, result, self->error);
    floe_fer_result_release(result);
    return ok && (floe_report(progress, 1, NULL) || floe_cancelled(self->error));
}

static bool lacks_time(const search *self)
{
    return FLOE_FAIL(
        self->error, FLOE_ERROR_UNAVAILABLE,
        "the estimates near a FER of %g are too rough to place it; give them more seconds",
        self->target);
}

static bool measure(search *self, int level)
{
    if (self->count == MOST_ESTIMATES)
        return lacks_time(self);
    probe *found = &self->probes[self->count++];
    found->level = level;
    if (!estimate_at(self, level, &found->result))
        return false;
    found->excess = log(found->result.fer.value / self->target);
    if (self->guide)
        learn_slope(self, self->guide, found);
    if (!self->guide || isfinite(found->excess) || !isfinite(self->guide->excess))
        self->guide = found;
    return found->result.decodings > 0 || lacks_time(self);
}

/* The probes in use that lie in a window, and nearest to it on each side. Each may be NULL. */
typedef struct {
    const probe *above, *inside, *below;
} bracket;

static bracket bracket_of(const search *self, window wanted)
{
    bracket near = {0};
    for (const probe *each = self->probes + self->first_in_use; each < self->probes + self->count;
         each++) {
        if (each->excess > wanted.most)
            near.above = near.above && near.above->level > each->level ? near.above : each;
        else if (each->excess < wanted.least)
            near.below = near.below && near.below->level < each->level ? near.below : each;
        else
            near.inside = each;
    }
    return near;
}

/* A secant step towards an excess of `aim`. */
static double step_towards(search *self, bracket near, double aim)
{
    const probe *above = near.above, *below = near.below;
    if (above && below) {
        const double share =
            isfinite(below->excess) ? (above->excess - aim) / (above->excess - below->excess) : 0.5;
        return above->level + FLOE_CLAMP(share, 0.1, 0.9) * (below->level - above->level);
    }
    const double fall = self->guide->excess - aim;
    const double step = (fall > LONG_FALL ? SHORT_OF_IT : 1) * fall / self->slope;
    const int stride = self->stride;
    self->stride *= fabs(step) > stride ? 2 : 1;
    return self->guide->level + FLOE_CLAMP(step, -stride, stride);
}

/* A probe in the window; or where the curve jumps over it, the one farther from the target. */
static const probe *seek(search *self, window wanted)
{
    for (;;) {
        const bracket near = bracket_of(self, wanted);
        const int least = near.above ? near.above->level + 1 : LEAST_LEVEL;
        const int most = near.below ? near.below->level - 1 : MOST_LEVEL;
        if (near.inside)
            return near.inside;
        if (least > most && near.above && near.below)
            return wanted.aim > 0 ? near.above : near.below;
        if (least > most) {
            floe_error_set(self->error, FLOE_ERROR_UNAVAILABLE,
                           "the FER does not cross %g between %g and %g dB; give another target",
                           self->target, ebn0_of(LEAST_LEVEL), ebn0_of(MOST_LEVEL));
            return NULL;
        }
        const int level = (int)lround(step_towards(self, near, wanted.aim));
        if (!measure(self, FLOE_CLAMP(level, least, most)))
            return NULL;
    }
}

/* Rough estimates near the target and well above it, which give the precise ones their slope. */
static bool approach(search *self, int start)
{
    const probe *near = measure(self, start) ? seek(self, (window){-NEAR, 0, NEAR}) : NULL;
    if (!near || !isfinite(near->excess))
        return near != NULL;
    const double above = fmax(near->excess, 0) + 2 * NEAR;
    if (above < -log(self->target) / 2) {
        const probe *far = seek(self, (window){above - NEAR / 2, above, INFINITY});
        if (!far)
            return false;
        learn_slope(self, far, near);
        self->stride = FLOE_MAX(self->stride, abs(near->level - far->level));
    }
    self->guide = near;
    return true;
}

/*
 * The two sides lie about a factor of 2 from the target, and never so near that noise could set the
 * slope between them. For a finer precision they lie closer, or the bend of the curve would exceed
 * the interval.
 */
static bool enclose(search *self, double precision, floe_required_fer *found)
{
    if (precision < self->request.precision)
        self->first_in_use = self->count;
    self->request.precision = precision;
    self->share = 0.5;
    const double down = FLOE_CLAMP(1.5 * sqrt(precision), 0.05, 1.0);
    const double up = fmin(down, -log(self->target) / 2); /* no FER is above 1 */
    const probe *worse = seek(self, (window){up / 2, up, 2 * down});
    const probe *better = worse ? seek(self, (window){-2 * down, -down, -down / 2}) : NULL;
    if (!better)
        return false;
    const floe_estimate high = worse->result.fer, low = better->result.fer;
    const bool is_below = low.value > 0 ? low.low > 0 : low.high <= self->target;
    if (!(worse->level < better->level && high.low > 0 && is_below))
        return lacks_time(self);
    *found = (floe_required_fer){
        .ebn0 = floe_crossing_snr(ebn0_of(worse->level), high, ebn0_of(better->level), low,
                                  self->target),
        .converged = worse->result.converged && better->result.converged,
        .floor_unknown = worse->result.floor_unknown || better->result.floor_unknown,
        .estimates = self->count,
        .slope = (worse->excess - better->excess) / ebn0_of(better->level - worse->level)};
    return true;
}

bool floe_fer_required_ebn0(const floe_fer_request *request, double target_fer,
                            floe_fer_source *source, floe_progress *progress,
                            floe_required_fer *found, floe_error *error)
{
    if (!(target_fer >= FLOE_LEAST_FER_TARGET && target_fer <= 0.9))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "a FER of %g cannot be searched for; give %g to 0.9", target_fer,
                         FLOE_LEAST_FER_TARGET);
    if (!floe_fer_check(request, error))
        return false;
    search self = {.request = *request,
                   .target = target_fer,
                   .source = source,
                   .part = floe_progress_between(progress, 0, 0),
                   .share = 0.06,
                   .error = error,
                   .slope = USUAL_SLOPE,
                   .stride = FIRST_STRIDE};
    self.request.precision = fmax(request->precision, ROUGH_PRECISION);
    const int start = (int)lround(request->channel.ebn0 * STEPS_PER_DB);
    return approach(&self, FLOE_CLAMP(start, LEAST_LEVEL, MOST_LEVEL)) &&
           enclose(&self, request->precision, found);
}
