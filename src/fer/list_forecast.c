#include "fer/list_forecast.h"

#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

#include "base/gsl.h"
#include "base/memory.h"
#include "fer/share_out.h"

enum {
    PIECES = 8,
    TERMS = FLOE_MOST_FEATURES + 1,
    NEWTON_STEPS = 12,
    FLOAT_ONE = 127 << 23, /* the bits of 1.0f */
};

/* The penalty on the squared slopes, in frames. It keeps the fit sound where few frames fail. */
static const double RIDGE = 4;

floe_features floe_features_for(floe_decoder_spec decoder, int variant)
{
    static const floe_features for_lists[] = {
        {3, {{4, 0.3}, {6, 0.95}, {4, 0.7}}},
        {2, {{4, 0.5}, {4, 0.9}}},
        {4, {{4, 0.3}, {6, 0.95}, {10, 0.65}, {4, 0.8}}},
    };
    static const floe_features for_sc = {2, {{24, 0.95}, {6, 0.65}}};
    return floe_list_of(decoder) == 1 ? for_sc : for_lists[variant % FLOE_COUNT(for_lists)];
}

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

/* For each feature, log2 of the strain of a block's frames: linear within an octave, as e_i is. */
static void measure(const floe_strained *sample, int block, floe_strain_plan plan,
                    const floe_features *features, float logarithm[][FLOE_LANES])
{
    const floe_strain_kernel *kernel = FLOE_KERNEL_CHOICE(sample->kernel, floe_strain);
    for (int f = 0; f < features->count; f++) {
        float strain[FLOE_LANES];
        int32_t bits[FLOE_LANES];
        plan.multiple = features->feature[f].multiple;
        plan.h = (float)features->feature[f].h;
        kernel->strain(sample->lambda + (size_t)block * (size_t)sample->length, &plan, strain);
        memcpy(bits, strain, sizeof bits);
        for (int lane = 0; lane < FLOE_LANES; lane++)
            logarithm[f][lane] = (float)(bits[lane] - FLOAT_ONE) * 0x1p-23f;
    }
}

/* ---- Fitting ---- */

typedef struct {
    double x[TERMS]; /* 1, and the features */
    bool failed;
} example;

/* One step of Newton's method on the penalised likelihood. `w` is in natural logarithms of odds. */
static void improve_fit(const example *examples, int count, int terms, double *w)
{
    double hessian[TERMS * TERMS] = {0}, step[TERMS] = {0};
    for (const example *e = examples; e < examples + count; e++) {
        double odds = 0;
        for (int t = 0; t < terms; t++)
            odds += w[t] * e->x[t];
        const double p = 1 / (1 + exp(-odds));
        for (int t = 0; t < terms; t++) {
            step[t] += (e->failed - p) * e->x[t];
            for (int u = 0; u < terms; u++)
                hessian[t * terms + u] += p * (1 - p) * e->x[t] * e->x[u];
        }
    }
    for (int t = 0; t < terms; t++) {
        const double ridge = t ? RIDGE : RIDGE / 1000;
        step[t] -= ridge * w[t];
        hessian[t * terms + t] += ridge;
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(hessian, (size_t)terms, (size_t)terms);
    gsl_vector_view vector = gsl_vector_view_array(step, (size_t)terms);
    floe_gsl_quiet();
    if (gsl_linalg_cholesky_decomp1(&matrix.matrix) != 0)
        return;
    gsl_linalg_cholesky_svx(&matrix.matrix, &vector.vector);
    for (int t = 0; t < terms; t++)
        w[t] += step[t];
}

floe_failure_model floe_fit_failures(const floe_strained *decoded, const floe_design *design,
                                     floe_features features)
{
    floe_strain_plan plan = floe_strain_plan_of(design, (floe_strain_constants){0});
    example *examples = FLOE_NEW(example, decoded->blocks * FLOE_LANES);
    int count = 0;
    for (int block = 0; block < decoded->blocks; block++) {
        float logarithm[FLOE_MOST_FEATURES][FLOE_LANES];
        measure(decoded, block, plan, &features, logarithm);
        for (int lane = 0; lane < FLOE_LANES && decoded->weight[block * FLOE_LANES + lane] > 0;
             lane++) {
            example *next = &examples[count++];
            *next = (example){{1}, decoded->failed[block] >> lane & 1};
            for (int f = 0; f < features.count; f++)
                next->x[f + 1] = logarithm[f][lane];
        }
    }
    double w[TERMS] = {0};
    for (int step = 0; step < NEWTON_STEPS; step++)
        improve_fit(examples, count, features.count + 1, w);
    floe_failure_model model = {features, w[0] * M_LOG2E};
    for (int f = 0; f < features.count; f++)
        model.slope[f] = w[f + 1] * M_LOG2E;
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

static double failing_weight(const floe_failure_model *model, float logarithm[][FLOE_LANES],
                             const float *weight)
{
    float against[FLOE_LANES], sum[FLOE_LANES];
    int32_t bits[FLOE_LANES];
    for (int lane = 0; lane < FLOE_LANES; lane++)
        against[lane] = (float)-model->bias;
    for (int f = 0; f < model->features.count; f++)
        for (int lane = 0; lane < FLOE_LANES; lane++)
            against[lane] -= (float)model->slope[f] * logarithm[f][lane];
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
            float logarithm[FLOE_MOST_FEATURES][FLOE_LANES];
            measure(sample, block, self->plans[set], &self->model->features, logarithm);
            self->sums[piece * self->count + set] +=
                failing_weight(self->model, logarithm, sample->weight + block * FLOE_LANES);
        }
    }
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
        self.plans[set] = floe_strain_plan_of(edited, (floe_strain_constants){0});
        floe_swap_revert(swaps[set], edited);
    }
    const bool whole = floe_share_out(&self.pieces, 0, PIECES, threads, watch);
    for (int set = 0; set < count; set++) {
        rates[set] = 0;
        for (int piece = 0; piece < PIECES; piece++)
            rates[set] += self.sums[piece * count + set] * sample->unit;
        floe_strain_plan_release(&self.plans[set]);
    }
    floe_design_destroy(edited);
    free(self.plans);
    free(self.sums);
    return whole;
}

double floe_list_forecast_cost(const floe_strained *sample, const floe_failure_model *model)
{
    return sample->blocks * FLOE_LANES * (5 + 0.08 * sample->length * model->features.count);
}
