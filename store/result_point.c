/* A point's rate, whether it was counted or estimated. */
#include <math.h>
#include <string.h>

#include "store/results.h"
#include "store/sql/run_rows.h"

result_point result_point_estimated(floe_decoder_spec decoder, floe_channel_spec channel,
                                    const floe_fer_result *estimate)
{
    result_point point = {.decoder = decoder,
                          .channel = channel,
                          .seconds = estimate->seconds,
                          .estimated = true,
                          .estimate = *estimate};
    point.estimate.lost_at = NULL;
    return point;
}

int result_point_order(const result_point *a, const result_point *b)
{
    const point_key first = point_key_of(0, a->decoder, a->channel);
    const point_key second = point_key_of(0, b->decoder, b->channel);
    int order = strcmp(first.decoder.text, second.decoder.text);
    order = order ? order : strcmp(first.channel.text, second.channel.text);
    if (order || first.level == second.level)
        return order;
    if (a->channel.ebn0 != b->channel.ebn0)
        return a->channel.ebn0 < b->channel.ebn0 ? -1 : 1;
    return first.level > second.level ? -1 : 1;
}

bool result_point_has_rate(const result_point *point)
{
    return (point->estimated ? point->estimate.decodings : point->tally.frames) > 0;
}

floe_estimate result_point_fer(const result_point *point)
{
    return point->estimated ? point->estimate.fer : floe_tally_fer(&point->tally);
}

double result_point_rank(const result_point *point)
{
    if (!result_point_has_rate(point))
        return INFINITY;
    const floe_estimate fer = result_point_fer(point);
    return fer.value > 0 ? fer.value : fer.high;
}

static bool has_missed_floor(const result_point *point, const result_point *other)
{
    return point->estimate.floor_unknown && result_point_fer(other).low > point->estimate.fer.high;
}

static double width_of(floe_estimate rate)
{
    return rate.low > 0 ? rate.high / rate.low : INFINITY;
}

bool result_point_is_surer(const result_point *a, const result_point *b)
{
    if (!result_point_has_rate(a) || !result_point_has_rate(b))
        return result_point_has_rate(a);
    if (has_missed_floor(a, b) || has_missed_floor(b, a))
        return has_missed_floor(b, a);
    const floe_estimate first = result_point_fer(a), second = result_point_fer(b);
    if (width_of(first) != width_of(second))
        return width_of(first) < width_of(second);
    return first.high < second.high;
}

void result_points_keep_surest(result_points *list)
{
    int kept = 0;
    for (int p = 0; p < list->count; p++) {
        const result_point *point = &list->points[p];
        if (kept == 0 || result_point_order(&list->points[kept - 1], point) != 0)
            list->points[kept++] = *point;
        else if (result_point_is_surer(point, &list->points[kept - 1]))
            list->points[kept - 1] = *point;
    }
    list->count = kept;
}
