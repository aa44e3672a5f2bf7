#include "sim/channel.h"

#include <math.h>
#include <stddef.h>

#include "base/memory.h"
#include "sim/channel_type.h"

/* In the order of floe_channel_kind. ROW(x) is the descriptor floe_channel_x, and is named "x". */
#define CHANNELS(ROW) ROW(awgn) ROW(rayleigh) ROW(bec)

#define DECLARATION(name) extern const floe_channel_type floe_channel_##name;
#define ADDRESS(name) &floe_channel_##name,
#define NAME(name) #name,

CHANNELS(DECLARATION)
static const floe_channel_type *const types[] = {CHANNELS(ADDRESS)};
const char *const floe_channel_names[] = {CHANNELS(NAME) NULL};

static const double ebn0_limit = 100;

const floe_channel_type *floe_channel_type_of(floe_channel_kind kind)
{
    return (unsigned)kind < FLOE_COUNT(types) ? types[kind] : NULL;
}

floe_noise floe_gaussian_noise(floe_channel_spec channel, double rate, double moment)
{
    const double mean = 4 * rate * pow(10, channel.ebn0 / 10);
    return (floe_noise){.mean = (float)mean,
                        .deviation = (float)sqrt(2 * mean),
                        .rms = (float)sqrt(moment * mean * mean + 2 * mean)};
}

floe_channel_spec floe_channel_at_ebn0(floe_channel_kind kind, double ebn0, double rate)
{
    const floe_channel_type *type = floe_channel_type_of(kind);
    const double esn0 = rate * pow(10, ebn0 / 10);
    const double erasure = type && type->probability_at ? type->probability_at(esn0) : 0;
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
    if (!floe_channel_type_of(channel.kind))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "there is no channel of kind %d",
                         (int)channel.kind);
    if (!(channel.erasure >= 0 && channel.erasure <= 1))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the erasure probability cannot be %g; give 0 to 1", channel.erasure);
    if (!(fabs(channel.ebn0) <= ebn0_limit))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "Eb/N0 cannot be %g dB; give %g to %g",
                         channel.ebn0, -ebn0_limit, ebn0_limit);
    return true;
}
