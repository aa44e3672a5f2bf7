#include "bounds/sc.h"

#include <math.h>

#include "channel/snr.h"

/* A mean this far above the least errs e^-45 times as often. */
static const double NEGLIGIBLE_MEAN = 180;

floe_sc_bounds floe_sc_bound(const double *means, const bool *set, int length)
{
    double least = INFINITY;
    for (int i = 0; i < length; i++)
        if (set[i] && means[i] < least)
            least = means[i];
    /* Summed as first errors, p_k prod_{j<k} (1 - p_j), so that nothing cancels. */
    floe_sc_bounds bounds = {0, 0};
    for (int i = 0; i < length; i++)
        if (set[i] && means[i] < least + NEGLIGIBLE_MEAN) {
            const long double p = floe_q_long(sqrt(means[i] / 2));
            bounds.sum += p;
            bounds.upper += p * (1 - bounds.upper);
        }
    return bounds;
}
