/*
 * A bank: an estimate of a design's FER, together with the frames behind it. Its failures let two
 * designs be compared on the same noise, and its strained frames forecast an edit without decoding.
 *
 * A bank never changes once it is made, so threads may share it. It holds about 12 kB for each bit
 * of the code, and at most about 50 MB.
 */
#ifndef FLOE_FER_BANK_H
#define FLOE_FER_BANK_H

#include "fer/analysis.h"

typedef struct floe_bank floe_bank;

/*
 * Estimates as floe_fer does, and keeps a copy of the design. NULL if the request is refused or
 * cancelled. One that runs out of time, or is ended by `listener`, holds what was done.
 */
floe_bank *floe_bank_create(const floe_fer_request *request, floe_fer_listener *listener,
                            floe_progress *progress, floe_error *error);
void floe_bank_destroy(floe_bank *bank);

/* It lasts as long as the bank. */
const floe_fer_result *floe_bank_result(const floe_bank *bank);

/*
 * How the design of `bank` stands against that of `other`. With one length and kind of channel,
 * each decodes the other's failures, which takes a few hundred decodings. False if cancelled.
 */
bool floe_bank_compare(const floe_bank *bank, const floe_bank *other, floe_progress *progress,
                       floe_fer_comparison *comparison);

/*
 * A forecast of the FER of a nearby design of the same length, under the bank's decoder and
 * channel. It takes milliseconds and has no interval. NaN where the bank cannot tell, as for BP.
 */
double floe_bank_forecast(const floe_bank *bank, const floe_design *design);

/*
 * Writes N forecasts: entry j is that of the bank's design after a swap of `marked` with j. It is
 * NaN where j is on the same side as `marked`. False if cancelled.
 */
bool floe_bank_forecast_swaps(const floe_bank *bank, int marked, floe_progress *progress,
                              double *fer);

#endif
