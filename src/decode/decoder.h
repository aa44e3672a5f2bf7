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
    floe_lanes wanted; /* the frames to decode; the other lanes also hold valid LLRs */
    /* NULL, or the N words of the sent u: the decoder then says where it lost that path. */
    const floe_lanes *sent;
} floe_block;

/* What a decoder has to say about the wanted frames of a block. */
typedef struct {
    uint64_t effort;     /* summed over them, in the unit that its type names, or 0 */
    floe_lanes rejected; /* those whose output failed the CRC; none where its bits are forced */
    /*
     * The bit channel at which the last path that agrees with the sent u left the list, or -1 if it
     * stayed to the end. It is also -1 without `sent`, and from a type that does not trace.
     */
    int lost_at[FLOE_LANES];
} floe_decoding;

static inline void floe_decoding_clear(floe_decoding *result)
{
    *result = (floe_decoding){0};
    for (int f = 0; f < FLOE_LANES; f++)
        result->lost_at[f] = -1;
}

/* One thread's decoder. An implementation embeds this as its first member. */
typedef struct floe_decoder {
    /*
     * Writes the N words of the estimate of u. Only the wanted lanes of the message channels need
     * mean anything. Overwrites `result`. A frame's outcome depends neither on which others are
     * wanted, nor on whether `sent` is given.
     */
    void (*decode)(struct floe_decoder *self, const floe_block *block, floe_lanes *u,
                   floe_decoding *result);
    void (*destroy)(struct floe_decoder *self);
    int batch; /* the fewest frames that it decodes well at once: a power of two up to 32 */
} floe_decoder;

/* A floe_decoding of one frame. */
typedef struct {
    uint64_t effort;
    bool rejected;
    int lost_at;
} floe_frame_decoding;

/* A decoder that takes one frame at a time embeds this instead. */
typedef struct floe_frame_decoder {
    /* From N LLRs to the N packed bits of u, which arrive zeroed. `sent` is packed, or NULL. */
    floe_frame_decoding (*decode)(struct floe_frame_decoder *self, const float *llr,
                                  const uint64_t *sent, uint64_t *u);
    void (*destroy)(struct floe_frame_decoder *self);
} floe_frame_decoder;

/* Takes over `single`, and feeds it a block's wanted frames in turn. */
floe_decoder *floe_decoder_frame_by_frame(floe_frame_decoder *single, int length);

/* ---- For the sources that are compiled once for each instruction set ---- */

/*
 * For functions that must melt into their callers, whose constants then prune them. Under a
 * sanitizer the huge functions that result would take minutes to compile.
 */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define FLOE_INLINE static inline
#elif defined(__has_feature) /* Clang has this in place of those macros */
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define FLOE_INLINE static inline
#endif
#endif
#ifndef FLOE_INLINE
#define FLOE_INLINE static inline __attribute__((always_inline))
#endif

/* The instruction set that serves `kernel` here: AVX512, AVX2 or PORTABLE. */
floe_kernel floe_kernel_resolve(floe_kernel kernel);

/* The address of STEM_avx512, STEM_avx2 or STEM_portable: the one that serves `kernel`. */
#ifdef __x86_64__
#define FLOE_KERNEL_CHOICE(kernel, stem)                                                           \
    (floe_kernel_resolve(kernel) == FLOE_KERNEL_AVX512 ? &stem##_avx512                            \
     : floe_kernel_resolve(kernel) == FLOE_KERNEL_AVX2 ? &stem##_avx2                              \
                                                       : &stem##_portable)
#else
#define FLOE_KERNEL_CHOICE(kernel, stem) ((void)(kernel), &stem##_portable)
#endif

#endif
