/* The trellis under the relaxed constraint. */
#include "search/pareto/trellis.h"

#include "base/memory.h"

/* The states after some number of channels: `low` to `low + states - 1` information bits. */
typedef struct {
    int low, states;
    size_t first; /* where their entries of `starts` begin; there is one more than `states` */
} layer;

struct floe_relaxation {
    int length, dimension;
    bool backward;
    layer *layers;
    size_t *starts;
    size_t start_count, start_room;
    floe_label *labels;
    size_t label_count, label_room;
};

static inline floe_staircase state_of(const floe_relaxation *relaxation, const layer *at, int info)
{
    if (info < at->low || info >= at->low + at->states)
        return (floe_staircase){0};
    const size_t *start = relaxation->starts + at->first + (info - at->low);
    return (floe_staircase){relaxation->labels + start[0], (int)(start[1] - start[0])};
}

floe_staircase floe_relaxation_state(const floe_relaxation *relaxation, int channels, int info)
{
    return state_of(relaxation, &relaxation->layers[channels], info);
}

double floe_relaxation_least(const floe_relaxation *relaxation)
{
    floe_staircase end =
        floe_relaxation_state(relaxation, relaxation->length, relaxation->dimension);
    return floe_staircase_within(&end, INFINITY);
}

/* A layer has at most one state more than the last, and twice its labels. */
static void make_room(floe_relaxation *self, const layer *last)
{
    size_t starts = self->start_count + (size_t)last->states + 2;
    if (starts > self->start_room) {
        self->start_room = 2 * starts;
        self->starts = FLOE_RESIZE(size_t, self->starts, self->start_room);
    }
    size_t labels = self->label_count + 2 * (self->label_count - self->starts[last->first]);
    if (labels > self->label_room) {
        self->label_room = 2 * labels;
        self->labels = FLOE_RESIZE(floe_label, self->labels, self->label_room);
    }
}

/* The two ways into a state: over a frozen bit, and over an information bit. */
typedef struct {
    floe_staircase frozen, info;
    double fall, rise, cost;
} branches;

/* Takes the label of least D from either branch. */
static inline floe_label next_label(branches *from)
{
    const floe_label *frozen = from->frozen.labels, *info = from->info.labels;
    if (from->frozen.count > 0 &&
        (from->info.count <= 0 || frozen->d - from->fall <= info->d + from->rise)) {
        from->frozen = (floe_staircase){frozen + 1, from->frozen.count - 1};
        return (floe_label){FLOE_MAX(frozen->d - from->fall, 0), frozen->cost};
    }
    from->info = (floe_staircase){info + 1, from->info.count - 1};
    return (floe_label){info->d + from->rise, info->cost + from->cost};
}

/* Writes the staircase of one state and returns its size. `rest` bounds what is still to come. */
static inline int merge_branches(const floe_pass *pass, branches from, floe_staircase rest,
                                 floe_label *into)
{
    int count = 0;
    double ceiling = pass->ceiling * (1 + FLOE_ROUNDING);
    double least = INFINITY, anchor = INFINITY;
    while (from.frozen.count > 0 || from.info.count > 0) {
        floe_label label = next_label(&from);
        if (label.cost >= least ||
            !(label.cost + floe_staircase_within(&rest, pass->limit - label.d) <= ceiling))
            continue;
        least = label.cost;
        if (count > 0 && (label.d - into[count - 1].d <= pass->d_grain ||
                          anchor - label.cost <= pass->cost_grain)) {
            into[count - 1].cost = label.cost;
        } else {
            into[count++] = label;
            anchor = label.cost;
        }
    }
    return count;
}

static void trim_empty_states(const floe_relaxation *self, layer *at)
{
    while (at->states > 0 && state_of(self, at, at->low).count == 0) {
        at->low++;
        at->first++;
        at->states--;
    }
    while (at->states > 0 && state_of(self, at, at->low + at->states - 1).count == 0)
        at->states--;
}

static void extend(floe_relaxation *self, const floe_pass *pass, int step)
{
    static const floe_label nothing_known = {0, 0};
    const floe_problem *problem = pass->problem;
    int dimension = problem->dimension, left = problem->length - step - 1;
    int m = self->backward ? left : step;
    const layer *last = &self->layers[step];
    make_room(self, last);

    int low = FLOE_MAX(last->low, dimension - left);
    int high = FLOE_MIN(last->low + last->states, dimension);
    layer *next = &self->layers[step + 1];
    *next = (layer){low, FLOE_MAX(high - low + 1, 0), self->start_count};
    for (int info = low; info <= high; info++) {
        self->starts[self->start_count++] = self->label_count;
        floe_staircase rest = {&nothing_known, 1};
        if (pass->guide)
            rest = floe_relaxation_state(pass->guide, left, dimension - info);
        if (rest.count == 0)
            continue;
        branches from = {.fall = problem->most_fall[m], .rise = problem->profiler->entropy[m]};
        if (problem->pins[m] != FLOE_PIN_INFO)
            from.frozen = state_of(self, last, info);
        if (problem->pins[m] != FLOE_PIN_FROZEN)
            from.info = state_of(self, last, info - 1);
        if (from.info.count > 0)
            from.cost = floe_pass_bit_cost(pass, m, self->backward ? info - 1 : dimension - info);
        self->label_count +=
            (size_t)merge_branches(pass, from, rest, self->labels + self->label_count);
    }
    self->starts[self->start_count++] = self->label_count;
    trim_empty_states(self, next);
}

floe_relaxation *floe_relax(const floe_pass *pass)
{
    int length = pass->problem->length;
    size_t room = 8 * (size_t)length;
    floe_relaxation *self = FLOE_NEW(floe_relaxation, 1);
    *self = (floe_relaxation){
        .length = length,
        .dimension = pass->problem->dimension,
        .backward = pass->guide && !pass->guide->backward,
        .layers = FLOE_NEW(layer, length + 1),
        .starts = FLOE_NEW(size_t, room),
        .start_count = 2,
        .start_room = room,
        .labels = FLOE_NEW(floe_label, room),
        .label_count = 1,
        .label_room = room,
    };
    self->layers[0].states = 1;
    self->starts[1] = 1;
    for (int step = 0; step < length; step++) {
        if (step % 64 == 0 && !floe_report(pass->progress, 0, NULL)) {
            floe_relaxation_destroy(self);
            return NULL;
        }
        extend(self, pass, step);
    }
    return self;
}

void floe_relaxation_destroy(floe_relaxation *relaxation)
{
    if (!relaxation)
        return;
    free(relaxation->layers);
    free(relaxation->starts);
    free(relaxation->labels);
    free(relaxation);
}
