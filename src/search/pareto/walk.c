/* The trellis under the true constraint. */
#include "search/pareto/trellis.h"

#include <string.h>

#include "base/bits.h"
#include "base/memory.h"

/* Paths kept in each state though beaten on both counts: their sets may earn larger falls later. */
enum {
    SPARES = 4
};

typedef struct {
    double d, cost;
    double promise; /* the cost, plus the guide's bound on the rest */
    int info;       /* information bits so far */
    int parent;     /* in the layer before */
} path;

/* The paths over the channels so far, by `info` and then by D, each with the words of its set. */
typedef struct {
    path *paths;
    uint64_t *sets;
    int count, room;
} layer;

static void make_room(layer *self, int count, int words)
{
    if (count <= self->room)
        return;
    self->room = 2 * count;
    self->paths = FLOE_RESIZE(path, self->paths, self->room);
    self->sets = FLOE_RESIZE(uint64_t, self->sets, (size_t)self->room * (size_t)words);
}

static uint64_t *set_of(const layer *self, int p, int words)
{
    return self->sets + (size_t)p * (size_t)words;
}

/* The paths arrive nearly in order, so an insertion sort is the fastest. */
static void insert(layer *self, path new)
{
    int at = self->count++;
    for (; at > 0; at--) {
        const path *before = &self->paths[at - 1];
        if (before->info < new.info || (before->info == new.info && before->d <= new.d))
            break;
        self->paths[at] = *before;
    }
    self->paths[at] = new;
}

/* Whether a path could stay under the ceiling if its D were `d`. */
static bool has_hope(const floe_pass *pass, floe_staircase rest, double d, double cost)
{
    return cost + floe_staircase_within(&rest, pass->limit - d) <= pass->ceiling;
}

static floe_staircase rest_after(const floe_pass *pass, int m, int info)
{
    const floe_problem *problem = pass->problem;
    return floe_relaxation_state(pass->guide, problem->length - m - 1, problem->dimension - info);
}

/* Miloslavskaya, eq. 9. The cap is dear, so it is not asked for a path that is lost anyway. */
static void freeze(const floe_pass *pass, const layer *last, int p, int m, layer *next)
{
    const floe_problem *problem = pass->problem;
    const floe_profiler *profiler = problem->profiler;
    path child = last->paths[p];
    child.parent = p;
    if (child.d > 0 && m >= profiler->lambda) {
        double best_d = FLOE_MAX(child.d - problem->most_fall[m], 0);
        if (!has_hope(pass, rest_after(pass, m, child.info), best_d, child.cost))
            return;
        double cap = floe_profile_cap(profiler, set_of(last, p, problem->words), m);
        child.d = FLOE_MAX(child.d - (cap - profiler->entropy[m]), 0);
    }
    insert(next, child);
}

static void unfreeze(const floe_pass *pass, const layer *last, int p, int m, layer *next)
{
    path child = last->paths[p];
    child.parent = p;
    child.info++;
    child.d += pass->problem->profiler->entropy[m];
    if (child.info > pass->problem->dimension || child.d > pass->limit)
        return;
    child.cost += floe_pass_bit_cost(pass, m, pass->problem->dimension - child.info);
    if (has_hope(pass, rest_after(pass, m, child.info), child.d, child.cost))
        insert(next, child);
}

/* Copies what is worth keeping of one state's paths to `into`, and returns how many. */
static int thin_state(const floe_pass *pass, int m, const path *paths, int count, path *into)
{
    floe_staircase rest = rest_after(pass, m, paths->info);
    int kept = 0, spares = SPARES;
    double least = INFINITY, anchor = -INFINITY;
    for (int p = 0; p < count; p++) {
        path here = paths[p];
        here.promise = here.cost + floe_staircase_within(&rest, pass->limit - here.d);
        if (!(here.promise <= pass->ceiling))
            continue;
        bool beaten = here.cost >= least - pass->cost_grain;
        bool near = here.d - anchor <= pass->d_grain;
        if (near && here.promise < into[kept - 1].promise) {
            into[kept - 1] = here;
        } else if (!near && (!beaten || spares-- > 0)) {
            into[kept++] = here;
            anchor = here.d;
        } else {
            continue;
        }
        least = FLOE_MIN(least, here.cost);
    }
    return kept;
}

static int end_of_state(const layer *self, int begin)
{
    int end = begin + 1;
    while (end < self->count && self->paths[end].info == self->paths[begin].info)
        end++;
    return end;
}

static void thin(const floe_pass *pass, int m, layer *self)
{
    int kept = 0;
    for (int begin = 0, end; begin < self->count; begin = end) {
        end = end_of_state(self, begin);
        kept += thin_state(pass, m, self->paths + begin, end - begin, self->paths + kept);
    }
    self->count = kept;
}

static void extend(const floe_pass *pass, const layer *last, int m, layer *next)
{
    int words = pass->problem->words;
    floe_pin pin = pass->problem->pins[m];
    make_room(next, 2 * last->count, words);
    next->count = 0;
    for (int begin = 0, end; begin < last->count; begin = end) {
        end = end_of_state(last, begin);
        for (int p = begin; p < end && pin != FLOE_PIN_INFO; p++)
            freeze(pass, last, p, m, next);
        for (int p = begin; p < end && pin != FLOE_PIN_FROZEN; p++)
            unfreeze(pass, last, p, m, next);
    }
    thin(pass, m, next);
    for (int p = 0; p < next->count; p++) {
        int parent = next->paths[p].parent;
        uint64_t *set = set_of(next, p, words);
        memcpy(set, set_of(last, parent, words), (size_t)words * sizeof *set);
        floe_bit_put(set, m, next->paths[p].info > last->paths[parent].info);
    }
}

bool floe_walk(const floe_pass *pass, floe_set *found)
{
    const floe_problem *problem = pass->problem;
    int words = problem->words;
    layer layers[2] = {
        {.paths = FLOE_NEW(path, 1), .sets = FLOE_NEW(uint64_t, words), .count = 1, .room = 1}};
    int m = 0;
    while (m < problem->length && layers[m % 2].count > 0 && floe_report(pass->progress, 0, NULL)) {
        extend(pass, &layers[m % 2], m, &layers[(m + 1) % 2]);
        m++;
    }
    const layer *end = &layers[m % 2];
    bool arrived = m == problem->length && end->count > 0;
    if (arrived) {
        int best = 0;
        for (int p = 1; p < end->count; p++)
            if (end->paths[p].cost < end->paths[best].cost)
                best = p;
        *found = (floe_set){0};
        memcpy(found->word, set_of(end, best, words), (size_t)words * sizeof(uint64_t));
    }
    for (int side = 0; side < 2; side++) {
        free(layers[side].paths);
        free(layers[side].sets);
    }
    /* The verdict on the limit is that of the code that evaluates designs, to the last bit. */
    return arrived && floe_problem_d_apx(problem, found) <= pass->limit;
}
