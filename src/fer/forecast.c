#include "fer/forecast.h"

#include <math.h>

#include "base/memory.h"
#include "decode/type.h"

enum {
    PILOT_BLOCKS = 12,
    TRAINING_FRAMES = 3000,
    SAMPLE_FRAMES = 12000,
    MOST_SAMPLE_BYTES = 32 << 20,
};

bool floe_can_forecast(const floe_simulation *setup)
{
    return floe_channel_type_of(setup->channel.kind)->normals > 0 &&
           floe_decoder_type_of(setup->decoder.kind)->outdoes_sc;
}

static int affordable(int frames, int length)
{
    return FLOE_MIN(frames, MOST_SAMPLE_BYTES / (length * (int)sizeof(int16_t)));
}

/* Nanoseconds for each frame that a sample keeps, with the stages below it. */
static double drawing_cost(const floe_forecast *self, const floe_strained *sample)
{
    return sample->blocks * FLOE_LANES * (sample->length + 32.0) *
           (3 + 0.4 * self->pilot.ladder.strata);
}

floe_strained floe_forecast_draw(floe_forecast *self, const floe_design *design, uint64_t stream,
                                 floe_watch *watch)
{
    floe_simulation setup = self->setup;
    setup.design = design;
    const floe_strained_request request = {
        &setup,         self->constants,  &self->pilot,
        self->rate / 4, self->rate * 300, affordable(SAMPLE_FRAMES, design->length),
        stream};
    const floe_strained sample = floe_strained_draw(&request, watch);
    self->cost += drawing_cost(self, &sample);
    return sample;
}

static bool fit_failures(floe_forecast *self, floe_features features, floe_watch *watch)
{
    const floe_simulation *setup = &self->setup;
    floe_worker *worker = floe_worker_create(setup);
    const int blocks = floe_population_blocks(setup, PILOT_BLOCKS);
    const bool climbed = floe_pilot_climb(worker, setup, blocks, watch, &self->pilot);
    floe_worker_destroy(worker);
    if (!climbed)
        return false;
    /* Failures begin about four levels below the top. */
    const double top = self->pilot.above[self->pilot.ladder.strata - 1];
    const floe_strained_request request = {
        setup,         self->constants,
        &self->pilot,  0,
        top * 300,     affordable(TRAINING_FRAMES, setup->design->length),
        .decode = true};
    floe_strained decoded = floe_strained_draw(&request, watch);
    const int frames = decoded.blocks * FLOE_LANES;
    self->failures = floe_fit_failures(&decoded, setup->design, features);
    self->decodings += (uint64_t)(self->pilot.decodings + frames);
    self->cost +=
        2 * drawing_cost(self, &decoded) + (double)self->decodings * floe_decoding_cost(setup);
    floe_strained_release(&decoded);
    return frames > 0;
}

floe_forecast *floe_forecast_create(const floe_simulation *setup, floe_features features,
                                    double fer, floe_estimate ml, floe_watch *watch)
{
    floe_forecast *self = FLOE_NEW(floe_forecast, 1);
    self->setup = *setup;
    self->constants = floe_strain_constants_for(setup);
    self->rate = fer;
    if (fit_failures(self, features, watch)) {
        self->floor = floe_floor_model_of(setup, fer, ml);
        self->sample = floe_forecast_draw(self, setup->design, 1, watch);
    }
    self->setup.design = NULL;
    if (self->sample.blocks)
        return self;
    floe_forecast_destroy(self);
    return NULL;
}

void floe_forecast_destroy(floe_forecast *self)
{
    if (!self)
        return;
    floe_floor_model_release(&self->floor);
    floe_strained_release(&self->sample);
    free(self);
}
