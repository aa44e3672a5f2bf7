/* The vector primitives in the compiler's generic vectors, four to a row. See row.h. */
#ifndef FLOE_DECODE_FAST_PIECE_PORTABLE_H
#define FLOE_DECODE_FAST_PIECE_PORTABLE_H

#include <string.h>

#include "base/memory.h"
#include "decode/fast/state.h"

#define PIECE_BYTES 16
typedef int16_t piece __attribute__((vector_size(PIECE_BYTES)));
typedef piece piece_mask;

static const piece piece_lane_bit = {1, 2, 4, 8, 16, 32, 64, 128};

FLOE_INLINE piece piece_select(piece_mask mask, piece yes, piece no)
{
    return (mask & yes) | (~mask & no);
}

/* C has no operator for these two, but compilers know the loops. */
static inline piece piece_min(piece a, piece b)
{
    piece least = {0};
    for (int i = 0; i < 8; i++)
        least[i] = (int16_t)FLOE_MIN(a[i], b[i]);
    return least;
}

static inline piece piece_max(piece a, piece b)
{
    piece most = {0};
    for (int i = 0; i < 8; i++)
        most[i] = (int16_t)FLOE_MAX(a[i], b[i]);
    return most;
}

/* These two saturate by first holding b to what a has room for. */
FLOE_INLINE piece piece_add(piece a, piece b)
{
    const piece zero = {0};
    return a +
           piece_min(piece_max(b, INT16_MIN - piece_min(a, zero)), INT16_MAX - piece_max(a, zero));
}

FLOE_INLINE piece piece_sub(piece a, piece b)
{
    const piece minus_one = ~(piece){0};
    return a - piece_min(piece_max(b, piece_max(a, minus_one) - INT16_MAX),
                         piece_min(a, minus_one) - INT16_MIN);
}

FLOE_INLINE piece_mask piece_less(piece a, piece b)
{
    return a < b;
}

FLOE_INLINE piece_mask piece_equal(piece a, piece b)
{
    return a == b;
}

FLOE_INLINE piece_mask piece_has(piece a, piece bit)
{
    return (a & bit) != 0;
}

FLOE_INLINE piece piece_partner(piece a, int distance)
{
    typedef int32_t pairs __attribute__((vector_size(PIECE_BYTES)));
    const pairs x = (pairs)a;
    switch (distance) {
    case 1:
        return (piece){a[1], a[0], a[3], a[2], a[5], a[4], a[7], a[6]};
    case 2:
        return (piece)(pairs){x[1], x[0], x[3], x[2]};
    default:
        return (piece)(pairs){x[2], x[3], x[0], x[1]};
    }
}

FLOE_INLINE floe_lanes two_pieces_lanes(piece_mask low, piece_mask high)
{
    piece bits = (low & piece_lane_bit) | (high & piece_lane_bit) << 8;
    bits |= piece_partner(bits, 4);
    bits |= piece_partner(bits, 2);
    return (uint16_t)(bits[0] | bits[1]);
}

FLOE_INLINE floe_lanes pieces_lanes(const piece_mask *masks)
{
    return two_pieces_lanes(masks[0], masks[1]) | two_pieces_lanes(masks[2], masks[3]) << 16;
}

FLOE_INLINE piece_mask piece_mask_of(floe_lanes lanes)
{
    return (piece_lane_bit & (int16_t)lanes) != 0;
}

static inline piece piece_quantise(const float *from, float scale)
{
    const float rounder = 0x1.8p23f; /* adding it leaves no fraction, with ties to even */
    piece rounded = {0};
    for (int i = 0; i < 8; i++) {
        const float whole = (float)(from[i] * scale + rounder) - rounder;
        rounded[i] = (int16_t)FLOE_CLAMP(whole, (float)INT16_MIN, (float)INT16_MAX);
    }
    return rounded;
}

typedef struct {
    int16_t lane[FLOE_LANES];
} shuffle;

FLOE_INLINE shuffle pieces_shuffle(const piece *index)
{
    const piece wrapped[] = {index[0] & 31, index[1] & 31, index[2] & 31, index[3] & 31};
    shuffle by;
    memcpy(by.lane, wrapped, sizeof by.lane);
    return by;
}

static inline piece pieces_pick(const piece *from, const shuffle *by, int p)
{
    const int16_t *lane = (const int16_t *)from, *at = by->lane + 8 * p;
    return (piece){lane[at[0]], lane[at[1]], lane[at[2]], lane[at[3]],
                   lane[at[4]], lane[at[5]], lane[at[6]], lane[at[7]]};
}

#endif
