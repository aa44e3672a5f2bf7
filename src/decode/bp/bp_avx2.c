#include <immintrin.h>

#include "decode/bp/graph.h"

#define KERNEL floe_bp_avx2
#define WIDTH 16

typedef int16_t pack __attribute__((vector_size(2 * WIDTH), may_alias));

#define BOTH(operation) ((pack)operation((__m256i)a, (__m256i)b))

FLOE_INLINE pack add_clipped(pack a, pack b)
{
    return BOTH(_mm256_adds_epi16);
}

FLOE_INLINE pack lesser(pack a, pack b)
{
    return BOTH(_mm256_min_epu16);
}

FLOE_INLINE pack greater(pack a, pack b)
{
    return BOTH(_mm256_max_epu16);
}

FLOE_INLINE pack excess(pack a, pack b)
{
    return BOTH(_mm256_subs_epu16);
}

FLOE_INLINE pack high_product(pack a, pack b)
{
    return BOTH(_mm256_mulhi_epu16);
}

FLOE_INLINE pack magnitude(pack a)
{
    return (pack)_mm256_abs_epi16((__m256i)a);
}

/* AVX2 interleaves and packs within each half, so the middle quarters change places. */
FLOE_INLINE pack cross(pack a)
{
    return (pack)_mm256_permute4x64_epi64((__m256i)a, 0xD8);
}

FLOE_INLINE pack zip_low(pack a, pack b)
{
    return (pack)_mm256_unpacklo_epi16((__m256i)cross(a), (__m256i)cross(b));
}

FLOE_INLINE pack zip_high(pack a, pack b)
{
    return (pack)_mm256_unpackhi_epi16((__m256i)cross(a), (__m256i)cross(b));
}

FLOE_INLINE pack odds(pack a, pack b)
{
    return cross((pack)_mm256_packs_epi32(_mm256_srai_epi32((__m256i)a, 16),
                                          _mm256_srai_epi32((__m256i)b, 16)));
}

FLOE_INLINE pack evens(pack a, pack b)
{
    return odds((pack)_mm256_slli_epi32((__m256i)a, 16), (pack)_mm256_slli_epi32((__m256i)b, 16));
}

FLOE_INLINE uint32_t signs(pack a)
{
    const pack bytes = cross((pack)_mm256_packs_epi16((__m256i)a, _mm256_setzero_si256()));
    return (uint32_t)_mm256_movemask_epi8((__m256i)bytes);
}

#include "decode/bp/sweeps.h"
