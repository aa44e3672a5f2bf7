/* Working through a user's frames a block at a time, as encode and decode both do. */
#ifndef FLOE_UI_STREAMING_H
#define FLOE_UI_STREAMING_H

#include "sim/frames.h"
#include "store/frames/reader.h"
#include "ui/commands/common/call.h"

/* A command embeds it as a first member, and fills it in. */
typedef struct frame_stream {
    const call *call;
    frame_kind kind; /* of the input */
    int length_in, length_out;
    bool has_crc; /* JSON and CSV then have crc_ok */
    /* Turns up to FLOE_LANES frames into bits, and with a CRC gives its verdict on each. */
    void (*convert)(struct frame_stream *self, int count, const float *values, uint8_t *bits,
                    floe_reception *receptions);
} frame_stream;

/*
 * Reads the file that the second operand names, or standard input, and prints as it goes. After a
 * bad frame it has printed all those before it.
 */
bool frame_stream_run(frame_stream *self, floe_error *error);

#endif
