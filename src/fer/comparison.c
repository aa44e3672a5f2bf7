#include "fer/comparison.h"

#include <math.h>

#include "base/memory.h"
#include "fer/share_out.h"
#include "sim/ranks.h"

/* A logarithm, with its variance. */
typedef struct {
    double value, variance;
} uncertain;

typedef struct {
    floe_pieces pieces;
    const floe_estimator *side[2];
    uncertain shared[2]; /* the share of a side's failures on which the other fails too */
} crossing;

static uncertain share_of(const floe_estimator *owner, const bool *also)
{
    const floe_kept_failures *kept = &owner->kept;
    double all = 0, both = 0, squares = 0, variance = 0, residual = 0;
    for (int f = 0; f < kept->count; f++) {
        const double mass = floe_estimator_kept_mass(owner, f);
        all += mass;
        both += also[f] * mass;
        squares += mass * mass;
    }
    for (int f = 0; f < kept->count; f++) {
        residual += floe_estimator_kept_mass(owner, f) * (also[f] - both / all);
        if (f + 1 == kept->count || kept->failures[f + 1].group != kept->failures[f].group) {
            variance += residual * residual;
            residual = 0;
        }
    }
    /* Two more failures of a typical weight might have gone the other way. */
    return (uncertain){log(both / all), (variance + 2 * pow(squares / all, 2)) / (both * both)};
}

static void decode_side(floe_pieces *pieces, int side, int thread, floe_watch *watch)
{
    (void)thread;
    crossing *self = (crossing *)pieces;
    const floe_kept_failures *kept = &self->side[side]->kept;
    const floe_simulation *other = &self->side[1 - side]->setup;
    const int each = floe_noise_count(other);
    floe_worker *worker = floe_worker_create(other);
    float *batch = floe_population_batch(floe_worker_population(worker, 1));
    bool *also = FLOE_NEW(bool, kept->count);
    for (int first = 0; first < kept->count && watch->go_on(watch); first += FLOE_LANES) {
        const int count = FLOE_MIN(kept->count - first, FLOE_LANES);
        for (int lane = 0; lane < count; lane++)
            for (int i = 0; i < each; i++)
                batch[i * FLOE_LANES + lane] =
                    kept->noise[(size_t)(first + lane) * (size_t)each + (size_t)i];
        int distance[FLOE_LANES];
        const floe_lanes wrong =
            floe_worker_try_batch(worker, (uint64_t)first, count, distance).wrong;
        for (int lane = 0; lane < count; lane++)
            also[first + lane] = wrong >> lane & 1;
    }
    self->shared[side] = share_of(self->side[side], also);
    free(also);
    floe_worker_destroy(worker);
}

static bool share_noise(const floe_estimator *a, const floe_estimator *b)
{
    return a->kept.count && b->kept.count && a->setup.channel.kind == b->setup.channel.kind &&
           floe_noise_count(&a->setup) == floe_noise_count(&b->setup);
}

bool floe_estimator_compare(const floe_estimator *a, const floe_estimator *b, floe_watch *watch,
                            floe_fer_comparison *comparison)
{
    const floe_estimate first = floe_estimator_rate(a, FLOE_ERRORS_ALL),
                        second = floe_estimator_rate(b, FLOE_ERRORS_ALL);
    *comparison = (floe_fer_comparison){{NAN, NAN, NAN}, FLOE_NOT_COMPARABLE};
    if (!(first.value > 0 && second.value > 0)) {
        comparison->verdict = first.high < second.low   ? FLOE_BETTER
                              : second.high < first.low ? FLOE_WORSE
                                                        : FLOE_NOT_COMPARABLE;
        return true;
    }
    floe_estimate ratio = floe_fer_ratio(first, second);
    if (share_noise(a, b)) {
        crossing self = {{decode_side}, {a, b}};
        if (!floe_share_out(&self.pieces, 0, 2, floe_threads_of_rank(a->setup.workers, 0), watch))
            return false;
        const double value = exp(self.shared[1].value - self.shared[0].value);
        const double spread = exp(2.1 * sqrt(self.shared[0].variance + self.shared[1].variance));
        if (spread * spread < ratio.high / ratio.low)
            ratio = (floe_estimate){value, value / spread, value * spread};
    }
    *comparison = (floe_fer_comparison){ratio, ratio.high < 1  ? FLOE_BETTER
                                               : ratio.low > 1 ? FLOE_WORSE
                                                               : FLOE_SAME};
    return true;
}
