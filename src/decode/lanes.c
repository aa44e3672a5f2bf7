#include "decode/lanes.h"

#include <string.h>

#include "base/bits.h"

enum {
    QUAD = 4
};

/* With a fixed count and no overlap, compilers make this one vector operation. */
static void xor_quad(floe_lanes *restrict into, const floe_lanes *restrict from)
{
    for (int i = 0; i < QUAD; i++)
        into[i] ^= from[i];
}

void floe_lanes_transform(floe_lanes *bits, int length)
{
    if (length < QUAD) {
        bits[0] ^= bits[1];
        return;
    }
    for (floe_lanes *quad = bits; quad < bits + length; quad += QUAD) {
        quad[2] ^= quad[3];
        quad[0] ^= quad[1] ^ quad[2];
        quad[1] ^= quad[3];
    }
    for (int half = QUAD; half < length; half *= 2)
        for (floe_lanes *block = bits; block < bits + length; block += 2 * half)
            for (int i = 0; i < half; i += QUAD)
                xor_quad(block + i, block + half + i);
}

void floe_lanes_complete(const floe_checks *checks, floe_lanes *u)
{
    for (int c = 0; c < checks->count; c++) {
        const floe_check *check = &checks->check[c];
        const uint64_t *terms = check->terms;
        floe_lanes sum = 0;
        for (int base = check->first / 64 * 64; base <= check->last; base += 64)
            for (uint64_t rest = *terms++; rest; rest &= rest - 1)
                sum ^= u[base + __builtin_ctzll(rest)];
        u[check->last] ^= sum;
    }
}

void floe_lanes_deconvolve(const floe_constraints *constraints, uint64_t taps, floe_lanes *u)
{
    for (int k = 0; k < constraints->dimension; k++) {
        const int i = constraints->channel[k];
        for (uint64_t rest = taps & ~(uint64_t)1; rest && __builtin_ctzll(rest) <= i;
             rest &= rest - 1)
            u[i] ^= u[i - __builtin_ctzll(rest)];
    }
}

void floe_lanes_extract(const floe_lanes *bits, int length, int lane, uint64_t *packed)
{
    memset(packed, 0, (size_t)floe_words(length) * sizeof *packed);
    for (int i = 0; i < length; i++)
        floe_bit_put(packed, i, bits[i] >> lane & 1);
}

void floe_lanes_extract_llr(const float *block, int length, int lane, float *llr)
{
    for (int i = 0; i < length; i++)
        llr[i] = block[i * FLOE_LANES + lane];
}
