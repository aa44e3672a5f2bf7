/* A user's frames. Each that is read is whole and sound, and a refusal has a message. */
#include <math.h>
#include <sys/mman.h>
#include <unistd.h>

#include "store/frames/frame_reader.h"
#include "tests/fuzz/harness.h"

enum {
    LENGTH = 4
};

static void read_all(int descriptor, frame_kind kind, size_t size)
{
    PROMISE(lseek(descriptor, 0, SEEK_SET) == 0);
    frame_reader *reader = frame_reader_create(descriptor, kind, LENGTH);
    floe_error error = {0};
    frame_outcome outcome = FRAME_READ;
    for (size_t frames = 0; outcome == FRAME_READ; frames++) {
        float values[LENGTH] = {NAN, NAN, NAN, NAN};
        outcome = frame_reader_next(reader, values, &error);
        for (int k = 0; outcome == FRAME_READ && k < LENGTH; k++)
            PROMISE(kind == FRAME_OF_BITS ? values[k] == 0 || values[k] == 1 : !isnan(values[k]));
        PROMISE(frames * LENGTH <= size);
    }
    PROMISE(outcome == FRAME_END || (error.kind == FLOE_ERROR_DATA && error.message[0]));
    frame_reader_destroy(reader);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const int descriptor = memfd_create("frames", 0);
    PROMISE(write(descriptor, data, size) == (ssize_t)size);
    read_all(descriptor, FRAME_OF_BITS, size);
    read_all(descriptor, FRAME_OF_LLRS, size);
    close(descriptor);
    return 0;
}
