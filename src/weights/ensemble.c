/*
 * A word of the upper half of the rows is (v, v), and one of the lower half is (v + w, w) with w
 * uniform. So with weights as powers of x, a half's word of weight t becomes x^(2t) in the first
 * case and x^t ((1 + x^2) / 2)^(N/2 - t) in the second. Both maps are linear, so whole
 * distributions are carried up the tree, and costs down it, in O(N^2) with no table of P(N,i,t).
 */
#include "weights/ensemble.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

/* From this size of half on, a step of the recursion is long enough to report. */
enum {
    REPORTING_HALF = 512
};

bool floe_ensemble_check_length(int length, floe_error *error)
{
    if (length <= FLOE_ENSEMBLE_MAX_LENGTH)
        return true;
    return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                     "the ensemble's weights, the union bound and the TSB are not available at "
                     "N = %d; they go up to N = %d",
                     length, FLOE_ENSEMBLE_MAX_LENGTH);
}

typedef struct {
    const bool *message;
    floe_progress *progress;
    double work_done, work_total;
} ascent;

/* Adds the words that come from the lower half's weights of one parity, by Horner's rule. */
static bool spread_weights(ascent *walk, const long double *lower, int half, int parity,
                           long double *weights)
{
    int first = parity;
    while (first <= half && lower[first] == 0)
        first += 2;
    for (int t = first; t <= half; t++) {
        for (int power = 2 * t - first; power > first; power -= 2)
            weights[power] = (weights[power] + weights[power - 2]) / 2;
        weights[first] /= 2;
        if ((t & 1) == parity)
            weights[t] += lower[t];
        const double done = walk->work_done + (double)t * t / 2;
        if (half >= REPORTING_HALF && t % 128 == 0 &&
            !floe_report(walk->progress, done / walk->work_total, NULL))
            return false;
    }
    walk->work_done += (double)half * half / 2;
    return true;
}

/* Of the `size` rows from `start`. Returns their message bits, or -1 if cancelled. */
static int ascend(ascent *walk, int start, int size, long double *weights, long double *room)
{
    memset(weights, 0, (size_t)(size + 1) * sizeof *weights);
    if (size == 1) {
        weights[1] = walk->message[start];
        return walk->message[start];
    }
    const int half = size / 2;
    const int lower_bits = ascend(walk, start, half, room, room + half + 1);
    if (lower_bits < 0 || !spread_weights(walk, room, half, 0, weights) ||
        !spread_weights(walk, room, half, 1, weights))
        return -1;
    const int upper_bits = ascend(walk, start + half, half, room, room + half + 1);
    if (upper_bits < 0)
        return -1;
    const long double upper_words = ldexpl(1, upper_bits);
    for (int t = 1; t <= size; t++)
        weights[t] = weights[t] * upper_words + (t & 1 ? 0 : room[t / 2]);
    return lower_bits + upper_bits;
}

/* For one vector at each level below the top. */
static long double *create_room(int length)
{
    return FLOE_NEW(long double, length + 32);
}

bool floe_ensemble_weights(const bool *message, int length, floe_progress *progress,
                           long double *weights)
{
    ascent walk = {message, progress, 0, (double)length * length / 2};
    long double *room = create_room(length);
    const bool finished = ascend(&walk, 0, length, weights, room) >= 0;
    free(room);
    return finished;
}

/* The transpose of spread_weights, for one parity. It uses up those entries of `costs`. */
static void gather_costs(long double *costs, int half, int parity, long double *lower)
{
    int last = 2 * half - parity;
    while (last > 0 && costs[last] == 0)
        last -= 2;
    for (int t = half; t > 0; t--) {
        if ((t & 1) == parity)
            lower[t] = costs[t];
        const int end = FLOE_MIN(2 * t - 2, last);
        for (int power = 2 - parity; power <= end; power += 2)
            costs[power] = (costs[power] + costs[power + 2]) / 2;
    }
}

static void descend(long double *costs, int size, long double *row_costs, long double *room)
{
    if (size == 1) {
        row_costs[0] = costs[1];
        return;
    }
    const int half = size / 2;
    for (int t = 1; t <= half; t++)
        room[t] = costs[2 * t];
    descend(room, half, row_costs + half, room + half + 1);
    gather_costs(costs, half, 0, room);
    gather_costs(costs, half, 1, room);
    descend(room, half, row_costs, room + half + 1);
}

void floe_ensemble_row_costs(const long double *weight_costs, int length, long double *row_costs)
{
    long double *costs = FLOE_COPY(long double, weight_costs, length + 1);
    long double *room = create_room(length);
    descend(costs, length, row_costs, room);
    free(costs);
    free(room);
}
