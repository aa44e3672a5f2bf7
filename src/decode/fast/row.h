/*
 * Arithmetic on rows of 32 16-bit lanes. The decoder is written in these alone, so every
 * instruction set does the same sums and gives the same counts.
 *
 * Include one of the piece_*.h first. It says how many lanes a register (a piece) holds, and gives
 * the few operations that C's operators do not.
 */
#ifndef FLOE_DECODE_FAST_ROW_H
#define FLOE_DECODE_FAST_ROW_H

enum {
    PIECE_LANES = PIECE_BYTES / sizeof(int16_t),
    PIECES = FLOE_LANES / PIECE_LANES,
};

typedef uint16_t unsigned_piece __attribute__((vector_size(PIECE_BYTES)));

typedef struct {
    piece part[PIECES];
} row;

typedef struct {
    piece_mask part[PIECES];
} mask;

/* The body of a function whose result has `expression` as its piece p. */
#define PIECEWISE(type, expression)                                                                \
    type result;                                                                                   \
    _Pragma("GCC unroll 4") for (int p = 0; p < PIECES; p++) result.part[p] = (expression);        \
    return result

FLOE_INLINE row row_load(const floe_row *from)
{
    PIECEWISE(row, ((const piece *)from->lane)[p]);
}

FLOE_INLINE void row_store(floe_row *to, row a)
{
#pragma GCC unroll 4
    for (int p = 0; p < PIECES; p++)
        ((piece *)to->lane)[p] = a.part[p];
}

FLOE_INLINE row row_fill(int value)
{
    PIECEWISE(row, (piece){0} + (int16_t)value);
}

/* 0, 1, ... 31. */
FLOE_INLINE row row_lane_numbers(void)
{
    static const floe_row numbers = {{0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                      11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                                      22, 23, 24, 25, 26, 27, 28, 29, 30, 31}};
    return row_load(&numbers);
}

/* 32 aligned floats times `scale`, rounded to the nearest and saturated. */
FLOE_INLINE row row_quantise(const float *from, float scale)
{
    PIECEWISE(row, piece_quantise(from + p * PIECE_LANES, scale));
}

/* Sums and differences saturate. */
FLOE_INLINE row row_add(row a, row b)
{
    PIECEWISE(row, piece_add(a.part[p], b.part[p]));
}

FLOE_INLINE row row_sub(row a, row b)
{
    PIECEWISE(row, piece_sub(a.part[p], b.part[p]));
}

FLOE_INLINE row row_negate(row a)
{
    return row_sub(row_fill(0), a);
}

FLOE_INLINE row row_min(row a, row b)
{
    PIECEWISE(row, piece_min(a.part[p], b.part[p]));
}

FLOE_INLINE row row_max(row a, row b)
{
    PIECEWISE(row, piece_max(a.part[p], b.part[p]));
}

FLOE_INLINE row row_and(row a, row b)
{
    PIECEWISE(row, a.part[p] & b.part[p]);
}

FLOE_INLINE row row_xor(row a, row b)
{
    PIECEWISE(row, a.part[p] ^ b.part[p]);
}

/* Shifts bring in zeros. */
FLOE_INLINE row row_shift_left(row a, int by)
{
    PIECEWISE(row, (piece)((unsigned_piece)a.part[p] << by));
}

FLOE_INLINE row row_shift_right(row a, int by)
{
    PIECEWISE(row, (piece)((unsigned_piece)a.part[p] >> by));
}

FLOE_INLINE mask row_less(row a, row b)
{
    PIECEWISE(mask, piece_less(a.part[p], b.part[p]));
}

FLOE_INLINE mask row_equal(row a, row b)
{
    PIECEWISE(mask, piece_equal(a.part[p], b.part[p]));
}

/* Where bit number `bit` of the lane is 1. */
FLOE_INLINE mask row_has(row a, int bit)
{
    static const uint16_t powers[] = {1,   2,   4,    8,    16,   32,   64,    128,
                                      256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    PIECEWISE(mask, piece_has(a.part[p], row_fill(powers[bit]).part[p]));
}

FLOE_INLINE row row_select(mask where, row yes, row no)
{
    PIECEWISE(row, piece_select(where.part[p], yes.part[p], no.part[p]));
}

FLOE_INLINE floe_lanes mask_lanes(mask where)
{
    return pieces_lanes(where.part);
}

FLOE_INLINE mask mask_of(floe_lanes lanes)
{
    PIECEWISE(mask, piece_mask_of(lanes >> p * PIECE_LANES));
}

/* Lane i takes lane i ^ distance, for a constant power of two. */
FLOE_INLINE row row_partner(row a, int distance)
{
    PIECEWISE(row, distance < PIECE_LANES ? piece_partner(a.part[p], distance)
                                          : a.part[(p ^ distance / PIECE_LANES) % PIECES]);
}

/* Readies the move in which lane i takes lane index[i] % 32, to be made on many rows. */
FLOE_INLINE shuffle row_shuffle(row index)
{
    return pieces_shuffle(index.part);
}

FLOE_INLINE row row_pick(const floe_row *from, const shuffle *by)
{
    PIECEWISE(row, pieces_pick((const piece *)from->lane, by, p));
}

#endif
