#include "ui/tui/edit/partners.h"

#include <math.h>

#include "base/memory.h"

static const double SHARE_EVERY = 0.1; /* seconds */

typedef struct compare_figures {
    task task;
    floe_design *design;
    floe_settings settings;
    int channel;
    floe_figure_id figure;
    floe_swap_effect *shared; /* under the lock: the latest effects, until the screen takes them */
} compare_figures;

typedef struct {
    floe_progress progress;
    compare_figures *work;
    floe_swap_effect *effects;
    double shared_at;
} sharer;

static void share(sharer *self)
{
    compare_figures *work = self->work;
    floe_swap_effect *copy = FLOE_COPY(floe_swap_effect, self->effects, work->design->length);
    task_lock(&work->task);
    free(work->shared);
    work->shared = copy;
    task_unlock(&work->task);
    self->shared_at = floe_now();
}

static bool report(floe_progress *progress, double fraction, const char *what)
{
    sharer *self = (sharer *)progress;
    if (floe_now() - self->shared_at > SHARE_EVERY)
        share(self);
    return floe_report(&self->work->task.progress, fraction, what);
}

static void run(task *base)
{
    compare_figures *self = (compare_figures *)base;
    sharer link = {{report}, self, FLOE_NEW(floe_swap_effect, self->design->length), floe_now()};
    if (floe_swap_effects(self->design, &self->settings, self->channel, self->figure,
                          &link.progress, link.effects))
        share(&link);
    free(link.effects);
}

static void destroy(task *base)
{
    compare_figures *self = (compare_figures *)base;
    floe_design_destroy(self->design);
    free(self->shared);
    free(self);
}

static void start(partners *self, workbench *bench)
{
    const record *now = bench->session->document->now;
    self->work = FLOE_NEW(compare_figures, 1);
    *self->work = (compare_figures){.task = {.run = run, .destroy = destroy},
                                    .design = floe_design_copy(now->design),
                                    .settings = now->settings,
                                    .channel = self->channel,
                                    .figure = self->figure};
    task_start(&bench->tasks, &self->work->task);
}

static bool is_better(const partners *self, int a, int b)
{
    const floe_swap_effect *first = &self->effects[a], *second = &self->effects[b];
    if (first->verdict != second->verdict)
        return first->verdict > second->verdict;
    return floe_figure_about(self->figure)->higher_is_better
               ? first->value.number > second->value.number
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
    compare_figures *work = self->work;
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
    floe_figure_id figure = bench->preferences.figure;
    bool news = self->serial != edited->serial || self->version != edited->version ||
                self->channel != channel || self->figure != figure;
    if (news) {
        free(self->effects);
        self->effects = NULL;
        self->best_count = 0;
        self->complete = false;
        self->serial = edited->serial;
        self->version = edited->version;
        self->channel = channel;
        self->figure = figure;
        if (self->work)
            task_cancel(&self->work->task);
    }
    if (self->work)
        news |= take(self, edited);
    /* One at a time, so that a held key does not pile them up. */
    if (!self->work && !self->complete && channel >= 0)
        start(self, bench);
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

grid_accent partners_accent(const partners *self, int partner, floe_value now)
{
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
        is_far(floe_figure_about(self->figure)->unit, effect->value.number, now.number))
        return (grid_accent){.glyph = L'×', .look = TONE_BAD, .urgency = 2};
    return (grid_accent){.glyph = L'-', .look = TONE_WARNING, .urgency = 3};
}
