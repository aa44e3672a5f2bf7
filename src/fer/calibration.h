/*
 * Internal: corrections to the forecast of list errors, a bit channel at a time, from decoding.
 *
 * The forecast of a swap is out by a few per cent, mostly in a way that belongs to its two
 * channels. Freezing a channel gives a subcode, which fails on a part of the same frames. Decoding
 * one sample under nested codes therefore measures each channel with little noise.
 */
#ifndef FLOE_FER_CALIBRATION_H
#define FLOE_FER_CALIBRATION_H

#include "fer/forecast.h"

/* Whether it is worth the decodings. */
bool floe_can_calibrate(const floe_simulation *setup);

/*
 * Measures these channels, on either side of the set of the design that the forecast is about, and
 * corrects the forecast by all that it has measured. False if `watch` stops it.
 */
bool floe_calibrate(floe_forecast *forecast, const floe_design *design, const int *channels,
                    int count, floe_watch *watch);

#endif
