/* Internal: all that forecasts the FER of sets near one design, made from an estimate of it. */
#ifndef FLOE_FER_FORECAST_H
#define FLOE_FER_FORECAST_H

#include "fer/floor_forecast.h"
#include "fer/list_forecast.h"

/* What decoding has shown of each channel; see calibration.h. NULL until then. */
typedef struct {
    double *sum;    /* N: of the logarithms by which the forecast missed, each times its weight */
    double *weight; /* N: of the reciprocals of their variances, and of the prior's */
} floe_calibration;

/* It is about one design, which starts as the setup's and which its owner may move. */
typedef struct {
    floe_simulation setup; /* without the design */
    int frames;            /* in a sample */
    double s;
    double exponent; /* list errors change by this power of the factor that the sample gives */
    floe_pilot_run pilot;
    floe_failure_model failures;
    floe_floor_model floor;
    floe_calibration calibration;
    floe_strained sample;
    double sampled;               /* what the sample gives for the design */
    double list_rate, floor_rate; /* the design's two parts */
    double rough_scale;           /* its floor, over what its rows alone give */
    double cost;                  /* so far, in nanoseconds */
    uint64_t decodings, samples;
} floe_forecast;

enum {
    FLOE_SEARCH_FRAMES = 16000,    /* of a sample that is to tell the best of many swaps */
    FLOE_FORECAST_DECODINGS = 5000 /* the most that making one takes */
};

/*
 * Fits the models to a design whose rates are known, and draws a sample of about so many frames. A
 * `variant` above 0 has other constants, which are nearly as good. NULL if `watch` stops it.
 */
floe_forecast *floe_forecast_create(const floe_simulation *setup, int variant, int frames,
                                    double fer, floe_estimate ml, floe_watch *watch);
void floe_forecast_destroy(floe_forecast *self);

/* A new sample, about a nearby design, under which it may also be decoded. */
floe_strained floe_forecast_draw(floe_forecast *self, const floe_design *design, bool decode,
                                 floe_watch *watch);

/* The rate of list errors of a set for which the sample gives `sampled`. */
double floe_forecast_list_rate(const floe_forecast *self, double sampled);

/* The floor of a nearby set, from its rows. */
double floe_forecast_rough_floor(const floe_forecast *self, const floe_design *design);

/* Makes `floor` that of the design, which the forecast is now about. */
void floe_forecast_set_floor(floe_forecast *self, const floe_design *design, double floor);

/* What a sample gives for one design. */
double floe_forecast_sampled(const floe_forecast *self, const floe_strained *sample,
                             const floe_design *design);

#endif
