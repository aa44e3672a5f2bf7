#include "search/swaps.h"

#include <math.h>

#include "base/memory.h"
#include "channel/ranking.h"
#include "code/matching.h"
#include "fer/calibration.h"
#include "fer/share_out.h"
#include "sim/ranks.h"

enum {
    /* Channels that are tried on each side, up to N = 512. */
    WEAKEST = 28,
    LIGHTEST = 14,
    STRONGEST = 44,
    RANKING_BLOCKS = 24,
    MANY_STEPS = 200000, /* of a count of words */
    CALIBRATED_SWAPS = 48,
    CALIBRATED_CHANNELS = 16, /* on each side */
};

static int threads_of(const floe_forecast *forecast)
{
    return floe_threads_of_rank(forecast->setup.workers, 0);
}

/* The channels from the strongest down, by their mean lambda in strained frames. */
static int *by_strength(const floe_strained *sample)
{
    double *sum = FLOE_NEW(double, sample->length);
    const int blocks = FLOE_MIN(sample->blocks, RANKING_BLOCKS);
    for (int b = 0; b < blocks; b++) {
        const floe_row *lambda = sample->block[b * sample->blocks / blocks].lambda;
        for (int i = 0; i < sample->length; i++) {
            int lanes = 0;
            for (int lane = 0; lane < FLOE_LANES; lane++)
                lanes += lambda[i].lane[lane];
            sum[i] += lanes;
        }
    }
    int *order = FLOE_NEW(int, sample->length);
    floe_rank(sum, sample->length, order);
    free(sum);
    return order;
}

static double rough_floor_after(const floe_forecast *forecast, floe_design *design, floe_swap swap)
{
    floe_swap_apply(swap, design);
    const double floor = floe_forecast_rough_floor(forecast, design);
    floe_swap_revert(swap, design);
    return floor;
}

/* The weakest channels of the set, and among the next those that lower the floor most. */
static void choose_leaving(floe_border *border, const floe_forecast *forecast, floe_design *design,
                           const bool *held, const int *order, double scale)
{
    const int length = design->length, reach = (int)(6 * scale * WEAKEST);
    int *next = FLOE_NEW(int, length), *best = FLOE_NEW(int, length), count = 0;
    double *gain = FLOE_NEW(double, length);
    for (int place = length - 1; place >= 0 && count < reach; place--) {
        const int i = order[place];
        if (!design->set[i] || held[i])
            continue;
        if (border->leaving < scale * WEAKEST) {
            border->channel[border->leaving++] = i;
            continue;
        }
        gain[count] = -rough_floor_after(forecast, design, (floe_swap){i, -1}) * (1 + 1e-3 * count);
        next[count++] = i;
    }
    floe_rank(gain, count, best);
    for (int place = 0; place < count && place < scale * LIGHTEST; place++)
        border->channel[border->leaving++] = next[best[place]];
    free(next);
    free(best);
    free(gain);
}

/* The strongest frozen channels, but for those whose light words would spoil the code. */
static void choose_joining(floe_border *border, const floe_forecast *forecast, floe_design *design,
                           const bool *held, const int *order, double scale)
{
    const double most = 4 * (forecast->list_rate + floe_forecast_rough_floor(forecast, design));
    for (int place = 0; place < design->length && border->joining < scale * STRONGEST; place++) {
        const int j = order[place];
        if (!design->set[j] && !held[j] && !floe_design_is_barred(design, j) &&
            rough_floor_after(forecast, design, (floe_swap){-1, j}) <= most)
            border->channel[border->leaving + border->joining++] = j;
    }
}

floe_border floe_border_of(floe_forecast *forecast, const floe_design *design, const bool *held,
                           floe_watch *watch)
{
    const double scale = fmax(sqrt(design->length / 512.0), 1);
    floe_border border = {.channel = FLOE_NEW(int, design->length),
                          .factor = FLOE_NEW(double, design->length)};
    floe_design *scratch = floe_design_create(design->length, design->set);
    floe_design_set_matching(scratch, design->matching);
    int *order = by_strength(&forecast->sample);
    choose_leaving(&border, forecast, scratch, held, order, scale);
    choose_joining(&border, forecast, scratch, held, order, scale);
    const int count = border.leaving + border.joining;
    floe_swap *singles = FLOE_NEW(floe_swap, count);
    for (int c = 0; c < count; c++)
        singles[c] = c < border.leaving ? (floe_swap){border.channel[c], -1}
                                        : (floe_swap){-1, border.channel[c]};
    if (!floe_forecast_list_errors(&forecast->sample, &forecast->failures, design, singles, count,
                                   threads_of(forecast), watch, border.factor))
        border.leaving = border.joining = 0;
    for (int c = 0; c < count; c++)
        border.factor[c] /= forecast->sampled;
    forecast->cost += count * floe_list_forecast_cost(&forecast->sample);
    free(singles);
    free(order);
    floe_design_destroy(scratch);
    return border;
}

void floe_border_release(floe_border *border)
{
    free(border->channel);
    free(border->factor);
    *border = (floe_border){0};
}

static int by_forecast(const void *a, const void *b)
{
    const floe_scored_swap *first = a, *second = b;
    if (first->fer != second->fer)
        return first->fer < second->fer ? -1 : 1;
    return first->swap.freeze != second->swap.freeze ? first->swap.freeze - second->swap.freeze
                                                     : first->swap.unfreeze - second->swap.unfreeze;
}

/* By the product of the two channels' own factors, and the floor that the rows give. */
static int shortlist(floe_forecast *forecast, const floe_border *border, const floe_design *design,
                     const bool *held, int most, floe_scored_swap *swaps)
{
    floe_design *scratch = floe_design_create(design->length, design->set);
    floe_scored_swap *pairs = FLOE_NEW(floe_scored_swap, border->leaving * border->joining);
    int count = 0;
    for (int a = 0; a < border->leaving; a++) {
        for (int b = border->leaving; b < border->leaving + border->joining; b++) {
            const floe_swap swap = {border->channel[a], border->channel[b]};
            if (!design->set[swap.freeze] || design->set[swap.unfreeze] || held[swap.freeze] ||
                held[swap.unfreeze])
                continue;
            const double sampled = forecast->sampled * border->factor[a] * border->factor[b];
            const double floor = rough_floor_after(forecast, scratch, swap);
            pairs[count++] = (floe_scored_swap){swap, sampled, floor,
                                                floe_forecast_list_rate(forecast, sampled) + floor};
        }
    }
    forecast->cost += 2.0 * count * design->length;
    qsort(pairs, (size_t)count, sizeof *pairs, by_forecast);
    /* One channel must not fill the list: the product is only a guess. */
    int *uses = FLOE_NEW(int, design->length), kept = 0;
    for (int p = 0; p < count && kept < most; p++) {
        const floe_swap swap = pairs[p].swap;
        if (FLOE_MAX(uses[swap.freeze], uses[swap.unfreeze]) > most / 3)
            continue;
        uses[swap.freeze]++;
        uses[swap.unfreeze]++;
        swaps[kept++] = pairs[p];
    }
    free(uses);
    free(pairs);
    floe_design_destroy(scratch);
    return kept;
}

typedef struct {
    floe_pieces pieces;
    const floe_forecast *forecast;
    const floe_design *design;
    floe_scored_swap *swaps;
} counting;

static void count_floor(floe_pieces *pieces, int s, int thread, floe_watch *watch)
{
    (void)thread;
    (void)watch;
    const counting *self = (const counting *)pieces;
    floe_scored_swap *scored = &self->swaps[s];
    floe_design *edited = floe_design_copy(self->design);
    floe_swap_apply(scored->swap, edited);
    scored->floor = floe_counted_floor(&self->forecast->floor, edited);
    scored->fer = floe_forecast_list_rate(self->forecast, scored->sampled) + scored->floor;
    floe_design_destroy(edited);
}

/* Counting words is slow, so it is kept for the swaps that a lucky count could make the best. */
static int put_contenders_first(const floe_forecast *forecast, const double *sampled, int count,
                                floe_scored_swap *swaps)
{
    /* Only with a dense precoder and many words do the rows give the floor to within a fifth. */
    const double luck = forecast->floor.dense && forecast->floor.steps > MANY_STEPS ? 0.2 : 1;
    double best = INFINITY;
    for (int s = 0; s < count; s++) {
        swaps[s].sampled = sampled[s];
        swaps[s].fer = floe_forecast_list_rate(forecast, sampled[s]) + swaps[s].floor;
        best = fmin(best, swaps[s].fer);
    }
    int contenders = 0;
    for (int s = 0; s < count; s++) {
        const floe_scored_swap scored = swaps[s];
        if (scored.fer - luck * scored.floor <= best) {
            swaps[s] = swaps[contenders];
            swaps[contenders++] = scored;
        }
    }
    return contenders;
}

int floe_best_swaps(floe_forecast *forecast, const floe_border *border, const floe_design *design,
                    const bool *held, int most, floe_watch *watch, floe_scored_swap *swaps)
{
    const int count = shortlist(forecast, border, design, held, most, swaps);
    floe_swap *plain = FLOE_NEW(floe_swap, count);
    double *sampled = FLOE_NEW(double, count);
    for (int s = 0; s < count; s++)
        plain[s] = swaps[s].swap;
    bool ok = floe_forecast_list_errors(&forecast->sample, &forecast->failures, design, plain,
                                        count, threads_of(forecast), watch, sampled);
    const int contenders = ok ? put_contenders_first(forecast, sampled, count, swaps) : 0;
    counting floors = {{count_floor}, forecast, design, swaps};
    ok = ok && floe_share_out(&floors.pieces, 0, contenders, threads_of(forecast), watch);
    forecast->cost += count * floe_list_forecast_cost(&forecast->sample) +
                      contenders * 2.0 * (double)forecast->floor.steps;
    qsort(swaps, (size_t)count, sizeof *swaps, by_forecast);
    free(plain);
    free(sampled);
    return ok ? count : 0;
}

bool floe_calibrate_best_swaps(floe_forecast *forecast, const floe_design *design,
                               const bool *pinned, floe_watch *watch)
{
    bool *held = pinned ? FLOE_COPY(bool, pinned, design->length) : FLOE_NEW(bool, design->length);
    floe_border border = floe_border_of(forecast, design, held, watch);
    floe_scored_swap swaps[CALIBRATED_SWAPS];
    const int found =
        floe_best_swaps(forecast, &border, design, held, CALIBRATED_SWAPS, watch, swaps);
    int channels[2 * CALIBRATED_CHANNELS], count = 0, on_side[2] = {0, 0};
    for (int end = 0; end < 2 * found; end++) {
        const int i = end % 2 ? swaps[end / 2].swap.freeze : swaps[end / 2].swap.unfreeze;
        if (!held[i] && on_side[end % 2]++ < CALIBRATED_CHANNELS)
            channels[count++] = i;
        held[i] = true;
    }
    floe_border_release(&border);
    free(held);
    return count && floe_calibrate(forecast, design, channels, count, watch);
}
