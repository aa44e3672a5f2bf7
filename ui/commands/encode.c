#include "base/memory.h"
#include "ui/commands/common/resolve.h"
#include "ui/commands/common/streaming.h"

typedef struct {
    frame_stream stream;
    floe_transmitter *transmitter;
    uint8_t *messages;
} encoding;

static void convert(frame_stream *stream, int count, const float *values, uint8_t *bits,
                    floe_reception *receptions)
{
    const encoding *self = (const encoding *)stream;
    (void)receptions;
    for (int i = 0; i < count * stream->length_in; i++)
        self->messages[i] = values[i] != 0;
    floe_transmit(self->transmitter, (size_t)count, self->messages, bits);
}

static bool run_encode(call *self, floe_error *error)
{
    record *design = resolve_design(self, self->operands[0], error);
    if (!design)
        return false;
    const floe_frame_size size = floe_frame_size_of(design->design);
    encoding work = {{self, FRAME_OF_BITS, size.message, size.sent, .convert = convert},
                     floe_transmitter_create(design->design, error),
                     FLOE_NEW(uint8_t, FLOE_LANES * size.message)};
    const bool ok = work.transmitter && frame_stream_run(&work.stream, error);
    floe_transmitter_destroy(work.transmitter);
    free(work.messages);
    record_destroy(design);
    return ok;
}

const command encode_command = {
    .name = "encode",
    .operands = "DESIGN [FILE]",
    .summary = "your messages to the bits that are sent",
    .details =
        "It reads messages of K bits from FILE or standard input: text or CSV with a message "
        "to a line, or a .npy array with one to a row. It prints the sent bits of each as a "
        "line of 0 and 1, first bit first. An output file whose name ends in .npy gets an array.",
    .example = "encode nr:128,64 --precoder crc:crc11 messages.txt -o sent.txt",
    .topic = TOPIC_SIMULATION,
    .least = 1,
    .most = 2,
    .completes = WORD_DESIGN,
    .takes = TAKES_DESIGN | TAKES_TABLE,
    .run = run_encode,
};
