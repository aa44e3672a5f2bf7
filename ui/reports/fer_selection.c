#include "ui/reports/fer_selection.h"

#include <math.h>

#include "base/memory.h"

typedef enum {
    ROUND_COARSE,
    ROUND_USUAL,
    ROUND_FINE,
    ROUND_COUNT
} round_id;

/* After the fine round, even two designs of the same FER are within the margin of each other. */
static const struct {
    double precision, seconds;
} rounds[ROUND_COUNT] = {[ROUND_COARSE] = {0.5, 2},
                         [ROUND_USUAL] = {FLOE_DEFAULT_PRECISION, 10},
                         [ROUND_FINE] = {0.1, 20}};

enum {
    SPREAD = 6 /* the first estimates divide the designs into so many stretches */
};

int fer_selection_leader(const fer_contender *all, int count)
{
    int leader = -1;
    for (int i = 0; i < count; i++)
        if (!all[i].bystander && result_point_has_rate(&all[i].rate) &&
            (leader < 0 || result_point_rank(&all[i].rate) < result_point_rank(&all[leader].rate)))
            leader = i;
    return leader;
}

floe_estimate fer_ratio(const result_point *rate, const result_point *other)
{
    const floe_estimate a = result_point_fer(rate), b = result_point_fer(other);
    if (!(a.value > 0 && b.value > 0))
        return (floe_estimate){NAN, NAN, NAN};
    const double ratio = a.value / b.value;
    return (floe_estimate){ratio, ratio / exp(hypot(log(a.value / a.low), log(b.high / b.value))),
                           ratio * exp(hypot(log(a.high / a.value), log(b.value / b.low)))};
}

static bool is_rival(const fer_contender *all, int i, int leader)
{
    if (i == leader || all[i].bystander || all[i].excused)
        return false;
    const result_point *ahead = &all[leader].rate, *behind = &all[i].rate;
    if (!result_point_has_rate(behind))
        return true;
    return !(fer_ratio(ahead, behind).high <= FER_SELECTION_MARGIN ||
             result_point_fer(ahead).high <= FER_SELECTION_MARGIN * result_point_fer(behind).low);
}

bool fer_selection_are_settled(const fer_contender *all, int count)
{
    const int leader = fer_selection_leader(all, count);
    for (int i = 0; leader >= 0 && i < count; i++)
        if (is_rival(all, i, leader))
            return false;
    return leader >= 0 && !all[leader].rate.estimate.floor_unknown;
}

/* One that may miss a floor is worth another estimate, which has more time to find it. */
static double precision_of(const fer_contender *each)
{
    return result_point_has_rate(&each->rate) && !each->rate.estimate.floor_unknown
               ? floe_estimate_precision(result_point_fer(&each->rate))
               : INFINITY;
}

/* The first round that could add to what is known, or ROUND_COUNT. */
static round_id round_of(const fer_contender *each)
{
    round_id next = each->excused ? ROUND_COUNT : (round_id)each->rounds;
    while (next < ROUND_COUNT && precision_of(each) <= rounds[next].precision)
        next++;
    return next;
}

static int next_unknown(const fer_contender *all, int count, int leader)
{
    for (int s = 0; s <= SPREAD; s++)
        if (round_of(&all[s * (count - 1) / SPREAD]) == ROUND_COARSE)
            return s * (count - 1) / SPREAD;
    int nearest = -1;
    for (int i = 0; i < count; i++)
        if (round_of(&all[i]) == ROUND_COARSE &&
            (nearest < 0 || abs(i - leader) < abs(nearest - leader)))
            nearest = i;
    return nearest;
}

/* The best rival that can be refined, or the leader if less is known of that. */
static int next_close(const fer_contender *all, int count, int leader)
{
    int rival = -1;
    bool challenged = false;
    for (int i = 0; i < count; i++) {
        if (!is_rival(all, i, leader))
            continue;
        challenged = true;
        if (round_of(&all[i]) < ROUND_COUNT &&
            (rival < 0 || result_point_rank(&all[i].rate) < result_point_rank(&all[rival].rate)))
            rival = i;
    }
    const round_id last = !challenged ? ROUND_USUAL
                          : rival < 0 ? ROUND_FINE
                                      : round_of(&all[rival]);
    return round_of(&all[leader]) <= last ? leader : rival;
}

bool fer_selection_next(const fer_contender *all, int count, int watched, fer_turn *turn)
{
    if (count == 0)
        return false;
    const int leader = fer_selection_leader(all, count);
    const round_id of_watched = watched >= 0 ? round_of(&all[watched]) : ROUND_COUNT;
    int next = of_watched == ROUND_COARSE ? watched : next_unknown(all, count, leader);
    if (next < 0 && leader >= 0)
        next = next_close(all, count, leader);
    if (next < 0 && of_watched == ROUND_USUAL)
        next = watched;
    if (next < 0)
        return false;
    const round_id now = round_of(&all[next]);
    *turn = (fer_turn){next, (int)now + 1, rounds[now].precision, rounds[now].seconds};
    return true;
}
