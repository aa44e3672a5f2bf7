#include "code/encoder.h"

#include <string.h>

#include "base/bits.h"

void floe_transform(uint64_t *bits, int length)
{
    static const uint64_t lower_halves[] = {0x5555555555555555, 0x3333333333333333,
                                            0x0F0F0F0F0F0F0F0F, 0x00FF00FF00FF00FF,
                                            0x0000FFFF0000FFFF, 0x00000000FFFFFFFF};
    const int words = floe_words(length);
    for (int w = 0; w < words; w++)
        for (int level = 0; level < 6; level++)
            bits[w] ^= bits[w] >> (1 << level) & lower_halves[level];
    for (int half = 1; half < words; half *= 2)
        for (int block = 0; block < words; block += 2 * half)
            floe_bits_xor(bits + block, bits + block + half, half);
}

static void clear(uint64_t *bits, int count)
{
    memset(bits, 0, (size_t)floe_words(count) * sizeof *bits);
}

void floe_expand(const floe_constraints *constraints, const uint64_t *values, uint64_t *u)
{
    clear(u, constraints->length);
    for (int i = 0; i < constraints->length; i++) {
        const int rank = constraints->rank[i];
        if (constraints->is_message[i])
            floe_bit_put(u, i, floe_bit(values, rank));
        else if (constraints->row[i])
            floe_bit_put(u, i, floe_bits_dot(constraints->row[i], values, floe_words(rank)));
    }
}

void floe_encode(const floe_design *design, const floe_constraints *constraints,
                 const uint64_t *message, uint64_t *codeword)
{
    if (design->precoder.kind == FLOE_PRECODER_PAC) {
        clear(codeword, design->length);
        uint64_t recent = 0; /* bit j is v_(i-j) */
        for (int i = 0; i < design->length; i++) {
            recent = recent << 1 | (design->set[i] && floe_bit(message, constraints->rank[i]));
            floe_bit_put(codeword, i, __builtin_parityll(recent & design->precoder.polynomial));
        }
        for (int b = 0; b < design->matching.barred.count; b++)
            floe_bit_put(codeword, design->matching.barred.at[b], false);
    } else {
        floe_expand(constraints, message, codeword);
    }
    floe_transform(codeword, design->length);
}

void floe_message_of(const floe_design *design, const floe_constraints *constraints,
                     const uint64_t *u, uint64_t *message)
{
    const bool is_pac = design->precoder.kind == FLOE_PRECODER_PAC;
    const uint64_t taps = is_pac ? design->precoder.polynomial : 1;
    clear(message, constraints->dimension);
    uint64_t recent = 0;
    for (int i = 0; i < design->length; i++) {
        recent <<= 1;
        if (!constraints->is_message[i])
            continue;
        recent |= (uint64_t)(floe_bit(u, i) ^ __builtin_parityll(recent & taps));
        floe_bit_put(message, constraints->rank[i], recent & 1);
    }
}
