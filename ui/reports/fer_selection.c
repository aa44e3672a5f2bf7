#include "ui/reports/fer_selection.h"

#include "base/memory.h"

static floe_contender *contenders_of(const fer_contender *all, int count)
{
    floe_contender *plain = FLOE_NEW(floe_contender, count);
    for (int i = 0; i < count; i++)
        plain[i] = (floe_contender){.measured = result_point_has_rate(&all[i].rate),
                                    .fer = result_point_fer(&all[i].rate),
                                    .floor_unknown = all[i].rate.estimate.floor_unknown,
                                    .rounds = all[i].rounds,
                                    .bystander = all[i].bystander,
                                    .excused = all[i].excused};
    return plain;
}

int fer_selection_leader(const fer_contender *all, int count)
{
    floe_contender *plain = contenders_of(all, count);
    const int leader = floe_selection_leader(plain, count);
    free(plain);
    return leader;
}

bool fer_selection_are_settled(const fer_contender *all, int count)
{
    floe_contender *plain = contenders_of(all, count);
    const bool settled = floe_selection_is_settled(plain, count);
    free(plain);
    return settled;
}

bool fer_selection_next(const fer_contender *all, int count, int watched, floe_selection_step *step)
{
    floe_contender *plain = contenders_of(all, count);
    const bool found = floe_selection_next(plain, count, watched, step);
    free(plain);
    return found;
}

floe_estimate fer_ratio(const result_point *rate, const result_point *other)
{
    return floe_fer_ratio(result_point_fer(rate), result_point_fer(other));
}
