#include "ui/output/channel.h"

#include <stdio.h>
#include <string.h>

#define APPEND(words, ...)                                                                         \
    snprintf((words).text + strlen((words).text), sizeof(words).text - strlen((words).text),       \
             __VA_ARGS__)

channel_text channel_of_curve(floe_channel_spec channel)
{
    channel_text words = {""};
    APPEND(words, "%s", floe_channel_names[channel.kind]);
    if (channel.quantiser.bits)
        APPEND(words, " with %d-bit LLRs", channel.quantiser.bits);
    if (channel.quantiser.step > 0)
        APPEND(words, " in steps of %g", channel.quantiser.step);
    return words;
}

channel_text channel_in_words(floe_channel_spec channel, double rate)
{
    channel.quantiser.step = floe_channel_llr_step(channel, rate);
    return channel_of_curve(channel);
}

channel_text channel_level_in_words(floe_channel_spec channel)
{
    const char *name = floe_channel_probability_name(channel.kind);
    channel_text words = {""};
    if (name)
        APPEND(words, "%s %.4g", name, channel.erasure);
    else
        APPEND(words, "%.4g dB", channel.ebn0);
    return words;
}

channel_text channel_as_options(floe_channel_spec channel)
{
    channel_text words = {""};
    APPEND(words, "--channel %s", floe_channel_names[channel.kind]);
    if (channel.quantiser.bits)
        APPEND(words, " --llr-bits %d", channel.quantiser.bits);
    if (channel.quantiser.step > 0)
        APPEND(words, " --llr-step %.9g", channel.quantiser.step);
    return words;
}
