/* The body of floe_strain_kernel, compiled once for each instruction set over its piece_*.h. */
#ifndef FLOE_FER_STRAIN_KERNEL_H
#define FLOE_FER_STRAIN_KERNEL_H

#include "decode/fast/row.h"
#include "fer/strain.h"

typedef float floats __attribute__((vector_size(PIECE_BYTES)));
typedef float loose_floats __attribute__((vector_size(PIECE_BYTES), aligned(4)));
typedef uint32_t words __attribute__((vector_size(PIECE_BYTES)));
typedef int32_t signed_words __attribute__((vector_size(PIECE_BYTES)));

enum {
    FLOAT_LANES = PIECE_BYTES / sizeof(float),
    PARTS = FLOE_LANES / FLOAT_LANES, /* vectors of floats in a row */
    ONE = 127 << 7,                   /* the upper half of the float 1 */
    LEAST_LAMBDA = -24 * 128,
    MOST_LAMBDA = 90 * 128,
};

#define EACH_PART(p) _Pragma("GCC unroll 8") for (int(p) = 0; (p) < PARTS; (p)++)

static void propose(const float *z, floe_move move, int rows, float *moved)
{
    for (int i = 0; i < rows; i++, z += FLOE_LANES, moved += FLOE_LANES) {
        const loose_floats *noise = (const loose_floats *)(move.table + move.offset[i]);
        EACH_PART (p)
            ((floats *)moved)[p] = move.keep * ((const floats *)z)[p] + noise[p];
    }
}

static void accept(float *z, floe_move move, int rows, floe_lanes lanes)
{
    floats keep[PARTS];
    words moves[PARTS];
    for (int lane = 0; lane < FLOE_LANES; lane++) {
        keep[lane / FLOAT_LANES][lane % FLOAT_LANES] = lanes >> lane & 1 ? move.keep : 1;
        moves[lane / FLOAT_LANES][lane % FLOAT_LANES] = -(lanes >> lane & 1);
    }
    for (int i = 0; i < rows; i++, z += FLOE_LANES) {
        const loose_floats *noise = (const loose_floats *)(move.table + move.offset[i]);
        EACH_PART (p)
            ((floats *)z)[p] = keep[p] * ((floats *)z)[p] + (floats)((words)noise[p] & moves[p]);
    }
}

static void quantise(const float *llr, float scale, int rows, floe_row *lambda)
{
    for (int i = 0; i < rows; i++)
        row_store(lambda + i, row_quantise(llr + i * FLOE_LANES, scale));
}

/* `levels` levels of the butterfly on the 2^levels pieces that lie `stride` apart. */
FLOE_INLINE void cross(piece *at, int stride, int levels)
{
    const int count = 1 << levels;
    piece x[8];
#pragma GCC unroll 8
    for (int k = 0; k < count; k++)
        x[k] = at[k * stride];
#pragma GCC unroll 3
    for (int level = levels - 1; level >= 0; level--) {
#pragma GCC unroll 8
        for (int k = 0; k < count; k++) {
            if (k >> level & 1)
                continue;
            const piece a = x[k], b = x[k + (1 << level)];
            x[k] = piece_max(piece_min(a, b), piece_sub((piece){0}, piece_max(a, b)));
            x[k + (1 << level)] = piece_add(a, b);
        }
    }
#pragma GCC unroll 8
    for (int k = 0; k < count; k++)
        at[k * stride] = x[k];
}

FLOE_INLINE void cross_all(floe_row *lambda, int length, int levels)
{
    const int stride = (length >> levels) * PIECES;
    for (int j = 0; j < stride; j++)
        cross((piece *)lambda + j, stride, levels);
}

/* Depth first, so that all but the first pass stay in the nearest cache. */
static void butterfly(floe_row *lambda, int length)
{
    if (length == 64) {
        cross_all(lambda, 64, 3);
        for (int part = 0; part < 8; part++)
            cross_all(lambda + 8 * part, 8, 3);
        return;
    }
    const int parts = length >= 512 ? 8 : length >= 256 || (length < 64 && length >= 4) ? 4 : 2;
    if (parts == 8)
        cross_all(lambda, length, 3);
    else if (parts == 4)
        cross_all(lambda, length, 2);
    else
        cross_all(lambda, length, 1);
    for (int part = 0; length > parts && part < parts; part++)
        butterfly(lambda + part * (length / parts), length / parts);
}

/*
 * e_i for a row: the negated lambda is written over the exponent and the first bits of a float,
 * which makes 2^x linear within each octave. Vectors 2p and 2p + 1 take the lanes of piece p in
 * turn.
 */
FLOE_INLINE void exponentials(const floe_row *lambda, floats *e)
{
    const row held =
        row_min(row_max(row_load(lambda), row_fill(LEAST_LAMBDA)), row_fill(MOST_LAMBDA));
#pragma GCC unroll 4
    for (int p = 0; p < PIECES; p++) {
        const words halves = (words)((int16_t)ONE - held.part[p]);
        e[2 * p] = (floats)(halves << 16);
        e[2 * p + 1] = (floats)(halves & 0xFFFF0000);
    }
}

FLOE_INLINE floats larger(floats a, floats b)
{
    const signed_words is_larger = a > b;
    return (floats)((is_larger & (signed_words)a) | (~is_larger & (signed_words)b));
}

static void strain(const floe_row *lambda, const floe_strain_plan *plan, float *result)
{
    /* Added at frozen channels, so that R never becomes a slow subnormal number. */
    const float least = 0x1p-100f, h = plan->h;
    floats sum[PARTS] = {{0}}, peak[PARTS] = {{0}}, e[PARTS];
    for (int run = 0, i = plan->borders[0]; run < plan->run_count; run++) {
        for (; i < plan->borders[2 * run]; i++) {
            exponentials(lambda + i, e);
            EACH_PART (p)
                sum[p] = sum[p] * (h + (1 - h) * e[p]) + least;
        }
        for (; i < plan->borders[2 * run + 1]; i++) {
            exponentials(lambda + i, e);
            EACH_PART (p)
                sum[p] = sum[p] * (1 + e[p]) + e[p];
        }
        EACH_PART (p)
            peak[p] = larger(sum[p] * plan->emphasis[run], peak[p]);
    }
    const int swapped = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
    for (int lane = 0; lane < FLOE_LANES; lane++)
        result[lane] = peak[lane / PIECE_LANES * 2 + (lane + swapped) % 2][lane % PIECE_LANES / 2];
}

#define FLOE_STRAIN_KERNEL                                                                         \
    {                                                                                              \
        .propose = propose, .accept = accept, .quantise = quantise, .butterfly = butterfly,        \
        .strain = strain                                                                           \
    }

#endif
