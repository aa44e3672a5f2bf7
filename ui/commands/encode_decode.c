/* The commands that work through a user's frames a block at a time: encode and decode. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "sim/frames.h"
#include "store/frames/frame_reader.h"
#include "ui/commands/common/call.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/resolve.h"
#include "ui/commands/common/simulating.h"

/* ---- Reading and printing frames ---- */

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

/*
 * Reads the file that the second operand names, or standard input, and prints as it goes. After a
 * bad frame it has printed all those before it.
 */
static bool frame_stream_run(frame_stream *self, floe_error *error)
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

/* ---- encode ---- */

typedef struct {
    frame_stream stream;
    floe_transmitter *transmitter;
    uint8_t *messages;
} encoding;

static void encode_block(frame_stream *stream, int count, const float *values, uint8_t *bits,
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
    encoding work = {{self, FRAME_OF_BITS, size.message, size.sent, .convert = encode_block},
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
    .summary = "encode your own messages",
    .details =
        "It reads K-bit messages from FILE or standard input, as text or CSV with one message per "
        "line, or as a .npy array with one per row. It prints the sent bits of each as a line of "
        "0s and 1s, first bit first. An output file ending in .npy gets an array.",
    .example = "encode nr:128,64 --precoder crc:crc11 messages.txt -o sent.txt",
    .topic = TOPIC_SIMULATION,
    .least = 1,
    .most = 2,
    .completes = WORD_DESIGN,
    .takes = TAKES_DESIGN | TAKES_TABLE,
    .run = run_encode,
};

/* ---- decode ---- */

typedef struct {
    frame_stream stream;
    floe_receiver *receiver;
    bool favours_one; /* a positive LLR does, in the input */
    double step;      /* of coarse LLRs, or 0 */
    float *llr;       /* a block of them, with the sign that favours 0 */
    int64_t frames, failed, unchecked;
} decoding;

static void copy_times(float sign, const float *from, int count, float *to)
{
    for (int i = 0; i < count; i++)
        to[i] = sign * from[i];
}

static bool fits_far_better(floe_reception a, floe_reception b)
{
    return 2 * a.disagreement + 0.005f < b.disagreement;
}

/* It spoils the block of LLRs. */
static void try_other_sign(const decoding *self, int count, const floe_reception *as_given)
{
    const frame_stream *stream = &self->stream;
    uint8_t *messages = FLOE_NEW(uint8_t, count * stream->length_out);
    floe_reception other[FLOE_LANES];
    copy_times(-1, self->llr, count * stream->length_in, self->llr);
    floe_receive(self->receiver, (size_t)count, self->llr, messages, other, NULL);
    free(messages);
    int better = 0, worse = 0;
    for (int f = 0; f < count; f++) {
        better += fits_far_better(other[f], as_given[f]);
        worse += fits_far_better(as_given[f], other[f]);
    }
    if (4 * better > count && better > 4 * worse)
        call_remark(stream->call,
                    "warning: these LLRs decode far better with the other sign; if a positive one "
                    "favours %d, %s",
                    !self->favours_one,
                    self->favours_one ? "leave out --llr-sign 1" : "give --llr-sign 1");
}

static void check_first_values(const decoding *self, int count, const float *llr)
{
    int zeros = 0, ones = 0, lost = 0;
    for (int i = 0; i < count; i++) {
        zeros += llr[i] == 0;
        ones += llr[i] == 1;
        lost += llr[i] != 0 && fabsf(llr[i]) < self->step / 2;
    }
    if (zeros && ones && zeros + ones == count)
        call_remark(self->stream.call, "warning: the LLRs are all 0 or 1, like bits; an LLR of 0 "
                                       "is an erasure, and the sign carries the bit");
    if (4 * lost > 3 * (count - zeros))
        call_remark(self->stream.call,
                    "warning: most LLRs round to 0 at a step of %g; give a smaller --llr-step",
                    self->step);
}

/* The reader lets no NaN through, so the receiver cannot fail. */
static void decode_block(frame_stream *stream, int count, const float *values, uint8_t *bits,
                         floe_reception *receptions)
{
    decoding *self = (decoding *)stream;
    copy_times(self->favours_one ? -1 : 1, values, count * stream->length_in, self->llr);
    floe_receive(self->receiver, (size_t)count, self->llr, bits, receptions, NULL);
    if (!self->frames) {
        check_first_values(self, count * stream->length_in, values);
        try_other_sign(self, count, receptions);
    }
    self->frames += count;
    for (int f = 0; f < count; f++) {
        self->failed += receptions[f].crc == FLOE_CRC_FAILED;
        self->unchecked += receptions[f].crc == FLOE_CRC_UNCHECKED;
    }
}

static bool decode_with(const call *self, const record *design, floe_error *error)
{
    floe_decoder_spec decoder;
    floe_channel_spec channel = link_choice_channel(self->session->link, design);
    if (!simulating_decoder(self, design, &decoder, error) ||
        !simulating_quantiser(self, &channel.quantiser, error))
        return false;
    const floe_frame_size size = floe_frame_size_of(design->design);
    decoding work = {{self, FRAME_OF_LLRS, size.sent, size.message,
                      design->design->precoder.kind == FLOE_PRECODER_CRC, decode_block},
                     floe_receiver_create(design->design, decoder, channel, error),
                     call_choice(self, "llr-sign", 0) == 1,
                     floe_channel_llr_step(channel, floe_design_rate(design->design)),
                     FLOE_NEW(float, FLOE_LANES *size.sent)};
    if (work.receiver && work.step > 0 && channel.quantiser.step == 0)
        call_remark(
            self,
            "the LLRs are rounded to %d bits with a step of %g, which suits true LLRs at %g dB",
            channel.quantiser.bits, work.step, channel.ebn0);
    const bool ok = work.receiver && frame_stream_run(&work.stream, error);
    if (work.failed)
        call_remark(self, "%" PRId64 " of %" PRId64 " frames failed the CRC", work.failed,
                    work.frames);
    if (work.unchecked && work.stream.has_crc)
        call_remark(self,
                    "%s computes the CRC bits instead of decoding them, so it cannot check them; "
                    "ca-scl does",
                    floe_decoder_names[decoder.kind]);
    floe_receiver_destroy(work.receiver);
    free(work.llr);
    return ok;
}

static bool run_decode(call *self, floe_error *error)
{
    record *design = resolve_design(self, self->operands[0], error);
    const bool ok = design && decode_with(self, design, error);
    record_destroy(design);
    return ok;
}

static const char *const favoured_bits[] = {"0", "1", NULL};

static const option decode_options[] = {
    {"llr-sign", "BIT", "whether a positive LLR favours 0 (the default) or 1", favoured_bits},
    {0},
};

const command decode_command = {
    .name = "decode",
    .operands = "DESIGN [FILE]",
    .summary = "decode your own LLRs",
    .details =
        "It reads one LLR, ln(P0/P1), for each sent bit from FILE or standard input, as text or "
        "CSV with one frame per line, or as a .npy array with one per row. It prints each message "
        "as a line of 0s and 1s, first bit first. JSON and CSV also say whether the CRC passed, if "
        "there is one. An output file ending in .npy gets an array.\n"
        "The SNR affects only the path bias of sq and the default --llr-step.",
    .example = "decode nr:128,64 --precoder crc:crc11 --list 8 llrs.npy --json",
    .topic = TOPIC_SIMULATION,
    .least = 1,
    .most = 2,
    .completes = WORD_DESIGN,
    .options = decode_options,
    .takes = TAKES_DESIGN | TAKES_DECODER | TAKES_TABLE,
    .run = run_decode,
};
