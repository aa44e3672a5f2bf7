#include "search/precoding/sums.h"

#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/extras.h"

static void add_bits(floe_sums *sums, int channel, const uint64_t *message, int words)
{
    for (int w = 0; w < words; w++)
        for (uint64_t rest = message[w]; rest; rest &= rest - 1)
            floe_bit_flip(floe_sum_of(sums, channel),
                          sums->shape->channel[64 * w + __builtin_ctzll(rest)]);
}

floe_sums floe_sums_create(const floe_design *design, const floe_constraints *shape)
{
    const int stride = floe_words(design->length);
    floe_sums sums = {shape, stride, FLOE_NEW(uint64_t, design->length * stride), design};
    const bool is_explicit = design->precoder.kind == FLOE_PRECODER_EXPLICIT && design->expressions;
    for (int i = 0; i < design->length; i++) {
        if (!is_explicit && shape->row[i])
            add_bits(&sums, i, shape->row[i], floe_words(shape->rank[i]));
        for (int t = 0; is_explicit && !design->set[i] && t < design->expressions[i].count; t++)
            floe_bit_flip(floe_sum_of(&sums, i), design->expressions[i].terms[t]);
    }
    return sums;
}

floe_sums floe_sums_clone(const floe_sums *sums)
{
    return (floe_sums){sums->shape, sums->stride,
                       FLOE_COPY(uint64_t, sums->terms, sums->shape->length * sums->stride),
                       sums->start};
}

void floe_sums_copy(floe_sums *into, const floe_sums *from)
{
    memcpy(into->terms, from->terms,
           (size_t)from->shape->length * (size_t)from->stride * sizeof *from->terms);
}

void floe_sums_release(floe_sums *sums)
{
    free(sums->terms);
}

int floe_sum_size(const floe_sums *sums, int channel)
{
    int size = 0;
    for (int w = 0; w < sums->stride; w++)
        size += __builtin_popcountll(floe_sum_of(sums, channel)[w]);
    return size;
}

void floe_sum_clear(floe_sums *sums, int channel)
{
    memset(floe_sum_of(sums, channel), 0, (size_t)sums->stride * sizeof *sums->terms);
}

void floe_sum_add(floe_sums *sums, int channel, const uint64_t *message)
{
    add_bits(sums, channel, message, floe_words(sums->shape->rank[channel]));
}

floe_design *floe_sums_design(const floe_sums *sums)
{
    const int length = sums->shape->length;
    floe_design *design = floe_design_create(length, sums->shape->is_message);
    floe_design_copy_extras(design, sums->start);
    int *terms = FLOE_NEW(int, length);
    for (int i = 0; i < length; i++) {
        int count = 0;
        for (int w = 0; w < sums->stride; w++)
            for (uint64_t rest = floe_sum_of(sums, i)[w]; rest; rest &= rest - 1)
                terms[count++] = 64 * w + __builtin_ctzll(rest);
        floe_design_set_expression(design, i, terms, count, NULL);
    }
    free(terms);
    return design;
}
