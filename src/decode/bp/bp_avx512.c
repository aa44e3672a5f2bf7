#include <immintrin.h>

#include "decode/bp/graph.h"

#define KERNEL floe_bp_avx512
#define WIDTH 32

typedef int16_t pack __attribute__((vector_size(2 * WIDTH), may_alias));

#define BOTH(operation) ((pack)operation((__m512i)a, (__m512i)b))

FLOE_INLINE pack add_clipped(pack a, pack b)
{
    return BOTH(_mm512_adds_epi16);
}

FLOE_INLINE pack lesser(pack a, pack b)
{
    return BOTH(_mm512_min_epu16);
}

FLOE_INLINE pack greater(pack a, pack b)
{
    return BOTH(_mm512_max_epu16);
}

FLOE_INLINE pack excess(pack a, pack b)
{
    return BOTH(_mm512_subs_epu16);
}

FLOE_INLINE pack high_product(pack a, pack b)
{
    return BOTH(_mm512_mulhi_epu16);
}

FLOE_INLINE pack magnitude(pack a)
{
    return (pack)_mm512_abs_epi16((__m512i)a);
}

static const pack places = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
                            16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31};

/* `from` counts through a and then b. */
FLOE_INLINE pack pick(pack a, pack b, pack from)
{
    return (pack)_mm512_permutex2var_epi16((__m512i)a, (__m512i)from, (__m512i)b);
}

FLOE_INLINE pack zip_low(pack a, pack b)
{
    return pick(a, b, (places >> 1) + (places & 1) * WIDTH);
}

FLOE_INLINE pack zip_high(pack a, pack b)
{
    return pick(a, b, (places >> 1) + (places & 1) * WIDTH + WIDTH / 2);
}

FLOE_INLINE pack evens(pack a, pack b)
{
    return pick(a, b, 2 * places);
}

FLOE_INLINE pack odds(pack a, pack b)
{
    return pick(a, b, 2 * places + 1);
}

FLOE_INLINE uint32_t signs(pack a)
{
    return _mm512_movepi16_mask((__m512i)a);
}

#include "decode/bp/sweeps.h"
