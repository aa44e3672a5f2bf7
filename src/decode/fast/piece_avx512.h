/* The vector primitives on AVX-512, where one register is a whole row. See row.h. */
#ifndef FLOE_DECODE_FAST_PIECE_AVX512_H
#define FLOE_DECODE_FAST_PIECE_AVX512_H

#include <immintrin.h>

#include "decode/fast/state.h"

#define PIECE_BYTES 64
typedef int16_t piece __attribute__((vector_size(PIECE_BYTES)));
typedef __mmask32 piece_mask;

FLOE_INLINE piece piece_add(piece a, piece b)
{
    return (piece)_mm512_adds_epi16((__m512i)a, (__m512i)b);
}

FLOE_INLINE piece piece_sub(piece a, piece b)
{
    return (piece)_mm512_subs_epi16((__m512i)a, (__m512i)b);
}

FLOE_INLINE piece piece_min(piece a, piece b)
{
    return (piece)_mm512_min_epi16((__m512i)a, (__m512i)b);
}

FLOE_INLINE piece piece_max(piece a, piece b)
{
    return (piece)_mm512_max_epi16((__m512i)a, (__m512i)b);
}

FLOE_INLINE piece_mask piece_less(piece a, piece b)
{
    return _mm512_cmplt_epi16_mask((__m512i)a, (__m512i)b);
}

FLOE_INLINE piece_mask piece_equal(piece a, piece b)
{
    return _mm512_cmpeq_epi16_mask((__m512i)a, (__m512i)b);
}

FLOE_INLINE piece_mask piece_has(piece a, piece bit)
{
    return _mm512_test_epi16_mask((__m512i)a, (__m512i)bit);
}

FLOE_INLINE piece piece_select(piece_mask mask, piece yes, piece no)
{
    return (piece)_mm512_mask_mov_epi16((__m512i)no, mask, (__m512i)yes);
}

FLOE_INLINE floe_lanes pieces_lanes(const piece_mask *masks)
{
    return masks[0];
}

FLOE_INLINE piece_mask piece_mask_of(floe_lanes lanes)
{
    return lanes;
}

FLOE_INLINE piece piece_partner(piece a, int distance)
{
    const __m512i x = (__m512i)a;
    switch (distance) {
    case 1:
        return (piece)_mm512_rol_epi32(x, 16);
    case 2:
        return (piece)_mm512_shuffle_epi32(x, _MM_PERM_CDAB);
    case 4:
        return (piece)_mm512_shuffle_epi32(x, _MM_PERM_BADC);
    case 8:
        return (piece)_mm512_shuffle_i32x4(x, x, _MM_PERM_CDAB);
    default:
        return (piece)_mm512_shuffle_i32x4(x, x, _MM_PERM_BADC);
    }
}

FLOE_INLINE __m512i rounded(const float *from, float scale)
{
    const __m512 scaled = _mm512_mul_ps(_mm512_load_ps(from), _mm512_set1_ps(scale));
    return _mm512_cvtps_epi32(_mm512_min_ps(scaled, _mm512_set1_ps(INT16_MAX)));
}

FLOE_INLINE piece piece_quantise(const float *from, float scale)
{
    const __m512i mixed = _mm512_packs_epi32(rounded(from, scale), rounded(from + 16, scale));
    return (piece)_mm512_permutexvar_epi64(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7), mixed);
}

typedef piece shuffle;

FLOE_INLINE shuffle pieces_shuffle(const piece *index)
{
    return index[0];
}

FLOE_INLINE piece pieces_pick(const piece *from, const shuffle *by, int p)
{
    return (piece)_mm512_permutexvar_epi16((__m512i)by[p], (__m512i)from[0]);
}

#endif
