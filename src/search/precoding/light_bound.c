#include "search/precoding/light_bound.h"

#include <math.h>

#include "base/memory.h"
#include "sim/channel_type.h"
#include "weights/cosets.h"
#include "weights/counting.h"
#include "weights/word_sample.h"

enum {
    BULK = 2000, /* so many words of one code are much like those of another */
    MOST_LISTED = 1 << 17,
    VALUE_BITS = 40,
};

floe_light_bound floe_light_bound_create(const floe_design *design, const floe_constraints *code,
                                         floe_channel_spec channel)
{
    floe_light_bound bound = {.lightest = FLOE_MAX(floe_least_weight(code), 1),
                              .pairwise = FLOE_NEW(double, code->sent_length + 1),
                              .expected = FLOE_NEW(double, code->sent_length + 1),
                              .value = FLOE_NEW(int64_t, code->sent_length + 1)};
    /* The ensemble of a rate-matched code takes a time that grows as the square of this. */
    const int most =
        code->looks ? FLOE_MIN(4 * bound.lightest + 16, code->sent_length) : code->length;
    long double *mean = floe_ensemble_light_weights(design, most);
    const floe_channel_type *type = floe_channel_type_of(channel.kind);
    const floe_noise noise = type->prepare(channel, floe_design_rate(design));
    const double log_top = type->log_pairwise(&noise, bound.lightest);
    double words = 0;
    for (int w = bound.lightest; w <= most && words < 10 * BULK; w++) {
        const double log_pairwise = type->log_pairwise(&noise, w);
        bound.pairwise[w] = exp(log_pairwise);
        bound.value[w] = llround(fmax(ldexp(exp(log_pairwise - log_top), VALUE_BITS), 1));
        bound.expected[w] = (double)mean[w];
        words += bound.expected[w];
        bound.heaviest = w;
    }
    free(mean);
    return bound;
}

void floe_light_bound_release(floe_light_bound *bound)
{
    free(bound->pairwise);
    free(bound->expected);
    free(bound->value);
}

int64_t floe_light_bound_reach(floe_light_bound *bound, const floe_sums *sums, int64_t most_steps,
                               floe_budget *budget)
{
    floe_relaxed_words list = {0};
    int64_t steps = 0;
    for (int w = FLOE_MAX(bound->lightest, bound->listed + 1);
         w <= bound->heaviest && bound->words < BULK && bound->listing_steps < most_steps; w++) {
        if (!(bound->expected[w] > 0))
            continue;
        /* Until there are words, there is nothing to choose by. */
        const floe_listing request = {.up_to = w,
                                      .most_words = bound->words ? 16 * BULK : MOST_LISTED,
                                      .most_steps = most_steps * (bound->words ? 1 : 4)};
        const bool whole = floe_list_relaxed(sums, &request, budget, &list);
        steps += list.steps;
        if (!whole)
            break;
        bound->listed = w;
        bound->words = list.size;
        bound->listing_steps = list.steps;
    }
    floe_relaxed_words_release(&list);
    return steps;
}

double floe_listed_bound(const floe_light_bound *bound, const floe_sums *sums, floe_budget *budget,
                         double *spent)
{
    const floe_listing request = {.up_to = bound->listed,
                                  .most_words = 2 * MOST_LISTED,
                                  .most_steps =
                                      bound->listed ? 8 * bound->listing_steps : INT64_MAX};
    floe_relaxed_words list = {0};
    double sum = floe_list_relaxed(sums, &request, budget, &list) ? 0 : INFINITY;
    for (int w = 0; w < list.size; w++)
        sum += bound->pairwise[list.words[w].weight];
    *spent += (double)list.steps;
    floe_relaxed_words_release(&list);
    return sum;
}

floe_bound_parts floe_light_bound_of(const floe_light_bound *bound, const floe_sums *sums,
                                     double steps, floe_random *random, floe_budget *budget,
                                     double *spent)
{
    floe_bound_parts parts = {floe_listed_bound(bound, sums, budget, spent)};
    for (int w = bound->listed + 1; w <= bound->heaviest; w++)
        parts.rest += bound->expected[w] * bound->pairwise[w];
    const double mean = parts.rest;
    floe_design *design = floe_sums_design(sums);
    floe_constraints *code = floe_constraints_create(design);
    floe_word_request request = {bound->listed, bound->heaviest, bound->pairwise, .quota = 8};
    for (bool is_coarse = mean > 0; is_coarse && steps > 0 && !budget->spent; request.quota *= 4) {
        request.most_steps = (int64_t)steps;
        request.random = floe_random_start(floe_random_bits(random), 0);
        floe_word_list words = {0};
        const floe_word_totals sample = floe_sample_words(code, &request, 16, budget, &words);
        floe_word_list_release(&words);
        *spent += (double)sample.steps;
        steps -= 4.0 * (double)sample.steps;
        /* A sample that has little of what is expected has probably missed the rest. */
        if (!sample.whole || !(sample.exact || (sample.sum > mean / 2 &&
                                                sample.variance < sample.sum * sample.sum / 25)))
            continue;
        parts.rest = sample.sum;
        parts.variance = sample.variance;
        is_coarse = sqrt(sample.variance) > (parts.listed + parts.rest) / 200;
    }
    floe_constraints_destroy(code);
    floe_design_destroy(design);
    return parts;
}
