#include "ui/commands/common/streaming.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "ui/commands/common/present.h"

enum {
    NPY_HEADER_SIZE = 128,
    NPY_PREFIX_SIZE = 10,
};

typedef struct {
    frame_stream *stream;
    FILE *out;
    result_form form;
    bool as_npy;
    int64_t frames; /* that have been printed */
} printer;

/* It is written first to keep the place, and again when the number of frames is known. */
static void print_npy_header(const printer *self)
{
    char header[NPY_HEADER_SIZE - NPY_PREFIX_SIZE];
    snprintf(header, sizeof header,
             "{'descr': '|u1', 'fortran_order': False, 'shape': (%" PRId64 ", %d), }", self->frames,
             self->stream->length_out);
    fprintf(self->out, "\x93NUMPY\x01%c%c%c%-*s\n", 0, (int)sizeof header, 0,
            (int)sizeof header - 1, header);
}

static void print_start(const printer *self)
{
    if (self->as_npy)
        print_npy_header(self);
    else if (self->form == FORM_JSON)
        fputc('[', self->out);
    else if (self->form == FORM_CSV)
        fputs(self->stream->has_crc ? "bits,crc_ok\n" : "bits\n", self->out);
}

static void print_frame(printer *self, uint8_t *bits, floe_crc_verdict crc)
{
    if (!self->frames++)
        print_start(self);
    const bool is_json = self->form == FORM_JSON;
    const size_t length = (size_t)self->stream->length_out;
    for (size_t i = 0; i < length && !self->as_npy; i++)
        bits[i] += '0';
    if (is_json)
        fputs(self->frames > 1 ? ", {\"bits\": \"" : "{\"bits\": \"", self->out);
    fwrite(bits, 1, length, self->out);
    const char *verdict = crc == FLOE_CRC_PASSED   ? "true"
                          : crc == FLOE_CRC_FAILED ? "false"
                          : is_json                ? "null"
                                                   : "";
    if (is_json)
        fputc('"', self->out);
    if (self->stream->has_crc && self->form != FORM_TEXT)
        fprintf(self->out, "%s%s", is_json ? ", \"crc_ok\": " : ",", verdict);
    if (!self->as_npy)
        fputc(is_json ? '}' : '\n', self->out);
}

static bool check_written(FILE *out, floe_error *error)
{
    return !ferror(out) ||
           FLOE_FAIL(error, FLOE_ERROR_SYSTEM, "cannot write the frames: %s", strerror(errno));
}

static bool print_end(const printer *self, floe_error *error)
{
    if (!self->frames)
        print_start(self);
    if (self->form == FORM_JSON)
        fputs("]\n", self->out);
    if (self->as_npy) {
        if (fseek(self->out, 0, SEEK_SET) != 0)
            return FLOE_FAIL(error, FLOE_ERROR_SYSTEM,
                             "a .npy array can be written only to a file");
        print_npy_header(self);
    }
    fflush(self->out);
    return check_written(self->out, error);
}

/* A program at the other end of a pipe may wait for an answer before it sends more. */
static frame_outcome read_block(frame_reader *reader, int length, float *values, int *count,
                                floe_error *error)
{
    frame_outcome outcome = FRAME_READ;
    for (*count = 0; outcome == FRAME_READ && *count < FLOE_LANES &&
                     !(*count && frame_reader_is_waiting(reader));) {
        outcome = frame_reader_next(reader, values + *count * length, error);
        *count += outcome == FRAME_READ;
    }
    return outcome;
}

static bool convert_all(printer *self, frame_reader *reader, const char *name, floe_error *error)
{
    frame_stream *stream = self->stream;
    float *values = FLOE_NEW(float, FLOE_LANES * stream->length_in);
    uint8_t *bits = FLOE_NEW(uint8_t, FLOE_LANES * stream->length_out);
    frame_outcome outcome = FRAME_READ;
    bool ok = true;
    while (ok && outcome == FRAME_READ) {
        floe_reception receptions[FLOE_LANES] = {0};
        int count = 0;
        outcome = read_block(reader, stream->length_in, values, &count, error);
        if (count)
            stream->convert(stream, count, values, bits, receptions);
        const bool on_terminal =
            stream->call->host->columns && self->out == stream->call->host->out;
        if (on_terminal)
            call_make_room(stream->call);
        for (int f = 0; f < count; f++)
            print_frame(self, bits + f * stream->length_out, receptions[f].crc);
        if (outcome == FRAME_FAILED || frame_reader_is_waiting(reader))
            fflush(self->out);
        if (outcome == FRAME_FAILED && error->kind != FLOE_ERROR_CANCELLED)
            floe_error_prefix(error, "%.200s", name);
        ok = outcome != FRAME_FAILED && check_written(self->out, error) &&
             (floe_report(stream->call->progress, frame_reader_fraction(reader), name) ||
              floe_cancelled(error));
    }
    free(values);
    free(bits);
    return ok;
}

static bool asks_for_npy(const call *self)
{
    const char *path = call_option(self, "output"), *dot = path ? strrchr(path, '.') : NULL;
    return dot && strcasecmp(dot, ".npy") == 0 && !call_flag(self, "json") &&
           !call_flag(self, "csv");
}

static bool run_on(frame_stream *self, int descriptor, const char *name, floe_error *error)
{
    printer output = {self, self->call->out, .as_npy = asks_for_npy(self->call)};
    output.form = output.as_npy ? FORM_TEXT : present_form(self->call);
    frame_reader *reader = frame_reader_create(descriptor, self->kind, self->length_in);
    bool ok = convert_all(&output, reader, name, error);
    /* What was done before Ctrl-C is kept, so it must be whole. After bad input, JSON stays open.
     */
    if (ok || (error->kind == FLOE_ERROR_CANCELLED && output.frames))
        ok = print_end(&output, error) && ok;
    if (frame_reader_heading(reader))
        call_remark(self->call, "%s: line %ld is taken for the names of the columns", name,
                    frame_reader_heading(reader));
    if (ok && !output.frames)
        call_remark(self->call, "%s: warning: it has no frames", name);
    frame_reader_destroy(reader);
    return ok;
}

bool frame_stream_run(frame_stream *self, floe_error *error)
{
    const char *path = call_operand(self->call, 1);
    if (!path || strcmp(path, "-") == 0) {
        if (self->call->session->mode == SESSION_WORKBENCH)
            return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                             "the workbench has no standard input; write: %s DESIGN FILE",
                             self->call->command->name);
        if (isatty(STDIN_FILENO))
            call_remark(self->call, "type %d %s to a line, and end with Ctrl-D", self->length_in,
                        self->kind == FRAME_OF_BITS ? "bits" : "LLRs");
        return run_on(self, STDIN_FILENO, "standard input", error);
    }
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return FLOE_FAIL(error, errno == ENOENT ? FLOE_ERROR_NOT_FOUND : FLOE_ERROR_SYSTEM,
                         "cannot read the frames in %.200s: %s; check the path", path,
                         strerror(errno));
    const bool ok = run_on(self, descriptor, path, error);
    close(descriptor);
    return ok;
}
