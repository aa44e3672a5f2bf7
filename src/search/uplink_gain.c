#include "search/uplink_gain.h"

#include <math.h>

#include "code/nr_chain.h"
#include "decode/type.h"

static floe_nr_chain uplink_for(const floe_design *design)
{
    return (floe_nr_chain){FLOE_NR_UPLINK, floe_design_dimension(design),
                           floe_design_frame_length(design)};
}

bool floe_uplink_covers(const floe_design *design)
{
    return floe_nr_chain_check(uplink_for(design), NULL);
}

static floe_decoder_spec aided_decoder(floe_decoder_spec own)
{
    const bool has_list = floe_decoder_type_of(own.kind)->parameter == FLOE_PARAMETER_LIST;
    return (floe_decoder_spec){FLOE_DECODER_CA_SCL, has_list ? own.list : 1, .kernel = own.kernel};
}

/* If the design's true rate is lower than `fer` says, the chain needs more to match it. */
static floe_estimate gain_from(floe_required_fer chain, floe_estimate fer, double ebn0)
{
    const floe_estimate needed = chain.ebn0;
    const double gain = needed.value - ebn0;
    const double down = hypot(needed.value - needed.low, log(fer.high / fer.value) / chain.slope);
    const double up = hypot(needed.high - needed.value, log(fer.value / fer.low) / chain.slope);
    return (floe_estimate){gain, gain - down, gain + up};
}

bool floe_gain_over_uplink(const floe_fer_request *request, floe_estimate fer,
                           floe_progress *progress, floe_uplink_gain *found, floe_error *error)
{
    if (!(fer.low > 0))
        return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                         "the design's own error rate is too rough to be matched");
    floe_design *chain = floe_nr_design(uplink_for(request->design), error);
    if (!chain)
        return false;
    floe_fer_request asked = *request;
    asked.design = chain;
    asked.decoder = found->decoder = aided_decoder(request->decoder);
    asked.undetected_precision = 0;
    const bool ok = floe_fer_required_ebn0(&asked, fer.value, NULL, progress, &found->chain, error);
    if (ok)
        found->gain = gain_from(found->chain, fer, request->channel.ebn0);
    floe_design_destroy(chain);
    return ok;
}
