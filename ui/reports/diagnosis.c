#include "ui/reports/diagnosis.h"

#include <math.h>
#include <stdio.h>

#include "base/memory.h"

static diagnosis_line describe_losses(const floe_fer_result *estimate, int length)
{
    int count = 0;
    floe_fer_loss *losses = floe_fer_losses(estimate, length, &count);
    diagnosis_line line = {""};
    for (int i = 0, used = 0; i < FLOE_MIN(count, DIAGNOSIS_CHANNELS); i++)
        if (i == 0 || losses[i].share >= 0.005)
            used += snprintf(line.text + used, sizeof line.text - (size_t)used, "%s%d (%.0f%%)",
                             i ? " " : "", losses[i].channel, 100 * fmin(losses[i].share, 1));
    free(losses);
    return line;
}

static diagnosis_line describe_cause(floe_fer_limit limit, double ml_share, bool has_list)
{
    const char *decoder = has_list ? "list" : "decoder";
    diagnosis_line line = {""};
    if (limit == FLOE_LIMIT_CODE)
        snprintf(line.text, sizeof line.text, "limited by the distance (%.0f %% are ML errors)",
                 100 * ml_share);
    else if (limit == FLOE_LIMIT_DECODER)
        snprintf(line.text, sizeof line.text, "limited by the %s (%.0f %% of errors)", decoder,
                 100 * (1 - ml_share));
    else if (limit == FLOE_LIMIT_BOTH)
        snprintf(line.text, sizeof line.text,
                 "limited by both the %s and the distance (%.0f %% are ML errors)", decoder,
                 100 * ml_share);
    return line;
}

static const char *remedy_for(floe_fer_limit limit, const floe_design *design, bool has_list)
{
    switch (limit) {
    case FLOE_LIMIT_CODE:
        /* Without a list, a precoder leaves the rate as it is, and a CRC raises it. */
        if (!has_list)
            return "No other decoder would help much; a set with a larger distance would.";
        return design->precoder.kind == FLOE_PRECODER_NONE
                   ? "A larger list would help little; try a precoder or a CRC to raise the "
                     "distance."
                   : "A larger list would help little; try a set or precoder with a better "
                     "distance.";
    case FLOE_LIMIT_DECODER:
        return has_list ? "A larger list would help, or a set that suits this list better."
                        : "A list decoder should help, or a set that suits this decoder better.";
    case FLOE_LIMIT_BOTH:
        return has_list
                   ? "A larger list would help a little; a large gain needs a better distance too."
                   : "A list decoder would help a little; a large gain needs a better distance "
                     "too.";
    default:
        return "";
    }
}

diagnosis diagnosis_of(const floe_design *design, floe_decoder_spec decoder,
                       const floe_fer_result *estimate)
{
    const bool has_list = floe_decoder_has_list(decoder.kind) && decoder.list > 1;
    diagnosis found = {.limit = floe_fer_limit_of(estimate),
                       .ml_share = floe_fer_ml_share(estimate),
                       .losses = describe_losses(estimate, design->length)};
    found.cause = describe_cause(found.limit, found.ml_share, has_list);
    snprintf(found.remedy.text, sizeof found.remedy.text, "%s",
             remedy_for(found.limit, design, has_list));
    return found;
}
