#include "sim/channel.h"

#include <math.h>
#include <stddef.h>

#include "base/memory.h"

const char *const floe_channel_names[] = {"awgn", "rayleigh", "bec", NULL};

static const double ebn0_limit = 100;

floe_channel_spec floe_channel_at_ebn0(floe_channel_kind kind, double ebn0, double rate)
{
    const double erasure = kind == FLOE_CHANNEL_BEC ? exp(-rate * pow(10, ebn0 / 10)) : 0;
    return (floe_channel_spec){.kind = kind, .ebn0 = ebn0, .erasure = erasure};
}

floe_channel_spec floe_channel_at_erasure(double erasure, double rate)
{
    const double ebn0 = 10 * log10(fabs(log(erasure)) / rate);
    return (floe_channel_spec){.kind = FLOE_CHANNEL_BEC,
                               .ebn0 = FLOE_CLAMP(ebn0, -ebn0_limit, ebn0_limit),
                               .erasure = erasure};
}

bool floe_channel_check(floe_channel_spec channel, floe_error *error)
{
    if (!(channel.erasure >= 0 && channel.erasure <= 1))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the erasure probability cannot be %g; give 0 to 1", channel.erasure);
    if (!(fabs(channel.ebn0) <= ebn0_limit))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "Eb/N0 cannot be %g dB; give %g to %g",
                         channel.ebn0, -ebn0_limit, ebn0_limit);
    return true;
}
