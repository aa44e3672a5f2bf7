#include "tests/support/decodings.h"

#include "base/bits.h"
#include "decode/type.h"
#include "tests/support/check.h"
#include "tests/support/links.h"

void sample_block(block_sample *sample, const floe_design *design, floe_channel_spec channel,
                  int number)
{
    assert_true(design->length <= SAMPLE_LENGTH);
    floe_link *link = floe_link_create(design, decoder_named("sc", FLOE_KERNEL_BEST), channel);
    *sample = (block_sample){.design = design};
    for (int f = 0; f < FLOE_LANES; f++) {
        uint64_t u[SAMPLE_LENGTH / 64];
        float llr[SAMPLE_LENGTH];
        floe_link_frame(link, 1, (uint64_t)number * FLOE_LANES + (uint64_t)f, u, llr);
        for (int i = 0; i < design->length; i++) {
            sample->llr[i * FLOE_LANES + f] = llr[i];
            sample->sent[i] |= (floe_lanes)floe_bit(u, i) << f;
        }
    }
    floe_link_destroy(link);
}

block_outcome decode_sample(const block_sample *sample, floe_decoder_spec spec, floe_lanes wanted,
                            bool traced)
{
    const floe_design *design = sample->design;
    floe_error error;
    assert_ok(floe_decoder_check(spec, design, 1, &error), error);
    floe_constraints *constraints = floe_constraints_create(design);
    floe_checks *checks = floe_checks_create(constraints);
    const floe_decoder_setup setup = {spec, design, constraints, checks};
    floe_decoder *decoder = floe_decoder_type_of(spec.kind)->create(&setup);
    /* A decoder that has been used must give what a new one would. */
    block_outcome outcome = {0};
    floe_block block = {.llr = sample->llr, .rms = 4, .wanted = 2, .sent = sample->sent};
    decoder->decode(decoder, &block, outcome.u, &outcome.result);
    block.wanted = wanted;
    block.sent = traced ? sample->sent : NULL;
    decoder->decode(decoder, &block, outcome.u, &outcome.result);
    for (int i = 0; i < design->length; i++) {
        const floe_lanes meant = constraints->is_message[i] ? wanted : 0;
        outcome.u[i] &= meant;
        outcome.wrong |= meant & (outcome.u[i] ^ sample->sent[i]);
    }
    decoder->destroy(decoder);
    floe_checks_destroy(checks);
    floe_constraints_destroy(constraints);
    return outcome;
}
