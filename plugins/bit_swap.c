/* Algorithm 2 of Piao's SCL paper: swaps that lower the SCL lower bound. */
#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "bounds/path_loss.h"
#include "channel/snr.h"
#include "plugins/band.h"
#include "plugins/builtin.h"
#include "weights/mwd.h"

typedef struct {
    floe_request *request;
    double variance;
    double *means;
    int *order; /* by those means, the best first */
    bool *best, *trial;
    long double best_bound;
} search;

/*
 * The worst channel of a band leaves and its best frozen one joins, so every set on the way obeys
 * the partial order, and the closed form holds.
 */
static long double approximate_union_bound(const search *self, const bool *set)
{
    const int levels = self->request->levels;
    int least_ones = levels;
    for (int i = 0; i < self->request->length; i++)
        if (set[i])
            least_ones = FLOE_MIN(least_ones, floe_index_weight(i));
    double count = 0;
    for (int i = 0; i < self->request->length; i++)
        if (set[i] && floe_index_weight(i) == least_ones)
            count += ldexp(1, floe_mwd_row_log2(i, levels));
    return count * floe_q_long(sqrt((1 << least_ones) / self->variance));
}

/* Eq. 75; at L = 1 it is the SC figure alone. */
static void judge_trial(search *self)
{
    const int length = self->request->length;
    const int list = (int)self->request->value[FLOE_BAND_LIST];
    long double bound = list > 1 ? approximate_union_bound(self, self->trial) : 0;
    if (bound < self->best_bound)
        bound += floe_path_loss(self->means, self->trial, length, list, 0);
    if (bound < self->best_bound) {
        self->best_bound = bound;
        memcpy(self->best, self->trial, (size_t)length * sizeof *self->best);
    }
}

/* Steps 7 to 15, from `done` to `done + share` of the whole work. False if cancelled. */
static bool swap_within(search *self, floe_band band, double done, double share)
{
    const int length = self->request->length;
    const int *order = self->order;
    bool *trial = self->trial;
    memcpy(trial, self->best, (size_t)length * sizeof *trial);
    for (int joins = 0, leaves = length - 1; joins < leaves;) {
        if (trial[order[joins]] || !floe_band_holds(band, order[joins])) {
            joins++;
        } else if (!trial[order[leaves]] || !floe_band_holds(band, order[leaves])) {
            leaves--;
        } else {
            trial[order[joins]] = true;
            trial[order[leaves]] = false;
            judge_trial(self);
            const double closed = 1 - (double)(leaves - joins) / length;
            if (!self->request->report(self->request, done + share * closed))
                return false;
        }
    }
    return true;
}

static bool swap_in_every_band(search *self)
{
    const int levels = self->request->levels;
    floe_band band = floe_band_start(self->request, self->trial);
    judge_trial(self);
    const int rounds = 1 + FLOE_MAX(band.least, levels - band.most);
    for (int round = 0; round < rounds; round++, floe_band_widen(&band, levels))
        if (!swap_within(self, band, (double)round / rounds, 1.0 / rounds))
            return false;
    return true;
}

static bool construct(floe_request *request)
{
    if (request->looks)
        return request->refuse(request,
                               "this method counts words by a closed form that needs each of "
                               "the N bits sent once; take bgr-mwd, or floe tune");
    const double ebn0 = request->value[FLOE_BAND_EBN0];
    search self = {.request = request,
                   .variance = floe_request_variance(request, ebn0),
                   .means = FLOE_NEW(double, request->length),
                   .order = floe_request_ga_order(request, ebn0),
                   .best = FLOE_NEW(bool, request->length),
                   .trial = FLOE_NEW(bool, request->length),
                   .best_bound = INFINITY};
    request->ga_means(request, ebn0, self.means);
    const bool ok = swap_in_every_band(&self) && floe_request_give_flags(request, self.best);
    if (ok && self.best_bound >= 1)
        request->remark(request, "the SCL lower bound is 1 or more for every set tried, so it was "
                                 "no guide; raise ebn0");
    free(self.trial);
    free(self.best);
    free(self.order);
    free(self.means);
    return ok;
}

const floe_method floe_method_bit_swap = {
    FLOE_METHOD_INIT,
    .name = "bit-swap",
    .help = "the MWD set, with the swaps that lower its SCL lower bound",
    FLOE_METHOD_PARAMETERS(floe_band_parameters),
    .construct = construct,
};
