/* Messages are likelihood ratios, P(0) / P(1), on which the exact rule needs no logarithm. */
#include "sim/posterior_list.h"

#include <math.h>
#include <string.h>

#include <gsl/gsl_statistics_double.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/design.h"

/* The product of two ratios must not overflow. */
static const double MOST_RATIO = 1e150;

/* A path whose posterior is below this is dropped even while there is room. */
static const double NEGLIGIBLE = 1e-9;

/* The paths' view of the node in hand at one level of the SC tree. */
typedef struct {
    double *ratios;   /* 2^level for each path that entered it */
    uint8_t *bits;    /* its 2^level decided bits, for each path that left it */
    int *origin;      /* for each path that left it, which one it was on entering */
    uint8_t *left;    /* `bits` and `origin` of its left child, while the right one is decoded */
    int *left_origin; /* likewise */
} layer;

/* Path 0 is always that of the sent word. */
struct floe_posterior_list {
    const floe_constraints *constraints;
    int list, levels, words;
    layer layers[FLOE_MAX_LEVELS + 1];
    int count;
    double *posterior, *forked, *ranked;
    uint64_t *messages, *next_messages; /* `words` for each path */
    const uint64_t *sent;
    double *entropy;
    bool overflowed;
};

size_t floe_posterior_list_memory(int length, int list)
{
    return (size_t)list * (20 * (size_t)length + 256);
}

floe_posterior_list *floe_posterior_list_create(const floe_constraints *constraints, int list)
{
    floe_posterior_list *self = FLOE_NEW(floe_posterior_list, 1);
    const size_t paths = (size_t)list;
    self->constraints = constraints;
    self->list = list;
    self->levels = floe_log2(constraints->length);
    self->words = floe_words(constraints->dimension);
    for (int level = 0; level <= self->levels; level++)
        self->layers[level] =
            (layer){FLOE_NEW(double, paths << level), FLOE_NEW(uint8_t, paths << level),
                    FLOE_NEW(int, paths), FLOE_NEW(uint8_t, paths << level), FLOE_NEW(int, paths)};
    self->posterior = FLOE_NEW(double, paths);
    self->forked = FLOE_NEW(double, 2 * paths);
    self->ranked = FLOE_NEW(double, 2 * paths);
    self->messages = FLOE_NEW(uint64_t, list * self->words);
    self->next_messages = FLOE_NEW(uint64_t, list * self->words);
    return self;
}

void floe_posterior_list_destroy(floe_posterior_list *self)
{
    for (int level = 0; level <= self->levels; level++) {
        free(self->layers[level].ratios);
        free(self->layers[level].bits);
        free(self->layers[level].origin);
        free(self->layers[level].left);
        free(self->layers[level].left_origin);
    }
    free(self->posterior);
    free(self->forked);
    free(self->ranked);
    free(self->messages);
    free(self->next_messages);
    free(self);
}

static double bounded(double ratio)
{
    return FLOE_CLAMP(ratio, 1 / MOST_RATIO, MOST_RATIO);
}

static double chance_of(bool bit, double ratio)
{
    return (bit ? 1 : ratio) / (1 + ratio);
}

/* Scales the weights to a sum of 1, and returns their entropy. */
static double normalise(double *weights, int count)
{
    double sum = 0, entropy = 0;
    for (int p = 0; p < count; p++)
        sum += weights[p];
    for (int p = 0; p < count; p++) {
        weights[p] = fmax(weights[p] / sum, 1 / MOST_RATIO);
        entropy -= weights[p] * logf((float)fmax(weights[p], 1e-30));
    }
    return entropy / M_LN2;
}

static void pass_frozen(floe_posterior_list *self, int phase)
{
    const layer *leaf = &self->layers[0];
    const uint64_t *row = self->constraints->row[phase];
    const int words = floe_words(self->constraints->rank[phase]);
    for (int p = 0; p < self->count; p++) {
        leaf->origin[p] = p;
        leaf->bits[p] = row && floe_bits_dot(row, self->messages + p * self->words, words);
        self->posterior[p] *= chance_of(leaf->bits[p], leaf->ratios[p]);
    }
    self->entropy[phase] = normalise(self->posterior, self->count);
}

/* The posterior that a fork other than the first needs in order to stay. */
static double least_to_stay(floe_posterior_list *self, int forks)
{
    int others = 0;
    for (int f = 1; f < forks; f++)
        if (self->forked[f] >= NEGLIGIBLE)
            self->ranked[others++] = self->forked[f];
    if (others < self->list)
        return NEGLIGIBLE;
    return gsl_stats_select(self->ranked, 1, (size_t)others, (size_t)(others - self->list));
}

static void pass_message(floe_posterior_list *self, int phase)
{
    const layer *leaf = &self->layers[0];
    const bool sent = floe_bit(self->sent, phase);
    const int forks = 2 * self->count;
    for (int f = 0; f < forks; f++)
        self->forked[f] = self->posterior[f / 2] * chance_of(f % 2 != sent, leaf->ratios[f / 2]);
    self->entropy[phase] = normalise(self->forked, forks);
    const double least = least_to_stay(self, forks);
    self->overflowed |= self->forked[0] < least;

    int kept = 0;
    for (int f = 0; f < forks; f++) {
        if (f > 0 && self->forked[f] <= least)
            continue;
        uint64_t *message = self->next_messages + kept * self->words;
        memcpy(message, self->messages + f / 2 * self->words, (size_t)self->words * 8);
        leaf->origin[kept] = f / 2;
        leaf->bits[kept] = f % 2 != sent;
        floe_bit_put(message, self->constraints->rank[phase], leaf->bits[kept]);
        self->posterior[kept++] = self->forked[f];
    }
    self->count = kept;
    uint64_t *spent = self->messages;
    self->messages = self->next_messages;
    self->next_messages = spent;
}

static void enter_left(const layer *node, const layer *child, size_t paths, size_t half)
{
    for (size_t p = 0; p < paths; p++) {
        const double *in = node->ratios + 2 * half * p;
        for (size_t j = 0; j < half; j++)
            child->ratios[half * p + j] = (1 + in[j] * in[half + j]) / (in[j] + in[half + j]);
    }
}

static void enter_right(const layer *node, const layer *child, size_t paths, size_t half)
{
    memcpy(node->left, child->bits, paths * half);
    memcpy(node->left_origin, child->origin, paths * sizeof *child->origin);
    for (size_t p = 0; p < paths; p++) {
        const double *in = node->ratios + 2 * half * (size_t)node->left_origin[p];
        for (size_t j = 0; j < half; j++) {
            const double by_bit[2] = {in[j], 1 / in[j]};
            child->ratios[half * p + j] = bounded(in[half + j] * by_bit[node->left[half * p + j]]);
        }
    }
}

static void leave(const layer *node, const layer *child, size_t paths, size_t half)
{
    for (size_t p = 0; p < paths; p++) {
        const uint8_t *left = node->left + half * (size_t)child->origin[p];
        const uint8_t *right = child->bits + half * p;
        node->origin[p] = node->left_origin[child->origin[p]];
        for (size_t j = 0; j < half; j++) {
            node->bits[2 * half * p + j] = left[j] ^ right[j];
            node->bits[2 * half * p + half + j] = right[j];
        }
    }
}

static void decode_node(floe_posterior_list *self, int level, int first)
{
    if (level == 0) {
        (self->constraints->is_message[first] ? pass_message : pass_frozen)(self, first);
        return;
    }
    const layer *node = &self->layers[level], *child = node - 1;
    const int half = 1 << (level - 1);
    enter_left(node, child, (size_t)self->count, (size_t)half);
    decode_node(self, level - 1, first);
    enter_right(node, child, (size_t)self->count, (size_t)half);
    decode_node(self, level - 1, first + half);
    leave(node, child, (size_t)self->count, (size_t)half);
}

bool floe_posterior_list_run(floe_posterior_list *self, const float *llr, const uint64_t *sent,
                             double *entropy)
{
    for (int i = 0; i < self->constraints->length; i++)
        self->layers[self->levels].ratios[i] = bounded(exp((double)llr[i]));
    self->count = 1;
    self->posterior[0] = 1;
    self->sent = sent;
    self->entropy = entropy;
    self->overflowed = false;
    decode_node(self, self->levels, 0);
    return self->overflowed;
}
