#include "ui/tui/edit/rate_words.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A forecast is about this good, so a rougher estimate does not replace it. */
static const double FORECAST_PRECISION = 0.6;

static number_text after(const char *mark, double rate)
{
    char full[16];
    snprintf(full, sizeof full, "%.1e", rate);
    const char *exponent = strchr(full, 'e');
    number_text words;
    if (exponent && rate > 0 && rate < 0.0995)
        snprintf(words.text, sizeof words.text, "%s%.3se%ld", mark, full,
                 strtol(exponent + 1, NULL, 10));
    else
        snprintf(words.text, sizeof words.text, "%s%.2f", mark, rate);
    return words;
}

number_text rate_words(double rate)
{
    return after("", rate);
}

number_text rate_words_of_forecast(double rate)
{
    return after("~", rate);
}

bool rate_is_decoded(const rate_entry *entry)
{
    if (entry->stage != RATE_NARROWING)
        return entry->stage == RATE_FINAL && entry->result.decodings > 0;
    return floe_estimate_precision(entry->result.fer) <= FORECAST_PRECISION ||
           isnan(entry->forecast);
}

number_text rate_words_of_entry(const rate_entry *entry)
{
    if (entry && rate_is_decoded(entry)) {
        const floe_estimate fer = entry->result.fer;
        return fer.value > 0 || fer.high == 0 ? rate_words(fer.value) : after("< ", fer.high);
    }
    if (!entry || entry->stage == RATE_REFUSED || entry->stage == RATE_FINAL)
        return (number_text){"n/a"};
    return isnan(entry->forecast) ? (number_text){"pending"}
                                  : rate_words_of_forecast(entry->forecast);
}

number_text rate_words_of_factor(double ratio)
{
    const double factor = ratio < 1 ? 1 / ratio : ratio;
    number_text words;
    if (factor < 1e4)
        snprintf(words.text, sizeof words.text, "%.*f×", (factor < 9.95) + (factor < 1.2), factor);
    else
        snprintf(words.text, sizeof words.text, "%.0e×", factor);
    return words;
}
