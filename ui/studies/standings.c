#include "ui/studies/standings.h"

#include "decode/type.h"

#include <math.h>
#include <stdlib.h>

bool standings_is_best(record *const *records, int count, int i, floe_figure_id id)
{
    bool beats_one = false;
    for (int other = 0; other < count; other++) {
        const floe_verdict verdict =
            floe_figure_compare(id, &records[i]->figures, &records[other]->figures);
        if (verdict == FLOE_WORSE)
            return false;
        beats_one |= verdict == FLOE_BETTER;
    }
    return beats_one;
}

static bool is_ranked(const record *design, floe_figure_id id)
{
    return floe_figure_compare(id, &design->figures, &design->figures) == FLOE_SAME;
}

bool standings_precedes(const record *a, const record *b, floe_figure_id id)
{
    return is_ranked(a, id) &&
           (!is_ranked(b, id) || floe_figure_compare(id, &a->figures, &b->figures) == FLOE_BETTER);
}

static bool matches(const result_point *point, const floe_settings *settings)
{
    const floe_decoder_parameter parameter = floe_decoder_type_of(point->decoder.kind)->parameter;
    const int list = parameter == FLOE_PARAMETER_LIST ? point->decoder.list : 1;
    return floe_channel_is_plain_awgn(point->channel) && parameter != FLOE_PARAMETER_ITERATIONS &&
           list == settings->list && fabs(point->channel.ebn0 - settings->ebn0) < 1e-6;
}

static bool is_preferred(const result_point *point, const result_point *other)
{
    if (point->estimated || other->estimated)
        return result_point_is_surer(point, other);
    return point->tally.frames > other->tally.frames;
}

bool standings_simulated(catalogue *store, const record *design, point_choice which,
                         result_point *found)
{
    *found = (result_point){0};
    if (!store)
        return false;
    const code_fingerprint code = code_fingerprint_of(design->design);
    result_points list = {0};
    if (results_points(store, &code, which, &list, NULL))
        for (int p = 0; p < list.count; p++)
            if (matches(&list.points[p], &design->settings) && is_preferred(&list.points[p], found))
                *found = list.points[p];
    free(list.points);
    return result_point_has_rate(found);
}
