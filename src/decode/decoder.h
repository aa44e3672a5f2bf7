/* The one interface behind which all decoders work. */
#ifndef FLOE_DECODE_DECODER_H
#define FLOE_DECODE_DECODER_H

#include <stddef.h>

#include "code/constraints.h"
#include "decode/spec.h"

/* One bit of each frame of a block: bit f belongs to the frame in lane f. */
typedef uint32_t floe_lanes;

typedef struct {
    const float *llr;  /* llr[i * FLOE_LANES + f], in nats; finite; on a 64-byte boundary */
    float rms;         /* of the channel's LLRs, by which fixed-point decoders scale them */
    floe_lanes wanted; /* the frames to decode; the other lanes hold sound frames too */
} floe_block;

/* One thread's decoder. An implementation embeds this as its first member. */
typedef struct floe_decoder {
    /*
     * Writes the N words of the estimate of u. Only the wanted lanes of the message channels need
     * mean anything. Returns the effort summed over the wanted frames, or 0. A frame's result does
     * not depend on which others are wanted.
     */
    uint64_t (*decode)(struct floe_decoder *self, const floe_block *block, floe_lanes *u);
    void (*destroy)(struct floe_decoder *self);
    int batch; /* the fewest frames that it decodes well at once: a power of two up to 32 */
} floe_decoder;

/* A decoder that takes one frame at a time embeds this instead. */
typedef struct floe_frame_decoder {
    /* From N LLRs to the N packed bits of u, which arrive zeroed. Returns the effort. */
    uint64_t (*decode)(struct floe_frame_decoder *self, const float *llr, uint64_t *u);
    void (*destroy)(struct floe_frame_decoder *self);
} floe_frame_decoder;

/* Takes over `single`, and feeds it a block's wanted frames in turn. */
floe_decoder *floe_decoder_frame_by_frame(floe_frame_decoder *single, int length);

#endif
