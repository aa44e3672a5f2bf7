/* The vector primitives on AVX2, where two registers make a row. See row.h. */
#ifndef FLOE_DECODE_FAST_PIECE_AVX2_H
#define FLOE_DECODE_FAST_PIECE_AVX2_H

#include <immintrin.h>

#include "decode/fast/state.h"

#define PIECE_BYTES 32
typedef int16_t piece __attribute__((vector_size(PIECE_BYTES)));
typedef piece piece_mask;

FLOE_INLINE piece piece_add(piece a, piece b)
{
    return (piece)_mm256_adds_epi16((__m256i)a, (__m256i)b);
}

FLOE_INLINE piece piece_sub(piece a, piece b)
{
    return (piece)_mm256_subs_epi16((__m256i)a, (__m256i)b);
}

FLOE_INLINE piece piece_min(piece a, piece b)
{
    return (piece)_mm256_min_epi16((__m256i)a, (__m256i)b);
}

FLOE_INLINE piece piece_max(piece a, piece b)
{
    return (piece)_mm256_max_epi16((__m256i)a, (__m256i)b);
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
    return (a & bit) == bit;
}

FLOE_INLINE piece piece_select(piece_mask mask, piece yes, piece no)
{
    return (piece)_mm256_blendv_epi8((__m256i)no, (__m256i)yes, (__m256i)mask);
}

FLOE_INLINE floe_lanes pieces_lanes(const piece_mask *masks)
{
    const __m256i mixed = _mm256_packs_epi16((__m256i)masks[0], (__m256i)masks[1]);
    return (floe_lanes)_mm256_movemask_epi8(_mm256_permute4x64_epi64(mixed, 0xD8));
}

FLOE_INLINE piece_mask piece_mask_of(floe_lanes lanes)
{
    const piece bit = {1,   2,   4,    8,    16,   32,   64,    128,
                       256, 512, 1024, 2048, 4096, 8192, 16384, INT16_MIN};
    return (bit & (int16_t)lanes) == bit;
}

FLOE_INLINE piece piece_partner(piece a, int distance)
{
    switch (distance) {
    case 1:
        return __builtin_shufflevector(a, a, 1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14);
    case 2:
        return (piece)_mm256_shuffle_epi32((__m256i)a, 0xB1);
    case 4:
        return (piece)_mm256_shuffle_epi32((__m256i)a, 0x4E);
    default:
        return (piece)_mm256_permute2x128_si256((__m256i)a, (__m256i)a, 1);
    }
}

FLOE_INLINE __m256i rounded(const float *from, float scale)
{
    const __m256 scaled = _mm256_mul_ps(_mm256_load_ps(from), _mm256_set1_ps(scale));
    return _mm256_cvtps_epi32(_mm256_min_ps(scaled, _mm256_set1_ps(INT16_MAX)));
}

FLOE_INLINE piece piece_quantise(const float *from, float scale)
{
    const __m256i mixed = _mm256_packs_epi32(rounded(from, scale), rounded(from + 8, scale));
    return (piece)_mm256_permute4x64_epi64(mixed, 0xD8);
}

/* AVX2 shuffles only within eight lanes. Beyond them, a lane chooses among four such shuffles. */
typedef struct {
    bool is_local;
    __m256i bytes[2];
    piece_mask other_eight[2], other_piece[2];
} shuffle;

FLOE_INLINE shuffle pieces_shuffle(const piece *index)
{
    const piece home = {0, 0, 0, 0, 0, 0, 0, 0, 8, 8, 8, 8, 8, 8, 8, 8};
    const piece away[2] = {index[0] ^ home, index[1] ^ (home + 16)};
    return (shuffle){
        .is_local = _mm256_testz_si256((__m256i)(away[0] | away[1]), _mm256_set1_epi16(24)),
        .bytes = {(__m256i)((index[0] & 7) * 0x202 + 0x100),
                  (__m256i)((index[1] & 7) * 0x202 + 0x100)},
        .other_eight = {(away[0] & 8) == 8, (away[1] & 8) == 8},
        .other_piece = {(away[0] & 16) == 16, (away[1] & 16) == 16},
    };
}

FLOE_INLINE piece pick_within(piece from, const shuffle *by, int p)
{
    const __m256i across = (__m256i)piece_partner(from, 8);
    return piece_select(by->other_eight[p], (piece)_mm256_shuffle_epi8(across, by->bytes[p]),
                        (piece)_mm256_shuffle_epi8((__m256i)from, by->bytes[p]));
}

FLOE_INLINE piece pieces_pick(const piece *from, const shuffle *by, int p)
{
    if (by->is_local)
        return (piece)_mm256_shuffle_epi8((__m256i)from[p], by->bytes[p]);
    return piece_select(by->other_piece[p], pick_within(from[1 - p], by, p),
                        pick_within(from[p], by, p));
}

#endif
