#include "fer/forecast.h"

#include <math.h>

#include "base/memory.h"
#include "decode/type.h"
#include "fer/share_out.h"

enum {
    PILOT_BLOCKS = 12,
    TRAINING_FRAMES = 2000,
    MOST_SAMPLE_BYTES = 32 << 20,
};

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

/* Failures lie within a few levels of the rate, and a decoded sample keeps closer to those. */
floe_strained floe_forecast_draw(floe_forecast *self, const floe_design *design, bool decode,
                                 floe_watch *watch)
{
    floe_simulation setup = self->setup;
    setup.design = design;
    const double rate = self->list_rate + self->floor_rate;
    const floe_strained_request request = {&setup,
                                           self->s,
                                           &self->pilot,
                                           rate * (decode ? 2 : 0.25),
                                           rate * (decode ? 20 : 300),
                                           affordable(self->frames, design->length * (1 + decode)),
                                           ++self->samples,
                                           decode};
    const floe_strained sample = floe_strained_draw(&request, watch);
    const int decodings = decode * sample.blocks * FLOE_LANES;
    self->decodings += (uint64_t)decodings;
    self->cost += drawing_cost(self, &sample) + decodings * floe_decoding_cost(&setup);
    return sample;
}

static bool fit_failures(floe_forecast *self, floe_strain_constants constants, floe_watch *watch)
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
        setup,         self->s,
        &self->pilot,  0,
        top * 300,     affordable(TRAINING_FRAMES, setup->design->length),
        .decode = true};
    floe_strained decoded = floe_strained_draw(&request, watch);
    const int frames = decoded.blocks * FLOE_LANES;
    self->failures = floe_fit_failures(&decoded, setup->design, constants);
    self->decodings += (uint64_t)(self->pilot.decodings + frames);
    self->cost +=
        2 * drawing_cost(self, &decoded) + (double)self->decodings * floe_decoding_cost(setup);
    floe_strained_release(&decoded);
    return frames > 0;
}

double floe_forecast_list_rate(const floe_forecast *self, double sampled)
{
    return self->list_rate * pow(sampled / self->sampled, self->exponent);
}

double floe_forecast_rough_floor(const floe_forecast *self, const floe_design *design)
{
    return self->rough_scale * floe_rough_floor(&self->floor, design);
}

void floe_forecast_set_floor(floe_forecast *self, const floe_design *design, double floor)
{
    const double rough = floe_rough_floor(&self->floor, design);
    self->floor_rate = floor;
    self->rough_scale = rough > 0 ? FLOE_CLAMP(floor / rough, 0.3, 3) : 1;
}

double floe_forecast_sampled(const floe_forecast *self, const floe_strained *sample,
                             const floe_design *design)
{
    floe_progress_watch watch = floe_watch_of(NULL);
    double rate;
    floe_forecast_list_errors(sample, &self->failures, design, &(floe_swap){-1, -1}, 1, 1,
                              &watch.watch, &rate);
    return rate;
}

typedef struct {
    floe_strain_constants constants;
    double exponent;
} recipe;

/*
 * The first row came nearest to the measured effects of swaps, on four codes. Without the tilt, a
 * forecast makes light of early channels. The fitted curve is flatter than the truth, since the
 * strain is a noisy measure, and the exponent makes up for that.
 */
static recipe recipe_for(floe_decoder_spec decoder, int variant)
{
    static const recipe for_lists[] = {{{0.23, 0.55, 4.5}, 1.15},
                                       {{0.3, 0.55, 4}, 1.1},
                                       {{0.2, 0.6, 6}, 1.2},
                                       {{0.25, 0.65, 2.5}, 1},
                                       {{0.27, 0.45, 6}, 1.1}};
    return floe_list_of(decoder) == 1 ? (recipe){{0.9, 0.95}, 1}
                                      : for_lists[variant % FLOE_COUNT(for_lists)];
}

floe_forecast *floe_forecast_create(const floe_simulation *setup, int variant, int frames,
                                    double fer, floe_estimate ml, floe_watch *watch)
{
    recipe chosen = recipe_for(setup->decoder, variant);
    chosen.constants.slack = 2 * log2(floe_list_of(setup->decoder));
    floe_forecast *self = FLOE_NEW(floe_forecast, 1);
    self->setup = *setup;
    self->frames = frames;
    self->s = floe_strain_s_within_reach(setup, chosen.constants.s);
    self->exponent = chosen.exponent;
    self->list_rate = fer;
    if (fit_failures(self, chosen.constants, watch))
        self->sample = floe_forecast_draw(self, setup->design, false, watch);
    self->setup.design = NULL;
    if (!self->sample.blocks) {
        floe_forecast_destroy(self);
        return NULL;
    }
    self->floor = floe_floor_model_of(setup, ml);
    floe_forecast_set_floor(self, setup->design, floe_counted_floor(&self->floor, setup->design));
    self->sampled = floe_forecast_sampled(self, &self->sample, setup->design);
    self->list_rate =
        FLOE_CLAMP(fer - self->floor_rate, fmin(self->sampled / 3, fer / 5), self->sampled * 1.5);
    return self;
}

void floe_forecast_destroy(floe_forecast *self)
{
    if (!self)
        return;
    free(self->failures.correction);
    free(self->calibration.sum);
    free(self->calibration.weight);
    floe_floor_model_release(&self->floor);
    floe_strained_release(&self->sample);
    free(self);
}
