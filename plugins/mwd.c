/* Piao's methods: the MWD sequence, and three that fit its set to a list size. */
#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "bounds/path_loss.h"
#include "bounds/settings.h"
#include "channel/ga.h"
#include "channel/ranking.h"
#include "channel/snr.h"
#include "plugins/builtin.h"
#include "plugins/method.h"
#include "weights/cosets.h"
#include "weights/mwd.h"

/* ---- The MWD sequence: Algorithm 1 of the MWD paper ---- */

/* The heavier row wins, and then the one that adds fewer words; log2 of that is below n^2 + 1. */
static double *mwd_scores(const floe_request *request)
{
    floe_coset *cosets = floe_cosets(request->length, request->looks);
    double *scores = FLOE_NEW(double, request->length);
    for (int i = 0; i < request->length; i++)
        scores[i] =
            cosets[i].weight * (request->levels * request->levels + 1.0) - cosets[i].log2_count;
    free(cosets);
    return scores;
}

static bool construct_mwd(floe_request *request)
{
    return floe_request_take_scores(request, mwd_scores(request));
}

const floe_method floe_method_mwd = {
    FLOE_METHOD_INIT,
    .name = "mwd",
    .help = "minimum weight distribution (MWD): the largest distance with the fewest words at it; "
            "suits short codes and long lists",
    .ranks_all = true,
    .construct = construct_mwd,
};

/* ---- Bands of row weights ---- */

/*
 * Each of the methods below starts from the MWD set and lets reliability in,
 * within a band of row weights that widens by one on each side in every round.
 */

enum {
    BAND_EBN0,
    BAND_LIST,
    BAND_PARAMETER_COUNT
};

/* The channels with least <= wt(i) <= most: the paper's groups b down to a. */
typedef struct {
    int least, most;
} weight_band;

static const floe_parameter band_parameters[BAND_PARAMETER_COUNT] = {
    [BAND_EBN0] = FLOE_PARAMETER_EBN0,
    [BAND_LIST] = {.name = "list",
                   .help = "the list size to design for; by default that of --list",
                   .type = FLOE_PARAMETER_INTEGER,
                   .default_value = FLOE_DEFAULT_LIST,
                   .least = 1,
                   .most = FLOE_MAX_LIST},
};

/* Writes the N flags of the MWD set. The first band is its lightest rows and the next heavier. */
static weight_band band_start(const floe_request *request, bool *set)
{
    double *scores = mwd_scores(request);
    for (int i = 0; i < request->length; i++)
        scores[i] = request->barred[i] ? -INFINITY : scores[i];
    floe_rank_best(scores, request->length, request->channels, set);
    free(scores);
    int least = request->levels;
    for (int i = 0; i < request->length; i++)
        if (set[i])
            least = FLOE_MIN(least, floe_index_weight(i));
    return (weight_band){least, least + 1};
}

static bool band_holds(weight_band band, int i)
{
    return floe_index_weight(i) >= band.least && floe_index_weight(i) <= band.most;
}

/* False once the band held every channel already. */
static bool band_widen(weight_band *band, int levels)
{
    if (band->least <= 0 && band->most >= levels)
        return false;
    *band = (weight_band){band->least - 1, band->most + 1};
    return true;
}

static double entropy_sum(const double *means, const bool *set, int length)
{
    double sum = 0;
    for (int i = 0; i < length; i++)
        if (set[i])
            sum += floe_ga_entropy(means[i]);
    return sum;
}

/* Eqs. 43 and 44. */
static void reorder(weight_band band, const int *order, int length, bool *set)
{
    int share = 0;
    for (int i = 0; i < length; i++)
        share += set[i] && band_holds(band, i);
    for (int place = 0; place < length; place++)
        if (band_holds(band, order[place]))
            set[order[place]] = share-- > 0;
}

/*
 * Answers by bit grouping reorder (Piao's MWD paper, Algorithms 2 and 3): in each round the band's
 * share of the set goes to its first channels in `order`, until log2 L >= H(A). It frees `order`.
 */
static bool band_reorder(floe_request *request, int *order)
{
    const int length = request->length;
    const double room = log2(request->value[BAND_LIST]);
    double *means = FLOE_NEW(double, length);
    request->ga_means(request, request->value[BAND_EBN0], means);
    bool *set = FLOE_NEW(bool, length);
    floe_put_barred_last(request, order);
    weight_band band = band_start(request, set);
    double entropy = entropy_sum(means, set, length);
    if (entropy <= room)
        request->remark(request,
                        "this is the mwd set, since at ebn0=%g it has H(A) = %.4g, within log2 L = "
                        "%.4g; a lower ebn0= reorders it",
                        request->value[BAND_EBN0], entropy, room);
    for (bool more = true; more && entropy > room; more = band_widen(&band, request->levels)) {
        reorder(band, order, length, set);
        entropy = entropy_sum(means, set, length);
    }
    if (entropy > room)
        request->remark(request,
                        "no set meets log2 L >= H(A), so this is the last one tried, with H(A) = "
                        "%.4g against %.4g; raise list or ebn0",
                        entropy, room);
    const bool ok = floe_request_give_flags(request, set);
    free(set);
    free(means);
    free(order);
    return ok;
}

/* ---- BGR-MWD: its Algorithm 2. A channel's entropy falls as its GA mean rises ---- */

static bool construct_bgr_mwd(floe_request *request)
{
    return band_reorder(request, floe_request_ga_order(request, request->value[BAND_EBN0]));
}

const floe_method floe_method_bgr_mwd = {
    FLOE_METHOD_INIT,
    .name = "bgr-mwd",
    .help = "starts from the mwd set, and trades distance for bit channels of lower entropy until "
            "the list size suffices",
    FLOE_METHOD_PARAMETERS(band_parameters),
    .construct = construct_bgr_mwd,
};

/* ---- BGR-MWD-PW: its Algorithm 3 ---- */

static bool construct_bgr_mwd_pw(floe_request *request)
{
    double *scores = floe_pw_scores(request->length, FLOE_PW_BETA);
    int *order = FLOE_NEW(int, request->length);
    floe_rank(scores, request->length, order);
    free(scores);
    return band_reorder(request, order);
}

const floe_method floe_method_bgr_mwd_pw = {
    FLOE_METHOD_INIT,
    .name = "bgr-mwd-pw",
    .help = "starts from the mwd set, and trades distance for bit channels of higher polarization "
            "weight until the list size suffices",
    FLOE_METHOD_PARAMETERS(band_parameters),
    .construct = construct_bgr_mwd_pw,
};

/* ---- Algorithm 2 of the SCL paper: swaps that lower the SCL lower bound ---- */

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
    const int list = (int)self->request->value[BAND_LIST];
    long double bound = list > 1 ? approximate_union_bound(self, self->trial) : 0;
    if (bound < self->best_bound)
        bound += floe_path_loss(self->means, self->trial, length, list, 0);
    if (bound < self->best_bound) {
        self->best_bound = bound;
        memcpy(self->best, self->trial, (size_t)length * sizeof *self->best);
    }
}

/* Steps 7 to 15, from `done` to `done + share` of the whole work. False if cancelled. */
static bool swap_within(search *self, weight_band band, double done, double share)
{
    const int length = self->request->length;
    const int *order = self->order;
    bool *trial = self->trial;
    memcpy(trial, self->best, (size_t)length * sizeof *trial);
    for (int joins = 0, leaves = length - 1; joins < leaves;) {
        if (trial[order[joins]] || !band_holds(band, order[joins])) {
            joins++;
        } else if (!trial[order[leaves]] || !band_holds(band, order[leaves])) {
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
    weight_band band = band_start(self->request, self->trial);
    judge_trial(self);
    const int rounds = 1 + FLOE_MAX(band.least, levels - band.most);
    for (int round = 0; round < rounds; round++, band_widen(&band, levels))
        if (!swap_within(self, band, (double)round / rounds, 1.0 / rounds))
            return false;
    return true;
}

static bool construct_bit_swap(floe_request *request)
{
    if (request->looks)
        return request->refuse(request,
                               "this method counts words by a closed form that needs each of "
                               "the N bits sent once; take bgr-mwd, or floe tune");
    const double ebn0 = request->value[BAND_EBN0];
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
    .help = "starts from the mwd set, and makes the swaps that reduce the approximate lower bound "
            "on the SCL error rate",
    FLOE_METHOD_PARAMETERS(band_parameters),
    .construct = construct_bit_swap,
};
