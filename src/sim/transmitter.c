#include <string.h>

#include "base/memory.h"
#include "sim/coder.h"
#include "sim/frames.h"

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
