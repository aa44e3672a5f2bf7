/*
 * Nothing that a path has computed is ever changed, so paths share it and a fork copies nothing. It
 * all lies in one arena, which is emptied for each frame.
 */
/*
 * Sequential decoding: Miloslavskaya and Trifonov's stack decoder with Trifonov's bias, for every
 * precoder. A path's score is its min-sum penalty less the correct path's mean penalty up to the
 * same phase. The best path is always extended, and no phase is visited more than L times.
 */
#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"
#include "decode/type.h"

/* The LLRs at one node of the SC tree: 2^level of them, with level >= 1. */
typedef struct node {
    const struct node *parent;
    float llr[];
} node;

/* A finished word of a path's u. */
typedef struct history {
    const struct history *earlier;
    uint64_t word;
} history;

typedef struct {
    float cost;       /* penalty less bias; the least is the best */
    int phase;        /* bits decided */
    uint64_t recent;  /* the word of u that is being filled */
    const node *pair; /* the node at level 1 above the last bit, or the root at the start */
    const history *past;
} path;

typedef struct {
    floe_frame_decoder decoder;
    const floe_constraints *constraints;
    int length, levels, list;
    const floe_check **check; /* for each phase; NULL unless it is a dynamic frozen bit */
    float *bias;              /* for each phase, the correct path's mean penalty there */

    char *arena, *arena_top;
    path *queue; /* a binary heap of `sorted` paths, and after it the rest of `queued` */
    size_t queued, sorted;
    float least_cost; /* of all in the queue */
    int *visits;
    int least_phase; /* a shorter path would need a phase that has had its L visits */

    uint64_t *u;            /* of the path in hand */
    const history **loaded; /* where each finished word of `u` came from */
    uint64_t *partial_sums;
} sq;

static float min_sum(float a, float b)
{
    return copysignf(fabsf(a) < fabsf(b) ? fabsf(a) : fabsf(b), a * b);
}

static float flipped(float llr, bool bit)
{
    return (float)(1 - 2 * bit) * llr;
}

/* ---- The bias ---- */

static void split_rows(float *restrict upper, float *restrict lower)
{
    for (int lane = 0; lane < FLOE_LANES; lane++) {
        const float a = upper[lane], b = lower[lane];
        upper[lane] = min_sum(a, b);
        lower[lane] = a + b;
    }
}

/* On the all-zero word the correct path's LLRs need no decisions, so no frozen set comes in. */
static float *measure_bias(int length, floe_training_source *training)
{
    const int blocks = FLOE_CLAMP(32768 / length, 4, 32);
    float *bias = FLOE_NEW(float, length);
    float *llr = FLOE_NEW_ALIGNED(float, FLOE_MAX(length, FLOE_LANES) * FLOE_LANES);
    for (int block = 0; block < blocks; block++) {
        training->send(training, (uint64_t)block, llr);
        for (int half = length / 2; half > 0; half /= 2)
            for (int start = 0; start < length; start += 2 * half)
                for (int i = start; i < start + half; i++)
                    split_rows(llr + i * FLOE_LANES, llr + (i + half) * FLOE_LANES);
        for (int j = 0; j < length * FLOE_LANES; j++)
            bias[j / FLOE_LANES] += fabsf(llr[j]) - llr[j];
    }
    for (int i = 0; i < length; i++)
        bias[i] /= (float)(2 * blocks * FLOE_LANES);
    free(llr);
    return bias;
}

/* ---- The queue ---- */

/* Most paths are never wanted, so they join the heap only when some path is. */
static void push(sq *self, path added)
{
    self->queue[self->queued++] = added;
    self->least_cost = FLOE_MIN(added.cost, self->least_cost);
}

static void sort_in(sq *self)
{
    for (; self->sorted < self->queued; self->sorted++) {
        const path added = self->queue[self->sorted];
        size_t at = self->sorted;
        for (; at > 0 && added.cost < self->queue[(at - 1) / 2].cost; at = (at - 1) / 2)
            self->queue[at] = self->queue[(at - 1) / 2];
        self->queue[at] = added;
    }
}

/* Takes the best path out, and puts `added` in. */
static path exchange(sq *self, path added)
{
    const path best = self->queue[0];
    size_t at = 0;
    for (size_t child = 1; child < self->queued; at = child, child = 2 * at + 1) {
        child += child + 1 < self->queued && self->queue[child + 1].cost < self->queue[child].cost;
        if (self->queue[child].cost >= added.cost)
            break;
        self->queue[at] = self->queue[child];
    }
    self->queue[at] = added;
    self->least_cost = self->queued > 0 ? self->queue[0].cost : INFINITY;
    return best;
}

static bool queue_beats(sq *self, float cost)
{
    while (self->least_cost < cost) {
        sort_in(self);
        if (self->queue[0].phase >= self->least_phase)
            return true;
        self->sorted = --self->queued;
        exchange(self, self->queue[self->queued]);
    }
    return false;
}

/* ---- The tree ---- */

static size_t node_size(int level)
{
    return sizeof(node) + (sizeof(float) << level);
}

static void *take(sq *self, size_t size)
{
    self->arena_top += size;
    return self->arena_top - size;
}

static const uint32_t SIGN = 0x80000000;

typedef float quad __attribute__((vector_size(16), aligned(4), may_alias));
typedef uint32_t quad_bits __attribute__((vector_size(16)));

static void fill_left(float *child, const float *parent, int size)
{
    if (size == 2) {
        child[0] = min_sum(parent[0], parent[2]);
        child[1] = min_sum(parent[1], parent[3]);
    }
    for (int j = 0; j + 4 <= size; j += 4) {
        const quad_bits a = (quad_bits)(*(const quad *)(parent + j));
        const quad_bits b = (quad_bits)(*(const quad *)(parent + size + j));
        const quad_bits lesser = (quad_bits)((quad)(a & ~SIGN) < (quad)(b & ~SIGN));
        *(quad *)(child + j) = (quad)((lesser & (a ^ (b & SIGN))) | (~lesser & (b ^ (a & SIGN))));
    }
}

static void fill_right(float *child, const float *parent, const uint64_t *sums, int size)
{
    if (size == 2) {
        child[0] = parent[2] + flipped(parent[0], sums[0] & 1);
        child[1] = parent[3] + flipped(parent[1], sums[0] & 2);
    }
    for (int j = 0; j + 4 <= size; j += 4) {
        const quad_bits ones = (uint32_t)(sums[j / 64] >> j % 64) & (quad_bits){1, 2, 4, 8};
        const quad_bits a = (quad_bits)(*(const quad *)(parent + j));
        *(quad *)(child + j) =
            *(const quad *)(parent + size + j) + (quad)(a ^ ((quad_bits)(ones != 0) & SIGN));
    }
}

/* The encoding of the `size` bits of u before `phase`. */
static const uint64_t *encode_before(sq *self, int phase, int size)
{
    const int first = phase - size;
    if (size >= 64) {
        memcpy(self->partial_sums, self->u + first / 64, (size_t)size / 8);
        floe_transform(self->partial_sums, size);
        return self->partial_sums;
    }
    static const uint64_t lower_halves[] = {0x55555555, 0x33333333, 0x0F0F0F0F, 0x00FF00FF, 0xFFFF};
    uint64_t bits = self->u[first / 64] >> first % 64;
    for (int level = 0; 1 << level < size; level++)
        bits ^= bits >> (1 << level) & lower_halves[level];
    self->partial_sums[0] = bits;
    return self->partial_sums;
}

/* The node at level 1 above an even phase, from that of the phase before. */
static const node *next_pair(sq *self, const node *at, int phase)
{
    int level = self->levels;
    if (phase > 0) {
        level = __builtin_ctz((unsigned)phase);
        for (int step = 0; step < level; step++)
            at = at->parent;
        node *right = take(self, node_size(level));
        right->parent = at;
        fill_right(right->llr, at->llr, encode_before(self, phase, 1 << level), 1 << level);
        at = right;
    }
    while (level > 1) {
        level--;
        node *left = take(self, node_size(level));
        left->parent = at;
        fill_left(left->llr, at->llr, 1 << level);
        at = left;
    }
    return at;
}

/* ---- The search ---- */

/* A word is put into the history when the path's next word begins. */
static void begin_word(sq *self, path *at)
{
    history *finished = take(self, sizeof(history));
    *finished = (history){at->past, at->recent};
    self->loaded[at->phase / 64 - 1] = at->past = finished;
    self->u[at->phase / 64] = at->recent = 0;
}

/* Paths that share a word share all before it, so only the words since they parted are copied. */
static void load_bits(sq *self, const path *at, const path *left)
{
    const int finished = (at->phase - 1) / 64, known = (left->phase - 1) / 64;
    const history *past = at->past;
    self->u[finished] = at->recent;
    for (int word = finished - 1; word >= 0; word--, past = past->earlier) {
        if (word < known && self->loaded[word] == past)
            break;
        self->loaded[word] = past;
        self->u[word] = past->word;
    }
}

static bool frozen_value(const sq *self, int phase)
{
    const floe_check *check = self->check[phase];
    return check && floe_bits_dot(check->terms, self->u + check->first / 64,
                                  phase / 64 - check->first / 64 + 1);
}

/* Decides the next bit. At a message bit the less likely value waits in the queue. */
static void extend(sq *self, path *at)
{
    const int phase = at->phase, place = phase % 64;
    if (place == 0 && phase > 0)
        begin_word(self, at);
    if (phase % 2 == 0)
        at->pair = next_pair(self, at->pair, phase);
    const float a = at->pair->llr[0], b = at->pair->llr[1];
    const float llr = phase % 2 == 0 ? min_sum(a, b) : b + flipped(a, at->recent >> (place - 1));

    bool bit = llr < 0;
    at->phase++;
    at->cost -= self->bias[phase];
    if (self->constraints->is_message[phase]) {
        push(self, (path){at->cost + fabsf(llr), at->phase, at->recent | (uint64_t)!bit << place,
                          at->pair, at->past});
    } else {
        const bool value = frozen_value(self, phase);
        at->cost += (float)(value != bit) * fabsf(llr);
        bit = value;
    }
    at->recent |= (uint64_t)bit << place;
    self->u[phase / 64] = at->recent;
    if (++self->visits[phase] == self->list)
        self->least_phase = phase + 1;
}

static path start(sq *self, const float *llr)
{
    self->arena_top = self->arena;
    self->queued = self->sorted = 0;
    self->least_cost = INFINITY;
    self->least_phase = 0;
    memset(self->visits, 0, (size_t)self->length * sizeof *self->visits);
    self->u[0] = 0;
    node *root = take(self, node_size(self->levels));
    memcpy(root->llr, llr, (size_t)self->length * sizeof *llr);
    return (path){.pair = root};
}

/* Its effort is N visits for a frame that needs no search. */
static floe_frame_decoding decode(floe_frame_decoder *decoder, const float *llr,
                                  const uint64_t *sent, uint64_t *u)
{
    (void)sent;
    sq *self = (sq *)decoder;
    uint64_t visits = 0;
    for (path best = start(self, llr); best.phase < self->length; visits++) {
        extend(self, &best);
        if (queue_beats(self, best.cost)) {
            const path left = best;
            best = exchange(self, left);
            load_bits(self, &best, &left);
        }
    }
    memcpy(u, self->u, (size_t)floe_words(self->length) * sizeof *u);
    return (floe_frame_decoding){.effort = visits, .lost_at = -1};
}

/* ---- Making one ---- */

typedef struct {
    size_t arena_bytes, paths;
} workspace_size;

/* A phase is visited at most L times, and at most once by each path that reaches it. */
static workspace_size workspace_size_of(const bool *is_message, int length, int list)
{
    const int levels = floe_log2(length);
    workspace_size needed = {.arena_bytes = node_size(levels)};
    size_t visits = 1;
    for (int phase = 0; phase < length; phase++) {
        const int top = phase > 0 ? __builtin_ctz((unsigned)phase) : levels - 1;
        for (int level = 1; level <= top; level++)
            needed.arena_bytes += visits * node_size(level);
        if (phase % 64 == 0)
            needed.arena_bytes += visits * sizeof(history);
        if (is_message[phase]) {
            needed.paths += visits;
            visits = FLOE_MIN(2 * visits, (size_t)list);
        }
    }
    return needed;
}

static int work(floe_decoder_spec spec)
{
    return 16 + spec.list / 8;
}

/* For the worst frame. Most frames touch a small part of it. */
static size_t memory(floe_decoder_spec spec, const floe_design *design)
{
    const workspace_size needed = workspace_size_of(design->set, design->length, spec.list);
    return needed.arena_bytes + needed.paths * sizeof(path);
}

static void destroy(floe_frame_decoder *decoder)
{
    sq *self = (sq *)decoder;
    free(self->check);
    free(self->bias);
    free(self->arena);
    free(self->queue);
    free(self->visits);
    free(self->u);
    free(self->loaded);
    free(self->partial_sums);
    free(self);
}

static floe_decoder *create(const floe_decoder_setup *setup)
{
    const floe_constraints *constraints = setup->constraints;
    const floe_checks *checks = setup->checks;
    const int list = setup->spec.list;
    const int length = constraints->length, words = floe_words(length);
    const workspace_size needed = workspace_size_of(constraints->is_message, length, list);
    sq *self = FLOE_NEW(sq, 1);
    *self = (sq){
        .decoder = {decode, destroy},
        .constraints = constraints,
        .length = length,
        .levels = floe_log2(length),
        .list = list,
        .check = FLOE_NEW(const floe_check *, length),
        .bias = measure_bias(length, setup->training),
        /* Not zeroed, so that the system lends only the pages that a frame reaches. */
        .arena = FLOE_RESIZE(char, NULL, needed.arena_bytes),
        .queue = FLOE_RESIZE(path, NULL, needed.paths),
        .visits = FLOE_NEW(int, length),
        .u = FLOE_NEW(uint64_t, words),
        .loaded = FLOE_NEW(const history *, words),
        .partial_sums = FLOE_NEW(uint64_t, words),
    };
    for (int c = 0; c < checks->count; c++)
        self->check[checks->check[c].last] = &checks->check[c];
    return floe_decoder_frame_by_frame(&self->decoder, length);
}

const floe_decoder_type floe_sq_type = {
    .name = "sq",
    .help = "sequential decoding, which visits each bit channel at most L times",
    .parameter = FLOE_PARAMETER_LIST,
    .effort = FLOE_EFFORT_VISITS,
    .needs_true_scale = true,
    .outdoes_sc = true,
    .memory = memory,
    .work = work,
    .create = create,
};
