#include "fer/floor_forecast.h"

#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "fer/job.h"
#include "weights/cosets.h"
#include "weights/ensemble.h"

enum {
    MOST_STEPS = 2000000, /* of the count for the model's own design */
    LEEWAY = 3,           /* another design's may take so many times more */
};

static const double USUAL_SHARE = 0.8;

static int next_band(int weight)
{
    return weight + FLOE_MAX((1 << floe_log2(weight)) / 4, FLOE_MIN(weight, 2));
}

static int heaviest(const floe_design *design, int lightest)
{
    return FLOE_MIN(4 * lightest + 16, floe_design_sent_length(design));
}

/*
 * Past the lightest words the bound's terms fall, and at a low SNR they then rise, but those words
 * are seldom the output. So it ends where it has accounted for the ML errors.
 */
static int last_weight(const floe_design *design, const double *value, int lightest, double ml)
{
    const int length = design->length, most = heaviest(design, lightest);
    int weight = FLOE_MIN(2 * lightest, most);
    if (length > FLOE_ENSEMBLE_MAX_LENGTH)
        return weight;
    long double *count = floe_ensemble_light_weights(design, most), sum = 0;
    for (int w = 1; w <= most; w++) {
        sum += count[w] * value[w];
        weight = w > weight && USUAL_SHARE * sum <= 1.25 * ml ? w : weight;
    }
    free(count);
    return weight;
}

/* Dense: that of the ensemble. Otherwise each row's own lightest words, as in a set in partial
 * order. */
static long double *row_costs(const floe_floor_model *model, const floe_design *design, int above)
{
    const int length = design->length;
    long double *rows = FLOE_NEW(long double, length),
                *costs = FLOE_NEW(long double, model->up_to + 1);
    for (int w = above + 1; w <= model->up_to; w++)
        costs[w] = model->value[w];
    int *looks = floe_design_looks(design);
    floe_coset *cosets = floe_cosets(length, looks);
    if (model->dense)
        floe_ensemble_light_costs(length, looks, costs, model->up_to, rows);
    for (int i = 0; !model->dense && i < length; i++)
        if (cosets[i].weight <= model->up_to)
            rows[i] = costs[cosets[i].weight] *
                      exp2l(cosets[i].log2_count - floe_precoder_check_bits(design->precoder));
    free(cosets);
    free(looks);
    free(costs);
    return rows;
}

static double sum_rows(const floe_floor_model *model, const long double *cost,
                       const floe_design *design)
{
    const long double growth = model->dense ? 2 : 1;
    long double sum = 0;
    for (int i = 0; i < design->length; i++)
        if (design->set[i])
            sum = sum * growth + cost[i];
    return (double)sum;
}

static floe_word_totals count_words(const floe_floor_model *model, const floe_design *design,
                                    int up_to, int64_t most_steps)
{
    floe_constraints *form = floe_constraints_create(design);
    floe_budget budget = floe_budget_start(INFINITY, NULL);
    const floe_word_request request = {0, up_to, model->value, INFINITY, most_steps};
    const floe_word_totals totals = floe_sample_words(form, &request, 0, &budget, NULL);
    floe_constraints_destroy(form);
    return totals;
}

floe_floor_model floe_floor_model_of(const floe_simulation *setup, floe_estimate ml)
{
    const floe_design *design = setup->design;
    const floe_channel_type *channel = floe_channel_type_of(setup->channel.kind);
    const floe_noise noise = channel->prepare(setup->channel, floe_design_rate(design));
    const floe_precoder_kind precoder = design->precoder.kind;
    const int lightest = floe_lightest_row(design);
    floe_floor_model model = {.value = FLOE_NEW(double, floe_design_sent_length(design) + 1),
                              .dense = precoder != FLOE_PRECODER_NONE &&
                                       precoder != FLOE_PRECODER_CRC &&
                                       design->length <= FLOE_ENSEMBLE_MAX_LENGTH,
                              .share = 1};
    for (int w = 1; w <= heaviest(design, lightest); w++)
        model.value[w] = exp(channel->log_pairwise(&noise, w));
    model.up_to = last_weight(design, model.value, lightest, (ml.value + ml.high) / 2);
    for (int weight = lightest; weight <= model.up_to; weight = next_band(weight)) {
        const floe_word_totals totals = count_words(&model, design, weight, MOST_STEPS);
        if (!totals.whole)
            break;
        model.counted_to = weight;
        model.steps = totals.steps;
    }
    model.row_cost = row_costs(&model, design, 0);
    model.heavy_row_cost = row_costs(&model, design, model.counted_to);
    const double bound = floe_counted_floor(&model, design);
    /* The interval of a rate that was seen leans upward, and would overstate the floor. */
    const double most = ml.low > 0 ? ml.value : (ml.value + ml.high) / 2;
    const double floor = FLOE_CLAMP(USUAL_SHARE * bound, (ml.low + ml.value) / 2, most);
    /* SC's forecast of list errors takes in its ML errors too. */
    model.share = floe_list_of(setup->decoder) == 1 ? 0
                  : bound > 0                       ? fmin(floor / bound, 1.5)
                                                    : USUAL_SHARE;
    return model;
}

void floe_floor_model_loosen(floe_floor_model *model, const floe_design *design, double leniency)
{
    const double floor = floe_counted_floor(model, design);
    for (int w = 1; w <= model->up_to; w++)
        model->value[w] *= pow((double)w / model->up_to, leniency);
    model->counted_to = 0;
    model->steps = 0;
    free(model->row_cost);
    model->row_cost = row_costs(model, design, 0);
    const double rough = floe_rough_floor(model, design);
    model->share *= rough > 0 && floor > 0 ? floor / rough : 1;
}

void floe_floor_model_release(floe_floor_model *model)
{
    free(model->value);
    free(model->row_cost);
    free(model->heavy_row_cost);
    *model = (floe_floor_model){0};
}

double floe_rough_floor(const floe_floor_model *model, const floe_design *design)
{
    return model->share > 0 ? model->share * sum_rows(model, model->row_cost, design) : 0;
}

double floe_counted_floor(const floe_floor_model *model, const floe_design *design)
{
    if (!model->counted_to || model->share == 0)
        return floe_rough_floor(model, design);
    const floe_word_totals light =
        count_words(model, design, model->counted_to, LEEWAY * MOST_STEPS);
    const double counted =
        model->share * (light.sum + sum_rows(model, model->heavy_row_cost, design));
    return light.whole ? counted : fmax(counted, floe_rough_floor(model, design));
}
