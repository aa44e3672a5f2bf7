/*
 * The walk over the tree, and the decoding of a block. It is compiled once for each instruction
 * set, and within that once for each shape of list.
 *
 * A fork copies nothing but metrics and syndromes. A node says where its paths came from, and its
 * parent applies that when it next reads its own LLRs and bits.
 */
#ifndef FLOE_DECODE_FAST_WALK_H
#define FLOE_DECODE_FAST_WALK_H

#include "base/bits.h"
#include "decode/fast/leaves.h"

/* Each decodes a node whose LLRs are in place, and returns whether paths moved. */
static bool walk_single(floe_fast *self, int index, int level, floe_row *bits, floe_row *origin);
static bool walk_narrow(floe_fast *self, int index, int level, floe_row *bits, floe_row *origin);
static bool walk_wide(floe_fast *self, int index, int level, floe_row *bits, floe_row *origin);

FLOE_INLINE bool descend(floe_fast *self, floe_shape shape, visit at)
{
    return (shape == FLOE_SHAPE_SINGLE   ? walk_single
            : shape == FLOE_SHAPE_NARROW ? walk_narrow
                                         : walk_wide)(self, at.index, at.level, at.bits, at.origin);
}

FLOE_INLINE visit left_child(visit at)
{
    return (visit){2 * at.index, at.level - 1, at.bits, at.origin};
}

FLOE_INLINE visit right_child(const floe_fast *self, visit at)
{
    const int level = at.level - 1;
    floe_row *bits =
        level >= FLOE_CHUNK_LEVEL ? at.bits + chunks_of(level) : self->bits + self->chunks + level;
    return (visit){2 * at.index + 1, level, bits, self->origin[level]};
}

/* sign(a) sign(b) min(|a|, |b|). */
FLOE_INLINE row check_rule(row a, row b)
{
    return row_max(row_min(a, b), row_negate(row_max(a, b)));
}

FLOE_INLINE row variable_rule(row a, row b, mask ones)
{
    return row_select(ones, row_sub(b, a), row_add(b, a));
}

/* A node's LLRs as one row of paths reads them. */
typedef struct {
    const floe_row *llr;
    int stride;
    const ancestry *from; /* NULL where the paths are still in their places */
} source;

FLOE_INLINE row read_llr(source in, int j)
{
    return in.from ? inherit(in.from, in.llr + j, in.stride) : row_load(in.llr + j);
}

FLOE_INLINE void feed_left(floe_fast *self, visit left, int w, source in)
{
    const int half = size_of(left);
    floe_row *to = self->llr[left.level] + w * half;
    for (int j = 0; j < half; j++)
        row_store(to + j, check_rule(read_llr(in, j), read_llr(in, half + j)));
}

FLOE_INLINE void feed_right(floe_fast *self, visit left, int w, source in)
{
    const int half = size_of(left);
    floe_row *to = self->llr[left.level] + w * half;
    for (int c = 0, j = 0; c < chunks_of(left.level); c++) {
        row bits = row_load(bits_line(self, left, w) + c);
        for (const int end = j + chunk_size(left.level); j < end; j++) {
            row_store(to + j,
                      variable_rule(read_llr(in, j), read_llr(in, half + j), row_has(bits, 0)));
            bits = row_shift_right(bits, 1);
        }
    }
}

/* Makes the node's codeword from its children's, whose paths must be in the same order. */
FLOE_INLINE void join_bits(floe_fast *self, floe_shape shape, visit left, visit right)
{
    for (int w = 0; w < width_of(self, shape); w++) {
        floe_row *bits = bits_line(self, left, w);
        for (int c = 0; c < chunks_of(left.level); c++) {
            row second = row_load(bits_line(self, right, w) + c);
            if (left.level < FLOE_CHUNK_LEVEL)
                second = row_xor(second, row_shift_left(second, size_of(left)));
            row_store(bits + c, row_xor(row_load(bits + c), second));
        }
    }
}

/* Decodes the right child, whose LLRs are in place, and finishes the node. */
FLOE_INLINE bool finish_node(floe_fast *self, floe_shape shape, visit at, bool left_moved)
{
    const visit left = left_child(at), right = right_child(self, at);
    const bool right_moved = descend(self, shape, right) && shape != FLOE_SHAPE_SINGLE;
    if (right_moved) {
        reorder(self, shape, left.bits, self->bits_stride, chunks_of(left.level), right.origin);
        if (left_moved)
            reorder(self, shape, at.origin, 1, 1, right.origin);
        for (int w = 0; !left_moved && w < width_of(self, shape); w++)
            row_store(at.origin + w, row_load(right.origin + w));
    }
    join_bits(self, shape, left, right);
    return left_moved || right_moved;
}

FLOE_INLINE bool needs_llr(const floe_fast *self, visit at)
{
    return self->nodes[at.index].kind != FLOE_NODE_KNOWN;
}

/* The left child is all zeros, and needs no visit. */
FLOE_INLINE void pass_zeros(floe_fast *self, visit at, int w)
{
    const visit left = left_child(at);
    const int half = size_of(left);
    const floe_row *from = llr_line(self, at, w);
    floe_row *to = self->llr[left.level] + w * half;
    for (int j = 0; j < half; j++)
        row_store(to + j, row_add(row_load(from + j), row_load(from + half + j)));
    for (int c = 0; c < chunks_of(left.level); c++)
        row_store(bits_line(self, left, w) + c, row_fill(0));
}

FLOE_INLINE bool split(floe_fast *self, floe_shape shape, visit at)
{
    const visit left = left_child(at);
    if (shape == FLOE_SHAPE_SINGLE && !needs_llr(self, left) && !in_checks(self, left)) {
        pass_zeros(self, at, 0);
        return finish_node(self, shape, at, false);
    }
    for (int w = 0; needs_llr(self, left) && w < width_of(self, shape); w++)
        feed_left(self, left, w, (source){.llr = llr_line(self, at, w)});
    const bool moved = descend(self, shape, left) && shape != FLOE_SHAPE_SINGLE;
    for (int w = 0; w < width_of(self, shape); w++) {
        if (moved) {
            const ancestry from = ancestry_of(at.origin + w, shape);
            feed_right(self, left, w, (source){llr_line(self, at, 0), size_of(at), &from});
        } else {
            feed_right(self, left, w, (source){.llr = llr_line(self, at, w)});
        }
    }
    return finish_node(self, shape, at, moved);
}

FLOE_INLINE bool walk(floe_fast *self, floe_shape shape, visit at)
{
    const floe_node_kind kind = self->nodes[at.index].kind;
    const bool has_list = shape != FLOE_SHAPE_SINGLE;
    if (kind == FLOE_NODE_KNOWN || kind == FLOE_NODE_FROZEN) {
        decode_frozen(self, shape, at, kind == FLOE_NODE_FROZEN);
        return false;
    }
    if (has_list && at.level <= FLOE_CHUNK_LEVEL && (kind == FLOE_NODE_REPEAT || at.level == 0))
        return decode_repeat(self, shape, at);
    if (!has_list && kind == FLOE_NODE_PARITY) {
        decode_parity(self, at);
        return false;
    }
    if (at.level == 0 ||
        (kind == FLOE_NODE_FREE && !(has_list && free_node_is_contested(self, shape, at)))) {
        decode_free(self, shape, at);
        return false;
    }
    return split(self, shape, at);
}

static bool walk_single(floe_fast *self, int index, int level, floe_row *bits, floe_row *origin)
{
    return walk(self, FLOE_SHAPE_SINGLE, (visit){index, level, bits, origin});
}

static bool walk_narrow(floe_fast *self, int index, int level, floe_row *bits, floe_row *origin)
{
    return walk(self, FLOE_SHAPE_NARROW, (visit){index, level, bits, origin});
}

static bool walk_wide(floe_fast *self, int index, int level, floe_row *bits, floe_row *origin)
{
    return walk(self, FLOE_SHAPE_WIDE, (visit){index, level, bits, origin});
}

/* ---- Whole frames ---- */

/* Gives each frame one path, in a lane that is not spare. */
FLOE_INLINE void start_paths(floe_fast *self, floe_shape shape)
{
    const floe_lanes usable = shape == FLOE_SHAPE_WIDE ? 1 : ~self->spare;
    const floe_lanes alive = usable & ~(usable - self->group_start);
    for (int w = 0; w < width_of(self, shape); w++)
        row_store(self->metric + w,
                  row_select(mask_of(w ? 0 : alive), row_fill(0), row_fill(FLOE_DEAD)));
    for (int s = 0; s < width_of(self, shape) * self->schedule.syndrome_words; s++)
        row_store(self->syndrome + s, row_fill(0));
}

/* The frame that each lane works on. Groups that are left over repeat the last frame. */
static floe_row frames_by_lane(const floe_fast *self, floe_lanes frames)
{
    floe_row frame;
    for (int lane = 0; lane < FLOE_LANES; lane++) {
        if (lane && !(lane & (self->group - 1)) && frames & (frames - 1))
            frames &= frames - 1;
        frame.lane[lane] = (int16_t)__builtin_ctz(frames);
    }
    return frame;
}

/* The left child's LLRs are the same on all paths, so they are worked out before they are spread.
 */
FLOE_INLINE void spread_left(floe_fast *self, floe_shape shape, visit left, const shuffle *by)
{
    const int half = size_of(left), width = width_of(self, shape);
    const floe_row *channel = self->channel;
    floe_row *to = self->llr[left.level];
    for (int j = 0; j < half; j++) {
        floe_row by_frame;
        row_store(&by_frame, check_rule(row_load(channel + j), row_load(channel + half + j)));
        const row by_path =
            shape == FLOE_SHAPE_SINGLE ? row_load(&by_frame) : row_pick(&by_frame, by);
        for (int w = 0; w < width; w++)
            row_store(to + w * half + j, by_path);
    }
}

/* All paths of a frame read the same lane of the channel, wherever forks have moved them. */
FLOE_INLINE void decode_root(floe_fast *self, floe_shape shape, floe_lanes frames)
{
    const int levels = self->schedule.levels;
    const visit root = {1, levels, self->bits, self->origin[levels]}, left = left_child(root);
    const floe_row frame = frames_by_lane(self, frames);
    const ancestry spread = {.by = row_shuffle(row_load(&frame))};
    const source in = {.llr = self->channel, .from = shape == FLOE_SHAPE_SINGLE ? NULL : &spread};
    spread_left(self, shape, left, &spread.by);
    descend(self, shape, left);
    for (int w = 0; w < width_of(self, shape); w++)
        feed_right(self, left, w, in);
    finish_node(self, shape, root, false);
}

static bool fails_checks(const floe_fast *self, int path)
{
    const int words = self->schedule.syndrome_words;
    bool fails = false;
    for (int s = 0; s < words; s++)
        fails |= self->syndrome[path / FLOE_LANES * words + s].lane[path % FLOE_LANES] != 0;
    return fails;
}

/* The best of `count` paths from `first` on. Those that pass the deferred checks come first. */
static int best_path(const floe_fast *self, int first, int count)
{
    uint32_t best = UINT32_MAX;
    for (int path = first; path < first + count; path++) {
        const int metric = self->metric[path / FLOE_LANES].lane[path % FLOE_LANES];
        const bool fails = fails_checks(self, path) || metric == FLOE_DEAD;
        const uint32_t key = (uint32_t)fails << 31 | (uint32_t)metric << 16 | (uint32_t)path;
        best = FLOE_MIN(best, key);
    }
    return (int)(best & UINT16_MAX);
}

/* Copies each frame's best codeword to its lane of self->decided. Returns those that fail. */
static floe_lanes keep_best(floe_fast *self, floe_lanes frames)
{
    const int paths = self->group * self->width;
    row winners = row_fill(0);
    floe_lanes failed = 0;
    int path = 0, first = 0;
    for (floe_lanes rest = frames; rest; rest &= rest - 1, first += paths) {
        const floe_lanes frame = rest & -rest;
        path = best_path(self, first, paths);
        failed |= fails_checks(self, path) ? frame : 0;
        winners = row_select(mask_of(frame), row_fill(path), winners);
    }
    const floe_row *bits = self->bits + path / FLOE_LANES * self->bits_stride;
    const shuffle by = row_shuffle(winners);
    const mask lanes = mask_of(frames);
    for (int c = 0; c < self->chunks; c++)
        row_store(self->decided + c,
                  row_select(lanes, row_pick(bits + c, &by), row_load(self->decided + c)));
    return failed;
}

FLOE_INLINE floe_lanes decode_lists(floe_fast *self, floe_shape shape, floe_lanes frames)
{
    start_paths(self, shape);
    floe_trace_start(self, frames);
    decode_root(self, shape, frames);
    return keep_best(self, frames);
}

FLOE_INLINE floe_lanes decode_singles(floe_fast *self, floe_lanes frames)
{
    start_paths(self, FLOE_SHAPE_SINGLE);
    decode_root(self, FLOE_SHAPE_SINGLE, frames);
    for (int c = 0; c < self->chunks; c++)
        row_store(self->decided + c, row_load(self->bits + c));
    floe_lanes failed = 0;
    for (int s = 0; s < self->schedule.syndrome_words; s++)
        failed |= ~mask_lanes(row_equal(row_load(self->syndrome + s), row_fill(0)));
    return failed;
}

/* ---- The members of floe_fast_kernel ---- */

static void receive(floe_fast *self, const float *llr, float scale)
{
    const int length = self->schedule.length;
    floe_row *channel = self->channel;
    for (int i = 0; i < length; i++)
        row_store(channel + i, row_quantise(llr + i * FLOE_LANES, scale));
}

static floe_lanes decode_row(floe_fast *self, floe_lanes frames)
{
    return self->shape == FLOE_SHAPE_SINGLE   ? decode_singles(self, frames)
           : self->shape == FLOE_SHAPE_NARROW ? decode_lists(self, FLOE_SHAPE_NARROW, frames)
                                              : decode_lists(self, FLOE_SHAPE_WIDE, frames);
}

static void deliver(floe_fast *self, floe_lanes *u)
{
    const int levels = self->schedule.levels;
    transform(self->decided, levels, self->decided);
    for (int c = 0; c < self->chunks; c++) {
        const row bits = row_load(self->decided + c);
        for (int j = 0; j < chunk_size(levels); j++)
            *u++ = mask_lanes(row_has(bits, j));
    }
}

#endif
