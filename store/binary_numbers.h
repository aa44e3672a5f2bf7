/* Numbers as .npy and .mat files store them. Inline, since frames are read a value at a time. */
#ifndef FLOE_STORE_BINARY_NUMBERS_H
#define FLOE_STORE_BINARY_NUMBERS_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* The `size` bytes at `at`, of which there are at most 8. */
static inline uint64_t unsigned_at(const void *at, size_t size, bool big_endian)
{
    const unsigned char *bytes = at;
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | bytes[big_endian ? i : size - 1 - i];
    return value;
}

static inline double half_precision_value(uint64_t bits)
{
    const int exponent = bits >> 10 & 31, fraction = bits & 1023;
    const double beyond = fraction ? NAN : INFINITY;
    const double size = exponent == 31 ? beyond
                        : exponent     ? ldexp(1024 + fraction, exponent - 25)
                                       : ldexp(fraction, -24);
    return bits >> 15 ? -size : size;
}

/* What the bits of `size` bytes stand for. `kind` is NumPy's: 'f', 'i', or else unsigned. */
static inline double binary_value(uint64_t bits, char kind, size_t size)
{
    const uint64_t sign = size ? (uint64_t)1 << (8 * size - 1) : 0;
    if (kind != 'f')
        return kind == 'i' && bits & sign ? -(double)((~bits & (sign - 1)) + 1) : (double)bits;
    const union {
        uint64_t bits;
        double value;
    } wide = {bits};
    const union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    return size == 8 ? wide.value : size == 4 ? narrow.value : half_precision_value(bits);
}

/* What follows 'key': in the header of a .npy file, or "". */
static inline const char *npy_header_value(const char *header, const char *key)
{
    const char *at = strstr(header, key);
    return at ? at + strlen(key) + strspn(at + strlen(key), "'\": ") : "";
}

#endif
