#include "ui/tui/background/live_figures.h"

#include "base/memory.h"
#include "store/designs.h"

enum {
    TIERS = FLOE_TIER_ENSEMBLE + 1,
    SHORT_CODE = 4096,
};

/* How long a frame is held back for figures, so that quick ones never flicker as pending. */
static const double SHORT_CODE_PATIENCE = 0.004, LONG_CODE_PATIENCE = 0.040;

/* One tier of one design being worked out. It has the tier's evaluator meanwhile. */
typedef struct {
    task task;
    floe_tier tier;
    floe_design *design;
    floe_settings settings;
    floe_evaluator *evaluator;
    floe_figures figures;
    bool complete;
} tier_task;

/* Each tier has its own, so that a slow count holds up nothing else. */
typedef struct {
    floe_evaluator *evaluator; /* kept between edits, as it redoes only what they touch */
    tier_task *work;
    bool known;
} tier_state;

typedef struct {
    floe_design *design;
    floe_settings settings;
    floe_figures figures;
    tier_state tiers[TIERS];
} tracked_design;

struct live_figures {
    task_pool *pool;
    tracked_design now, saved, swapped;
};

static void evaluate_tier(task *base)
{
    tier_task *self = (tier_task *)base;
    floe_evaluator *evaluator = self->evaluator;
    floe_evaluator_set(evaluator, self->design, &self->settings);
    if (self->tier == FLOE_TIER_WEIGHTS) {
        self->complete = floe_evaluator_weights(evaluator, FLOE_DEFAULT_COUNT_SECONDS,
                                                &base->progress, &self->figures);
    } else if (self->tier == FLOE_TIER_ENSEMBLE) {
        self->complete = floe_evaluator_ensemble(evaluator, &base->progress, &self->figures);
    } else {
        floe_evaluator_quick(evaluator, &self->figures);
        /* Whatever this computes on first use is then ready for the screen. */
        floe_evaluator_channel(evaluator, 0);
        self->complete = true;
    }
}

static void destroy_tier_task(task *base)
{
    tier_task *self = (tier_task *)base;
    if (self->evaluator)
        floe_evaluator_destroy(self->evaluator);
    floe_design_destroy(self->design);
    free(self);
}

static bool is_about(const tracked_design *self, const floe_design *design,
                     const floe_settings *settings)
{
    return self->design && floe_settings_equal(&self->settings, settings) &&
           floe_design_equal(self->design, design);
}

static void learn(tracked_design *self, floe_tier tier, const floe_figures *figures)
{
    for (int id = 0; id < FLOE_FIGURE_COUNT; id++)
        if (floe_figure_tier((floe_figure_id)id) == tier)
            self->figures.value[id] = figures->value[id];
    self->tiers[tier].known = true;
}

/* True if it is another design, or other settings. */
static bool follow(tracked_design *self, const floe_design *design, const floe_settings *settings)
{
    if (is_about(self, design, settings))
        return false;
    floe_design_destroy(self->design);
    self->design = floe_design_copy(design);
    self->settings = *settings;
    self->figures = (floe_figures){0};
    for (int tier = 0; tier < TIERS; tier++) {
        self->tiers[tier].known = false;
        if (self->tiers[tier].work)
            task_cancel(&self->tiers[tier].work->task);
    }
    return true;
}

/* True if it brought figures. */
static bool collect(tracked_design *self, floe_tier tier, bool keep_evaluator)
{
    tier_state *own = &self->tiers[tier];
    tier_task *work = own->work;
    if (!work || !task_is_done(&work->task))
        return false;
    bool current = work->complete && is_about(self, work->design, &work->settings);
    if (current)
        learn(self, tier, &work->figures);
    if (keep_evaluator) {
        own->evaluator = work->evaluator;
        work->evaluator = NULL;
    }
    task_drop(&work->task);
    own->work = NULL;
    return current;
}

static void start(live_figures *owner, tracked_design *self, floe_tier tier)
{
    tier_state *own = &self->tiers[tier];
    if (own->known || own->work)
        return;
    own->work = FLOE_NEW(tier_task, 1);
    own->work->task = (task){
        .run = evaluate_tier, .destroy = destroy_tier_task, .urgent = tier == FLOE_TIER_QUICK};
    own->work->tier = tier;
    own->work->design = floe_design_copy(self->design);
    own->work->settings = self->settings;
    own->work->evaluator = own->evaluator ? own->evaluator : floe_evaluator_create();
    own->evaluator = NULL;
    task_start(owner->pool, &own->work->task);
}

/* Moves a tier on, waiting for it until `deadline`. True if it brought figures. */
static bool advance(live_figures *owner, tracked_design *self, floe_tier tier, double deadline)
{
    bool changes_often = self != &owner->saved;
    bool news = collect(self, tier, changes_often);
    start(owner, self, tier);
    tier_task *work = self->tiers[tier].work;
    if (work && floe_now() < deadline && task_wait(&work->task, deadline - floe_now())) {
        news |= collect(self, tier, changes_often);
        start(owner, self, tier);
    }
    return news;
}

static bool advance_saved(live_figures *self, double deadline)
{
    bool unedited = is_about(&self->now, self->saved.design, &self->saved.settings), news = false;
    for (floe_tier tier = 0; tier <= FLOE_TIER_ENSEMBLE; tier++) {
        if (!unedited)
            news |= advance(self, &self->saved, tier, deadline);
        else if (!collect(&self->saved, tier, false) && self->now.tiers[tier].known)
            learn(&self->saved, tier, &self->now.figures);
    }
    return news;
}

/* `started` is when the design changed, if that was just now, and otherwise long ago. */
static bool advance_all(live_figures *owner, tracked_design *self, double started)
{
    bool is_short = self->design->length <= SHORT_CODE;
    bool news = advance(owner, self, FLOE_TIER_QUICK,
                        started + (is_short ? SHORT_CODE_PATIENCE : LONG_CODE_PATIENCE));
    /* While keys come faster than the quick figures, the slow ones are not worth starting. */
    if (self->tiers[FLOE_TIER_QUICK].known) {
        news |= advance(owner, self, FLOE_TIER_WEIGHTS, started + SHORT_CODE_PATIENCE);
        news |= advance(owner, self, FLOE_TIER_ENSEMBLE, started + SHORT_CODE_PATIENCE);
    }
    return news;
}

bool live_figures_poll(live_figures *self, document *edited)
{
    const floe_settings *settings = &edited->now->settings;
    bool news = follow(&self->now, edited->now->design, settings);
    news |= follow(&self->saved, edited->saved->design, settings);
    double started = news ? floe_now() : 0;
    news |= advance_all(self, &self->now, started);
    news |= advance_saved(self, started + SHORT_CODE_PATIENCE);
    edited->now->figures = self->now.figures;
    return news;
}

const floe_figures *live_figures_saved_figures(const live_figures *self)
{
    return &self->saved.figures;
}

bool live_figures_try_swap(live_figures *self, int i, int j)
{
    floe_design *design = floe_design_copy(self->now.design);
    floe_design_put(design, i, !design->set[i]);
    floe_design_put(design, j, !design->set[j]);
    bool news = follow(&self->swapped, design, &self->now.settings);
    floe_design_destroy(design);
    return advance_all(self, &self->swapped, news ? floe_now() : 0) || news;
}

const floe_figures *live_figures_swap_figures(const live_figures *self)
{
    return &self->swapped.figures;
}

floe_evaluator *live_figures_evaluator(const live_figures *self)
{
    const tier_state *quick = &self->now.tiers[FLOE_TIER_QUICK];
    return quick->known ? quick->evaluator : NULL;
}

live_figures *live_figures_create(task_pool *pool)
{
    live_figures *self = FLOE_NEW(live_figures, 1);
    self->pool = pool;
    return self;
}

static void release(tracked_design *self)
{
    for (int tier = 0; tier < TIERS; tier++) {
        task_drop((task *)self->tiers[tier].work);
        if (self->tiers[tier].evaluator)
            floe_evaluator_destroy(self->tiers[tier].evaluator);
    }
    floe_design_destroy(self->design);
    *self = (tracked_design){0};
}

void live_figures_forget_swap(live_figures *self)
{
    release(&self->swapped);
}

void live_figures_destroy(live_figures *self)
{
    release(&self->now);
    release(&self->saved);
    release(&self->swapped);
    free(self);
}

typedef struct {
    task task;
    char *catalogue_path;
    record *saved;
} store_task;

static bool has_pending(const floe_figures *figures)
{
    for (int id = 0; id < FLOE_FIGURE_COUNT; id++)
        if (figures->value[id].status == FLOE_VALUE_PENDING)
            return true;
    return false;
}

/* Figures can always be worked out again, so a failure here is not worth a message. */
static void store_figures(task *base)
{
    const store_task *self = (store_task *)base;
    catalogue *store = catalogue_open(self->catalogue_path, CATALOGUE_EXISTING, NULL);
    if (!store)
        return;
    record *stored = designs_load(store, self->saved->name, 0, NULL);
    if (stored && has_pending(&stored->figures))
        designs_add_figures(store, self->saved->name, self->saved, NULL);
    record_destroy(stored);
    catalogue_close(store);
}

static void destroy_store_task(task *base)
{
    store_task *self = (store_task *)base;
    free(self->catalogue_path);
    record_destroy(self->saved);
    free(self);
}

void live_figures_store_saved(const live_figures *self, workbench *bench)
{
    const document *edited = bench->session->document;
    const floe_figures *known = &self->saved.figures;
    record *saved = edited->saved;
    if (!has_pending(&saved->figures) || has_pending(known) ||
        !floe_settings_equal(&saved->settings, &edited->now->settings))
        return;
    saved->figures = *known;
    const catalogue *store = *saved->name ? bench_catalogue(bench, NULL) : NULL;
    if (!store)
        return;
    store_task *work = FLOE_NEW(store_task, 1);
    *work = (store_task){{.run = store_figures, .destroy = destroy_store_task},
                         floe_strdup(catalogue_path(store)),
                         record_copy(saved)};
    task_start(&bench->tasks, &work->task);
    task_drop(&work->task);
}
