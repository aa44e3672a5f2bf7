#include "fer/list_forecast.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "fer/share_out.h"

enum {
    PIECES = 8,
    NEWTON_STEPS = 12,
    FLOAT_ONE = 127 << 23, /* the bits of 1.0f */
};

static const double RIDGE = 0.01;

void floe_swap_apply(floe_swap swap, floe_design *design)
{
    if (swap.freeze >= 0)
        floe_design_put(design, swap.freeze, false);
    if (swap.unfreeze >= 0)
        floe_design_put(design, swap.unfreeze, true);
}

void floe_swap_revert(floe_swap swap, floe_design *design)
{
    floe_swap_apply((floe_swap){swap.unfreeze, swap.freeze}, design);
}

/* log2 of the strain of a block's frames: linear within an octave, as e_i is. */
static void measure(const floe_strained *sample, int block, const floe_strain_plan *plan,
                    float *logarithm)
{
    float strain[FLOE_LANES];
    int32_t bits[FLOE_LANES];
    sample->kernel->strain(sample->block[block].lambda, plan, strain);
    memcpy(bits, strain, sizeof bits);
    for (int lane = 0; lane < FLOE_LANES; lane++)
        logarithm[lane] = (float)(bits[lane] - FLOAT_ONE) * 0x1p-23f;
}

/* ---- Fitting ---- */

typedef struct {
    double logarithm;
    bool failed;
} example;

/* One step of Newton's method on the likelihood, with a slight penalty that keeps the fit finite.
 */
static void improve_fit(const example *examples, int count, floe_failure_model *model)
{
    double by_bias = -RIDGE * model->bias, by_slope = -RIDGE * model->slope;
    double moment[3] = {RIDGE, 0, RIDGE};
    for (const example *e = examples; e < examples + count; e++) {
        const double x = e->logarithm, p = 1 / (1 + exp2(-model->bias - model->slope * x));
        by_bias += e->failed - p;
        by_slope += (e->failed - p) * x;
        moment[0] += M_LN2 * p * (1 - p);
        moment[1] += M_LN2 * p * (1 - p) * x;
        moment[2] += M_LN2 * p * (1 - p) * x * x;
    }
    const double determinant = moment[0] * moment[2] - moment[1] * moment[1];
    model->bias += (moment[2] * by_bias - moment[1] * by_slope) / determinant;
    model->slope += (moment[0] * by_slope - moment[1] * by_bias) / determinant;
}

floe_failure_model floe_fit_failures(const floe_strained *decoded, const floe_design *design,
                                     floe_strain_constants constants)
{
    floe_strain_plan plan = floe_strain_plan_of(design, constants);
    example *examples = FLOE_NEW(example, decoded->blocks * FLOE_LANES);
    int count = 0;
    for (int block = 0; block < decoded->blocks; block++) {
        float logarithm[FLOE_LANES];
        measure(decoded, block, &plan, logarithm);
        for (int lane = 0; lane < FLOE_LANES; lane++)
            if (decoded->block[block].weight[lane] > 0)
                examples[count++] =
                    (example){logarithm[lane], decoded->block[block].failed >> lane & 1};
    }
    floe_failure_model model = {constants};
    for (int step = 0; step < NEWTON_STEPS; step++)
        improve_fit(examples, count, &model);
    free(examples);
    floe_strain_plan_release(&plan);
    return model;
}

/* ---- Forecasting ---- */

/*
 * The true chance falls much faster than a logistic curve, whose tail would let the many mild
 * frames outweigh the rest. So below odds of 2^-KNEE it falls TAIL times as fast.
 */
static const float KNEE = 5, TAIL = 3;

static double failing_weight(const floe_failure_model *model, const float *logarithm,
                             const float *weight)
{
    float against[FLOE_LANES], sum[FLOE_LANES];
    int32_t bits[FLOE_LANES];
    for (int lane = 0; lane < FLOE_LANES; lane++)
        against[lane] = -((float)model->bias + (float)model->slope * logarithm[lane]);
    for (int lane = 0; lane < FLOE_LANES; lane++) {
        const float beyond = against[lane] - KNEE;
        const float bent = against[lane] + (TAIL - 1) / 2 * (beyond + fabsf(beyond));
        const float held = (fabsf(bent + 80) - fabsf(bent - 80)) / 2; /* within +-80 */
        bits[lane] = (int32_t)(held * 0x1p23f) + FLOAT_ONE;
    }
    memcpy(against, bits, sizeof against);
    for (int lane = 0; lane < FLOE_LANES; lane++)
        sum[lane] = weight[lane] / (1 + against[lane]);
    for (int half = FLOE_LANES / 2; half; half /= 2)
        for (int lane = 0; lane < half; lane++)
            sum[lane] += sum[half + lane];
    return sum[0];
}

typedef struct {
    floe_pieces pieces;
    const floe_strained *sample;
    const floe_failure_model *model;
    floe_strain_plan *plans;
    int count;
    double *sums; /* `count` for each piece */
} forecasting;

/* All sets meet a block while it is in the cache. */
static void forecast_piece(floe_pieces *pieces, int piece, int thread, floe_watch *watch)
{
    (void)thread;
    const forecasting *self = (const forecasting *)pieces;
    const floe_strained *sample = self->sample;
    const int end = sample->blocks * (piece + 1) / PIECES;
    for (int block = sample->blocks * piece / PIECES; block < end && watch->go_on(watch); block++) {
        for (int set = 0; set < self->count; set++) {
            float logarithm[FLOE_LANES];
            measure(sample, block, &self->plans[set], logarithm);
            self->sums[piece * self->count + set] +=
                failing_weight(self->model, logarithm, sample->block[block].weight);
        }
    }
}

static double correction_of(const floe_failure_model *model, const floe_design *design)
{
    double sum = 0;
    for (int i = 0; model->correction && i < design->length; i++)
        sum += design->set[i] ? model->correction[i] : 0;
    return exp(sum);
}

bool floe_forecast_list_errors(const floe_strained *sample, const floe_failure_model *model,
                               const floe_design *design, const floe_swap *swaps, int count,
                               int threads, floe_watch *watch, double *rates)
{
    forecasting self = {{forecast_piece},
                        sample,
                        model,
                        FLOE_NEW(floe_strain_plan, count),
                        count,
                        FLOE_NEW(double, PIECES *count)};
    floe_design *edited = floe_design_create(design->length, design->set);
    for (int set = 0; set < count; set++) {
        floe_swap_apply(swaps[set], edited);
        self.plans[set] = floe_strain_plan_of(edited, model->constants);
        rates[set] = correction_of(model, edited);
        floe_swap_revert(swaps[set], edited);
    }
    const bool whole = floe_share_out(&self.pieces, 0, PIECES, threads, watch);
    for (int set = 0; set < count; set++) {
        double sum = 0;
        for (int piece = 0; piece < PIECES; piece++)
            sum += self.sums[piece * count + set] * sample->unit;
        rates[set] *= sum;
        floe_strain_plan_release(&self.plans[set]);
    }
    floe_design_destroy(edited);
    free(self.plans);
    free(self.sums);
    return whole;
}

double floe_list_forecast_cost(const floe_strained *sample)
{
    return sample->blocks * FLOE_LANES * (5 + 0.08 * sample->length);
}
