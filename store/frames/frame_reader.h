/*
 * A user's frames of bits or LLRs, from text with a frame to a line or from a .npy array with a
 * frame to a row. The content decides which. Memory does not grow with the number of frames.
 */
#ifndef FLOE_STORE_FRAMES_FRAME_READER_H
#define FLOE_STORE_FRAMES_FRAME_READER_H

#include "base/error.h"

typedef enum {
    FRAME_OF_BITS,
    FRAME_OF_LLRS,
} frame_kind;

typedef enum {
    FRAME_READ,
    FRAME_END,
    FRAME_FAILED, /* the message names the line or row; FLOE_ERROR_CANCELLED after a signal */
} frame_outcome;

typedef struct frame_reader frame_reader;

/* Each frame has `length` values. The descriptor stays the caller's. */
frame_reader *frame_reader_create(int descriptor, frame_kind kind, int length);
void frame_reader_destroy(frame_reader *self);

/* Writes the next frame. A bit is 0 or 1; an LLR may be infinite, but is never NaN. */
frame_outcome frame_reader_next(frame_reader *self, float *values, floe_error *error);

/* Whether all that has arrived has been read, so that the next frame would have to be waited for.
 */
bool frame_reader_is_waiting(const frame_reader *self);

/* The line that was taken for the names of the columns, or 0. */
long frame_reader_heading(const frame_reader *self);

/* The share of the input that has been read; -1 where its size is not known. */
double frame_reader_fraction(const frame_reader *self);

#endif
