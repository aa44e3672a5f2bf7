#include "decode/list.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"

typedef struct {
    double metric;
    bool failed;  /* a deferred check does not hold */
    bool is_sent; /* it agrees with the sent u so far */
    uint64_t *message;
} path;

/* The node in hand at one level of the tree, which has 2^level leaves. */
typedef struct {
    float *llr;  /* of each path that entered it */
    bool *bits;  /* the node's codeword, for each path that left it */
    int *origin; /* for each path that left it, the path that entered */
    bool *left_bits;
    int *left_origin;
} tier;

typedef struct {
    floe_frame_decoder decoder;
    const floe_constraints *constraints;
    floe_list_plan plan;
    int levels;
    int list, count;      /* paths allowed in this pass, and paths alive */
    const uint64_t *sent; /* NULL unless the sent path is followed */
    int lost_at;
    path *paths, *next;
    double *candidates, *shuffled;
    tier tiers[FLOE_MAX_LEVELS + 1];
} plain;

static float check_rule(float a, float b)
{
    const float least = FLOE_MIN(fabsf(a), fabsf(b));
    return copysignf(least, a) * copysignf(1, b);
}

static double penalty(float llr, bool bit)
{
    return (llr < 0) != bit ? fabsf(llr) : 0;
}

static bool constrained_bit(const plain *self, const path *from, int i)
{
    const uint64_t *row = self->constraints->row[i];
    return row && floe_bits_dot(row, from->message, floe_words(self->constraints->rank[i]));
}

static void follow(plain *self, int i)
{
    const tier *leaf = &self->tiers[0];
    for (int p = 0; p < self->count; p++) {
        leaf->bits[p] = constrained_bit(self, &self->paths[p], i);
        leaf->origin[p] = p;
        self->paths[p].metric += penalty(leaf->llr[p], leaf->bits[p]);
    }
}

/* Makes candidate c, which is path c / 2 with the bit c % 2, the next list's path `into`. */
static void extend(plain *self, int i, int c, int into)
{
    const path *from = &self->paths[c / 2];
    path *to = &self->next[into];
    const int rank = self->constraints->rank[i];
    const bool bit = c % 2;
    memcpy(to->message, from->message, (size_t)floe_words(rank) * sizeof *to->message);
    to->metric = self->candidates[c];
    to->failed = from->failed;
    to->is_sent = from->is_sent && bit == floe_bit(self->sent, i);
    if (self->constraints->is_message[i])
        floe_bit_put(to->message, rank, bit);
    else
        to->failed |= bit != constrained_bit(self, from, i);
    self->tiers[0].bits[into] = bit;
    self->tiers[0].origin[into] = c / 2;
}

static bool holds_sent(const plain *self)
{
    for (int p = 0; p < self->count; p++)
        if (self->paths[p].is_sent)
            return true;
    return false;
}

static void fork_paths(plain *self, int i)
{
    const int offered = 2 * self->count, kept = FLOE_MIN(offered, self->list);
    for (int c = 0; c < offered; c++)
        self->candidates[c] = self->paths[c / 2].metric + penalty(self->tiers[0].llr[c / 2], c % 2);
    memcpy(self->shuffled, self->candidates, (size_t)offered * sizeof *self->shuffled);
    const double worst = gsl_stats_select(self->shuffled, 1, (size_t)offered, (size_t)kept - 1);
    self->count = 0;
    for (int c = 0; c < offered; c++)
        if (self->candidates[c] < worst)
            extend(self, i, c, self->count++);
    for (int c = 0; c < offered && self->count < kept; c++)
        if (self->candidates[c] == worst)
            extend(self, i, c, self->count++);
    path *spare = self->paths;
    self->paths = self->next;
    self->next = spare;
    if (self->sent && self->lost_at < 0 && !holds_sent(self))
        self->lost_at = i;
}

static void enter_left(const tier *node, const tier *child, size_t half, size_t count)
{
    for (size_t p = 0; p < count; p++) {
        const float *llr = node->llr + p * 2 * half;
        for (size_t j = 0; j < half; j++)
            child->llr[p * half + j] = check_rule(llr[j], llr[half + j]);
    }
}

static void enter_right(const tier *node, const tier *child, size_t half, size_t count)
{
    memcpy(node->left_bits, child->bits, count * half * sizeof *child->bits);
    memcpy(node->left_origin, child->origin, count * sizeof *child->origin);
    for (size_t p = 0; p < count; p++) {
        const float *llr = node->llr + (size_t)child->origin[p] * 2 * half;
        for (size_t j = 0; j < half; j++)
            child->llr[p * half + j] =
                llr[half + j] + (float)(1 - 2 * child->bits[p * half + j]) * llr[j];
    }
}

static void leave(const tier *node, const tier *child, size_t half, size_t count)
{
    for (size_t p = 0; p < count; p++) {
        const bool *left = node->left_bits + (size_t)child->origin[p] * half;
        const bool *right = child->bits + p * half;
        bool *bits = node->bits + p * 2 * half;
        for (size_t j = 0; j < half; j++) {
            bits[j] = left[j] ^ right[j];
            bits[half + j] = right[j];
        }
        node->origin[p] = node->left_origin[child->origin[p]];
    }
}

static void decode_node(plain *self, int level, int first)
{
    if (level == 0) {
        const bool deferred = self->plan.defers_crc && self->constraints->is_crc[first] &&
                              self->constraints->row[first];
        if (self->constraints->is_message[first] || deferred)
            fork_paths(self, first);
        else
            follow(self, first);
        return;
    }
    const tier *node = &self->tiers[level], *child = node - 1;
    const int half = 1 << (level - 1);
    enter_left(node, child, (size_t)half, (size_t)self->count);
    decode_node(self, level - 1, first);
    enter_right(node, child, (size_t)half, (size_t)self->count);
    decode_node(self, level - 1, first + half);
    leave(node, child, (size_t)half, (size_t)self->count);
}

static bool is_better(const path *a, const path *b)
{
    return a->failed != b->failed ? b->failed : a->metric < b->metric;
}

/* One pass over the frame whose LLRs are in place. Returns the best path. */
static const path *decode_list(plain *self, int list)
{
    self->list = list;
    self->count = 1;
    self->paths[0].metric = 0;
    self->paths[0].failed = false;
    self->paths[0].is_sent = self->sent != NULL;
    self->lost_at = -1;
    decode_node(self, self->levels, 0);
    const path *best = self->paths;
    for (int p = 1; p < self->count; p++)
        if (is_better(&self->paths[p], best))
            best = &self->paths[p];
    return best;
}

static floe_frame_decoding decode(floe_frame_decoder *decoder, const float *llr,
                                  const uint64_t *sent, uint64_t *u)
{
    plain *self = (plain *)decoder;
    const floe_constraints *constraints = self->constraints;
    memcpy(self->tiers[self->levels].llr, llr, (size_t)constraints->length * sizeof *llr);
    self->sent = sent;
    const path *best = decode_list(self, self->plan.grows ? 1 : self->plan.list);
    while (best->failed && self->list < self->plan.list)
        best = decode_list(self, FLOE_MIN(2 * self->list, self->plan.list));
    for (int k = 0; k < constraints->dimension; k++)
        floe_bit_put(u, constraints->channel[k], floe_bit(best->message, k));
    return (floe_frame_decoding){.rejected = best->failed, .lost_at = self->lost_at};
}

static void destroy(floe_frame_decoder *decoder)
{
    plain *self = (plain *)decoder;
    for (int level = 0; level <= self->levels; level++) {
        free(self->tiers[level].llr);
        free(self->tiers[level].bits);
        free(self->tiers[level].origin);
        free(self->tiers[level].left_bits);
        free(self->tiers[level].left_origin);
    }
    for (int p = 0; p < self->plan.list; p++) {
        free(self->paths[p].message);
        free(self->next[p].message);
    }
    free(self->paths);
    free(self->next);
    free(self->candidates);
    free(self->shuffled);
    free(self);
}

static path *create_paths(int list, int dimension)
{
    path *paths = FLOE_NEW(path, list);
    for (int p = 0; p < list; p++)
        paths[p].message = FLOE_NEW(uint64_t, floe_words(dimension));
    return paths;
}

floe_decoder *floe_plain_create(const floe_constraints *constraints, floe_list_plan plan)
{
    const int list = plan.list;
    plain *self = FLOE_NEW(plain, 1);
    *self = (plain){
        .decoder = {.decode = decode, .destroy = destroy},
        .constraints = constraints,
        .levels = floe_log2(constraints->length),
        .plan = plan,
        .paths = create_paths(list, constraints->dimension),
        .next = create_paths(list, constraints->dimension),
        .candidates = FLOE_NEW(double, 2 * list),
        .shuffled = FLOE_NEW(double, 2 * list),
    };
    for (int level = 0; level <= self->levels; level++) {
        const size_t cells = (size_t)list << level;
        self->tiers[level] = (tier){
            .llr = FLOE_NEW(float, level == self->levels ? (size_t)1 << level : cells),
            .bits = FLOE_NEW(bool, cells),
            .origin = FLOE_NEW(int, list),
            .left_bits = FLOE_NEW(bool, cells / 2),
            .left_origin = FLOE_NEW(int, list),
        };
    }
    return floe_decoder_frame_by_frame(&self->decoder, constraints->length);
}

size_t floe_plain_memory(int length, int list)
{
    /* For each path and index: a float, three flags, and two bits of message. */
    return (size_t)list * (size_t)length * (sizeof(float) + 4 * sizeof(bool));
}
