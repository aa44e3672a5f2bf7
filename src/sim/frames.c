#include "sim/frames.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "decode/type.h"
#include "sim/channel_type.h"
#include "sim/coder.h"
#include "sim/link_errors.h"
#include "sim/samplers.h"

/* ---- The transmitter ---- */

struct floe_transmitter {
    floe_coder *coder;
};

floe_frame_size floe_frame_size_of(const floe_design *design)
{
    return (floe_frame_size){floe_design_dimension(design), floe_design_frame_length(design)};
}

int *floe_message_positions(const floe_design *design)
{
    floe_constraints *form = floe_constraints_create(design);
    floe_checks *checks = floe_checks_create(form);
    floe_systematic *systematic = floe_systematic_create(design, form, checks);
    int *positions = FLOE_COPY(int, floe_systematic_positions(systematic), form->dimension);
    floe_systematic_destroy(systematic);
    floe_checks_destroy(checks);
    floe_constraints_destroy(form);
    return positions;
}

bool *floe_message_position_flags(const floe_design *design)
{
    int *positions = floe_message_positions(design);
    bool *flags = FLOE_NEW(bool, design->length);
    for (int k = 0; k < floe_design_dimension(design); k++)
        flags[positions[k]] = true;
    free(positions);
    return flags;
}

floe_transmitter *floe_transmitter_create(const floe_design *design, floe_error *error)
{
    if (!floe_design_check(design, error))
        return NULL;
    floe_transmitter *self = FLOE_NEW(floe_transmitter, 1);
    self->coder = floe_coder_create(design);
    return self;
}

void floe_transmitter_destroy(floe_transmitter *self)
{
    if (self)
        floe_coder_destroy(self->coder);
    free(self);
}

static void transmit_segment(floe_coder *coder, floe_segment part, int lanes,
                             const uint8_t *messages, uint8_t *sent)
{
    const floe_frame_size size = floe_frame_size_of(coder->design);
    const int length = coder->matcher->sent_length;
    memset(coder->message, 0, (size_t)part.padding * sizeof *coder->message);
    floe_lanes_gather(messages + part.first, (size_t)size.message, lanes, part.bits,
                      coder->message + part.padding);
    floe_coder_encode(coder);
    for (int k = 0; coder->constraints->offset && k < length; k++)
        coder->sent[k] ^= -(floe_lanes)floe_coder_inverts(coder, k);
    floe_lanes_scatter(coder->sent, length, lanes, (size_t)size.sent, sent + part.first_sent);
}

void floe_transmit(floe_transmitter *self, size_t count, const uint8_t *messages, uint8_t *sent)
{
    floe_coder *coder = self->coder;
    const floe_frame_size size = floe_frame_size_of(coder->design);
    const size_t in = (size_t)size.message, out = (size_t)size.sent;
    /* Where two blocks share an odd E, the last bit stays 0. */
    for (size_t frame = 1; frame <= count; frame++)
        sent[frame * out - 1] = 0;
    for (size_t first = 0; first < count; first += FLOE_LANES)
        for (int s = 0; s < floe_design_blocks(coder->design); s++)
            transmit_segment(coder, floe_coder_segment(coder, s),
                             (int)FLOE_MIN(count - first, FLOE_LANES), messages + first * in,
                             sent + first * out);
}

/* ---- The receiver ---- */

/* Sizes of LLRs are told apart by their octave: the exponent of the float, which is 127 for 1 to 2.
 */
enum {
    OCTAVES = 256,
    OCTAVE_OF_ONE = 127,
    /* An LLR this far above the small ones stands for a known bit, and says nothing of the scale.
     */
    KNOWN_BIT_OCTAVES = 10,
};

/* Of a frame that has been scaled: the root mean square that it is taken to have, and the limit. */
static const float NOMINAL_RMS = 4, CERTAIN = 4096;

struct floe_receiver {
    floe_coder *coder;
    floe_link *link;
    floe_levels levels;
    bool needs_true_scale, checks_crc;
    float *received; /* a row for each sent bit */
};

floe_receiver *floe_receiver_create(const floe_design *design, floe_decoder_spec decoder,
                                    floe_channel_spec channel, floe_error *error)
{
    if (!floe_decoder_check(decoder, design, 1, error) || !floe_channel_check(channel, error))
        return NULL;
    const bool has_crc = design->precoder.kind == FLOE_PRECODER_CRC;
    const bool is_spread =
        design->chain.link == FLOE_NR_DOWNLINK || design->chain.link == FLOE_NR_BROADCAST;
    /* Where a CRC follows the message, this finds the message that SC does, and checks it too. */
    if (has_crc && !is_spread && decoder.kind == FLOE_DECODER_SC)
        decoder = (floe_decoder_spec){FLOE_DECODER_CA_SCL, 1, .kernel = decoder.kernel};
    const floe_decoder_type *type = floe_decoder_type_of(decoder.kind);
    floe_receiver *self = FLOE_NEW(floe_receiver, 1);
    *self = (floe_receiver){
        .coder = floe_coder_create(design),
        .link = floe_link_create(design, decoder, channel),
        .levels = floe_noise_of(channel, floe_design_rate(design)).levels,
        .needs_true_scale = type->needs_true_scale,
        .checks_crc = has_crc && type->checks_crc,
    };
    self->received = FLOE_NEW_ALIGNED(float, FLOE_LANES * self->coder->matcher->sent_rows);
    return self;
}

void floe_receiver_destroy(floe_receiver *self)
{
    if (!self)
        return;
    floe_coder_destroy(self->coder);
    floe_link_destroy(self->link);
    free(self->received);
    free(self);
}

/* The octave in which the count from octave 1 on passes `rank`. */
static int octave_at(const int *counts, int rank)
{
    int octave = 1;
    for (; rank >= counts[octave]; octave++)
        rank -= counts[octave];
    return octave;
}

static int count_below(const int *counts, int end)
{
    int total = 0;
    for (int octave = 1; octave < FLOE_MIN(end, OCTAVES - 1); octave++)
        total += counts[octave];
    return total;
}

/* Brings the median size within the range in which the 16-bit decoders neither round nor saturate.
 */
static float scale_for(const floe_receiver *self, const int *counts)
{
    const int finite = count_below(counts, OCTAVES);
    if (!finite)
        return 1;
    const int unknown = count_below(counts, octave_at(counts, finite / 8) + KNOWN_BIT_OCTAVES);
    const int median = octave_at(counts, unknown / 2) - OCTAVE_OF_ONE;
    const int wanted = self->needs_true_scale ? FLOE_MIN(median, 4) : FLOE_CLAMP(median, -1, 2);
    return ldexpf(1, wanted - median);
}

/* Puts one frame into its lane. False at a NaN. */
static bool take_frame(floe_receiver *self, const float *llr, int lane)
{
    const int length = self->coder->matcher->sent_length;
    float *row = self->received + lane;
    int counts[OCTAVES] = {0};
    for (int k = 0; k < length; k++) {
        if (isnan(llr[k]))
            return false;
        const float seen = self->levels.most ? floe_coarse_llr(llr[k], self->levels) : llr[k];
        counts[(bits_of(seen) & ~SIGN_BIT) >> MANTISSA_BITS]++;
        row[k * FLOE_LANES] = seen;
    }
    const float scale = scale_for(self, counts);
    for (int k = 0; k < length; k++, row += FLOE_LANES) {
        const float scaled = *row * scale + 0.0f; /* the sum turns -0 into 0 */
        *row = FLOE_CLAMP(scaled, -CERTAIN, CERTAIN);
    }
    for (int k = 0; self->coder->constraints->offset && k < length; k++)
        if (floe_coder_inverts(self->coder, k))
            self->received[k * FLOE_LANES + lane] = 0.0f - self->received[k * FLOE_LANES + lane];
    return true;
}

/* What the code blocks of each frame have shown so far. */
typedef struct {
    floe_lanes rejected;
    float against[FLOE_LANES], total[FLOE_LANES];
} evidence;

static void weigh_block(const floe_receiver *self, evidence *seen)
{
    /* A few known bits must not outweigh all the others. */
    const float heaviest = 32;
    evidence sum = *seen;
    for (int k = 0; k < self->coder->matcher->sent_length; k++)
        for (int lane = 0; lane < FLOE_LANES; lane++) {
            const float along =
                signed_by(self->received[k * FLOE_LANES + lane], self->coder->sent[k], lane);
            const float size = FLOE_MIN(fabsf(along), heaviest);
            sum.against[lane] += float_of(bits_of(size) & -(uint32_t)(along < 0));
            sum.total[lane] += size;
        }
    *seen = sum;
}

static floe_reception judge(const floe_receiver *self, const evidence *seen, int lane)
{
    const floe_crc_verdict verdict = seen->rejected >> lane & 1 ? FLOE_CRC_FAILED : FLOE_CRC_PASSED;
    return (floe_reception){self->checks_crc ? verdict : FLOE_CRC_UNCHECKED,
                            seen->total[lane] > 0 ? seen->against[lane] / seen->total[lane] : 0};
}

/* Decodes the code block whose LLRs are in place. Returns the frames that fail its CRC. */
static floe_lanes decode_segment(floe_receiver *self, floe_segment part, int lanes,
                                 uint8_t *messages)
{
    floe_coder *coder = self->coder;
    floe_decoding decoding;
    floe_coder_follow(coder, floe_link_decode(self->link, self->received, NOMINAL_RMS,
                                              floe_lanes_range(0, lanes), &decoding));
    floe_lanes_scatter(coder->message + part.padding, part.bits, lanes,
                       (size_t)floe_design_dimension(coder->design), messages + part.first);
    return decoding.rejected;
}

bool floe_receive(floe_receiver *self, size_t count, const float *llr, uint8_t *messages,
                  floe_reception *receptions, floe_error *error)
{
    const floe_frame_size size = floe_frame_size_of(self->coder->design);
    const size_t in = (size_t)size.sent, out = (size_t)size.message;
    for (size_t first = 0; first < count; first += FLOE_LANES) {
        const int lanes = (int)FLOE_MIN(count - first, FLOE_LANES);
        evidence seen = {0};
        for (int s = 0; s < floe_design_blocks(self->coder->design); s++) {
            const floe_segment part = floe_coder_segment(self->coder, s);
            for (int lane = 0; lane < lanes; lane++)
                if (!take_frame(self, llr + (first + (size_t)lane) * in + part.first_sent, lane))
                    return FLOE_FAIL(error, FLOE_ERROR_DATA,
                                     "frame %zu, counted from 0, has an LLR that is not a number",
                                     first + (size_t)lane);
            seen.rejected |= decode_segment(self, part, lanes, messages + first * out);
            if (receptions)
                weigh_block(self, &seen);
        }
        for (int lane = 0; receptions && lane < lanes; lane++)
            receptions[first + (size_t)lane] = judge(self, &seen, lane);
    }
    return true;
}
