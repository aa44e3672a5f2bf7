#include "ui/session/goal.h"

#include <stddef.h>

#include "base/parse.h"

static const floe_figure fer = {
    .key = "fer",
    .label = "FER",
    .nature = "estimate",
    .unit = FLOE_UNIT_PROBABILITY,
    .help = "The frame error rate of the chosen decoder, list size and channel, estimated by "
            "decoding, with its 95 % confidence interval. A number after ~ is only a forecast, "
            "made from the frames of a similar design.",
};

advice_goal goal_of_figure(floe_figure_id figure)
{
    return (advice_goal){.is_figure = true, .figure = figure};
}

advice_goal goal_at(int place)
{
    return place == 0 ? (advice_goal){0} : goal_of_figure((floe_figure_id)(place - 1));
}

int goal_place(advice_goal self)
{
    return self.is_figure ? (int)self.figure + 1 : 0;
}

bool goal_equal(advice_goal a, advice_goal b)
{
    return goal_place(a) == goal_place(b);
}

const floe_figure *goal_about(advice_goal self)
{
    return self.is_figure ? floe_figure_about(self.figure) : &fer;
}

bool goal_parse(const char *key, advice_goal *self, floe_error *error)
{
    const char *keys[GOAL_COUNT + 1] = {NULL};
    for (int place = 0; place < GOAL_COUNT; place++)
        keys[place] = goal_about(goal_at(place))->key;
    int place = 0;
    if (!floe_parse_choice(key, "figure", keys, &place, error))
        return false;
    *self = goal_at(place);
    return true;
}
