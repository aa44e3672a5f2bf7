#include "nr/chain.h"

#include "nr/stages.h"

enum {
    LEAST_UPLINK_PAYLOAD = 12,
    MOST_UPLINK_PAYLOAD = 1706,
    MOST_DOWNLINK_PAYLOAD = 140,
    BROADCAST_PAYLOAD = 32,
    BROADCAST_SENT = 864,
    MOST_BLOCK_SENT = 8192,
    MOST_RNTI = 65535,
};

static bool check_payload(floe_nr_chain chain, floe_error *error)
{
    const int payload = chain.payload;
    switch (chain.link) {
    case FLOE_NR_UPLINK:
        return (payload >= LEAST_UPLINK_PAYLOAD && payload <= MOST_UPLINK_PAYLOAD) ||
               FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the uplink's polar code takes A from %d to %d bits, not %d%s",
                         LEAST_UPLINK_PAYLOAD, MOST_UPLINK_PAYLOAD, payload,
                         payload < LEAST_UPLINK_PAYLOAD
                             ? "; 5G sends fewer bits with a small block code"
                             : "");
    case FLOE_NR_DOWNLINK:
        return (payload >= 1 && payload <= MOST_DOWNLINK_PAYLOAD) ||
               FLOE_FAIL(error, FLOE_ERROR_USAGE, "the downlink takes A from 1 to %d bits, not %d",
                         MOST_DOWNLINK_PAYLOAD, payload);
    case FLOE_NR_BROADCAST:
        return (payload == BROADCAST_PAYLOAD && chain.sent_length == BROADCAST_SENT) ||
               FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the broadcast channel has one size, E = %d and A = %d, not %d and %d",
                         BROADCAST_SENT, BROADCAST_PAYLOAD, chain.sent_length, payload);
    default:
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "a 5G chain is for the uplink, the downlink or the broadcast channel");
    }
}

static bool check_rnti(floe_nr_chain chain, floe_error *error)
{
    if (chain.link != FLOE_NR_DOWNLINK)
        return !chain.rnti || FLOE_FAIL(error, FLOE_ERROR_USAGE, "only the downlink has an RNTI");
    return (chain.rnti >= 0 && chain.rnti <= MOST_RNTI) ||
           FLOE_FAIL(error, FLOE_ERROR_USAGE, "an RNTI has 16 bits, so it is from 0 to %d, not %d",
                     MOST_RNTI, chain.rnti);
}

static bool check_sent_length(floe_nr_chain chain, floe_error *error)
{
    const floe_nr_blocks blocks = floe_nr_blocks_of(chain);
    const int needed = blocks.bits + blocks.parity_checks;
    if (blocks.sent_length > MOST_BLOCK_SENT)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "a block sends at most %d bits, and A = %d takes %s, so E is at most %d, "
                         "not %d",
                         MOST_BLOCK_SENT, chain.payload,
                         blocks.count == 1 ? "one block" : "two blocks",
                         blocks.count * (MOST_BLOCK_SENT + 1) - 1, chain.sent_length);
    return blocks.sent_length >= needed ||
           FLOE_FAIL(error, FLOE_ERROR_USAGE,
                     "%s %d bits with its %s%d CRC bits%s, so E is at least %d, not %d",
                     blocks.count == 1 ? "the block holds" : "each of the two blocks holds", needed,
                     blocks.padding ? "padding to 12 bits and " : "", blocks.crc_bits,
                     blocks.parity_checks ? " and 3 parity-check bits" : "", blocks.count * needed,
                     chain.sent_length);
}

bool floe_nr_chain_check(floe_nr_chain chain, floe_error *error)
{
    return check_payload(chain, error) && check_rnti(chain, error) &&
           check_sent_length(chain, error);
}
