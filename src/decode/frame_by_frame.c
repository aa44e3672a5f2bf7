/* The block interface over a decoder that takes one frame at a time. */
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "decode/lanes.h"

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
