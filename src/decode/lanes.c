#include "decode/lanes.h"

#include <string.h>

#include "base/bits.h"
#include "base/memory.h"

enum {
    QUAD = 4
};

/* With a fixed count and no overlap, compilers make this a few vector operations. */
static void transform_quads(floe_lanes *restrict a, floe_lanes *restrict b, floe_lanes *restrict c,
                            const floe_lanes *restrict d)
{
    for (int i = 0; i < QUAD; i++) {
        c[i] ^= d[i];
        a[i] ^= b[i] ^ c[i];
        b[i] ^= d[i];
    }
}

void floe_lanes_transform(floe_lanes *bits, int length)
{
    if (length < QUAD) {
        bits[0] ^= bits[1];
        return;
    }
    for (floe_lanes *quad = bits; quad < bits + length; quad += QUAD) {
        quad[2] ^= quad[3];
        quad[0] ^= quad[1] ^ quad[2];
        quad[1] ^= quad[3];
    }
    /* Two levels at a time, which halves the loads and stores. */
    int step = QUAD;
    for (; 4 * step <= length; step *= 4)
        for (floe_lanes *block = bits; block < bits + length; block += 4 * step)
            for (floe_lanes *at = block; at < block + step; at += QUAD)
                transform_quads(at, at + step, at + 2 * step, at + 3 * step);
    for (int i = 0; step < length && i < step; i++)
        bits[i] ^= bits[step + i];
}

void floe_lanes_complete(const floe_checks *checks, floe_lanes *u)
{
    for (int c = 0; c < checks->count; c++) {
        const floe_check *check = &checks->check[c];
        const uint64_t *terms = check->terms;
        floe_lanes sum = 0;
        for (int base = check->first / 64 * 64; base <= check->last; base += 64)
            for (uint64_t rest = *terms++; rest; rest &= rest - 1)
                sum ^= u[base + __builtin_ctzll(rest)];
        u[check->last] ^= sum;
    }
}

void floe_lanes_deconvolve(const floe_constraints *constraints, uint64_t taps, floe_lanes *u)
{
    for (int k = 0; k < constraints->dimension; k++) {
        const int i = constraints->channel[k];
        for (uint64_t rest = taps & ~(uint64_t)1; rest && __builtin_ctzll(rest) <= i;
             rest &= rest - 1)
            u[i] ^= u[i - __builtin_ctzll(rest)];
    }
}

void floe_lanes_extract(const floe_lanes *bits, int length, int lane, uint64_t *packed)
{
    memset(packed, 0, (size_t)floe_words(length) * sizeof *packed);
    for (int i = 0; i < length; i++)
        floe_bit_put(packed, i, bits[i] >> lane & 1);
}

void floe_lanes_extract_llr(const float *block, int length, int lane, float *llr)
{
    for (int i = 0; i < length; i++)
        llr[i] = block[i * FLOE_LANES + lane];
}

/* ---- Decoders that take one frame at a time ---- */

typedef struct {
    floe_decoder decoder;
    floe_frame_decoder *single;
    int length;
    float *llr;
    uint64_t *u, *sent;
} adapter;

static void decode(floe_decoder *decoder, const floe_block *block, floe_lanes *u,
                   floe_decoding *result)
{
    adapter *self = (adapter *)decoder;
    floe_decoding_clear(result);
    memset(u, 0, (size_t)self->length * sizeof *u);
    for (floe_lanes rest = block->wanted; rest; rest &= rest - 1) {
        const int lane = __builtin_ctz(rest);
        floe_lanes_extract_llr(block->llr, self->length, lane, self->llr);
        memset(self->u, 0, (size_t)floe_words(self->length) * sizeof *self->u);
        if (block->sent)
            floe_lanes_extract(block->sent, self->length, lane, self->sent);
        const floe_frame_decoding frame =
            self->single->decode(self->single, self->llr, block->sent ? self->sent : NULL, self->u);
        result->effort += frame.effort;
        result->rejected |= (floe_lanes)frame.rejected << lane;
        result->lost_at[lane] = frame.lost_at;
        for (int i = 0; i < self->length; i++)
            u[i] |= (floe_lanes)floe_bit(self->u, i) << lane;
    }
}

static void destroy(floe_decoder *decoder)
{
    adapter *self = (adapter *)decoder;
    self->single->destroy(self->single);
    free(self->llr);
    free(self->u);
    free(self->sent);
    free(self);
}

floe_decoder *floe_decoder_frame_by_frame(floe_frame_decoder *single, int length)
{
    adapter *self = FLOE_NEW(adapter, 1);
    *self = (adapter){
        .decoder = {.decode = decode, .destroy = destroy, .batch = 1},
        .single = single,
        .length = length,
        .llr = FLOE_NEW_ALIGNED(float, length),
        .u = FLOE_NEW(uint64_t, floe_words(length)),
        .sent = FLOE_NEW(uint64_t, floe_words(length)),
    };
    return &self->decoder;
}
