#include "ui/plot/chart.h"

#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "channel/bhattacharyya.h"
#include "channel/ga.h"
#include "channel/ranking.h"
#include "channel/snr.h"
#include "code/matching.h"

const char *const chart_order_names[] = {"bhattacharyya", "index", "reliability", "weight", NULL};

static void arrange(chart_order order, int length, const int *looks, double rate, double ebn0,
                    int *channels)
{
    const double variance = floe_noise_variance(ebn0, rate);
    double *scores = FLOE_NEW(double, length);
    int *best_first = FLOE_NEW(int, length);
    if (order == CHART_BY_BHATTACHARYYA)
        floe_bhattacharyya_matched_scores(length, looks, floe_bhattacharyya_awgn(variance), scores);
    else if (order != CHART_BY_INDEX) /* there all scores tie, and ties go by index */
        floe_ga_matched_log_means(length, looks, variance, FLOE_PHI_TRUE, scores);
    /* Shortening makes channels perfect, but they can carry nothing. */
    for (int i = 0; looks && i < length; i++)
        scores[i] = scores[i] == INFINITY ? -INFINITY : scores[i];
    floe_rank(scores, length, best_first);
    const bool by_weight = order == CHART_BY_WEIGHT;
    for (int weight = 0; weight <= (by_weight ? floe_log2(length) : 0); weight++)
        for (int place = length - 1; place >= 0; place--)
            if (!by_weight || floe_index_weight(best_first[place]) == weight)
                *channels++ = best_first[place];
    free(best_first);
    free(scores);
}

void chart_arrange(chart_order order, int length, double rate, double ebn0, int *channels)
{
    arrange(order, length, NULL, rate, ebn0, channels);
}

void chart_arrange_design(chart_order order, const floe_design *design, double ebn0, int *channels)
{
    int *looks = floe_design_looks(design);
    arrange(order, design->length, looks, floe_design_rate(design), ebn0, channels);
    free(looks);
}

int chart_rows(int length)
{
    return 1 << FLOE_MAX(0, floe_log2(length) / 2 - 1);
}

const tile_look tile_looks[TILE_KINDS] = {
    [TILE_INFORMATION] = {"F2F2F2", "information"},
    [TILE_FROZEN] = {"16324F", "frozen"},
    [TILE_NOW_INFORMATION] = {"F5B841", "information only here"},
    [TILE_NOW_FROZEN] = {"2E8BC9", "frozen only here"},
};

chart_tile chart_tile_kinds(const chart_stack *stack)
{
    return stack->count > 1 ? TILE_KINDS : TILE_NOW_INFORMATION;
}

chart_tile chart_tile_at(const chart_stack *stack, int chart, int place)
{
    const int channel = stack->channels[place];
    const bool in_set = stack->records[chart]->design->set[channel];
    if (in_set == stack->records[0]->design->set[channel])
        return in_set ? TILE_INFORMATION : TILE_FROZEN;
    return in_set ? TILE_NOW_INFORMATION : TILE_NOW_FROZEN;
}

chart_tile chart_tile_run(const chart_stack *stack, int chart, int place, int *run)
{
    const int rows = chart_rows(stack->records[0]->design->length);
    const chart_tile tile = chart_tile_at(stack, chart, place);
    for (*run = 1; (place + *run) % rows && chart_tile_at(stack, chart, place + *run) == tile;)
        ++*run;
    return tile;
}

char *chart_caption(const record *design)
{
    return floe_sprintf("%s %.70s", floe_design_size_label(design->design).text,
                        record_label(design));
}
