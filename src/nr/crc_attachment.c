#include "nr/stages.h"

enum {
    CRC6 = 0x61,
    CRC11 = 0xE21,
    CRC24C = 0x1B2B117,
    CRC24_BITS = 24,
};

uint64_t floe_nr_crc_polynomial(floe_nr_chain chain)
{
    if (chain.link != FLOE_NR_UPLINK)
        return CRC24C;
    return chain.payload < FLOE_NR_LEAST_CRC11_PAYLOAD ? CRC6 : CRC11;
}

uint64_t floe_nr_crc_offset(floe_nr_chain chain, int bits)
{
    if (chain.link != FLOE_NR_DOWNLINK)
        return 0;
    uint64_t remainder = ((uint64_t)1 << CRC24_BITS) - 1;
    for (int shift = 0; shift < bits + CRC24_BITS; shift++) {
        remainder <<= 1;
        if (remainder >> CRC24_BITS)
            remainder ^= CRC24C;
    }
    return remainder ^ (uint64_t)chain.rnti;
}
