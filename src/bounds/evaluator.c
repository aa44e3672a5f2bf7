#include "bounds/evaluator.h"

#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "bounds/path_loss.h"
#include "bounds/profile.h"
#include "bounds/sc.h"
#include "bounds/tsb.h"
#include "channel/bhattacharyya.h"
#include "channel/ga.h"
#include "channel/snr.h"
#include "code/order.h"
#include "weights/ensemble.h"
#include "weights/mwd.h"

/* What the evaluator keeps. Each is worked out when first needed after it has gone stale. */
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

    ON_THE_SET = PROFILES | VIOLATIONS | PATH_LOSS | MWD | ENSEMBLE | TSB,
    ON_THE_NOISE = MEANS | ENTROPIES | BHATTACHARYYA | PATH_LOSS | TSB,
    ON_THE_ENTROPY_SETTINGS = PROFILER | PROFILES,
} part;

struct floe_evaluator {
    floe_design *design;
    floe_settings settings;
    double variance;
    unsigned current; /* the parts that are not stale */

    bool *message;
    double *means, *entropies;
    floe_bhattacharyya *bhattacharyya;
    floe_profiler *profiler;
    double peaks[FLOE_PROFILE_COUNT];
    double *profiles;
    bool *violates;
    int violations;
    long double path_loss;
    floe_mwd mwd;
    double mwd_seconds; /* the budget that it was counted with */
    floe_tsb *cone;
    long double *weights;
    double radius;
    long double union_bound, tsb;
};

floe_tier floe_figure_tier(floe_figure_id id)
{
    if (id == FLOE_D_MIN || id == FLOE_A_DMIN || id == FLOE_AUB || id == FLOE_SCL_LOWER)
        return FLOE_TIER_WEIGHTS;
    return id == FLOE_UNION || id == FLOE_TSB ? FLOE_TIER_ENSEMBLE : FLOE_TIER_QUICK;
}

floe_evaluator *floe_evaluator_create(void)
{
    return FLOE_NEW(floe_evaluator, 1);
}

static void clear(floe_evaluator *e)
{
    floe_design_destroy(e->design);
    free(e->message);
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
    e->means = FLOE_NEW(double, length);
    e->entropies = FLOE_NEW(double, length);
    e->bhattacharyya = FLOE_NEW(floe_bhattacharyya, length);
    e->profiles = FLOE_NEW(double, length *FLOE_PROFILE_COUNT);
    e->violates = FLOE_NEW(bool, length);
}

static unsigned parts_touched(const floe_evaluator *e, const floe_design *design,
                              const floe_settings *now)
{
    const floe_settings *was = &e->settings;
    const bool same_rate = floe_design_dimension(design) == floe_design_dimension(e->design);
    unsigned touched = 0;
    if (!same_rate || floe_design_distance(design, e->design))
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
    if (evaluator->design && evaluator->design->length == design->length)
        evaluator->current &= ~parts_touched(evaluator, design, settings);
    else
        make_room(evaluator, design->length);
    floe_design_destroy(evaluator->design);
    evaluator->design = floe_design_copy(design);
    evaluator->settings = *settings;
    evaluator->variance = floe_noise_variance(settings->ebn0, floe_design_rate(design));
    floe_design_message_flags(design, evaluator->message);
}

/* True if the part was stale. The caller must then bring it up to date. */
static bool renews(floe_evaluator *e, part which)
{
    const bool stale = !(e->current & which);
    e->current |= which;
    return stale;
}

static floe_value known(long double number)
{
    return (floe_value){FLOE_VALUE_KNOWN, number};
}

static const floe_value unavailable = {FLOE_VALUE_UNAVAILABLE, 0};

/* ---- The quick tier ---- */

const double *floe_evaluator_means(floe_evaluator *evaluator)
{
    if (renews(evaluator, MEANS))
        floe_ga_means(evaluator->design->length, evaluator->variance, FLOE_PHI_TRUE,
                      evaluator->means);
    return evaluator->means;
}

static void update_profiles(floe_evaluator *e)
{
    const int length = e->design->length;
    if (renews(e, PROFILER)) {
        floe_profiler_destroy(e->profiler);
        e->profiler = floe_profiler_create(length, floe_design_dimension(e->design), &e->settings);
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

static double entropy_sum(floe_evaluator *e)
{
    const double *means = floe_evaluator_means(e);
    if (renews(e, ENTROPIES))
        for (int i = 0; i < e->design->length; i++)
            e->entropies[i] = floe_ga_entropy(means[i]);
    double sum = 0;
    for (int i = 0; i < e->design->length; i++)
        sum += e->design->set[i] ? e->entropies[i] : 0;
    return sum;
}

static int violations(floe_evaluator *e)
{
    if (renews(e, VIOLATIONS))
        e->violations = floe_order_violations(e->design->set, e->design->length, e->violates);
    return e->violations;
}

static floe_sc_bounds sc_bounds(floe_evaluator *e)
{
    return floe_sc_bound(floe_evaluator_means(e), e->design->set, e->design->length);
}

static long double path_loss(floe_evaluator *e)
{
    if (renews(e, PATH_LOSS))
        e->path_loss = floe_path_loss(floe_evaluator_means(e), e->design->set, e->design->length,
                                      e->settings.list, e->settings.alpha);
    return e->path_loss;
}

static void write_quick(floe_evaluator *e, floe_figure_id id, floe_value *values)
{
    if (id == FLOE_ENTROPY_SUM) {
        values[id] = known(entropy_sum(e));
    } else if (id == FLOE_ORDER_VIOLATIONS) {
        values[id] = known(violations(e));
    } else if (id == FLOE_PATH_LOSS) {
        values[id] = known(path_loss(e));
    } else if (id == FLOE_SC_UPPER || id == FLOE_SC_SUM) {
        const floe_sc_bounds bounds = sc_bounds(e);
        values[FLOE_SC_UPPER] = known(bounds.upper);
        values[FLOE_SC_SUM] = known(bounds.sum);
    } else {
        update_profiles(e);
        for (int p = 0; p < FLOE_PROFILE_COUNT; p++)
            values[p] = known(e->peaks[p]);
    }
}

void floe_evaluator_quick(floe_evaluator *evaluator, floe_figures *figures)
{
    static const floe_figure_id leaders[] = {FLOE_D_LOW, FLOE_ENTROPY_SUM, FLOE_ORDER_VIOLATIONS,
                                             FLOE_SC_UPPER, FLOE_PATH_LOSS};
    for (int f = 0; f < FLOE_COUNT(leaders); f++)
        write_quick(evaluator, leaders[f], figures->value);
}

floe_channel_facts floe_evaluator_channel(floe_evaluator *evaluator, int i)
{
    const double mean = floe_evaluator_means(evaluator)[i];
    update_profiles(evaluator);
    violations(evaluator);
    if (renews(evaluator, BHATTACHARYYA))
        floe_bhattacharyya_values(evaluator->design->length,
                                  floe_bhattacharyya_awgn(evaluator->variance),
                                  evaluator->bhattacharyya);
    return (floe_channel_facts){
        .row_weight = 1 << floe_index_weight(i),
        .mean = mean,
        .error_probability = floe_q_long(sqrt(mean / 2)),
        .entropy = floe_ga_entropy(mean),
        .profile_entropy = evaluator->profiler->entropy[i],
        .bhattacharyya = expl(evaluator->bhattacharyya[i].log_z),
        .violates_order = evaluator->violates[i],
    };
}

/* ---- The slow tiers ---- */

static bool update_mwd(floe_evaluator *e, double seconds, floe_progress *progress)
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

static floe_value at_least_unless(bool exact, long double number)
{
    return (floe_value){exact ? FLOE_VALUE_KNOWN : FLOE_VALUE_AT_LEAST, number};
}

/* Piao's SCL paper, eq. 75. */
static floe_value scl_lower(floe_evaluator *e, long double aub)
{
    if (e->settings.list == 1)
        return known(path_loss(e));
    const long double sum = path_loss(e) + aub;
    floe_value value = at_least_unless(e->mwd.count_exact || sum >= 1, fminl(sum, 1));
    /* For a repetition code the two are the same number, but for rounding. */
    if (value.status == FLOE_VALUE_KNOWN && sum > sc_bounds(e).upper * (1 + 1e-9L))
        value.status = FLOE_VALUE_OUT_OF_RANGE;
    return value;
}

static void write_weights(floe_evaluator *e, floe_value *values)
{
    const floe_mwd *mwd = &e->mwd;
    const long double aub = mwd->count * floe_q_long(sqrt(mwd->distance / e->variance));
    values[FLOE_D_MIN] = at_least_unless(mwd->distance_exact, mwd->distance);
    values[FLOE_A_DMIN] =
        mwd->distance_exact ? at_least_unless(mwd->count_exact, mwd->count) : unavailable;
    values[FLOE_AUB] = mwd->distance_exact ? at_least_unless(mwd->count_exact, aub) : unavailable;
    values[FLOE_SCL_LOWER] = scl_lower(e, aub);
}

bool floe_evaluator_weights(floe_evaluator *evaluator, double seconds, floe_progress *progress,
                            floe_figures *figures)
{
    if (!update_mwd(evaluator, seconds, progress))
        return false;
    write_weights(evaluator, figures->value);
    return true;
}

static bool update_ensemble(floe_evaluator *e, floe_progress *progress)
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

bool floe_evaluator_ensemble(floe_evaluator *evaluator, floe_progress *progress,
                             floe_figures *figures)
{
    floe_evaluator *e = evaluator;
    if (!floe_ensemble_check_length(e->design->length, NULL)) {
        figures->value[FLOE_UNION] = figures->value[FLOE_TSB] = unavailable;
        return true;
    }
    if (!update_ensemble(e, progress) || !floe_report(progress, 1, NULL))
        return false;
    if (renews(e, TSB)) {
        e->union_bound = floe_tsb_at(e->cone, e->weights, INFINITY, e->variance);
        e->tsb = fminl(floe_tsb_at(e->cone, e->weights, e->radius, e->variance), 1);
    }
    figures->value[FLOE_UNION] = known(e->union_bound);
    figures->value[FLOE_TSB] = known(e->tsb);
    return true;
}

bool floe_evaluator_figure(floe_evaluator *evaluator, floe_figure_id id, double seconds,
                           floe_progress *progress, floe_figures *figures)
{
    if (floe_figure_tier(id) == FLOE_TIER_WEIGHTS)
        return floe_evaluator_weights(evaluator, seconds, progress, figures);
    if (floe_figure_tier(id) == FLOE_TIER_ENSEMBLE)
        return floe_evaluator_ensemble(evaluator, progress, figures);
    write_quick(evaluator, id, figures->value);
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
