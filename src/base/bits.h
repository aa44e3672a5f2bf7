/* Packed bit vectors (bit i is bit i % 64 of word i / 64), and the bits of an index. */
#ifndef FLOE_BASE_BITS_H
#define FLOE_BASE_BITS_H

#include <stdbool.h>
#include <stdint.h>

static inline int floe_words(int bits)
{
    return (bits + 63) / 64;
}

static inline bool floe_bit(const uint64_t *words, int i)
{
    return words[i >> 6] >> (i & 63) & 1;
}

static inline void floe_bit_flip(uint64_t *words, int i)
{
    words[i >> 6] ^= (uint64_t)1 << (i & 63);
}

static inline void floe_bit_put(uint64_t *words, int i, bool value)
{
    words[i >> 6] = (words[i >> 6] & ~((uint64_t)1 << (i & 63))) | (uint64_t)value << (i & 63);
}

/* Writes floe_words(count) words, with zero padding, for count >= 1. */
static inline void floe_pack_flags(const bool *flags, int count, uint64_t *words)
{
    do {
        uint64_t word = 0;
        for (int b = count < 64 ? count : 64; b-- > 0;)
            word = word << 1 | flags[b];
        *words++ = word;
        count -= 64;
        flags += count > 0 ? 64 : 0;
    } while (count > 0);
}

static inline void floe_bits_xor(uint64_t *into, const uint64_t *from, int word_count)
{
    for (int w = 0; w < word_count; w++)
        into[w] ^= from[w];
}

/* The inner product over GF(2). */
static inline bool floe_bits_dot(const uint64_t *a, const uint64_t *b, int word_count)
{
    uint64_t sum = 0;
    for (int w = 0; w < word_count; w++)
        sum ^= a[w] & b[w];
    return __builtin_parityll(sum);
}

/* wt(i). Row i of the transform has weight 2^wt(i). */
static inline int floe_index_weight(int i)
{
    return __builtin_popcount((unsigned)i);
}

/* The floor of log2, for x > 0. */
static inline int floe_log2(int x)
{
    return 31 - __builtin_clz((unsigned)x);
}

/* i with its `width` bits in reverse order. */
static inline int floe_index_reversed(int i, int width)
{
    int reversed = 0;
    for (int b = 0; b < width; b++)
        reversed |= (i >> b & 1) << (width - 1 - b);
    return reversed;
}

#endif
