#include "fer/calibration.h"

#include <gsl/gsl_sort_int.h>
#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/matching.h"
#include "decode/lanes.h"
#include "fer/share_out.h"
#include "sim/ranks.h"

enum {
    GROUP = 8,          /* channels that are first changed together */
    LONGEST_CODE = 4096 /* beyond it a sample has too few frames */
};

/* Before a channel is measured, the forecast of its effect is out by about the first and this
 * share of itself. */
static const double PRIOR_SPREAD = 0.02, PRIOR_SHARE = 0.25;
/* The frames of a sample are related, which raises a variance by about this factor. */
static const double RELATEDNESS = 2;

typedef struct {
    const floe_design *design;
    const int *channels;
    int count;
} calibration_request;

/* The forecast for SC is all but exact. A 5G chain has no subcodes that are chains too. */
bool floe_can_calibrate(const floe_simulation *setup)
{
    return floe_list_of(setup->decoder) > 1 && setup->design->length <= LONGEST_CODE &&
           setup->design->chain.link == FLOE_NR_NONE;
}

/* ---- Nested codes ---- */

/* Adds to N packed bits the terms of a frozen bit. */
static void add_terms(const floe_constraints *form, int i, uint64_t *terms)
{
    for (int k = 0; form->row[i] && k < form->rank[i]; k++)
        terms[form->channel[k] / 64] ^= (uint64_t)floe_bit(form->row[i], k)
                                        << form->channel[k] % 64;
}

/*
 * A channel that leaves the set gets a random expression. A frozen bit keeps its own, and takes in
 * at random how far each earlier channel that may join is from its own. That adds 0 while they stay
 * frozen, and protects them as a dense precoder would when they join.
 */
static void write_terms(const floe_constraints *form, const calibration_request *request, int i,
                        floe_random *random, uint64_t *terms)
{
    memset(terms, 0, (size_t)floe_words(form->length) * sizeof *terms);
    add_terms(form, i, terms);
    for (int k = 0; form->is_message[i] && k < form->rank[i]; k++)
        terms[form->channel[k] / 64] |= (floe_random_bits(random) & 1) << form->channel[k] % 64;
    for (int c = 0; !form->is_message[i] && c < request->count; c++) {
        const int j = request->channels[c];
        if (j < i && !form->is_message[j] && floe_random_bits(random) & 1) {
            terms[j / 64] ^= (uint64_t)1 << j % 64;
            add_terms(form, j, terms);
        }
    }
}

/*
 * The same code, written so that freezing one of the channels gives a subcode. That holds already
 * with no precoder and for a PAC code, and a CRC has no part in the loss of the sent path.
 */
static floe_design *nested_form(const calibration_request *request, floe_random random)
{
    floe_design *design = floe_design_copy(request->design);
    design->systematic = false;
    const floe_precoder_kind kind = design->precoder.kind;
    if (kind == FLOE_PRECODER_NONE || kind == FLOE_PRECODER_PAC || kind == FLOE_PRECODER_CRC)
        return design;
    floe_constraints *form = floe_constraints_create(design);
    uint64_t *packed = FLOE_NEW(uint64_t, floe_words(design->length));
    int *terms = FLOE_NEW(int, design->length);
    bool *is_asked = FLOE_NEW(bool, design->length);
    for (int c = 0; c < request->count; c++)
        is_asked[request->channels[c]] = true;
    for (int i = 0; i < design->length; i++) {
        if ((design->set[i] && !is_asked[i]) || floe_design_is_barred(design, i))
            continue;
        write_terms(form, request, i, &random, packed);
        int count = 0;
        for (int j = 0; j < i; j++)
            if (floe_bit(packed, j))
                terms[count++] = j;
        floe_design_set_expression(design, i, terms, count, NULL);
    }
    free(is_asked);
    free(terms);
    free(packed);
    floe_constraints_destroy(form);
    return design;
}

/* ---- Measuring ---- */

/* Of the frames whose fate a channel changes. */
typedef struct {
    double weight, squares;
} effect;

typedef struct {
    const int *channels; /* rising, and on one side of the set */
    int count;
} channel_group;

typedef struct {
    floe_pieces pieces;
    floe_simulation setup; /* with the nested form */
    const floe_strained *sample;
    channel_group *groups;
    uint64_t *decodings; /* for each group */
    effect *effects;     /* N */
} measuring;

static double weight_of(const floe_strained *sample, int frame)
{
    return sample->block[frame / FLOE_LANES].weight[frame % FLOE_LANES];
}

static bool has_failed(const floe_strained *sample, int frame)
{
    return sample->block[frame / FLOE_LANES].failed >> frame % FLOE_LANES & 1;
}

/*
 * Keeps those frames that fare otherwise once the group has changed sides, and returns how many.
 * With several channels joining, an ML error may hide the loss of the sent path under one of them.
 */
static int sift(const measuring *self, channel_group group, int *frames, int count,
                floe_watch *watch)
{
    floe_design *design = floe_design_copy(self->setup.design);
    const bool leaves = design->set[group.channels[0]];
    for (int c = 0; c < group.count; c++)
        floe_design_put(design, group.channels[c], !leaves);
    floe_link *link = floe_link_create(design, self->setup.decoder, self->setup.channel);
    float *llr = FLOE_NEW_ALIGNED(float, design->length *FLOE_LANES);
    int kept = 0;
    for (int first = 0; first < count && watch->go_on(watch); first += FLOE_LANES) {
        const int lanes = FLOE_MIN(count - first, FLOE_LANES);
        floe_strained_gather(self->sample, frames + first, lanes, llr);
        floe_link_send_with(link, self->setup.seed, (uint64_t)first, llr);
        const floe_link_errors errors =
            floe_link_find_errors(link, floe_lanes_range(0, lanes), false);
        const floe_lanes lost = errors.wrong & ~errors.ml;
        const floe_lanes changed = leaves ? ~lost : group.count > 1 ? errors.wrong : lost;
        for (int lane = 0; lane < lanes; lane++)
            if (changed >> lane & 1)
                frames[kept++] = frames[first + lane];
    }
    free(llr);
    floe_link_destroy(link);
    floe_design_destroy(design);
    return kept;
}

/* A frame that a whole group leaves as it was needs no decoding under its halves. */
static uint64_t measure(const measuring *self, channel_group group, const int *frames, int count,
                        floe_watch *watch)
{
    int *changed = FLOE_COPY(int, frames, count);
    const int kept = count ? sift(self, group, changed, count, watch) : 0, half = group.count / 2;
    uint64_t decodings = (uint64_t)count;
    if (half) {
        decodings += measure(self, (channel_group){group.channels, half}, changed, kept, watch);
        decodings += measure(self, (channel_group){group.channels + half, group.count - half},
                             changed, kept, watch);
    }
    for (int f = 0; !half && f < kept; f++) {
        const double weight = weight_of(self->sample, changed[f]);
        self->effects[group.channels[0]].weight += weight;
        self->effects[group.channels[0]].squares += weight * weight;
    }
    free(changed);
    return decodings;
}

/* Channels that leave can only mend a failure, and those that join can only cause one. */
static void measure_group(floe_pieces *pieces, int g, int thread, floe_watch *watch)
{
    (void)thread;
    const measuring *self = (const measuring *)pieces;
    const floe_strained *sample = self->sample;
    const bool leaves = self->setup.design->set[self->groups[g].channels[0]];
    int *frames = FLOE_NEW(int, sample->blocks *FLOE_LANES), count = 0;
    for (int f = 0; f < sample->blocks * FLOE_LANES; f++)
        if (weight_of(sample, f) > 0 && has_failed(sample, f) == leaves)
            frames[count++] = f;
    self->decodings[g] = measure(self, self->groups[g], frames, count, watch);
    free(frames);
}

/* Neighbouring channels mend the same frames, so they make the best groups. */
static int form_groups(const calibration_request *request, int *sorted, channel_group *groups)
{
    int count = 0;
    for (int side = 0; side < 2; side++) {
        int size = 0;
        for (int c = 0; c < request->count; c++)
            if (request->design->set[request->channels[c]] == side)
                sorted[size++] = request->channels[c];
        gsl_sort_int(sorted, 1, (size_t)size);
        const int parts = (size + GROUP - 1) / GROUP;
        for (int p = 0; p < parts; p++)
            groups[count++] = (channel_group){sorted + p * size / parts,
                                              (p + 1) * size / parts - p * size / parts};
        sorted += size;
    }
    return count;
}

static bool measure_effects(floe_forecast *forecast, const calibration_request *request,
                            const floe_strained *sample, floe_watch *watch, effect *effects)
{
    floe_design *nested =
        nested_form(request, floe_random_start(forecast->setup.seed, forecast->samples));
    int *sorted = FLOE_NEW(int, request->count);
    measuring self = {{measure_group},
                      forecast->setup,
                      sample,
                      FLOE_NEW(channel_group, request->count),
                      FLOE_NEW(uint64_t, request->count),
                      effects};
    self.setup.design = nested;
    const int groups = form_groups(request, sorted, self.groups);
    const bool whole =
        floe_share_out(&self.pieces, 0, groups, floe_threads_of_rank(self.setup.workers, 0), watch);
    for (int g = 0; g < groups; g++) {
        forecast->decodings += self.decodings[g];
        forecast->cost += (double)self.decodings[g] * floe_decoding_cost(&self.setup);
    }
    free(self.decodings);
    free(self.groups);
    free(sorted);
    floe_design_destroy(nested);
    return whole;
}

/* ---- Correcting ---- */

static effect all_failures(const floe_strained *sample)
{
    effect all = {0, 0};
    for (int f = 0; f < sample->blocks * FLOE_LANES; f++) {
        const double weight = has_failed(sample, f) ? weight_of(sample, f) : 0;
        all = (effect){all.weight + weight, all.squares + weight * weight};
    }
    return all;
}

/* The forecast is taken on the same sample, so that the luck of the draw cancels. */
static bool add_evidence(floe_forecast *forecast, const calibration_request *request,
                         const floe_strained *sample, const effect *effects, floe_watch *watch)
{
    const bool *set = request->design->set;
    const int count = request->count;
    floe_swap *singles = FLOE_NEW(floe_swap, count + 1);
    double *rates = FLOE_NEW(double, count + 1);
    for (int c = 0; c < count; c++) {
        const int i = request->channels[c];
        singles[c] = set[i] ? (floe_swap){i, -1} : (floe_swap){-1, i};
    }
    singles[count] = (floe_swap){-1, -1};
    floe_failure_model plain = forecast->failures;
    plain.correction = NULL;
    const bool whole =
        floe_forecast_list_errors(sample, &plain, request->design, singles, count + 1,
                                  floe_threads_of_rank(forecast->setup.workers, 0), watch, rates);
    const effect all = all_failures(sample);
    for (int c = 0; whole && c < count; c++) {
        const int i = request->channels[c];
        const double sign = set[i] ? -1 : 1, after = all.weight + sign * effects[i].weight;
        if (!(after > 0 && all.weight > 0))
            continue;
        const double expected = forecast->exponent * log(rates[c] / rates[count]);
        const double missed = log(after / all.weight) - expected;
        if (forecast->calibration.weight[i] == 0)
            forecast->calibration.weight[i] = pow(PRIOR_SPREAD + PRIOR_SHARE * fabs(expected), -2);
        /* Three more frames of a typical weight might have changed. */
        const double squares = effects[i].squares + 3 * pow(all.squares / all.weight, 2);
        const double variance = RELATEDNESS * squares / (after * after);
        forecast->calibration.sum[i] += sign * missed / variance;
        forecast->calibration.weight[i] += 1 / variance;
    }
    free(rates);
    free(singles);
    return whole;
}

static void correct(floe_forecast *forecast, const floe_design *design)
{
    const floe_calibration *known = &forecast->calibration;
    for (int i = 0; i < design->length; i++)
        forecast->failures.correction[i] =
            known->weight[i] > 0 ? known->sum[i] / known->weight[i] / forecast->exponent : 0;
    forecast->sampled = floe_forecast_sampled(forecast, &forecast->sample, design);
}

bool floe_calibrate(floe_forecast *forecast, const floe_design *design, const int *channels,
                    int count, floe_watch *watch)
{
    const calibration_request request = {design, channels, count};
    if (!forecast->failures.correction) {
        forecast->failures.correction = FLOE_NEW(double, design->length);
        forecast->calibration =
            (floe_calibration){FLOE_NEW(double, design->length), FLOE_NEW(double, design->length)};
    }
    floe_strained sample = floe_forecast_draw(forecast, design, true, watch);
    effect *effects = FLOE_NEW(effect, design->length);
    const bool whole = sample.blocks &&
                       measure_effects(forecast, &request, &sample, watch, effects) &&
                       add_evidence(forecast, &request, &sample, effects, watch);
    if (whole)
        correct(forecast, design);
    free(effects);
    floe_strained_release(&sample);
    return whole;
}
