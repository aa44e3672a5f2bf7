#include "ui/tui/views/edit/fer_text.h"

#include <math.h>
#include <stdio.h>

#include "ui/output/rates.h"

/* A forecast is about this good, so a rougher estimate does not replace it. */
static const double FORECAST_PRECISION = 0.6;

static number_text after(const char *mark, double rate)
{
    const result_point point = {.estimated = true, .estimate.fer = {rate, rate, rate}};
    number_text words;
    snprintf(words.text, sizeof words.text, "%s%.24s", mark,
             rate > 0 ? rate_brief(&point).text : "0");
    return words;
}

number_text fer_text(double rate)
{
    return after("", rate);
}

number_text fer_text_of_forecast(double rate)
{
    return after("~", rate);
}

bool fer_is_decoded(const fer_entry *entry)
{
    if (entry->stage != FER_NARROWING)
        return entry->stage == FER_FINAL && entry->result.decodings > 0;
    return floe_estimate_precision(entry->result.fer) <= FORECAST_PRECISION ||
           isnan(entry->forecast);
}

number_text fer_text_of_entry(const fer_entry *entry)
{
    if (entry && fer_is_decoded(entry)) {
        const floe_estimate fer = entry->result.fer;
        return fer.value > 0 || fer.high == 0 ? fer_text(fer.value) : after("< ", fer.high);
    }
    if (!entry || entry->stage == FER_REFUSED || entry->stage == FER_FINAL)
        return (number_text){"n/a"};
    return isnan(entry->forecast) ? (number_text){"pending"}
                                  : fer_text_of_forecast(entry->forecast);
}

number_text fer_text_of_factor(double ratio)
{
    const double factor = ratio < 1 ? 1 / ratio : ratio;
    number_text words;
    if (factor < 1e4)
        snprintf(words.text, sizeof words.text, "%.*f×", (factor < 9.95) + (factor < 1.2), factor);
    else
        snprintf(words.text, sizeof words.text, "%.0e×", factor);
    return words;
}
