#include "channel/bhattacharyya.h"

#include <math.h>

#include "base/memory.h"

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

void floe_bhattacharyya_values(int length, double log_z, floe_bhattacharyya *values)
{
    const double log_rest = log_z < -M_LN2 ? log1p(-exp(log_z)) : log(-expm1(log_z));
    values[0] = (floe_bhattacharyya){log_z, log_rest};
    for (int width = 1; width < length; width *= 2)
        for (int j = width - 1; j >= 0; j--) {
            const floe_bhattacharyya parent = values[j];
            values[2 * j + 1] = squared(parent);
            values[2 * j] = mirrored(squared(mirrored(parent)));
        }
}

void floe_bhattacharyya_scores(int length, double log_z, double *scores)
{
    floe_bhattacharyya *values = FLOE_NEW(floe_bhattacharyya, length);
    floe_bhattacharyya_values(length, log_z, values);
    for (int i = 0; i < length; i++)
        scores[i] = values[i].log_rest - values[i].log_z;
    free(values);
}
