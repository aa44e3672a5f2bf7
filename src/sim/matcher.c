#include "sim/matcher.h"

#include "base/memory.h"
#include "code/matching.h"

/* It saturates the fixed-point decoders, and sums of many stay far inside a float's range. */
static const float certainty_per_rms = 4096;

floe_matcher *floe_matcher_create(const floe_design *design, const floe_constraints *constraints,
                                  floe_kernel kernel)
{
    const int length = design->length, sent_length = floe_design_sent_length(design);
    floe_matcher *self = FLOE_NEW(floe_matcher, 1);
    *self = (floe_matcher){
        .length = length,
        .sent_length = sent_length,
        .sent_rows = (sent_length + FLOE_STREAMS - 1) / FLOE_STREAMS * FLOE_STREAMS,
        .sent = FLOE_NEW(int, sent_length),
        .first = FLOE_NEW(int, length + 1),
        .copy = FLOE_NEW(int, sent_length),
        .is_shortened = FLOE_COPY(bool, constraints->is_shortened, length),
        .kernel = FLOE_KERNEL_CHOICE(kernel, floe_noise),
    };
    int *left = floe_design_copies(design);
    for (int j = 0; j < length; j++)
        self->first[j + 1] = self->first[j] + left[j];
    for (int k = 0; k < sent_length; k++) {
        const int j = self->sent[k] = floe_design_sent_position(design, k);
        self->copy[self->first[j + 1] - left[j]--] = k;
    }
    free(left);
    return self;
}

void floe_matcher_destroy(floe_matcher *matcher)
{
    if (!matcher)
        return;
    free(matcher->sent);
    free(matcher->first);
    free(matcher->copy);
    free(matcher->is_shortened);
    free(matcher);
}

void floe_matcher_select(const floe_matcher *matcher, const floe_lanes *codeword, floe_lanes *sent)
{
    const int count = matcher->sent_length;
    for (int k = 0; k < count; k++)
        sent[k] = codeword[matcher->sent[k]];
}

void floe_matcher_recover(const floe_matcher *matcher, const float *received, float rms, float *llr)
{
    matcher->kernel->combine(received, matcher->first, matcher->copy, matcher->is_shortened,
                             certainty_per_rms * rms, matcher->length, llr);
}

int floe_matcher_weight(const floe_matcher *matcher, const floe_lanes *bits, int lane)
{
    int weight = 0;
    for (int k = 0; k < matcher->sent_length; k++)
        weight += (int)(bits[matcher->sent[k]] >> lane & 1);
    return weight;
}
