/* From scores to a choice of channels. Higher is more reliable; a tie goes to the larger index. */
#ifndef FLOE_CHANNEL_RANKING_H
#define FLOE_CHANNEL_RANKING_H

#include <stdbool.h>

/* Writes the indices 0 .. count - 1, most reliable first. No score may be NaN. */
void floe_rank(const double *scores, int count, int *order);

/* Writes `count` flags, true for the first `size` of that order. It takes linear time. */
void floe_rank_best(const double *scores, int count, int size, bool *set);

#endif
