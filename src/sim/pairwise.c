/*
 * With coarse LLRs the event is that the sum S of `weight` levels is at most 0. That is rare, so
 * the levels' distribution is tilted by exp(-t k) / Z until its mean is 0. The probability is then
 * Z^weight E[exp(t S); S <= 0], in which no term is tiny, and a draw is a short rejection.
 */
#include "sim/pairwise.h"

#include <complex.h>
#include <float.h>
#include <gsl/gsl_fft_complex.h>
#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "sim/channel_type.h"

enum {
    MOST_LEVEL = 511, /* the convolution grows too slow beyond it */
    BISECTIONS = 50,
};

/* A tilt of this much puts all the weight on the least level that occurs. */
static const double MOST_TILT = 700;

struct floe_pairwise {
    const floe_channel_type *type;
    floe_noise noise;
    /* The rest is for coarse LLRs. Arrays are indexed by the level plus noise.levels.most. */
    int count;
    double *below;      /* count + 1: the probability of a lower level */
    double *tilted;     /* the tilted distribution */
    double *cumulative; /* its running sum */
    double tilt, log_scale, deviation;
};

/* Sets the tilted distribution, and returns its mean. */
static double tilt_by(floe_pairwise *self, double tilt)
{
    const int most = self->noise.levels.most;
    double top = -INFINITY, sum = 0, mean = 0, square = 0;
    for (int i = 0; i < self->count; i++) {
        self->tilted[i] = log(fmax(self->below[i + 1] - self->below[i], 0)) - tilt * (i - most);
        top = fmax(top, self->tilted[i]);
    }
    for (int i = 0; i < self->count; i++) {
        self->tilted[i] = exp(self->tilted[i] - top);
        sum += self->tilted[i];
    }
    for (int i = 0; i < self->count; i++) {
        self->tilted[i] /= sum;
        self->cumulative[i] = (i ? self->cumulative[i - 1] : 0) + self->tilted[i];
        mean += self->tilted[i] * (i - most);
        square += self->tilted[i] * (i - most) * (i - most);
    }
    self->tilt = tilt;
    self->log_scale = top + log(sum);
    self->deviation = sqrt(square);
    return mean;
}

static void lay_out_levels(floe_pairwise *self)
{
    const floe_levels levels = self->noise.levels;
    self->count = 2 * levels.most + 1;
    self->below = FLOE_NEW(double, self->count + 1);
    self->tilted = FLOE_NEW(double, self->count);
    self->cumulative = FLOE_NEW(double, self->count);
    for (int i = 1; i < self->count; i++)
        self->below[i] = self->type->llr_below(&self->noise, (i - levels.most - 0.5) * levels.step);
    self->below[self->count] = 1;
    double low = 0, high = MOST_TILT;
    for (int i = 0; i < BISECTIONS; i++)
        *(tilt_by(self, (low + high) / 2) > 0 ? &low : &high) = (low + high) / 2;
}

/* Where nearly all LLRs are at the two ends, an odd number of them is seldom drawn with S near 0.
 */
static bool is_quick_to_draw(const floe_pairwise *self)
{
    const double between = 1 - self->tilted[0] - self->tilted[self->count - 1];
    return self->below[self->noise.levels.most + 1] > 0 &&
           between + exp(-self->tilt * self->noise.levels.most) > 1e-3;
}

floe_pairwise *floe_pairwise_create(floe_channel_spec channel, double rate)
{
    floe_pairwise *self = FLOE_NEW(floe_pairwise, 1);
    *self = (floe_pairwise){floe_channel_type_of(channel.kind), floe_noise_of(channel, rate)};
    const floe_levels levels = self->noise.levels;
    if (!levels.most || (self->type->soften && floe_coarse_llr(self->noise.mean, levels) > 0)) {
        if (self->type->log_pairwise)
            return self;
    } else if (self->type->llr_below && levels.most <= MOST_LEVEL) {
        lay_out_levels(self);
        if (is_quick_to_draw(self))
            return self;
    }
    floe_pairwise_destroy(self);
    return NULL;
}

void floe_pairwise_destroy(floe_pairwise *self)
{
    if (!self)
        return;
    free(self->below);
    free(self->tilted);
    free(self->cumulative);
    free(self);
}

static double complex power_of(double complex x, int exponent)
{
    double complex result = 1;
    for (; exponent; exponent /= 2, x *= x)
        result = exponent & 1 ? result * x : result;
    return result;
}

/* By Bernstein's inequality, the tilted S is this far from 0 with a probability under 1e-13. */
static int reach_of(const floe_pairwise *self, int weight)
{
    const double most = self->noise.levels.most;
    return (int)fmin(weight * most, 8 * self->deviation * sqrt(weight) + 22 * most);
}

double floe_pairwise_log(const floe_pairwise *self, int weight)
{
    if (!self->count)
        return self->type->log_pairwise(&self->noise, weight);
    if (!weight)
        return 0;
    const int reach = reach_of(self, weight), size = 4 << floe_log2(reach);
    double complex *sums = FLOE_NEW(double complex, size);
    for (int i = 0; i < self->count; i++)
        sums[(size + i - self->noise.levels.most) % size] = self->tilted[i];
    gsl_fft_complex_radix2_forward((double *)sums, 1, (size_t)size);
    for (int i = 0; i < size; i++)
        sums[i] = power_of(sums[i], weight);
    gsl_fft_complex_radix2_inverse((double *)sums, 1, (size_t)size);
    double total = 0;
    for (int deficit = 0; deficit <= reach; deficit++)
        total += creal(sums[(size - deficit) % size]) * exp(-self->tilt * deficit);
    free(sums);
    return weight * self->log_scale + log(total);
}

static int draw_index(const floe_pairwise *self, floe_random *random)
{
    const double mass = floe_random_uniform(random) * self->cumulative[self->count - 1];
    int low = 0;
    for (int high = self->count - 1; low < high;) {
        const int middle = (low + high) / 2;
        if (self->cumulative[middle] < mass)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void floe_pairwise_draw(const floe_pairwise *self, int weight, floe_random *random, float *z)
{
    if (!self->count) {
        self->type->draw_given_error(&self->noise, weight, random, z);
        return;
    }
    int *index = FLOE_NEW(int, weight);
    for (bool taken = false; !taken;) {
        int sum = 0;
        for (int i = 0; i < weight; i++) {
            index[i] = draw_index(self, random);
            sum += index[i] - self->noise.levels.most;
        }
        taken = sum <= 0 && log(floe_random_uniform(random)) <= self->tilt * sum;
    }
    for (int i = 0; i < weight; i++) {
        const double from = self->below[index[i]], to = self->below[index[i] + 1];
        const double share = from + floe_random_uniform(random) * (to - from);
        self->type->draw_at(&self->noise, FLOE_CLAMP(share, DBL_MIN, 1 - DBL_EPSILON), random,
                            z + i * self->type->normals);
    }
    free(index);
}
