#include "bounds/profile.h"

#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "bounds/caps.h"
#include "channel/entropy.h"
#include "channel/snr.h"
#include "code/matching.h"

static floe_profiler *create(int length, const int *looks, double rate,
                             const floe_settings *settings)
{
    floe_profiler *profiler = FLOE_NEW(floe_profiler, 1);
    profiler->length = length;
    profiler->levels = floe_log2(length);
    profiler->lambda = settings->lambda;
    profiler->exact_q = settings->exact_q;
    profiler->table = FLOE_NEW(double, 2 * length);
    profiler->has_caps = !looks;
    const double variance = floe_noise_variance(settings->entropy_ebn0, rate);
    if (looks)
        floe_matched_entropies(length, looks, variance, profiler->table + length);
    else
        floe_entropy_table(length, variance, profiler->table);
    profiler->entropy = floe_entropy_level(profiler->table, profiler->levels);
    return profiler;
}

floe_profiler *floe_profiler_create(int length, int dimension, const floe_settings *settings)
{
    return create(length, NULL, floe_rate_of_size(length, dimension), settings);
}

floe_profiler *floe_profiler_for(const floe_design *design, const floe_settings *settings)
{
    int *looks = floe_design_looks(design);
    floe_profiler *profiler = create(design->length, looks, floe_design_rate(design), settings);
    free(looks);
    return profiler;
}

void floe_profiler_destroy(floe_profiler *profiler)
{
    if (profiler)
        free(profiler->table);
    free(profiler);
}

double floe_profile_cap(const floe_profiler *profiler, const uint64_t *set, int m)
{
    floe_supersets earlier = {.set = set};
    return floe_cap(profiler, &earlier, m);
}

static double fall(const floe_profiler *profiler, floe_supersets *earlier, floe_figure_id which,
                   int m)
{
    if (which == FLOE_D_UP || (which == FLOE_D_APX && m < profiler->lambda))
        return 0;
    return (which == FLOE_D_LOW ? 1 : floe_cap(profiler, earlier, m)) - profiler->entropy[m];
}

static double lowered(double d, double by)
{
    return d > by ? d - by : 0;
}

void floe_profile_falls(const floe_profiler *profiler, const uint64_t *set, floe_figure_id which,
                        double *falls)
{
    floe_supersets earlier = floe_supersets_start(set, profiler->length);
    for (int m = 0; m < profiler->length; m++)
        falls[m] = fall(profiler, &earlier, which, m);
    floe_supersets_end(&earlier);
}

double floe_profile_peak(const floe_profiler *profiler, const uint64_t *set, floe_figure_id which)
{
    floe_supersets earlier = floe_supersets_start(set, profiler->length);
    double d = 0;
    double peak = 0;
    for (int m = 0; m < profiler->length; m++) {
        if (floe_bit(set, m)) {
            d += profiler->entropy[m];
            peak = FLOE_MAX(peak, d);
        } else if (d > 0) {
            d = lowered(d, fall(profiler, &earlier, which, m));
        }
    }
    floe_supersets_end(&earlier);
    return peak;
}

void floe_profiles(const floe_profiler *profiler, const uint64_t *set, double *peaks,
                   double *profiles)
{
    floe_supersets earlier = floe_supersets_start(set, profiler->length);
    double d[FLOE_PROFILE_COUNT] = {0};
    if (!profiler->has_caps)
        d[FLOE_D_TIGHT] = d[FLOE_D_APX] = NAN;
    memcpy(peaks, d, sizeof d);
    for (int m = 0; m < profiler->length; m++) {
        if (floe_bit(set, m)) {
            for (int p = 0; p < FLOE_PROFILE_COUNT; p++) {
                d[p] += profiler->entropy[m];
                peaks[p] = FLOE_MAX(peaks[p], d[p]);
            }
        } else if (!profiler->has_caps) {
            d[FLOE_D_LOW] = lowered(d[FLOE_D_LOW], fall(profiler, &earlier, FLOE_D_LOW, m));
        } else if (d[FLOE_D_APX] > 0) { /* otherwise the two below it are 0 as well */
            const double tight = fall(profiler, &earlier, FLOE_D_TIGHT, m);
            d[FLOE_D_LOW] = lowered(d[FLOE_D_LOW], fall(profiler, &earlier, FLOE_D_LOW, m));
            d[FLOE_D_TIGHT] = lowered(d[FLOE_D_TIGHT], tight);
            d[FLOE_D_APX] = lowered(d[FLOE_D_APX], m < profiler->lambda ? 0 : tight);
        }
        for (int p = 0; p < FLOE_PROFILE_COUNT; p++)
            profiles[p * profiler->length + m] = d[p];
    }
    floe_supersets_end(&earlier);
}
