#include "tests/support/links.h"

#include "tests/support/check.h"

floe_decoder_spec decoder_named(const char *name, floe_kernel kernel)
{
    floe_error error;
    floe_decoder_spec spec = {0};
    assert_ok(floe_decoder_parse(name, &spec, &error), error);
    spec.kernel = kernel;
    return spec;
}

floe_channel_spec awgn_at(const floe_design *design, double ebn0)
{
    return floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, ebn0, floe_design_rate(design));
}

floe_tally tally_of(const floe_design *design, floe_decoder_spec decoder, floe_channel_spec channel,
                    int frames)
{
    floe_error error;
    assert_ok(floe_decoder_check(decoder, design, 1, &error), error);
    floe_link *link = floe_link_create(design, decoder, channel);
    floe_tally tally = {0};
    floe_link_run(link, 1, 0, (uint64_t)frames, &tally);
    floe_link_destroy(link);
    return tally;
}

double tally_fer(floe_tally tally)
{
    return (double)tally.frame_errors / (double)tally.frames;
}
