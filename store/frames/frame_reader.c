#include "store/frames/frame_reader.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/progress.h"
#include "store/frames/source.h"

struct frame_reader {
    frame_source source;
    frame_format *format; /* NULL until the first bytes have been seen */
};

bool source_has(frame_source *self, int count)
{
    while (self->end - self->at < count && !self->ended) {
        memmove(self->buffer, self->buffer + self->at, (size_t)(self->end - self->at));
        self->passed += self->at;
        self->end -= self->at;
        self->at = 0;
        const ssize_t got = read(self->descriptor, self->buffer + self->end,
                                 sizeof self->buffer - (size_t)self->end);
        self->failure = got < 0 ? errno : 0;
        self->ended = got <= 0;
        self->end += (int)FLOE_MAX(got, 0);
    }
    return self->end - self->at >= count;
}

bool source_skips(frame_source *self, const char *bytes)
{
    int count = 0;
    for (; bytes[count]; count++)
        if (!source_has(self, count + 1) ||
            self->buffer[self->at + count] != (unsigned char)bytes[count])
            return false;
    self->at += count;
    return true;
}

const char *source_unit(const frame_source *self)
{
    return self->kind == FRAME_OF_BITS ? "bits" : "LLRs";
}

frame_reader *frame_reader_create(int descriptor, frame_kind kind, int length)
{
    frame_reader *self = FLOE_NEW(frame_reader, 1);
    self->source.descriptor = descriptor;
    self->source.kind = kind;
    self->source.length = length;
    struct stat about;
    if (fstat(descriptor, &about) == 0 && S_ISREG(about.st_mode)) {
        self->source.size = about.st_size;
        self->source.passed = lseek(descriptor, 0, SEEK_CUR);
    }
    return self;
}

void frame_reader_destroy(frame_reader *self)
{
    if (self && self->format)
        self->format->destroy(self->format);
    free(self);
}

static frame_format *recognise(frame_source *source, floe_error *error)
{
    static const char *const foreign[][2] = {
        {"PK\x03\x04", "a zip archive, such as .npz or .xlsx"},
        {"\x1F\x8B", "compressed with gzip"},
        {"MATLAB ", "a MATLAB file"},
    };
    if (source_skips(source, "\x93NUMPY"))
        return npy_frames_create(source, error);
    for (int f = 0; f < FLOE_COUNT(foreign); f++)
        if (source_skips(source, foreign[f][0])) {
            floe_error_set(error, FLOE_ERROR_DATA, "it is %s; give frames as text, CSV or .npy",
                           foreign[f][1]);
            return NULL;
        }
    return text_frames_create(source);
}

frame_outcome frame_reader_next(frame_reader *self, float *values, floe_error *error)
{
    if (!self->format)
        self->format = recognise(&self->source, error);
    const frame_outcome outcome =
        self->format ? self->format->next(self->format, values, error) : FRAME_FAILED;
    const int failure = self->source.failure;
    if (failure == EINTR)
        floe_cancelled(error);
    else if (failure)
        floe_error_set(error, FLOE_ERROR_SYSTEM, "cannot read it: %s", strerror(failure));
    return failure ? FRAME_FAILED : outcome;
}

bool frame_reader_is_waiting(const frame_reader *self)
{
    const frame_source *source = &self->source;
    /* The second half of a line end may be left over. */
    const int left = source->end - source->at;
    const bool is_empty = left == 0 || (left == 1 && source->buffer[source->at] == '\n');
    return is_empty && !source->ended &&
           poll(&(struct pollfd){source->descriptor, POLLIN}, 1, 0) == 0;
}

long frame_reader_heading(const frame_reader *self)
{
    return self->format ? self->format->heading : 0;
}

double frame_reader_fraction(const frame_reader *self)
{
    const frame_source *source = &self->source;
    return source->size ? (double)(source->passed + source->at) / (double)source->size : -1;
}
