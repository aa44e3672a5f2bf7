#include "channel/bhattacharyya.h"

#include <math.h>

#include "base/memory.h"
#include "channel/polarise.h"
#include "code/matching.h"

double floe_bhattacharyya_awgn(double variance)
{
    return -1 / (2 * variance);
}

/* z -> z^2, so 1 - z -> (1 - z)(1 + z). Whichever is the smaller gives the other precisely. */
static floe_bhattacharyya squared(floe_bhattacharyya value)
{
    const double z = exp(value.log_z);
    return (floe_bhattacharyya){2 * value.log_z,
                                z < 0.5 ? log1p(-z * z) : value.log_rest + log1p(z)};
}

static floe_bhattacharyya mirrored(floe_bhattacharyya value)
{
    return (floe_bhattacharyya){value.log_rest, value.log_z};
}

static floe_bhattacharyya from_log_z(double log_z)
{
    return (floe_bhattacharyya){log_z, log_z < -M_LN2 ? log1p(-exp(log_z)) : log(-expm1(log_z))};
}

void floe_bhattacharyya_values(int length, double log_z, floe_bhattacharyya *values)
{
    values[0] = from_log_z(log_z);
    for (int width = 1; width < length; width *= 2)
        for (int j = width - 1; j >= 0; j--) {
            const floe_bhattacharyya parent = values[j];
            values[2 * j + 1] = squared(parent);
            values[2 * j] = mirrored(squared(mirrored(parent)));
        }
}

/* 1 - x y = (1 - x) + x (1 - y). */
static floe_bhattacharyya product(floe_bhattacharyya x, floe_bhattacharyya y)
{
    const double log_z = x.log_z + y.log_z, other = x.log_z + y.log_rest;
    const double high = fmax(x.log_rest, other), low = fmin(x.log_rest, other);
    if (log_z < -M_LN2)
        return from_log_z(log_z);
    return (floe_bhattacharyya){log_z, isinf(high) ? high : high + log1p(exp(low - high))};
}

typedef struct {
    floe_polariser polariser;
    double log_z;
    floe_bhattacharyya *slots, *values;
} z_measure;

static void start(floe_polariser *polariser, int looks, int slot)
{
    const z_measure *self = (z_measure *)polariser;
    self->slots[slot] = from_log_z(looks == FLOE_LOOKS_KNOWN ? -INFINITY
                                   : looks                   ? looks * self->log_z
                                                             : 0);
}

static void combine(floe_polariser *polariser, int a, int b, bool is_better, int slot)
{
    floe_bhattacharyya *slots = ((z_measure *)polariser)->slots;
    slots[slot] = is_better ? product(slots[a], slots[b])
                            : mirrored(product(mirrored(slots[a]), mirrored(slots[b])));
}

static bool finish(floe_polariser *polariser, int slot, int index)
{
    const z_measure *self = (z_measure *)polariser;
    self->values[index] = self->slots[slot];
    return true;
}

void floe_bhattacharyya_matched_values(int length, const int *looks, double log_z,
                                       floe_bhattacharyya *values)
{
    if (!looks) {
        floe_bhattacharyya_values(length, log_z, values);
        return;
    }
    z_measure self = {
        {start, combine, finish}, log_z, FLOE_NEW(floe_bhattacharyya, 2 * length), values};
    floe_polarise(length, looks, &self.polariser);
    free(self.slots);
}

void floe_bhattacharyya_matched_scores(int length, const int *looks, double log_z, double *scores)
{
    floe_bhattacharyya *values = FLOE_NEW(floe_bhattacharyya, length);
    floe_bhattacharyya_matched_values(length, looks, log_z, values);
    for (int i = 0; i < length; i++)
        scores[i] = values[i].log_rest - values[i].log_z;
    free(values);
}

void floe_bhattacharyya_scores(int length, double log_z, double *scores)
{
    floe_bhattacharyya_matched_scores(length, NULL, log_z, scores);
}
