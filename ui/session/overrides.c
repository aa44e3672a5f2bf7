#include "ui/session/overrides.h"

#include <stddef.h>

#include "base/memory.h"
#include "base/parse.h"
#include "channel/snr.h"

const char *const setting_names[] = {
    "precoder", "ebn0", "esn0", "entropy-ebn0", "lambda", "list", "alpha", "exact-q", NULL};

static bool parse_snr(const char *text, const char *what, double *snr, floe_error *error)
{
    return floe_parse_real(text, what, FLOE_LEAST_SNR, FLOE_MOST_SNR, snr, error);
}

static bool parse_value(overrides *self, setting_key key, const char *text, floe_error *error)
{
    static const char *const switches[] = {"off", "on", NULL};
    floe_settings *settings = &self->settings;
    int on = 0;
    switch (key) {
    case SETTING_PRECODER:
        return overrides_parse_precoder(text, &self->precoder, error);
    case SETTING_EBN0:
        return parse_snr(text, "Eb/N0 in dB", &settings->ebn0, error);
    case SETTING_ESN0:
        return parse_snr(text, "Es/N0 in dB", &self->esn0, error);
    case SETTING_ENTROPY_EBN0:
        return parse_snr(text, "the entropy Eb/N0 in dB", &settings->entropy_ebn0, error);
    case SETTING_LAMBDA:
        return floe_parse_int(text, "lambda", 0, FLOE_MAX_LENGTH, &settings->lambda, error);
    case SETTING_LIST:
        return floe_parse_int(text, "the list size", 1, FLOE_MAX_LIST, &settings->list, error);
    case SETTING_ALPHA:
        return floe_parse_real(text, "alpha", 0, 1, &settings->alpha, error);
    default:
        if (!floe_parse_choice(text, "exact-q", switches, &on, error))
            return false;
        settings->exact_q = on;
        return true;
    }
}

bool overrides_parse_precoder(const char *text, floe_precoder *precoder, floe_error *error)
{
    if (floe_precoder_parse(text, precoder, error))
        return true;
    char *as_crc = floe_sprintf("crc:%s", text);
    floe_precoder meant;
    if (floe_precoder_parse(as_crc, &meant, NULL))
        floe_error_set(error, FLOE_ERROR_USAGE,
                       "there is no precoder '%.40s'; for that CRC, write %.44s", text, as_crc);
    free(as_crc);
    return false;
}

bool overrides_parse(overrides *self, setting_key key, const char *text, floe_error *error)
{
    if (!parse_value(self, key, text, error))
        return false;
    if (key == SETTING_EBN0 || key == SETTING_ESN0)
        self->given[SETTING_EBN0] = self->given[SETTING_ESN0] = false;
    self->given[key] = true;
    return true;
}

bool overrides_ebn0_of_esn0(double esn0, double rate, double *ebn0, floe_error *error)
{
    const double converted = floe_ebn0_of_esn0(esn0, rate);
    if (converted > FLOE_MOST_SNR)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "an Es/N0 of %g dB is an Eb/N0 of %.1f dB at this rate; keep that to %g",
                         esn0, converted, FLOE_MOST_SNR);
    *ebn0 = converted;
    return true;
}

static bool apply(const overrides *self, int length, double rate, floe_settings *settings,
                  floe_error *error)
{
    const floe_settings *asked = &self->settings;
    if (self->given[SETTING_LAMBDA] && asked->lambda > length)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "lambda cannot be %d; give an index from 0 to %d",
                         asked->lambda, length);
    if (self->given[SETTING_ESN0] &&
        !overrides_ebn0_of_esn0(self->esn0, rate, &settings->ebn0, error))
        return false;
    if (self->given[SETTING_EBN0])
        settings->ebn0 = asked->ebn0;
    if (self->given[SETTING_ENTROPY_EBN0])
        settings->entropy_ebn0 = asked->entropy_ebn0;
    if (self->given[SETTING_LAMBDA])
        settings->lambda = asked->lambda;
    if (self->given[SETTING_LIST])
        settings->list = asked->list;
    if (self->given[SETTING_ALPHA])
        settings->alpha = asked->alpha;
    if (self->given[SETTING_EXACT_Q])
        settings->exact_q = asked->exact_q;
    return true;
}

bool overrides_apply(const overrides *self, int length, int dimension, floe_settings *settings,
                     floe_error *error)
{
    return apply(self, length, floe_rate_of_size(length, dimension), settings, error);
}

bool overrides_apply_to_design(const overrides *self, const floe_design *design,
                               floe_settings *settings, floe_error *error)
{
    return apply(self, design->length, floe_design_rate(design), settings, error);
}
