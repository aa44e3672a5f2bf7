#include "code/nr_chain.h"

#include <stddef.h>

#include "code/matching.h"
#include "nr/stages.h"

static floe_precoder crc_of(floe_nr_chain chain)
{
    return (floe_precoder){.kind = FLOE_PRECODER_CRC, .polynomial = floe_nr_crc_polynomial(chain)};
}

floe_design *floe_nr_design(floe_nr_chain chain, floe_error *error)
{
    if (!floe_nr_chain_check(chain, error))
        return NULL;
    const floe_nr_blocks blocks = floe_nr_blocks_of(chain);
    bool set[FLOE_NR_LONGEST];
    floe_nr_information_set(blocks, set);
    floe_design *design = floe_design_create(blocks.length, set);
    floe_design_set_precoder(design, crc_of(chain));
    floe_design_match(design, FLOE_MATCH_NR, blocks.sent_length, blocks.bits);
    if (chain.link == FLOE_NR_UPLINK)
        floe_nr_channel_interleave(design->matching.sent.at, blocks.sent_length);
    design->chain = chain;
    design->chain.blocks = blocks.count;
    return design;
}

bool floe_nr_check_editable(const floe_design *design, floe_error *error)
{
    return floe_design_blocks(design) == 1 ||
           FLOE_FAIL(
               error, FLOE_ERROR_UNAVAILABLE,
               "a segmented 5G chain cannot be edited; its blocks are (%d,%d) codes with crc:crc11",
               floe_design_sent_length(design), floe_design_block_dimension(design));
}

static bool check_set(const floe_design *design, floe_nr_blocks blocks, floe_error *error)
{
    const int others = blocks.padding + blocks.crc_bits + blocks.parity_checks;
    if (design->size < others + blocks.count)
        return FLOE_FAIL(
            error, FLOE_ERROR_USAGE,
            "the chain adds %d bits of its own, which leaves no payload in a set of %d "
            "channels",
            others, design->size);
    return design->chain.link == FLOE_NR_UPLINK || design->size <= FLOE_NR_MOST_INTERLEAVED ||
           FLOE_FAIL(error, FLOE_ERROR_USAGE,
                     "the chain's interleaver takes at most %d bits, and the set would have %d",
                     FLOE_NR_MOST_INTERLEAVED, design->size);
}

bool floe_nr_design_check(const floe_design *design, floe_error *error)
{
    const floe_nr_chain chain = design->chain;
    if (!chain.link && !chain.payload && !chain.sent_length && !chain.rnti && !chain.blocks)
        return true;
    if (!floe_nr_chain_check(chain, error))
        return false;
    const floe_nr_blocks blocks = floe_nr_blocks_of(chain);
    if (chain.blocks != blocks.count || design->length != blocks.length ||
        design->matching.sent.count != blocks.sent_length)
        return FLOE_FAIL(
            error, FLOE_ERROR_DATA,
            "the 5G chain with E = %d and A = %d has %d block%s of N = %d with %d sent "
            "bits, and this design does not",
            chain.sent_length, chain.payload, blocks.count, blocks.count == 1 ? "" : "s",
            blocks.length, blocks.sent_length);
    if (!floe_precoder_equal(design->precoder, crc_of(chain)))
        return FLOE_FAIL(
            error, FLOE_ERROR_USAGE,
            "this 5G chain always has the precoder %s; the recipe nr:%d,%d takes others",
            floe_precoder_label(crc_of(chain)).text, blocks.sent_length, blocks.payload);
    if (design->systematic)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "the 5G chains are not systematic");
    return check_set(design, blocks, error);
}
