#include <inttypes.h>
#include <math.h>

#include "base/memory.h"
#include "ui/commands/common/simulating.h"
#include "ui/commands/common/streaming.h"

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
static void convert(frame_stream *stream, int count, const float *values, uint8_t *bits,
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
                      design->design->precoder.kind == FLOE_PRECODER_CRC, convert},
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
        call_remark(self, "%s forces the CRC's bits, so it cannot check them; ca-scl does",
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
    DECODER_OPTIONS,
    {"llr-sign", "BIT", "the bit that a positive LLR favours (default 0)", favoured_bits},
    QUANTISER_OPTIONS,
    KERNEL_OPTION,
    {0},
};

const command decode_command = {
    .name = "decode",
    .operands = "DESIGN [FILE]",
    .summary = "your LLRs to messages",
    .details =
        "It reads one LLR, ln(P0/P1), for each sent bit from FILE or standard input: text or "
        "CSV with a frame to a line, or a .npy array with one to a row. It prints each decoded "
        "message as a line of 0 and 1, first bit first. With a CRC, JSON and CSV also say whether "
        "it holds. An output file whose name ends in .npy gets an array.\n"
        "The SNR matters only to the bias of sq and to the default of --llr-step.",
    .example = "decode nr:128,64 --precoder crc:crc11 --list 8 llrs.npy --json",
    .topic = TOPIC_SIMULATION,
    .least = 1,
    .most = 2,
    .completes = WORD_DESIGN,
    .options = decode_options,
    .takes = TAKES_DESIGN | TAKES_TABLE,
    .run = run_decode,
};
