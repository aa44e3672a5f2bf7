#include "nr/stages.h"

#include "base/bits.h"
#include "base/memory.h"

enum {
    LEAST_DOWNLINK_BITS = 12
};

floe_nr_blocks floe_nr_blocks_of(floe_nr_chain chain)
{
    const bool is_uplink = chain.link == FLOE_NR_UPLINK;
    const bool is_cut =
        is_uplink && (chain.payload >= 1013 || (chain.payload >= 360 && chain.sent_length >= 1088));
    floe_nr_blocks blocks = {
        .count = is_cut ? 2 : 1,
        .payload = is_cut ? (chain.payload + 1) / 2 : chain.payload,
        .padding = FLOE_MAX(LEAST_DOWNLINK_BITS - chain.payload, 0),
        .crc_bits = floe_log2((int)floe_nr_crc_polynomial(chain)),
        .parity_checks = is_uplink && chain.payload < FLOE_NR_LEAST_CRC11_PAYLOAD ? 3 : 0,
        .sent_length = is_cut ? chain.sent_length / 2 : chain.sent_length,
    };
    blocks.bits = blocks.payload + blocks.padding + blocks.crc_bits;
    blocks.length = floe_nr_mother_length(blocks.sent_length, blocks.bits, is_uplink ? 10 : 9);
    return blocks;
}
