/* Frames as a NumPy array whose last axis is the frame, or as one flat run of whole frames. */
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "store/binary_numbers.h"
#include "store/frames/source.h"

enum {
    LONGEST_HEADER = 16384,
    ROWS_AT_ONCE = 128, /* of an array that is stored by columns */
};

static const int64_t MOST_VALUES = (int64_t)1 << 56;

typedef struct {
    frame_format format;
    frame_source *source;
    char kind; /* b, i, u or f */
    int size;  /* of a value, in bytes */
    bool big_endian, by_columns;
    int64_t rows, row, start;
    unsigned char *columns; /* ROWS_AT_ONCE values of each */
} npy_frames;

static double value_at(const npy_frames *self, const unsigned char *bytes)
{
    const size_t size = (size_t)self->size;
    return binary_value(unsigned_at(bytes, size, self->big_endian), self->kind, size);
}

/* ---- The header ---- */

static bool parse_type(npy_frames *self, const char *type, floe_error *error)
{
    static const char *const known[] = {"b1", "i1", "i2", "i4", "i8", "u1",
                                        "u2", "u4", "u8", "f2", "f4", "f8"};
    const int length = (int)strcspn(type, "'\"");
    for (int k = 0; length == 3 && strchr("<>|=", *type) && k < FLOE_COUNT(known); k++)
        if (strncmp(type + 1, known[k], 2) == 0) {
            self->big_endian = *type == '>';
            self->kind = type[1];
            self->size = type[2] - '0';
            return true;
        }
    return FLOE_FAIL(error, FLOE_ERROR_DATA,
                     "its type '%.*s' is not a plain number; save it with astype(float)",
                     FLOE_MIN(length, 20), type);
}

static bool parse_shape(npy_frames *self, const char *shape, floe_error *error)
{
    int64_t total = 1, last = 1;
    int long_axes = 0;
    bool sound = *shape == '(';
    for (const char *at = shape + sound; sound && *(at += strspn(at, " ,L")) != ')';) {
        char *end = NULL;
        last = strtoll(at, &end, 10);
        sound = end != at && last >= 0 && last <= MOST_VALUES / FLOE_MAX(total, 1);
        total *= sound ? last : 1;
        long_axes += last != 1;
        at = end;
    }
    if (!sound)
        return FLOE_FAIL(error, FLOE_ERROR_DATA, "its header has no sound shape; save it again");
    const int length = self->source->length;
    if (long_axes > 1 ? last != length : total % length != 0)
        return FLOE_FAIL(
            error, FLOE_ERROR_DATA,
            "its shape is %.*s), and a frame of this design has %d %s; give a frame to a row",
            (int)FLOE_MIN(strcspn(shape, ")"), 60), shape, length, source_unit(self->source));
    self->rows = total / length;
    self->by_columns &= long_axes > 1;
    return !self->by_columns || (long_axes == 2 && self->source->size) ||
           FLOE_FAIL(error, FLOE_ERROR_DATA,
                     "it is stored by columns, which can be read only from a file with two axes; "
                     "save it with numpy.ascontiguousarray");
}

static bool read_header(npy_frames *self, floe_error *error)
{
    frame_source *source = self->source;
    const int prefix = source_byte(source) == 1 ? 3 : 5;
    const uint64_t size = source_has(source, prefix) ? unsigned_at(source->buffer + source->at + 1,
                                                                   (size_t)prefix - 1, false)
                                                     : 0;
    if (!size || size > LONGEST_HEADER || !source_has(source, prefix + (int)size))
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "its header is cut short or damaged; save it again");
    char *header = FLOE_NEW(char, size + 1);
    memcpy(header, source->buffer + source->at + prefix, size);
    source->at += prefix + (int)size;
    self->start = source->passed + source->at;
    self->by_columns = *npy_header_value(header, "fortran_order") == 'T';
    const bool ok = parse_type(self, npy_header_value(header, "descr"), error) &&
                    parse_shape(self, npy_header_value(header, "shape"), error);
    free(header);
    return ok;
}

/* ---- The rows ---- */

static bool load_columns(npy_frames *self)
{
    const size_t size = (size_t)(FLOE_MIN(self->rows - self->row, ROWS_AT_ONCE) * self->size);
    for (int k = 0; k < self->source->length; k++)
        if (pread(self->source->descriptor, self->columns + k * ROWS_AT_ONCE * self->size, size,
                  self->start + (k * self->rows + self->row) * self->size) != (ssize_t)size)
            return false;
    return true;
}

/* NULL where the file ends before it. */
static const unsigned char *bytes_of(npy_frames *self, int k)
{
    frame_source *source = self->source;
    const int within = (int)(self->row % ROWS_AT_ONCE);
    if (self->by_columns)
        return k || within || load_columns(self)
                   ? self->columns + (k * ROWS_AT_ONCE + within) * self->size
                   : NULL;
    if (source->end - source->at < self->size && !source_has(source, self->size))
        return NULL;
    source->at += self->size;
    return source->buffer + source->at - self->size;
}

static bool read_row(npy_frames *self, float *values, floe_error *error)
{
    const bool of_bits = self->source->kind == FRAME_OF_BITS;
    for (int k = 0; k < self->source->length; k++) {
        const unsigned char *bytes = bytes_of(self, k);
        if (!bytes)
            return FLOE_FAIL(error, FLOE_ERROR_DATA,
                             "its header promises %" PRId64
                             " frames, but it is cut short after %" PRId64,
                             self->rows, self->row);
        const double value = value_at(self, bytes);
        if (of_bits ? value != 0 && value != 1 : isnan(value))
            return FLOE_FAIL(error, FLOE_ERROR_DATA,
                             "row %" PRId64 " (index %" PRId64 "): value %d is %g, which is not %s",
                             self->row + 1, self->row, k + 1, value,
                             of_bits ? "a bit, 0 or 1" : "a number");
        values[k] = (float)value;
    }
    self->row++;
    return true;
}

static frame_outcome next(frame_format *format, float *values, floe_error *error)
{
    npy_frames *self = (npy_frames *)format;
    if (self->row < self->rows)
        return read_row(self, values, error) ? FRAME_READ : FRAME_FAILED;
    if (self->by_columns || !source_has(self->source, 1))
        return FRAME_END;
    floe_error_set(error, FLOE_ERROR_DATA,
                   "more follows its array of %" PRId64 " frames; save all the frames as one array",
                   self->rows);
    return FRAME_FAILED;
}

static void destroy(frame_format *format)
{
    free(((npy_frames *)format)->columns);
    free(format);
}

frame_format *npy_frames_create(frame_source *source, floe_error *error)
{
    npy_frames *self = FLOE_NEW(npy_frames, 1);
    *self = (npy_frames){{next, destroy}, source};
    if (!read_header(self, error)) {
        free(self);
        return NULL;
    }
    if (self->by_columns)
        self->columns = FLOE_NEW(unsigned char, source->length *ROWS_AT_ONCE * self->size);
    return &self->format;
}
