/* Internal: what the readers of text and of arrays share. */
#ifndef FLOE_STORE_FRAMES_SOURCE_H
#define FLOE_STORE_FRAMES_SOURCE_H

#include <stdint.h>
#include <stdio.h>

#include "store/frames/frame_reader.h"

typedef struct {
    int descriptor;
    frame_kind kind;
    int length;
    int64_t size;   /* of a regular file, else 0 */
    int64_t passed; /* the offset of buffer[0] */
    int failure;    /* the errno of a read that failed, which ends the input */
    bool ended;
    int at, end;
    unsigned char buffer[1 << 16];
} frame_source;

/* Waits until `count` bytes are in the buffer. False if the input ends first. */
bool source_has(frame_source *self, int count);

/* Passes over these bytes if they come next. */
bool source_skips(frame_source *self, const char *bytes);

static inline int source_byte(frame_source *self)
{
    return self->at < self->end || source_has(self, 1) ? self->buffer[self->at++] : EOF;
}

/* "bits" or "LLRs". */
const char *source_unit(const frame_source *self);

/* A format embeds this as its first member. */
typedef struct frame_format {
    frame_outcome (*next)(struct frame_format *self, float *values, floe_error *error);
    void (*destroy)(struct frame_format *self);
    long heading;
} frame_format;

frame_format *text_frames_create(frame_source *source);

/* For a source that is past the magic string. NULL for a header that does not suit the frames. */
frame_format *npy_frames_create(frame_source *source, floe_error *error);

#endif
