#include "sim/coder.h"

#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/matching.h"

/* ---- Rate matching and rate recovery ---- */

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

/* ---- A user's frames ---- */

floe_coder *floe_coder_create(const floe_design *design)
{
    floe_coder *self = FLOE_NEW(floe_coder, 1);
    self->design = floe_design_copy(design);
    self->constraints = floe_constraints_create(design);
    self->checks = floe_checks_create(self->constraints);
    self->matcher = floe_matcher_create(design, self->constraints, FLOE_KERNEL_BEST);
    if (design->systematic)
        self->systematic = floe_systematic_create(self->design, self->constraints, self->checks);
    self->message = FLOE_NEW(floe_lanes, self->constraints->dimension);
    self->codeword = FLOE_NEW(floe_lanes, design->length);
    self->sent = FLOE_NEW(floe_lanes, self->matcher->sent_length);
    return self;
}

void floe_coder_destroy(floe_coder *self)
{
    if (!self)
        return;
    floe_systematic_destroy(self->systematic);
    floe_matcher_destroy(self->matcher);
    floe_checks_destroy(self->checks);
    floe_constraints_destroy(self->constraints);
    floe_design_destroy(self->design);
    free(self->message);
    free(self->codeword);
    free(self->sent);
    free(self);
}

floe_segment floe_coder_segment(const floe_coder *self, int number)
{
    const int each = self->constraints->dimension;
    const int missing =
        each * floe_design_blocks(self->design) - floe_design_dimension(self->design);
    const int padding = number ? 0 : missing;
    return (floe_segment){padding, number * each - missing + padding, each - padding,
                          number * self->matcher->sent_length};
}

bool floe_coder_inverts(const floe_coder *self, int k)
{
    const uint64_t *offset = self->constraints->offset;
    return offset && floe_bit(offset, self->matcher->sent[k]);
}

/* Under PAC the message sits on v, and u is v convolved with these. */
static uint64_t taps_of(const floe_design *design)
{
    return design->precoder.kind == FLOE_PRECODER_PAC ? design->precoder.polynomial : 1;
}

/* The inverse of floe_lanes_deconvolve. */
static void convolve(const floe_constraints *form, uint64_t taps, floe_lanes *v)
{
    for (int k = form->dimension - 1; k >= 0; k--) {
        const int i = form->channel[k];
        for (uint64_t rest = taps & ~(uint64_t)1; rest && __builtin_ctzll(rest) <= i;
             rest &= rest - 1)
            v[i] ^= v[i - __builtin_ctzll(rest)];
    }
}

/* `codeword` holds u on the message channels, and 0 elsewhere. */
static void encode_u(floe_coder *self)
{
    floe_lanes_complete(self->checks, self->codeword);
    floe_lanes_transform(self->codeword, self->design->length);
}

void floe_coder_encode(floe_coder *self)
{
    const floe_constraints *form = self->constraints;
    if (self->systematic) {
        floe_systematic_encode(self->systematic, self->message, self->codeword);
    } else {
        memset(self->codeword, 0, (size_t)form->length * sizeof *self->codeword);
        for (int k = 0; k < form->dimension; k++)
            self->codeword[form->payload_channel[k]] = self->message[k];
        convolve(form, taps_of(self->design), self->codeword);
        encode_u(self);
    }
    floe_matcher_select(self->matcher, self->codeword, self->sent);
}

static void take_message_channels(floe_coder *self, const floe_lanes *u)
{
    for (int i = 0; i < self->design->length; i++)
        self->codeword[i] = self->constraints->is_message[i] ? u[i] : 0;
}

static void read_message(floe_coder *self, const int *positions)
{
    for (int k = 0; k < self->constraints->dimension; k++)
        self->message[k] = self->codeword[positions[k]];
}

void floe_coder_follow(floe_coder *self, const floe_lanes *u)
{
    if (!self->systematic) {
        take_message_channels(self, u);
        floe_lanes_deconvolve(self->constraints, taps_of(self->design), self->codeword);
        read_message(self, self->constraints->payload_channel);
    }
    take_message_channels(self, u);
    encode_u(self);
    if (self->systematic)
        read_message(self, floe_systematic_positions(self->systematic));
    floe_matcher_select(self->matcher, self->codeword, self->sent);
}

void floe_lanes_gather(const uint8_t *frames, size_t stride, int count, int length,
                       floe_lanes *words)
{
    memset(words, 0, (size_t)length * sizeof *words);
    for (int lane = 0; lane < count; lane++, frames += stride)
        for (int i = 0; i < length; i++)
            words[i] |= (floe_lanes)(frames[i] != 0) << lane;
}

void floe_lanes_scatter(const floe_lanes *words, int length, int count, size_t stride,
                        uint8_t *frames)
{
    for (int lane = 0; lane < count; lane++, frames += stride)
        for (int i = 0; i < length; i++)
            frames[i] = words[i] >> lane & 1;
}
