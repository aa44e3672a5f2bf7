#include "ui/reports/diagnosis.h"

#include <math.h>
#include <stdio.h>

#include "base/memory.h"

/* One kind of error is the limit where it has this share. */
static const double MOST = 0.7;

/* An estimate that is rougher than this rests on too few errors to be split. */
static const double ROUGHEST = 0.6;

static int worst_first(const void *a, const void *b)
{
    const path_loss *first = a, *second = b;
    if (first->share != second->share)
        return first->share > second->share ? -1 : 1;
    return first->channel - second->channel;
}

path_loss *diagnosis_losses(const floe_fer_result *estimate, int length, int *count)
{
    path_loss *losses = FLOE_NEW(path_loss, length);
    *count = 0;
    for (int i = 0; estimate->lost_at && i < length; i++)
        if (estimate->lost_at[i] > 0)
            losses[(*count)++] = (path_loss){i, estimate->lost_at[i]};
    qsort(losses, (size_t)*count, sizeof *losses, worst_first);
    return losses;
}

static diagnosis_line describe_losses(const floe_fer_result *estimate, int length)
{
    int count = 0;
    path_loss *losses = diagnosis_losses(estimate, length, &count);
    diagnosis_line line = {""};
    for (int i = 0, used = 0; i < FLOE_MIN(count, DIAGNOSIS_CHANNELS); i++)
        if (i == 0 || losses[i].share >= 0.005)
            used += snprintf(line.text + used, sizeof line.text - (size_t)used, "%s%d (%.0f%%)",
                             i ? " " : "", losses[i].channel, 100 * fmin(losses[i].share, 1));
    free(losses);
    return line;
}

static diagnosis_limit limit_of(const floe_fer_result *estimate, double ml_share)
{
    if (isnan(ml_share) || floe_estimate_precision(estimate->fer) > ROUGHEST)
        return LIMIT_UNKNOWN;
    /* A floor that is missed consists of ML errors, so their share may be higher than it seems. */
    if (estimate->floor_unknown && ml_share < MOST)
        return LIMIT_UNKNOWN;
    return ml_share >= MOST ? LIMIT_CODE : 1 - ml_share >= MOST ? LIMIT_DECODER : LIMIT_BOTH;
}

static diagnosis_line describe_cause(diagnosis_limit limit, double ml_share, bool has_list)
{
    const char *decoder = has_list ? "list" : "decoder";
    diagnosis_line line = {""};
    if (limit == LIMIT_CODE)
        snprintf(line.text, sizeof line.text, "limited by the code (%.0f %% are ML errors)",
                 100 * ml_share);
    else if (limit == LIMIT_DECODER)
        snprintf(line.text, sizeof line.text, "limited by the %s (%.0f %% of errors)", decoder,
                 100 * (1 - ml_share));
    else if (limit == LIMIT_BOTH)
        snprintf(line.text, sizeof line.text,
                 "limited by both the %s and the code (%.0f %% are ML errors)", decoder,
                 100 * ml_share);
    return line;
}

static const char *remedy_for(diagnosis_limit limit, const floe_design *design, bool has_list)
{
    switch (limit) {
    case LIMIT_CODE:
        /* Without a list, a precoder leaves the rate as it is, and a CRC raises it. */
        if (!has_list)
            return "No decoder would help much; a set with a better distance would.";
        return design->precoder.kind == FLOE_PRECODER_NONE
                   ? "A larger list would help little; try a precoder or a CRC for a better "
                     "distance."
                   : "A larger list would help little; try another set or precoder for the "
                     "distance.";
    case LIMIT_DECODER:
        return has_list ? "A larger list would help, or a set that suits this list better."
                        : "A list decoder should help, or a set that suits this decoder better.";
    case LIMIT_BOTH:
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
    const bool is_split = estimate->fer.value > 0 && !isnan(estimate->ml.value);
    diagnosis found = {.ml_share =
                           is_split ? fmin(estimate->ml.value / estimate->fer.value, 1) : NAN,
                       .losses = describe_losses(estimate, design->length)};
    found.limit = limit_of(estimate, found.ml_share);
    found.cause = describe_cause(found.limit, found.ml_share, has_list);
    snprintf(found.remedy.text, sizeof found.remedy.text, "%s",
             remedy_for(found.limit, design, has_list));
    return found;
}
