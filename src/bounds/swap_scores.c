/*
 * The marked channel is toggled first. A partner is then one more toggle, whose effect comes from
 * running sums over the channels before it and after it. Nothing is found by subtraction, since the
 * best swaps are just those that take away the term that dwarfs the rest.
 */
#include "bounds/swap_scores.h"

#include <math.h>
#include <stddef.h>

#include "base/bits.h"
#include "base/memory.h"
#include "bounds/evaluator.h"
#include "bounds/profile.h"
#include "bounds/tsb.h"
#include "channel/ga.h"
#include "channel/snr.h"
#include "code/roles.h"
#include "weights/cosets.h"

/* ---- All swaps of one channel, in linear time ---- */

/* Logarithms of radii relative to the best, times sqrt N. A bad swap narrows the cone. */
static const double radius_steps[] = {0, 0.5, -0.5, 1.2, -1.2, -2.2, -3.5};

struct floe_swap_scorer {
    floe_design *design;
    floe_figure_id figure;
    bool *message;
    long double *scores, *after;
    long double *costs;      /* for a figure that is a sum over the set */
    floe_profiler *profiler; /* for a D value */
    double *steps;
    floe_tsb_form *forms[FLOE_COUNT(radius_steps)]; /* for the union bound and the TSB */
    int form_count;
};

/* A figure that is not named here has its swaps evaluated one by one. */
floe_score_kind floe_swap_score_kind(floe_figure_id figure, const floe_design *design)
{
    /* Under a 5G chain's rules, one swap can move the checks to many other channels. */
    if (!floe_design_has_plain_roles(design))
        return FLOE_SCORE_PROXY;
    switch (figure) {
    case FLOE_D_LOW:
    case FLOE_D_UP:
    case FLOE_ENTROPY_SUM:
    case FLOE_SC_UPPER:
    case FLOE_SC_SUM:
    case FLOE_UNION:
        return FLOE_SCORE_EXACT;
    case FLOE_D_TIGHT:
    case FLOE_D_APX:
        return FLOE_SCORE_FLOOR;
    case FLOE_TSB:
        return FLOE_SCORE_CEILING;
    default:
        return FLOE_SCORE_PROXY;
    }
}

/* ---- Figures that are sums over the set ---- */

typedef struct {
    floe_coset *cosets;
    double variance;
    long double loss_per_error; /* the path loss over the SC sum, as they stand */
} cost_model;

/* The proxies for the counts of words take each row as if the set obeyed the partial order. */
static long double channel_cost(const cost_model *model, floe_figure_id figure, int i, double mean)
{
    const long double error = floe_q_long(sqrt(mean / 2));
    if (figure == FLOE_ENTROPY_SUM)
        return floe_ga_entropy(mean);
    if (figure == FLOE_SC_UPPER)
        return -log1pl(-error);
    if (floe_figure_tier(figure) != FLOE_TIER_WEIGHTS)
        return error;
    const floe_coset coset = model->cosets[i];
    const long double words = exp2l(coset.log2_count);
    if (figure == FLOE_D_MIN || figure == FLOE_A_DMIN)
        return words * exp2l(-200 * log2l(fmaxl(coset.weight, 0.5L))); /* lighter words outweigh */
    const long double aub = words * floe_q_long(sqrt(coset.weight / model->variance));
    return figure == FLOE_AUB ? aub : aub + model->loss_per_error * error;
}

static void prepare_costs(floe_swap_scorer *s, const floe_settings *settings, double variance)
{
    floe_evaluator *evaluator = floe_evaluator_create();
    floe_evaluator_set(evaluator, s->design, settings);
    int *looks = floe_design_looks(s->design);
    cost_model model = {floe_cosets(s->design->length, looks), variance, 0};
    if (s->figure == FLOE_SCL_LOWER) {
        floe_figures now = {0};
        floe_evaluator_quick(evaluator, &now);
        if (now.value[FLOE_SC_SUM].number > 0)
            model.loss_per_error = now.value[FLOE_PATH_LOSS].number / now.value[FLOE_SC_SUM].number;
    }
    const double *means = floe_evaluator_means(evaluator);
    s->costs = FLOE_NEW(long double, s->design->length);
    for (int i = 0; i < s->design->length; i++)
        s->costs[i] = channel_cost(&model, s->figure, i, means[i]);
    free(model.cosets);
    free(looks);
    floe_evaluator_destroy(evaluator);
}

static void score_sums(floe_swap_scorer *s, bool partners_in_set)
{
    const bool *set = s->design->set;
    long double sum = 0;
    for (int i = s->design->length - 1; i >= 0; i--) {
        s->after[i] = sum;
        sum += set[i] ? s->costs[i] : 0;
    }
    sum = 0;
    for (int i = 0; i < s->design->length; i++) {
        const long double score = sum + s->after[i] + (set[i] ? 0 : s->costs[i]);
        if (set[i] == partners_in_set)
            s->scores[i] = s->figure == FLOE_SC_UPPER ? -expm1l(-score) : score;
        sum += set[i] ? s->costs[i] : 0;
    }
}

/* ---- The D values. A peak is the largest sum of a run of steps. ---- */

static void score_peaks(floe_swap_scorer *s)
{
    const int length = s->design->length;
    double *falls = s->steps;
    double *gain = falls + length; /* the most that D can yet rise after m */
    double *later = gain + length; /* the highest peak that starts afresh after m */
    const double *entropy = s->profiler->entropy;
    uint64_t packed[FLOE_MAX_LENGTH / 64];
    floe_pack_flags(s->message, length, packed);
    floe_profile_falls(s->profiler, packed, s->figure, falls);
    gain[length - 1] = later[length - 1] = 0;
    for (int m = length - 1; m > 0; m--) {
        gain[m - 1] = FLOE_MAX(gain[m] + (s->message[m] ? entropy[m] : -falls[m]), 0);
        later[m - 1] = FLOE_MAX(later[m], gain[m - 1]);
    }
    double d = 0;
    double peak = 0;
    for (int m = 0; m < length; m++) {
        const double frozen = FLOE_MAX(d - falls[m], 0);
        const double free_bit = d + entropy[m];
        const double through = (s->message[m] ? frozen : free_bit) + gain[m];
        s->scores[m] = FLOE_MAX(through, FLOE_MAX(peak, later[m]));
        d = s->message[m] ? free_bit : frozen;
        peak = FLOE_MAX(peak, d);
    }
}

/* ---- The union bound and the TSB ---- */

static bool prepare_forms(floe_swap_scorer *s, double variance, floe_progress *progress)
{
    const int length = s->design->length;
    floe_tsb *tsb = floe_tsb_create(length);
    double best = INFINITY;
    floe_design_message_flags(s->design, s->message);
    if (s->figure == FLOE_TSB)
        floe_tsb_of_set(tsb, s->message, variance, &best);
    const int wanted = isinf(best) ? 1 : FLOE_COUNT(radius_steps);
    while (s->form_count < wanted && floe_report(progress, (double)s->form_count / wanted, NULL)) {
        const double radius = best * exp(radius_steps[s->form_count] / sqrt(length));
        s->forms[s->form_count++] = floe_tsb_form_create(tsb, radius, variance);
    }
    floe_tsb_destroy(tsb);
    return s->form_count == wanted;
}

/* Lowers each score to its value under this form. */
static void score_form(floe_swap_scorer *s, const floe_tsb_form *form)
{
    long double sum = 0;
    long double words = 1; /* 2^(message bits after i) */
    for (int i = form->length - 1; i >= 0; i--) {
        s->after[i] = sum;
        if (s->message[i]) {
            sum += words * form->row[i];
            words *= 2;
        }
    }
    sum = 0;
    for (int i = 0; i < form->length; i++) {
        const long double with = 2 * sum + form->row[i];
        if (s->message[i])
            words /= 2;
        const long double score =
            form->outside + (s->message[i] ? sum : with) * words + s->after[i];
        s->scores[i] = FLOE_MIN(s->scores[i], score);
        sum = s->message[i] ? with : sum;
    }
}

static void score_forms(floe_swap_scorer *s)
{
    for (int i = 0; i < s->design->length; i++)
        s->scores[i] = s->figure == FLOE_TSB ? 1 : INFINITY;
    for (int f = 0; f < s->form_count; f++)
        score_form(s, s->forms[f]);
}

/* ---- All of them ---- */

floe_swap_scorer *floe_swap_scorer_create(const floe_design *design, const floe_settings *settings,
                                          floe_figure_id figure, floe_progress *progress)
{
    const int length = design->length;
    const double variance = floe_noise_variance(settings->ebn0, floe_design_rate(design));
    floe_swap_scorer *s = FLOE_NEW(floe_swap_scorer, 1);
    s->design = floe_design_copy(design);
    s->figure = figure;
    s->message = FLOE_NEW(bool, length);
    s->scores = FLOE_NEW(long double, length);
    s->after = FLOE_NEW(long double, length);
    if ((int)figure < FLOE_PROFILE_COUNT) {
        s->profiler = floe_profiler_for(design, settings);
        s->steps = FLOE_NEW(double, 3 * length);
    } else if (floe_figure_tier(figure) != FLOE_TIER_ENSEMBLE) {
        prepare_costs(s, settings, variance);
    } else if (!prepare_forms(s, variance, progress)) {
        floe_swap_scorer_destroy(s);
        return NULL;
    }
    return s;
}

void floe_swap_scorer_destroy(floe_swap_scorer *scorer)
{
    if (!scorer)
        return;
    floe_design_destroy(scorer->design);
    free(scorer->message);
    free(scorer->scores);
    free(scorer->after);
    free(scorer->costs);
    floe_profiler_destroy(scorer->profiler);
    free(scorer->steps);
    for (int f = 0; f < scorer->form_count; f++)
        floe_tsb_form_destroy(scorer->forms[f]);
    free(scorer);
}

/* A toggle among the CRC's channels shifts the CRC, and so toggles the bit at its edge instead. */
static void follow_crc(floe_swap_scorer *s, bool partners_in_set)
{
    const int check_start = floe_design_check_start(s->design);
    if (check_start == s->design->length || !floe_design_has_plain_roles(s->design))
        return;
    int edge = check_start;
    while (partners_in_set && !s->message[edge])
        edge--;
    for (int i = check_start; i < s->design->length; i++)
        s->scores[i] = s->scores[edge];
}

const long double *floe_swap_scores(floe_swap_scorer *scorer, int marked)
{
    const bool partners_in_set = !scorer->design->set[marked];
    floe_design_put(scorer->design, marked, partners_in_set);
    if (scorer->costs) {
        score_sums(scorer, partners_in_set);
    } else {
        floe_design_message_flags(scorer->design, scorer->message);
        if (scorer->profiler)
            score_peaks(scorer);
        else
            score_forms(scorer);
        follow_crc(scorer, partners_in_set);
    }
    floe_design_put(scorer->design, marked, !partners_in_set);
    return scorer->scores;
}

/* ---- One swap, in full ---- */

/* Hundreds of swaps are tried, so each count gets little time. */
static const double COUNT_SECONDS = 0.5;

floe_swap_evaluator floe_swap_evaluator_start(const floe_design *design,
                                              const floe_settings *settings,
                                              floe_progress *progress)
{
    floe_swap_evaluator self = {floe_design_copy(design), *settings, floe_evaluator_create(),
                                progress, 0};
    floe_evaluator_set(self.evaluator, design, settings);
    return self;
}

void floe_swap_evaluator_end(floe_swap_evaluator *self)
{
    floe_design_destroy(self->design);
    floe_evaluator_destroy(self->evaluator);
}

bool floe_swap_evaluator_report(floe_swap_evaluator *self, double fraction)
{
    self->fraction = fraction;
    return floe_report(self->progress, fraction, NULL);
}

static void exchange(floe_design *design, int a, int b)
{
    const bool a_in_set = design->set[a];
    floe_design_put(design, a, design->set[b]);
    floe_design_put(design, b, a_in_set);
}

void floe_swap_evaluator_swap(floe_swap_evaluator *self, int a, int b)
{
    exchange(self->design, a, b);
    floe_evaluator_set(self->evaluator, self->design, &self->settings);
    exchange(self->design, a, b);
}

bool floe_swap_evaluator_figure(floe_swap_evaluator *self, floe_figure_id id, floe_figures *figures)
{
    floe_progress_part still =
        floe_progress_between(self->progress, self->fraction, self->fraction);
    return floe_report(&still.progress, 0, NULL) &&
           floe_evaluator_figure(self->evaluator, id, COUNT_SECONDS, &still.progress, figures);
}
