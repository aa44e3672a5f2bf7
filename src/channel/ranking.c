#include "channel/ranking.h"

#include <gsl/gsl_statistics_double.h>

#include "base/memory.h"

typedef struct {
    double score;
    int index;
} scored;

static int better_first(const void *a, const void *b)
{
    const scored *x = a;
    const scored *y = b;
    if (x->score != y->score)
        return x->score > y->score ? -1 : 1;
    return y->index - x->index;
}

void floe_rank(const double *scores, int count, int *order)
{
    scored *entries = FLOE_NEW(scored, count);
    for (int i = 0; i < count; i++)
        entries[i] = (scored){scores[i], i};
    qsort(entries, (size_t)count, sizeof *entries, better_first);
    for (int i = 0; i < count; i++)
        order[i] = entries[i].index;
    free(entries);
}

void floe_rank_best(const double *scores, int count, int size, bool *set)
{
    double *copy = FLOE_COPY(double, scores, count);
    const size_t place = (size_t)(count - FLOE_MAX(size, 1));
    const double least = gsl_stats_select(copy, 1, (size_t)count, place);
    free(copy);
    int left = size;
    for (int i = 0; i < count; i++) {
        set[i] = scores[i] > least;
        left -= set[i];
    }
    for (int i = count - 1; left > 0; i--)
        if (scores[i] == least) {
            set[i] = true;
            left--;
        }
}
