#include "ui/tui/live_figures.h"

#include "base/memory.h"

enum {
    TIERS = FLOE_TIER_ENSEMBLE + 1,
    SHORT_CODE = 4096,
};

/* How long a frame is held back for figures, so that quick ones never flicker as pending. */
static const double SHORT_CODE_PATIENCE = 0.004, LONG_CODE_PATIENCE = 0.040;

/* One tier of one design being worked out. It has the lane's evaluator meanwhile. */
typedef struct {
    task task;
    floe_tier tier;
    floe_design *design;
    floe_settings settings;
    floe_evaluator *evaluator;
    floe_figures figures;
    bool complete;
} reckoning;

/* Each tier has its own, so that a slow count holds up nothing else. */
typedef struct {
    floe_evaluator *evaluator; /* kept between edits, as it redoes only what they touch */
    reckoning *work;
    bool known;
} lane;

typedef struct {
    floe_design *design;
    floe_settings settings;
    floe_figures figures;
    lane lanes[TIERS];
} subject;

struct live_figures {
    task_pool *pool;
    subject now, saved, swapped;
};

static void reckon(task *base)
{
    reckoning *self = (reckoning *)base;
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

static void destroy_reckoning(task *base)
{
    reckoning *self = (reckoning *)base;
    if (self->evaluator)
        floe_evaluator_destroy(self->evaluator);
    floe_design_destroy(self->design);
    free(self);
}

static bool is_about(const subject *self, const floe_design *design, const floe_settings *settings)
{
    return self->design && floe_settings_equal(&self->settings, settings) &&
           floe_design_equal(self->design, design);
}

static void learn(subject *self, floe_tier tier, const floe_figures *figures)
{
    for (int id = 0; id < FLOE_FIGURE_COUNT; id++)
        if (floe_figure_tier((floe_figure_id)id) == tier)
            self->figures.value[id] = figures->value[id];
    self->lanes[tier].known = true;
}

/* True if the subject has changed. */
static bool follow(subject *self, const floe_design *design, const floe_settings *settings)
{
    if (is_about(self, design, settings))
        return false;
    floe_design_destroy(self->design);
    self->design = floe_design_copy(design);
    self->settings = *settings;
    self->figures = (floe_figures){0};
    for (int tier = 0; tier < TIERS; tier++) {
        self->lanes[tier].known = false;
        if (self->lanes[tier].work)
            task_cancel(&self->lanes[tier].work->task);
    }
    return true;
}

/* True if it brought figures. */
static bool collect(subject *self, floe_tier tier, bool keep_evaluator)
{
    lane *own = &self->lanes[tier];
    reckoning *work = own->work;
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

static void start(live_figures *owner, subject *self, floe_tier tier)
{
    lane *own = &self->lanes[tier];
    if (own->known || own->work)
        return;
    own->work = FLOE_NEW(reckoning, 1);
    own->work->task =
        (task){.run = reckon, .destroy = destroy_reckoning, .urgent = tier == FLOE_TIER_QUICK};
    own->work->tier = tier;
    own->work->design = floe_design_copy(self->design);
    own->work->settings = self->settings;
    own->work->evaluator = own->evaluator ? own->evaluator : floe_evaluator_create();
    own->evaluator = NULL;
    task_start(owner->pool, &own->work->task);
}

/* Moves a lane on, waiting for it until `deadline`. True if it brought figures. */
static bool advance(live_figures *owner, subject *self, floe_tier tier, double deadline)
{
    bool changes_often = self != &owner->saved;
    bool news = collect(self, tier, changes_often);
    start(owner, self, tier);
    reckoning *work = self->lanes[tier].work;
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
        else if (!collect(&self->saved, tier, false) && self->now.lanes[tier].known)
            learn(&self->saved, tier, &self->now.figures);
    }
    return news;
}

/* `started` is when the subject changed, if that was just now, and otherwise long ago. */
static bool advance_all(live_figures *owner, subject *self, double started)
{
    bool is_short = self->design->length <= SHORT_CODE;
    bool news = advance(owner, self, FLOE_TIER_QUICK,
                        started + (is_short ? SHORT_CODE_PATIENCE : LONG_CODE_PATIENCE));
    /* While keys come faster than the quick figures, the slow ones are not worth starting. */
    if (self->lanes[FLOE_TIER_QUICK].known) {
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
    const lane *quick = &self->now.lanes[FLOE_TIER_QUICK];
    return quick->known ? quick->evaluator : NULL;
}

live_figures *live_figures_create(task_pool *pool)
{
    live_figures *self = FLOE_NEW(live_figures, 1);
    self->pool = pool;
    return self;
}

static void release(subject *self)
{
    for (int tier = 0; tier < TIERS; tier++) {
        task_drop((task *)self->lanes[tier].work);
        if (self->lanes[tier].evaluator)
            floe_evaluator_destroy(self->lanes[tier].evaluator);
    }
    floe_design_destroy(self->design);
    *self = (subject){0};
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
