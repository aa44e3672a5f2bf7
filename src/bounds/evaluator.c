/* Fills in the figures, a tier at a time, from the table in figures.c. */
#include "bounds/evaluator.h"

#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "bounds/formulas.h"
#include "bounds/path_loss.h"
#include "channel/ga.h"
#include "channel/snr.h"
#include "code/matching.h"
#include "code/order.h"
#include "code/roles.h"
#include "weights/ensemble.h"

/* ---- The cache ---- */

/* Each part is worked out when first needed after it has gone stale. */
typedef enum {
    MEANS = 1 << 0,
    ENTROPIES = 1 << 1,
    BHATTACHARYYA = 1 << 2,
    PROFILER = 1 << 3,
    PROFILES = 1 << 4,
    VIOLATIONS = 1 << 5,
    PATH_LOSS = 1 << 6,
    MWD = 1 << 7,
    ENSEMBLE = 1 << 8,
    TSB = 1 << 9,
    SC = 1 << 10,

    ON_THE_SET = PROFILES | VIOLATIONS | SC | PATH_LOSS | MWD | ENSEMBLE | TSB,
    ON_THE_NOISE = MEANS | ENTROPIES | BHATTACHARYYA | SC | PATH_LOSS | TSB,
    ON_THE_ENTROPY_SETTINGS = PROFILER | PROFILES,
} part;

floe_evaluator *floe_evaluator_create(void)
{
    return FLOE_NEW(floe_evaluator, 1);
}

static void clear(floe_evaluator *e)
{
    floe_design_destroy(e->design);
    free(e->looks);
    free(e->message);
    free(e->chosen);
    free(e->means);
    free(e->entropies);
    free(e->bhattacharyya);
    floe_profiler_destroy(e->profiler);
    free(e->profiles);
    free(e->violates);
    floe_tsb_destroy(e->cone);
    free(e->weights);
    *e = (floe_evaluator){0};
}

void floe_evaluator_destroy(floe_evaluator *evaluator)
{
    if (evaluator)
        clear(evaluator);
    free(evaluator);
}

static void make_room(floe_evaluator *e, int length)
{
    clear(e);
    e->message = FLOE_NEW(bool, length);
    e->chosen = FLOE_NEW(bool, length);
    e->means = FLOE_NEW(double, length);
    e->entropies = FLOE_NEW(double, length);
    e->bhattacharyya = FLOE_NEW(floe_bhattacharyya, length);
    e->profiles = FLOE_NEW(double, FLOE_PROFILE_COUNT *(size_t)length);
    e->violates = FLOE_NEW(bool, length);
}

static bool same_looks(const int *a, const int *b, int length)
{
    return a && b ? memcmp(a, b, (size_t)length * sizeof *a) == 0 : a == b;
}

static unsigned parts_touched(const floe_evaluator *e, const floe_design *design, const int *looks,
                              const floe_settings *now)
{
    const floe_settings *was = &e->settings;
    const bool same_rate = floe_design_rate(design) == floe_design_rate(e->design) &&
                           floe_design_dimension(design) == floe_design_dimension(e->design) &&
                           same_looks(looks, e->looks, design->length);
    unsigned touched = 0;
    if (!same_rate || floe_design_distance(design, e->design) ||
        design->chain.link != e->design->chain.link ||
        design->chain.payload != e->design->chain.payload)
        touched |= ON_THE_SET;
    else if (!floe_design_equal(design, e->design))
        touched |= MWD;
    if (!same_rate || now->ebn0 != was->ebn0)
        touched |= ON_THE_NOISE;
    if (!same_rate || now->entropy_ebn0 != was->entropy_ebn0 || now->lambda != was->lambda ||
        now->exact_q != was->exact_q)
        touched |= ON_THE_ENTROPY_SETTINGS;
    if (now->list != was->list || now->alpha != was->alpha)
        touched |= PATH_LOSS;
    return touched;
}

void floe_evaluator_set(floe_evaluator *evaluator, const floe_design *design,
                        const floe_settings *settings)
{
    int *looks = floe_design_looks(design);
    if (evaluator->design && evaluator->design->length == design->length) {
        evaluator->current &= ~parts_touched(evaluator, design, looks, settings);
        free(evaluator->looks);
    } else {
        make_room(evaluator, design->length);
    }
    floe_design_destroy(evaluator->design);
    evaluator->design = floe_design_copy(design);
    evaluator->looks = looks;
    evaluator->settings = *settings;
    evaluator->variance = floe_noise_variance(settings->ebn0, floe_design_rate(design));
    floe_design_message_flags(design, evaluator->message);
    floe_design_chosen_flags(design, evaluator->chosen);
}

/* True if the part was stale. The caller must then bring it up to date. */
static bool renews(floe_evaluator *e, part which)
{
    const bool stale = !(e->current & which);
    e->current |= which;
    return stale;
}

const double *floe_evaluator_means(floe_evaluator *evaluator)
{
    if (renews(evaluator, MEANS))
        floe_ga_matched_means(evaluator->design->length, evaluator->looks, evaluator->variance,
                              evaluator->means);
    return evaluator->means;
}

static void update_profiles(floe_evaluator *e)
{
    const int length = e->design->length;
    if (renews(e, PROFILER)) {
        floe_profiler_destroy(e->profiler);
        e->profiler = floe_profiler_for(e->design, &e->settings);
    }
    if (renews(e, PROFILES)) {
        uint64_t packed[FLOE_MAX_LENGTH / 64];
        floe_pack_flags(e->message, length, packed);
        floe_profiles(e->profiler, packed, e->peaks, e->profiles);
    }
}

const double *floe_evaluator_profile(floe_evaluator *evaluator, floe_figure_id which)
{
    update_profiles(evaluator);
    return evaluator->profiles + (int)which * evaluator->design->length;
}

const double *floe_cached_peaks(floe_evaluator *e)
{
    update_profiles(e);
    return e->peaks;
}

const double *floe_cached_entropies(floe_evaluator *e)
{
    const double *means = floe_evaluator_means(e);
    if (renews(e, ENTROPIES))
        for (int i = 0; i < e->design->length; i++)
            e->entropies[i] = floe_ga_entropy(means[i]);
    return e->entropies;
}

floe_sc_bounds floe_cached_sc(floe_evaluator *e)
{
    if (renews(e, SC))
        e->sc = floe_sc_bound(floe_evaluator_means(e), e->chosen, e->design->length);
    return e->sc;
}

int floe_cached_violations(floe_evaluator *e)
{
    if (renews(e, VIOLATIONS))
        e->violations = floe_order_violations(e->design->set, e->design->length, e->violates);
    return e->violations;
}

long double floe_cached_path_loss(floe_evaluator *e)
{
    if (renews(e, PATH_LOSS))
        e->path_loss = floe_path_loss(floe_evaluator_means(e), e->chosen, e->design->length,
                                      e->settings.list, e->settings.alpha);
    return e->path_loss;
}

floe_channel_facts floe_evaluator_channel(floe_evaluator *evaluator, int i)
{
    const double mean = floe_evaluator_means(evaluator)[i];
    update_profiles(evaluator);
    floe_cached_violations(evaluator);
    if (renews(evaluator, BHATTACHARYYA))
        floe_bhattacharyya_matched_values(evaluator->design->length, evaluator->looks,
                                          floe_bhattacharyya_awgn(evaluator->variance),
                                          evaluator->bhattacharyya);
    return (floe_channel_facts){
        .row_weight = floe_design_row_weight(evaluator->design, i),
        .mean = mean,
        .error_probability = floe_q_long(sqrt(mean / 2)),
        .entropy = floe_ga_entropy(mean),
        .profile_entropy = evaluator->profiler->entropy[i],
        .bhattacharyya = expl(evaluator->bhattacharyya[i].log_z),
        .violates_order = !evaluator->looks && evaluator->violates[i],
    };
}

/* These update `mwd`, and `weights` with `union_bound` and `tsb`. False if cancelled. */
static bool cache_update_mwd(floe_evaluator *e, double seconds, floe_progress *progress)
{
    if (e->current & MWD && (e->mwd.count_exact || seconds <= e->mwd_seconds))
        return true;
    floe_mwd mwd;
    if (!floe_mwd_count(e->design, seconds, progress, &mwd, NULL))
        return false;
    e->mwd = mwd;
    e->mwd_seconds = seconds;
    e->current |= MWD;
    return true;
}

static bool update_weights(floe_evaluator *e, floe_progress *progress)
{
    const int length = e->design->length;
    if (e->current & ENSEMBLE)
        return true;
    if (!e->cone) {
        e->cone = floe_tsb_create(length);
        e->weights = FLOE_NEW(long double, length + 1);
    }
    if (!floe_ensemble_weights(e->message, length, progress, e->weights))
        return false;
    e->radius = floe_tsb_radius(e->cone, e->weights);
    e->current |= ENSEMBLE;
    return true;
}

static bool cache_update_ensemble(floe_evaluator *e, floe_progress *progress)
{
    if (!update_weights(e, progress) || !floe_report(progress, 1, NULL))
        return false;
    if (renews(e, TSB)) {
        e->union_bound = floe_tsb_at(e->cone, e->weights, INFINITY, e->variance);
        e->tsb = fminl(floe_tsb_at(e->cone, e->weights, e->radius, e->variance), 1);
    }
    return true;
}

/* ---- The figures ---- */

/* The formulas are for one block. Sums over words or channels double, and either block may fail. */
static long double for_two_blocks(floe_figure_id id, long double number)
{
    if (id == FLOE_A_DMIN || id == FLOE_AUB || id == FLOE_SC_SUM || id == FLOE_UNION)
        return 2 * number;
    return floe_figure_about(id)->unit == FLOE_UNIT_PROBABILITY ? number * (2 - number) : number;
}

static floe_value value_of(floe_evaluator *e, floe_figure_id id)
{
    if (floe_figure_obstacle(id, e->design))
        return (floe_value){FLOE_VALUE_UNAVAILABLE, 0};
    floe_value value = floe_figure_formula(id)(e, id);
    if (floe_design_blocks(e->design) == 2)
        value.number = for_two_blocks(id, value.number);
    return value;
}

static void write_tier(floe_evaluator *e, floe_tier tier, floe_figures *figures)
{
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++)
        if (floe_figure_tier(id) == tier)
            figures->value[id] = value_of(e, id);
}

void floe_evaluator_quick(floe_evaluator *evaluator, floe_figures *figures)
{
    write_tier(evaluator, FLOE_TIER_QUICK, figures);
}

bool floe_evaluator_weights(floe_evaluator *evaluator, double seconds, floe_progress *progress,
                            floe_figures *figures)
{
    if (!cache_update_mwd(evaluator, seconds, progress))
        return false;
    write_tier(evaluator, FLOE_TIER_WEIGHTS, figures);
    return true;
}

bool floe_evaluator_ensemble(floe_evaluator *evaluator, floe_progress *progress,
                             floe_figures *figures)
{
    if (!floe_figure_obstacle(FLOE_TSB, evaluator->design) &&
        !cache_update_ensemble(evaluator, progress))
        return false;
    write_tier(evaluator, FLOE_TIER_ENSEMBLE, figures);
    return true;
}

bool floe_evaluator_figure(floe_evaluator *evaluator, floe_figure_id id, double seconds,
                           floe_progress *progress, floe_figures *figures)
{
    if (floe_figure_tier(id) == FLOE_TIER_WEIGHTS)
        return floe_evaluator_weights(evaluator, seconds, progress, figures);
    if (floe_figure_tier(id) == FLOE_TIER_ENSEMBLE)
        return floe_evaluator_ensemble(evaluator, progress, figures);
    floe_formula *formula = floe_figure_formula(id);
    for (floe_figure_id other = 0; other < FLOE_FIGURE_COUNT; other++)
        if (floe_figure_formula(other) == formula)
            figures->value[other] = value_of(evaluator, other);
    return true;
}

bool floe_evaluator_all(floe_evaluator *evaluator, double seconds, floe_progress *progress,
                        floe_figures *figures)
{
    memset(figures, 0, sizeof *figures);
    floe_evaluator_quick(evaluator, figures);
    floe_progress_part ensemble = floe_progress_between(progress, 0, 0.1);
    floe_progress_part weights = floe_progress_between(progress, 0.1, 1);
    return floe_report(progress, 0, "bounding ML decoding") &&
           floe_evaluator_ensemble(evaluator, &ensemble.progress, figures) &&
           floe_report(progress, 0.1, "counting the lightest words") &&
           floe_evaluator_weights(evaluator, seconds, &weights.progress, figures);
}

bool floe_evaluate(const floe_design *design, const floe_settings *settings,
                   floe_progress *progress, floe_figures *figures)
{
    floe_evaluator *evaluator = floe_evaluator_create();
    floe_evaluator_set(evaluator, design, settings);
    const bool finished =
        floe_evaluator_all(evaluator, FLOE_DEFAULT_COUNT_SECONDS, progress, figures);
    floe_evaluator_destroy(evaluator);
    return finished;
}
