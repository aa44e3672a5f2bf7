/* The list of paths: how it is ranked, forked and moved about. */
#ifndef FLOE_DECODE_FAST_PATHS_H
#define FLOE_DECODE_FAST_PATHS_H

#include "decode/fast/row.h"

enum {
    METRIC_DRIFT = 2048 /* how far the best metric may rise before it is brought back to 0 */
};

/* A constant unless the list is wide, so that loops over it vanish. */
FLOE_INLINE int width_of(const floe_fast *self, floe_shape shape)
{
    return shape == FLOE_SHAPE_WIDE ? self->width : 1;
}

/* Every lane gets the largest of its group. */
FLOE_INLINE row group_max(row a, int group)
{
    a = row_max(a, row_partner(a, 1));
    if (group > 2)
        a = row_max(a, row_partner(a, 2));
    if (group > 4)
        a = row_max(a, row_partner(a, 4));
    if (group > 8)
        a = row_max(a, row_partner(a, 8));
    if (group > 16)
        a = row_max(a, row_partner(a, 16));
    return a;
}

/* ---- Moving paths ---- */

/* Where one row's paths come from. In a wide list that is a short run of rows. */
typedef struct {
    shuffle by;
    row origin;
    int first_row, last_row;
} ancestry;

FLOE_INLINE ancestry ancestry_of(const floe_row *origin, floe_shape shape)
{
    const bool is_wide = shape == FLOE_SHAPE_WIDE;
    return (ancestry){
        .by = row_shuffle(row_load(origin)),
        .origin = row_load(origin),
        .first_row = is_wide ? (uint16_t)origin->lane[0] / FLOE_LANES : 0,
        .last_row = is_wide ? (uint16_t)origin->lane[FLOE_LANES - 1] / FLOE_LANES : 0,
    };
}

/* What the ancestors hold at `column`, in an array whose lines are `stride` long. */
FLOE_INLINE row inherit(const ancestry *from, const floe_row *column, int stride)
{
    row value = row_pick(column + from->first_row * stride, &from->by);
    for (int w = from->first_row + 1; w <= from->last_row; w++)
        value = row_select(row_less(from->origin, row_fill(w * FLOE_LANES)), value,
                           row_pick(column + w * stride, &from->by));
    return value;
}

/* Hands the first `count` rows of each line of `array` down to the paths that `origin` names. */
FLOE_INLINE void reorder(const floe_fast *self, floe_shape shape, floe_row *array, int stride,
                         int count, const floe_row *origin)
{
    floe_row *to = shape == FLOE_SHAPE_WIDE ? self->scratch : array;
    for (int w = 0; w < width_of(self, shape); w++) {
        const ancestry from = ancestry_of(origin + w, shape);
        for (int c = 0; c < count; c++)
            row_store(to + w * count + c, inherit(&from, array + c, stride));
    }
    for (int w = 0; shape == FLOE_SHAPE_WIDE && w < self->width; w++)
        for (int c = 0; c < count; c++)
            row_store(array + w * stride + c, row_load(to + w * count + c));
}

/* ---- Metrics ---- */

/* Subtracts each frame's best metric, from all but the dead. */
static void recentre(floe_fast *self)
{
    row least = row_fill(FLOE_DEAD);
    for (int w = 0; w < self->width; w++)
        least = row_min(least, row_load(self->metric + w));
    const row shift = group_max(row_negate(least), self->group);
    for (int w = 0; w < self->width; w++) {
        const row metric = row_load(self->metric + w);
        const mask is_dead = row_equal(metric, row_fill(FLOE_DEAD));
        row_store(self->metric + w, row_select(is_dead, metric, row_add(metric, shift)));
    }
}

/* To be called after each chunk of penalties, so that a long frame never saturates good paths. */
FLOE_INLINE void limit_drift(floe_fast *self, floe_shape shape)
{
    floe_lanes low = 0;
    for (int w = 0; w < width_of(self, shape); w++)
        low |= mask_lanes(row_less(row_load(self->metric + w), row_fill(METRIC_DRIFT)));
    /* A borrow reaches the top lane of a group only through a group with no low metric. */
    if ((low - self->group_start) & ~low & self->group_start << (self->group - 1))
        recentre(self);
}

/* The last row's metrics, with the spare lanes made the best so that they never count as worst. */
FLOE_INLINE row last_metrics(const floe_fast *self, floe_shape shape)
{
    const row metric = row_load(self->metric + width_of(self, shape) - 1);
    return self->spare ? row_select(mask_of(self->spare), row_fill(-1), metric) : metric;
}

FLOE_INLINE row worst_metric(const floe_fast *self, floe_shape shape)
{
    row worst = last_metrics(self, shape);
    for (int w = 0; w < width_of(self, shape) - 1; w++)
        worst = row_max(worst, row_load(self->metric + w));
    return group_max(worst, self->group);
}

/* Whether any rival beats the worst path of its frame. If none does, a fork changes nothing. */
FLOE_INLINE bool is_contested(const floe_fast *self, floe_shape shape)
{
    row best_rival = row_load(self->rival);
    for (int w = 1; w < width_of(self, shape); w++)
        best_rival = row_min(best_rival, row_load(self->rival + w));
    return mask_lanes(row_less(best_rival, worst_metric(self, shape))) != 0;
}

/* ---- Forking a narrow list ---- */

typedef struct {
    row metric, lane;
} ranking;

/* The lanes whose number has this bit. */
FLOE_INLINE floe_lanes lanes_with(int bit)
{
    return bit < FLOE_LANES ? ~(floe_lanes)0 / ((1u << bit) + 1) << bit : 0;
}

FLOE_INLINE ranking exchange(ranking list, int distance, floe_lanes take_larger)
{
    const row other = row_partner(list.metric, distance);
    const row metric =
        row_select(mask_of(take_larger), row_max(list.metric, other), row_min(list.metric, other));
    return (ranking){metric, row_select(row_equal(metric, list.metric), list.lane,
                                        row_partner(list.lane, distance))};
}

/* One round of Batcher's bitonic sort, on runs of `size`. The rivals go the opposite way. */
FLOE_INLINE void merge_runs(ranking *paths, ranking *rivals, int size)
{
#pragma GCC unroll 5
    for (int step = 4; step >= 0; step--) {
        const int distance = 1 << step;
        if (distance >= size)
            continue;
        const floe_lanes take_larger = lanes_with(distance) ^ lanes_with(size);
        *paths = exchange(*paths, distance, take_larger);
        *rivals = exchange(*rivals, distance, ~take_larger);
    }
}

/* With paths and rivals sorted in opposite ways, the smaller in each lane are the better half. */
FLOE_INLINE void fork_narrow(floe_fast *self, floe_row *origin)
{
    ranking paths = {last_metrics(self, FLOE_SHAPE_NARROW), row_lane_numbers()};
    ranking rivals = {row_load(self->rival), row_lane_numbers()};
    merge_runs(&paths, &rivals, 2);
    if (self->group > 2)
        merge_runs(&paths, &rivals, 4);
    if (self->group > 4)
        merge_runs(&paths, &rivals, 8);
    if (self->group > 8)
        merge_runs(&paths, &rivals, 16);
    if (self->group > 16)
        merge_runs(&paths, &rivals, 32);
    const mask rival_wins = row_less(rivals.metric, paths.metric);
    row_store(origin, row_select(rival_wins, rivals.lane, paths.lane));
    row_store(self->flipped, row_select(rival_wins, row_fill(1), row_fill(0)));
    row_store(self->metric, row_min(rivals.metric, paths.metric));
}

/* ---- Forking a wide list ---- */

FLOE_INLINE floe_lanes lanes_below(const floe_row *metric, int bound)
{
    return mask_lanes(row_less(row_load(metric), row_fill(bound)));
}

FLOE_INLINE int count_below(const floe_fast *self, int bound)
{
    int count = 0;
    for (int w = 0; w < self->width; w++)
        count += __builtin_popcountll((uint64_t)lanes_below(self->metric + w, bound) << FLOE_LANES |
                                      lanes_below(self->rival + w, bound));
    return count;
}

/* The candidates below `metric` survive, and so do the first `ties` of those that equal it. */
typedef struct {
    int metric, ties;
} cutoff;

FLOE_INLINE cutoff find_cutoff(const floe_fast *self)
{
    cutoff cut = {.metric = 0, .ties = self->list};
    int too_high = worst_metric(self, FLOE_SHAPE_WIDE).part[0][0] + 1;
    while (cut.ties && too_high - cut.metric > 1) {
        const int middle = (cut.metric + too_high) / 2;
        const int room = self->list - count_below(self, middle);
        too_high = room < 0 ? middle : too_high;
        cut.metric = room < 0 ? cut.metric : middle;
        cut.ties = room < 0 ? cut.ties : room;
    }
    return cut;
}

FLOE_INLINE floe_lanes survivors(const floe_row *metric, cutoff *cut)
{
    floe_lanes lanes = lanes_below(metric, cut->metric);
    if (!cut->ties)
        return lanes;
    floe_lanes tied = mask_lanes(row_equal(row_load(metric), row_fill(cut->metric)));
    for (; tied && cut->ties; tied &= tied - 1, cut->ties--)
        lanes |= tied & -tied;
    return lanes;
}

/* Bit i goes to bit 2i. */
FLOE_INLINE uint64_t spaced_out(uint64_t bits)
{
    bits = (bits | bits << 16) & 0x0000FFFF0000FFFF;
    bits = (bits | bits << 8) & 0x00FF00FF00FF00FF;
    bits = (bits | bits << 4) & 0x0F0F0F0F0F0F0F0F;
    bits = (bits | bits << 2) & 0x3333333333333333;
    return (bits | bits << 1) & 0x5555555555555555;
}

/* Lists the survivors in rising order, as twice their parent's number, plus 1 for a rival. */
FLOE_INLINE void list_survivors(const floe_fast *self, floe_row *rows)
{
    cutoff cut = find_cutoff(self);
    int16_t *next = (int16_t *)rows, *const end = (int16_t *)(rows + self->width);
    for (int w = 0; w < self->width; w++) {
        uint64_t chosen = spaced_out(survivors(self->metric + w, &cut));
        chosen |= spaced_out(survivors(self->rival + w, &cut)) << 1;
        for (; chosen; chosen &= chosen - 1)
            *next++ = (int16_t)(2 * FLOE_LANES * w + __builtin_ctzll(chosen));
    }
    for (; next < end; next++)
        *next = next[-1];
}

FLOE_INLINE void fork_wide(floe_fast *self, floe_row *origin)
{
    list_survivors(self, self->flipped);
    for (int w = 0; w < self->width; w++) {
        const row chosen = row_load(self->flipped + w);
        row_store(origin + w, row_shift_right(chosen, 1));
        row_store(self->flipped + w, row_and(chosen, row_fill(1)));
        const ancestry from = ancestry_of(origin + w, FLOE_SHAPE_WIDE);
        row_store(self->scratch + w, row_select(row_has(chosen, 0), inherit(&from, self->rival, 1),
                                                inherit(&from, self->metric, 1)));
    }
    for (int w = 0; w < self->width; w++)
        row_store(self->metric + w, row_load(self->scratch + w));
}

/* ---- Either ---- */

FLOE_INLINE void kill_spares(floe_fast *self, floe_shape shape)
{
    floe_row *last = self->metric + width_of(self, shape) - 1;
    if (self->spare)
        row_store(last, row_select(mask_of(self->spare), row_fill(FLOE_DEAD), row_load(last)));
}

/* Keeps the best L of the paths and their rivals. Writes `origin`, and self->flipped. */
FLOE_INLINE void fork_paths(floe_fast *self, floe_shape shape, floe_row *origin)
{
    if (shape == FLOE_SHAPE_WIDE)
        fork_wide(self, origin);
    else
        fork_narrow(self, origin);
    kill_spares(self, shape);
    const int words = self->schedule.syndrome_words;
    if (words)
        reorder(self, shape, self->syndrome, words, words, origin);
}

#endif
