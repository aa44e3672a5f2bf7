#include "ui/tui/views/edit/partners.h"

#include <math.h>

#include "base/memory.h"
#include "ui/tui/background/live_fer.h"

static const double SHARE_EVERY = 0.1; /* seconds */

/* A forecast of the FER within this factor of the present rate counts as the same. */
static const double FORECAST_MARGIN = 1.05;

typedef struct partners_task {
    task task;
    floe_design *design;
    floe_settings settings;
    int channel;
    floe_figure_id figure;
    shared_bank *bank;        /* for the FER, in place of a figure */
    floe_swap_effect *shared; /* under the lock: the latest effects, until the screen takes them */
} partners_task;

typedef struct {
    floe_progress progress;
    partners_task *work;
    floe_swap_effect *effects;
    double shared_at;
} partial_results;

static void share(partial_results *self)
{
    partners_task *work = self->work;
    floe_swap_effect *copy = FLOE_COPY(floe_swap_effect, self->effects, work->design->length);
    task_lock(&work->task);
    free(work->shared);
    work->shared = copy;
    task_unlock(&work->task);
    self->shared_at = floe_now();
}

static bool report(floe_progress *progress, double fraction, const char *what)
{
    partial_results *self = (partial_results *)progress;
    if (floe_now() - self->shared_at > SHARE_EVERY)
        share(self);
    return floe_report(&self->work->task.progress, fraction, what);
}

static bool forecast_effects(const partners_task *self, floe_progress *progress,
                             floe_swap_effect *effects)
{
    const floe_bank *bank = self->bank->bank;
    const double now = floe_bank_forecast(bank, self->design);
    double *fer = FLOE_NEW(double, self->design->length);
    const bool ok = floe_bank_forecast_swaps(bank, self->channel, progress, fer);
    for (int j = 0; ok && j < self->design->length; j++) {
        const floe_verdict verdict = fer[j] * FORECAST_MARGIN < now   ? FLOE_BETTER
                                     : fer[j] > now * FORECAST_MARGIN ? FLOE_WORSE
                                                                      : FLOE_SAME;
        effects[j] = isnan(fer[j])
                         ? (floe_swap_effect){{FLOE_VALUE_UNAVAILABLE}, FLOE_NOT_COMPARABLE}
                         : (floe_swap_effect){{FLOE_VALUE_KNOWN, fer[j]}, verdict};
    }
    free(fer);
    return ok;
}

static void run(task *base)
{
    partners_task *self = (partners_task *)base;
    partial_results link = {
        {report}, self, FLOE_NEW(floe_swap_effect, self->design->length), floe_now()};
    if (self->bank ? forecast_effects(self, &base->progress, link.effects)
                   : floe_swap_effects(self->design, &self->settings, self->channel, self->figure,
                                       &link.progress, link.effects))
        share(&link);
    free(link.effects);
}

static void destroy(task *base)
{
    partners_task *self = (partners_task *)base;
    floe_design_destroy(self->design);
    shared_bank_release(self->bank);
    free(self->shared);
    free(self);
}

static void start(partners *self, workbench *bench, const fer_entry *rate)
{
    const record *now = bench->session->document->now;
    self->work = FLOE_NEW(partners_task, 1);
    *self->work = (partners_task){.task = {.run = run, .destroy = destroy},
                                  .design = floe_design_copy(now->design),
                                  .settings = now->settings,
                                  .channel = self->channel,
                                  .figure = self->aim.figure,
                                  .bank = rate ? shared_bank_hold(rate->bank) : NULL};
    task_start(&bench->tasks, &self->work->task);
}

static bool is_better(const partners *self, int a, int b)
{
    const floe_swap_effect *first = &self->effects[a], *second = &self->effects[b];
    if (first->verdict != second->verdict)
        return first->verdict > second->verdict;
    return goal_about(self->aim)->higher_is_better ? first->value.number > second->value.number
                                                   : first->value.number < second->value.number;
}

static bool is_judged(const floe_swap_effect *effect)
{
    return floe_value_has_number(effect->value) && effect->verdict != FLOE_NOT_COMPARABLE;
}

static void rank(partners *self, const document *edited)
{
    self->best_count = 0;
    for (int i = 0; i < edited->now->design->length; i++) {
        if (!is_judged(&self->effects[i]) || edited->pins[i] != FLOE_PIN_FREE)
            continue;
        int place = self->best_count;
        self->best_count = FLOE_MIN(place + 1, BEST_PARTNERS);
        for (; place > 0 && is_better(self, i, self->best[place - 1]); place--)
            if (place < BEST_PARTNERS)
                self->best[place] = self->best[place - 1];
        if (place < BEST_PARTNERS)
            self->best[place] = i;
    }
}

/* True if there were effects to take. */
static bool take(partners *self, const document *edited)
{
    partners_task *work = self->work;
    bool done = task_is_done(&work->task), wanted = !task_is_cancelled(&work->task);
    task_lock(&work->task);
    floe_swap_effect *effects = wanted ? work->shared : NULL;
    if (effects)
        work->shared = NULL;
    task_unlock(&work->task);
    if (effects) {
        free(self->effects);
        self->effects = effects;
        rank(self, edited);
    }
    if (done) {
        self->complete = wanted;
        task_drop(&work->task);
        self->work = NULL;
    }
    return effects || done;
}

bool partners_poll(partners *self, workbench *bench, int channel)
{
    const document *edited = bench->session->document;
    const advice_goal aim = bench->preferences.aim;
    const fer_entry *rate = aim.is_figure ? NULL : live_fer_of(bench->live_fer, ROLE_NOW);
    bool news = self->serial != edited->serial || self->version != edited->version ||
                self->channel != channel || !goal_equal(self->aim, aim) ||
                self->rate != (rate ? rate->id : 0);
    if (news) {
        free(self->effects);
        self->effects = NULL;
        self->best_count = 0;
        self->complete = false;
        self->serial = edited->serial;
        self->version = edited->version;
        self->channel = channel;
        self->aim = aim;
        self->rate = rate ? rate->id : 0;
        if (self->work)
            task_cancel(&self->work->task);
    }
    if (self->work)
        news |= take(self, edited);
    if (aim.is_figure)
        self->now = edited->now->figures.value[aim.figure];
    else if (!rate || rate->stage == FER_REFUSED)
        self->complete = true;
    else
        self->now = (floe_value){FLOE_VALUE_KNOWN, rate->result.fer.value};
    /* One at a time, so that a held key does not pile them up. */
    if (!self->work && !self->complete && channel >= 0 && (!rate || rate->bank))
        start(self, bench, rate);
    return news;
}

void partners_release(partners *self)
{
    task_drop((task *)self->work);
    free(self->effects);
}

/* By half a bit, or by a factor of two. */
static bool is_far(floe_unit unit, long double after, long double before)
{
    if (unit == FLOE_UNIT_BITS)
        return fabsl(after - before) >= 0.5L;
    return after >= 2 * before || before >= 2 * after;
}

grid_accent partners_accent(const partners *self, int partner)
{
    const floe_value now = self->now;
    if (!self->effects || !is_judged(&self->effects[partner]))
        return (grid_accent){.glyph = L'?', .look = TONE_FAINT};
    const floe_swap_effect *effect = &self->effects[partner];
    if (effect->verdict == FLOE_BETTER && self->best_count > 0 && partner == self->best[0])
        return (grid_accent){.glyph = L'★', .look = TONE_GOOD | STYLE_BOLD, .urgency = 6};
    if (effect->verdict == FLOE_BETTER)
        return (grid_accent){.glyph = L'+', .look = TONE_GOOD | STYLE_BOLD, .urgency = 5};
    if (effect->verdict == FLOE_SAME)
        return (grid_accent){.glyph = L'=', .look = TONE_ACCENT, .urgency = 4};
    if (floe_value_has_number(now) &&
        is_far(goal_about(self->aim)->unit, effect->value.number, now.number))
        return (grid_accent){.glyph = L'×', .look = TONE_BAD, .urgency = 2};
    return (grid_accent){.glyph = L'-', .look = TONE_WARNING, .urgency = 3};
}
