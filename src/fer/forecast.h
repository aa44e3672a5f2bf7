/* Internal: all that forecasts the FER of sets near one design, made from an estimate of it. */
#ifndef FLOE_FER_FORECAST_H
#define FLOE_FER_FORECAST_H

#include "fer/floor_forecast.h"
#include "fer/list_forecast.h"

typedef struct {
    floe_simulation setup; /* its design is not kept up to date */
    floe_strain_constants constants;
    floe_pilot_run pilot;
    floe_failure_model failures;
    floe_floor_model floor;
    floe_strained sample;
    double rate; /* about which the sample is drawn */
    double cost; /* so far, in nanoseconds */
    uint64_t decodings;
} floe_forecast;

enum {
    FLOE_FORECAST_DECODINGS = 6000 /* the most that making one takes */
};

/* Whether the decoder and channel can be forecast. */
bool floe_can_forecast(const floe_simulation *setup);

/* Fits the models and draws a sample. NULL if `watch` stops it. The setup's design is not kept. */
floe_forecast *floe_forecast_create(const floe_simulation *setup, floe_features features,
                                    double fer, floe_estimate ml, floe_watch *watch);
void floe_forecast_destroy(floe_forecast *self);

/* Another sample, about a nearby design. Each `stream` above 1 gives other frames. */
floe_strained floe_forecast_draw(floe_forecast *self, const floe_design *design, uint64_t stream,
                                 floe_watch *watch);

#endif
