#include "search/selection.h"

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

/* A rate that has seen no error ranks by the upper end of its interval. */
static double rank_of(const floe_contender *each)
{
    return !each->measured ? INFINITY : each->fer.value > 0 ? each->fer.value : each->fer.high;
}

int floe_selection_leader(const floe_contender *all, int count)
{
    int leader = -1;
    for (int i = 0; i < count; i++)
        if (!all[i].bystander && all[i].measured &&
            (leader < 0 || rank_of(&all[i]) < rank_of(&all[leader])))
            leader = i;
    return leader;
}

static bool is_rival(const floe_contender *all, int i, int leader)
{
    if (i == leader || all[i].bystander || all[i].excused)
        return false;
    const floe_estimate ahead = all[leader].fer, behind = all[i].fer;
    if (!all[i].measured)
        return true;
    return !(floe_fer_ratio(ahead, behind).high <= FLOE_SELECTION_MARGIN ||
             ahead.high <= FLOE_SELECTION_MARGIN * behind.low);
}

bool floe_selection_is_settled(const floe_contender *all, int count)
{
    const int leader = floe_selection_leader(all, count);
    for (int i = 0; leader >= 0 && i < count; i++)
        if (is_rival(all, i, leader))
            return false;
    return leader >= 0 && !all[leader].floor_unknown;
}

/* One that may miss a floor is worth another estimate, which has more time to find it. */
static double precision_of(const floe_contender *each)
{
    return each->measured && !each->floor_unknown ? floe_estimate_precision(each->fer) : INFINITY;
}

/* The first round that could add to what is known, or ROUND_COUNT. */
static round_id round_of(const floe_contender *each)
{
    round_id next = each->excused ? ROUND_COUNT : (round_id)each->rounds;
    while (next < ROUND_COUNT && precision_of(each) <= rounds[next].precision)
        next++;
    return next;
}

static int next_unknown(const floe_contender *all, int count, int leader)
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
static int next_close(const floe_contender *all, int count, int leader)
{
    int rival = -1;
    bool challenged = false;
    for (int i = 0; i < count; i++) {
        if (!is_rival(all, i, leader))
            continue;
        challenged = true;
        if (round_of(&all[i]) < ROUND_COUNT &&
            (rival < 0 || rank_of(&all[i]) < rank_of(&all[rival])))
            rival = i;
    }
    const round_id last = !challenged ? ROUND_USUAL
                          : rival < 0 ? ROUND_FINE
                                      : round_of(&all[rival]);
    return round_of(&all[leader]) <= last ? leader : rival;
}

bool floe_selection_next(const floe_contender *all, int count, int watched,
                         floe_selection_step *step)
{
    if (count == 0)
        return false;
    const int leader = floe_selection_leader(all, count);
    const round_id of_watched = watched >= 0 ? round_of(&all[watched]) : ROUND_COUNT;
    int next = of_watched == ROUND_COARSE ? watched : next_unknown(all, count, leader);
    if (next < 0 && leader >= 0)
        next = next_close(all, count, leader);
    if (next < 0 && of_watched == ROUND_USUAL)
        next = watched;
    if (next < 0)
        return false;
    const round_id now = round_of(&all[next]);
    *step = (floe_selection_step){next, (int)now + 1, rounds[now].precision, rounds[now].seconds};
    return true;
}
