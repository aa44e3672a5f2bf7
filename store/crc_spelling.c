#include "store/crc_spelling.h"

#include <inttypes.h>

#include "base/memory.h"

/*
 * In full. Left out are those whose short spelling is a common polynomial in its own right, such
 * as 0x107 (0x7 is x^2 + x + 1) and 0x13 (0x3 is a parity bit).
 */
static const struct {
    const char *name;
    uint64_t polynomial;
} well_known[] = {
    {"5G's CRC6", 0x61},        {"LTE's CRC8", 0x19B},      {"CRC-8/DVB-S2", 0x1D5},
    {"CRC-10/ATM", 0x633},      {"5G's CRC11", 0xE21},      {"CRC-11/FlexRay", 0xB85},
    {"CRC-12", 0x180F},         {"CRC-15/CAN", 0xC599},     {"CRC-16/CCITT", 0x11021},
    {"CRC-16/IBM", 0x18005},    {"CRC-16/DNP", 0x13D65},    {"CRC-16/T10-DIF", 0x18BB7},
    {"5G's CRC24A", 0x1864CFB}, {"5G's CRC24B", 0x1800063}, {"5G's CRC24C", 0x1B2B117},
    {"CRC-32", 0x104C11DB7},    {"CRC-32C", 0x11EDC6F41},   {"CRC-32K", 0x1741B8CD7},
    {"CRC-32Q", 0x1814141AB},
};

char *crc_spelling_warning(floe_precoder precoder)
{
    for (int c = 0; precoder.kind == FLOE_PRECODER_CRC && c < FLOE_COUNT(well_known); c++) {
        const floe_precoder full = {.kind = FLOE_PRECODER_CRC,
                                    .polynomial = well_known[c].polynomial};
        const int bits = floe_precoder_check_bits(full);
        if (precoder.polynomial == (full.polynomial ^ (uint64_t)1 << bits))
            return floe_sprintf("crc:0x%" PRIX64 " is a CRC of %d bits; for %s, of %d bits, give "
                                "crc:0x%" PRIX64 ", with its leading term",
                                precoder.polynomial, floe_precoder_check_bits(precoder),
                                well_known[c].name, bits, full.polynomial);
    }
    return NULL;
}
