/* The nodes at which the walk stops: frozen ones, repetitions, and those that need no fork. */
#ifndef FLOE_DECODE_FAST_LEAVES_H
#define FLOE_DECODE_FAST_LEAVES_H

#include "base/memory.h"
#include "decode/fast/paths.h"
#include "decode/fast/trace.h"

/* A node of the tree, and where its results go. */
typedef struct {
    int index, level;
    floe_row *bits;   /* in self->bits: gets its codeword on each path that leaves it */
    floe_row *origin; /* gets the path that entered for each that leaves, unless none moved */
} visit;

FLOE_INLINE int size_of(visit at)
{
    return 1 << at.level;
}

FLOE_INLINE int chunks_of(int level)
{
    return level > FLOE_CHUNK_LEVEL ? 1 << (level - FLOE_CHUNK_LEVEL) : 1;
}

FLOE_INLINE int chunk_size(int level)
{
    return 1 << FLOE_MIN(level, FLOE_CHUNK_LEVEL);
}

FLOE_INLINE int first_leaf(const floe_fast *self, visit at)
{
    return (at.index << at.level) - self->schedule.length;
}

FLOE_INLINE bool in_checks(const floe_fast *self, visit at)
{
    return self->nodes[at.index].in_checks;
}

FLOE_INLINE const floe_row *llr_line(const floe_fast *self, visit at, int w)
{
    return self->llr[at.level] + (w << at.level);
}

FLOE_INLINE floe_row *bits_line(const floe_fast *self, visit at, int w)
{
    return at.bits + w * self->bits_stride;
}

/* The polar transform of 2^level packed bits in every lane. `to` may be `from`. */
FLOE_INLINE void transform(const floe_row *from, int level, floe_row *to)
{
    static const int lower_halves[] = {0x5555, 0x3333, 0x0F0F, 0x00FF};
    const int chunks = chunks_of(level);
    for (int c = 0; c < chunks; c++) {
        row bits = row_load(from + c);
#pragma GCC unroll 4
        for (int step = 0; step < FLOE_CHUNK_LEVEL; step++)
            if (step < level)
                bits = row_xor(
                    bits, row_and(row_shift_right(bits, 1 << step), row_fill(lower_halves[step])));
        row_store(to + c, bits);
    }
    for (int half = 1; half < chunks; half *= 2)
        for (floe_row *block = to; block < to + chunks; block += 2 * half)
            for (int c = 0; c < half; c++)
                row_store(block + c, row_xor(row_load(block + c), row_load(block + half + c)));
}

/* ---- Dynamic frozen bits ---- */

FLOE_INLINE row toggled(row bits, mask where, int by)
{
    return row_select(where, row_xor(bits, row_fill(by)), bits);
}

/* The paths of row w on which this dynamic frozen leaf is 1. */
FLOE_INLINE mask dynamic_bit(const floe_fast *self, int w, int leaf)
{
    const unsigned slot = (unsigned)self->schedule.slot[leaf];
    const floe_row *syndrome = self->syndrome + w * self->schedule.syndrome_words;
    return row_has(row_load(syndrome + slot / FLOE_CHUNK), slot % FLOE_CHUNK);
}

/* Enters a 1 at `leaf` into the syndromes of the paths in `ones`, on row w. */
FLOE_INLINE void absorb_leaf(floe_fast *self, int w, int leaf, mask ones)
{
    const int words = self->schedule.syndrome_words;
    const uint16_t *toggles = self->schedule.toggles + leaf * words;
    floe_row *syndrome = self->syndrome + w * words;
    for (int s = 0; s < words; s++)
        row_store(syndrome + s, toggled(row_load(syndrome + s), ones, toggles[s]));
}

/* Likewise for all leaves of a node whose codeword is decided. */
FLOE_INLINE void absorb_node(floe_fast *self, visit at, int w)
{
    const int words = self->schedule.syndrome_words;
    transform(bits_line(self, at, w), at.level, self->scratch);
    for (int s = 0; s < words; s++) {
        const uint16_t *toggles = self->schedule.toggles + first_leaf(self, at) * words + s;
        row sum = row_load(self->syndrome + w * words + s);
        for (int c = 0; c < chunks_of(at.level); c++) {
            const row u = row_load(self->scratch + c);
            for (int j = 0; j < chunk_size(at.level); j++, toggles += words)
                sum = toggled(sum, row_has(u, j), *toggles);
        }
        row_store(self->syndrome + w * words + s, sum);
    }
}

/* The node's codeword on row w, with each frozen leaf as the checks set it and any other at 0. */
FLOE_INLINE void encode_frozen(floe_fast *self, visit at, int w)
{
    floe_row *bits = bits_line(self, at, w);
    for (int c = 0, leaf = first_leaf(self, at); c < chunks_of(at.level); c++) {
        row u = row_fill(0);
        for (int j = 0; in_checks(self, at) && j < chunk_size(at.level); j++, leaf++) {
            if (self->schedule.slot[leaf] < 0)
                continue;
            const mask ones = dynamic_bit(self, w, leaf);
            u = toggled(u, ones, 1 << j);
            absorb_leaf(self, w, leaf, ones);
        }
        row_store(bits + c, u);
    }
    if (in_checks(self, at))
        transform(bits, at.level, bits);
}

/* ---- The kinds of node ---- */

/* LLR j of a chunk, turned so that a positive one agrees with the codeword. */
FLOE_INLINE row agreement(const floe_row *llr, row bits, int j, bool may_have_ones)
{
    const row value = row_load(llr + j);
    return may_have_ones ? row_select(row_has(bits, j), row_negate(value), value) : value;
}

/* Under min-sum, the penalties at a node's leaves add up to those of its codeword's bits. */
FLOE_INLINE void charge_frozen(floe_fast *self, floe_shape shape, visit at)
{
    const bool may_have_ones = in_checks(self, at);
    for (int c = 0; c < chunks_of(at.level); c++) {
        for (int w = 0; w < width_of(self, shape); w++) {
            const floe_row *llr = llr_line(self, at, w) + c * FLOE_CHUNK;
            const row bits = row_load(bits_line(self, at, w) + c);
            row metric = row_load(self->metric + w);
            for (int j = 0; j < chunk_size(at.level); j++)
                metric =
                    row_sub(metric, row_min(agreement(llr, bits, j, may_have_ones), row_fill(0)));
            row_store(self->metric + w, metric);
        }
        limit_drift(self, shape);
    }
}

FLOE_INLINE void decode_frozen(floe_fast *self, floe_shape shape, visit at, bool is_charged)
{
    for (int w = 0; w < width_of(self, shape); w++)
        encode_frozen(self, at, w);
    if (shape != FLOE_SHAPE_SINGLE && is_charged)
        charge_frozen(self, shape, at);
}

FLOE_INLINE int all_ones(visit at)
{
    return (1 << size_of(at)) - 1;
}

/* A repetition has two codewords, one the other's complement. The path takes the likelier. */
FLOE_INLINE void weigh_repeat(floe_fast *self, visit at, int w)
{
    const bool may_have_ones = in_checks(self, at);
    encode_frozen(self, at, w);
    const row bits = row_load(bits_line(self, at, w));
    row kept = row_load(self->metric + w), turned = kept;
    for (int j = 0; j < size_of(at); j++) {
        const row llr = agreement(llr_line(self, at, w), bits, j, may_have_ones);
        kept = row_sub(kept, row_min(llr, row_fill(0)));
        turned = row_add(turned, row_max(llr, row_fill(0)));
    }
    row_store(bits_line(self, at, w), toggled(bits, row_less(turned, kept), all_ones(at)));
    row_store(self->metric + w, row_min(kept, turned));
    row_store(self->rival + w, row_max(kept, turned));
}

/* Forks on the node's last leaf. Its bits hold the likelier codeword; a rival has the other. */
FLOE_INLINE void fork_last_leaf(floe_fast *self, floe_shape shape, visit at)
{
    fork_paths(self, shape, at.origin);
    reorder(self, shape, at.bits, self->bits_stride, 1, at.origin);
    for (int w = 0; w < width_of(self, shape); w++) {
        floe_row *bits = bits_line(self, at, w);
        const mask is_rival = row_has(row_load(self->flipped + w), 0);
        row_store(bits, toggled(row_load(bits), is_rival, all_ones(at)));
    }
}

/* Also serves a single free leaf. Returns whether paths moved. */
FLOE_INLINE bool decode_repeat(floe_fast *self, floe_shape shape, visit at)
{
    for (int w = 0; w < width_of(self, shape); w++)
        weigh_repeat(self, at, w);
    const bool moved = is_contested(self, shape);
    if (moved)
        fork_last_leaf(self, shape, at);
    const int last = size_of(at) - 1;
    for (int w = 0; in_checks(self, at) && w < width_of(self, shape); w++)
        absorb_leaf(self, w, first_leaf(self, at) + last,
                    row_has(row_load(bits_line(self, at, w)), last));
    if (at.level > 0)
        limit_drift(self, shape);
    if (self->trace.groups)
        floe_trace_repeat(self, first_leaf(self, at) + last, size_of(at), at.bits,
                          moved ? at.origin : NULL);
    return moved;
}

FLOE_INLINE row magnitude(row llr)
{
    return row_max(llr, row_negate(llr));
}

/*
 * Whether some fork inside a free node would win. The cheapest of them costs the node's least
 * |LLR|, and while none wins the metrics stay as they are.
 */
FLOE_INLINE bool free_node_is_contested(floe_fast *self, floe_shape shape, visit at)
{
    for (int w = 0; w < width_of(self, shape); w++) {
        row least = row_fill(FLOE_DEAD);
        for (int j = 0; j < size_of(at); j++)
            least = row_min(least, magnitude(row_load(llr_line(self, at, w) + j)));
        row_store(self->rival + w, row_add(row_load(self->metric + w), least));
    }
    return is_contested(self, shape);
}

/* Sets the node's codeword to the signs of its LLRs, but for the bit at `turned`, if any. */
FLOE_INLINE void take_signs(floe_fast *self, visit at, int w, const row *turned)
{
    for (int c = 0; c < chunks_of(at.level); c++) {
        const floe_row *llr = llr_line(self, at, w) + c * FLOE_CHUNK;
        row bits = row_fill(0);
        for (int j = chunk_size(at.level) - 1; j >= 0; j--) {
            row sign = row_shift_right(row_load(llr + j), 15);
            if (turned)
                sign = toggled(sign, row_equal(*turned, row_fill(c * FLOE_CHUNK + j)), 1);
            bits = row_xor(row_shift_left(bits, 1), sign);
        }
        row_store(bits_line(self, at, w) + c, bits);
    }
    if (in_checks(self, at))
        absorb_node(self, at, w);
}

FLOE_INLINE void decode_free(floe_fast *self, floe_shape shape, visit at)
{
    for (int w = 0; w < width_of(self, shape); w++)
        take_signs(self, at, w, NULL);
    if (shape != FLOE_SHAPE_SINGLE && self->trace.groups)
        floe_trace_free(self, first_leaf(self, at), size_of(at), at.bits);
}

/* Wagner's rule, which is what SC comes to: where the signs break the parity, turn the weakest. */
FLOE_INLINE void decode_parity(floe_fast *self, visit at)
{
    const int leaf = first_leaf(self, at);
    row least = row_fill(INT16_MAX), weakest = row_fill(0), signs = row_fill(0);
    if (self->schedule.slot[leaf] >= 0)
        signs = toggled(signs, dynamic_bit(self, 0, leaf), -1);
    for (int j = 0; j < size_of(at); j++) {
        const row llr = row_load(llr_line(self, at, 0) + j), size = magnitude(llr);
        signs = row_xor(signs, llr);
        weakest = row_select(row_less(size, least), row_fill(j), weakest);
        least = row_min(least, size);
    }
    const row turned = row_select(row_less(signs, row_fill(0)), weakest, row_fill(-1));
    take_signs(self, at, 0, &turned);
}

#endif
