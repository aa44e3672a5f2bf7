#include "ui/session/link_choice.h"

#include <string.h>

#include "base/parse.h"
#include "decode/type.h"

typedef enum {
    KEY_DECODER,
    KEY_ITERATIONS,
    KEY_CHANNEL,
    KEY_LLR_BITS,
    KEY_LLR_STEP,
} link_key;

const char *const link_choice_keys[] = {"decoder",  "iterations", "channel",
                                        "llr-bits", "llr-step",   NULL};

static bool set_llr_bits(floe_quantiser *quantiser, const char *value, floe_error *error)
{
    if (strcmp(value, "off") != 0)
        return floe_parse_int(value, "llr-bits", FLOE_LEAST_LLR_BITS, FLOE_MOST_LLR_BITS,
                              &quantiser->bits, error);
    *quantiser = (floe_quantiser){0};
    return true;
}

static bool set_llr_step(floe_quantiser *quantiser, const char *value, floe_error *error)
{
    if (strcmp(value, "auto") == 0) {
        quantiser->step = 0;
        return true;
    }
    if (!quantiser->bits)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "llr-step is the step of quantised LLRs; set llr-bits first");
    return floe_parse_real(value, "llr-step", FLOE_LEAST_LLR_STEP, FLOE_MOST_LLR_STEP,
                           &quantiser->step, error);
}

bool link_choice_set(link_choice *self, const char *key, const char *value, floe_error *error)
{
    int which = 0, choice = 0;
    if (!floe_parse_choice(key, "", link_choice_keys, &which, NULL))
        return FLOE_FAIL(error, FLOE_ERROR_NOT_FOUND, "there is no setting '%s'", key);
    if (which == KEY_ITERATIONS)
        return floe_parse_int(value, key, 1, FLOE_MAX_ITERATIONS, &self->iterations, error);
    if (which == KEY_LLR_BITS)
        return set_llr_bits(&self->quantiser, value, error);
    if (which == KEY_LLR_STEP)
        return set_llr_step(&self->quantiser, value, error);
    const bool automatic = which == KEY_DECODER && strcmp(value, "auto") == 0;
    const char *const *names = which == KEY_DECODER ? floe_decoder_names : floe_channel_names;
    if (!automatic && !floe_parse_choice(value, key, names, &choice, error))
        return false;
    if (which == KEY_CHANNEL) {
        self->channel = (floe_channel_kind)choice;
    } else {
        self->has_decoder = !automatic;
        self->decoder = (floe_decoder_kind)choice;
    }
    return true;
}

bool link_choice_equal(link_choice a, link_choice b)
{
    return a.has_decoder == b.has_decoder && a.decoder == b.decoder &&
           a.iterations == b.iterations && a.channel == b.channel &&
           a.quantiser.bits == b.quantiser.bits && a.quantiser.step == b.quantiser.step;
}

floe_decoder_spec link_choice_decoder(link_choice self, const record *design)
{
    const bool has_crc = design->design->precoder.kind == FLOE_PRECODER_CRC;
    const bool suits =
        self.has_decoder && (has_crc || !floe_decoder_type_of(self.decoder)->needs_crc);
    const floe_decoder_kind usual = has_crc ? FLOE_DECODER_CA_SCL : FLOE_DECODER_SCL;
    return (floe_decoder_spec){
        .kind = suits ? self.decoder : usual,
        .list = design->settings.list,
        .iterations = self.iterations ? self.iterations : FLOE_DEFAULT_ITERATIONS,
    };
}

floe_channel_spec link_choice_channel(link_choice self, const record *design)
{
    return floe_channel_moved((floe_channel_spec){self.channel, .quantiser = self.quantiser},
                              design->settings.ebn0, floe_design_rate(design->design));
}
