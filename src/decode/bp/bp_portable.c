#include "decode/bp/graph.h"

#define KERNEL floe_bp_portable
#define WIDTH 8

typedef int16_t pack __attribute__((vector_size(2 * WIDTH), may_alias));

typedef uint16_t unsigned_pack __attribute__((vector_size(2 * WIDTH)));

/* `where` is all ones or all zeros in each place. */
FLOE_INLINE pack either(pack where, pack a, pack b)
{
    return (where & a) | (~where & b);
}

FLOE_INLINE pack add_clipped(pack a, pack b)
{
    const pack sum = (pack)((unsigned_pack)a + (unsigned_pack)b);
    return either(((a ^ sum) & (b ^ sum)) >> 15, (a >> 15) ^ INT16_MAX, sum);
}

FLOE_INLINE pack excess(pack a, pack b)
{
    return (pack)((unsigned_pack)a - (unsigned_pack)b) & ((unsigned_pack)a > (unsigned_pack)b);
}

FLOE_INLINE pack lesser(pack a, pack b)
{
    return (pack)((unsigned_pack)a - (unsigned_pack)excess(a, b));
}

FLOE_INLINE pack greater(pack a, pack b)
{
    return (pack)((unsigned_pack)b + (unsigned_pack)excess(a, b));
}

FLOE_INLINE pack high_product(pack a, pack b)
{
    pack product = {0};
    for (int k = 0; k < WIDTH; k++)
        product[k] = (int16_t)(a[k] * b[k] >> 16);
    return product;
}

FLOE_INLINE pack magnitude(pack a)
{
    return (pack)((unsigned_pack)(a ^ a >> 15) - (unsigned_pack)(a >> 15));
}

FLOE_INLINE pack zip_low(pack a, pack b)
{
    return (pack){a[0], b[0], a[1], b[1], a[2], b[2], a[3], b[3]};
}

FLOE_INLINE pack zip_high(pack a, pack b)
{
    return (pack){a[4], b[4], a[5], b[5], a[6], b[6], a[7], b[7]};
}

FLOE_INLINE pack evens(pack a, pack b)
{
    return (pack){a[0], a[2], a[4], a[6], b[0], b[2], b[4], b[6]};
}

FLOE_INLINE pack odds(pack a, pack b)
{
    return (pack){a[1], a[3], a[5], a[7], b[1], b[3], b[5], b[7]};
}

FLOE_INLINE uint32_t signs(pack a)
{
    uint32_t bits = 0;
    for (int k = 0; k < WIDTH; k++)
        bits |= (uint32_t)(a[k] < 0) << k;
    return bits;
}

#include "decode/bp/sweeps.h"
