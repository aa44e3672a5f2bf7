#include "ui/session/document.h"

#include <stdatomic.h>
#include <string.h>

#include "base/memory.h"
#include "code/extras.h"
#include "code/nr_chain.h"

typedef struct {
    int channel;
    bool in_set;
    floe_pin pin;
} channel_state;

/* A step holds the state on its other side, so undoing it and redoing it are one exchange. */
typedef struct {
    channel_state *channels;
    int channel_count;
    floe_precoder precoder;
    floe_settings settings;
    int target;
    floe_design *whole; /* only where the expressions or extras change */
} step;

struct edit_history {
    step *steps;
    int count, done;
};

static document *document_around(record *now, record *saved)
{
    document *self = FLOE_NEW(document, 1);
    self->now = now;
    self->saved = saved;
    self->pins = FLOE_NEW(floe_pin, now->design->length);
    self->history = FLOE_NEW(edit_history, 1);
    return self;
}

document *document_create(record *opened)
{
    static atomic_uint_fast64_t serials;
    document *self = document_around(opened, record_copy(opened));
    self->target = floe_design_dimension(opened->design);
    self->serial = ++serials;
    return self;
}

document *document_copy(const document *original)
{
    document *self = document_around(record_copy(original->now), record_copy(original->saved));
    memcpy(self->pins, original->pins, (size_t)self->now->design->length * sizeof *self->pins);
    self->target = original->target;
    self->recovered = original->recovered;
    self->serial = original->serial;
    self->version = original->version;
    return self;
}

static void forget_from(edit_history *history, int first)
{
    while (history->count > first) {
        const step *last = &history->steps[--history->count];
        free(last->channels);
        floe_design_destroy(last->whole);
    }
}

void document_destroy(document *self)
{
    if (!self)
        return;
    forget_from(self->history, 0);
    free(self->history->steps);
    free(self->history);
    free(self->pins);
    record_destroy(self->now);
    record_destroy(self->saved);
    free(self);
}

bool document_is_modified(const document *self)
{
    return self->recovered || !floe_design_equal(self->now->design, self->saved->design) ||
           !floe_settings_equal(&self->now->settings, &self->saved->settings);
}

/* The caller frees it. */
static char *origin_after_edits(const document *self, const char *start)
{
    static const char mark[] = " (edited)";
    const size_t length = strlen(start);
    const bool marked = length >= strlen(mark) && strcmp(start + length - strlen(mark), mark) == 0;
    const bool same = floe_design_equal(self->now->design, self->saved->design);
    return floe_sprintf("%s%s", start, same || marked ? "" : mark);
}

record *document_snapshot(const document *self)
{
    record *copy = record_copy(self->now);
    if (floe_design_equal(self->now->design, self->saved->design))
        return copy;
    free(copy->origin);
    copy->origin = origin_after_edits(self, copy->name[0] ? copy->name : self->now->origin);
    record_set_text(&copy->name, "");
    return copy;
}

void document_mark_saved(document *self, const char *name)
{
    char *origin = origin_after_edits(self, self->now->origin);
    free(self->now->origin);
    self->now->origin = origin;
    record_set_text(&self->now->name, name);
    record_destroy(self->saved);
    self->saved = record_copy(self->now);
    self->recovered = false;
    self->version++;
}

static void exchange(document *self, step *change)
{
    record *now = self->now;
    const step before = {.precoder = now->design->precoder,
                         .settings = now->settings,
                         .target = self->target,
                         .whole = now->design};
    for (int c = 0; c < change->channel_count; c++) {
        const channel_state next = change->channels[c];
        const int i = next.channel;
        change->channels[c] = (channel_state){i, now->design->set[i], self->pins[i]};
        if (!change->whole)
            floe_design_put(now->design, i, next.in_set);
        self->pins[i] = next.pin;
    }
    if (change->whole) {
        now->design = change->whole;
        change->whole = before.whole;
    }
    floe_design_set_precoder(now->design, change->precoder);
    now->settings = change->settings;
    self->target = change->target;
    change->precoder = before.precoder;
    change->settings = before.settings;
    change->target = before.target;
    now->figures = (floe_figures){0};
    self->version++;
}

/* A step that changes nothing yet. */
static step step_from(const document *self)
{
    return (step){.precoder = self->now->design->precoder,
                  .settings = self->now->settings,
                  .target = self->target};
}

static void add_channel(step *change, channel_state next)
{
    if ((change->channel_count & (change->channel_count - 1)) == 0)
        change->channels =
            FLOE_RESIZE(channel_state, change->channels, 2 * change->channel_count + 1);
    change->channels[change->channel_count++] = next;
}

/* Takes over what `change` holds. A step that changes nothing leaves no trace. */
static void commit(document *self, const step *change)
{
    if (!change->channel_count && !change->whole &&
        floe_precoder_equal(change->precoder, self->now->design->precoder) &&
        floe_settings_equal(&change->settings, &self->now->settings))
        return;
    edit_history *history = self->history;
    forget_from(history, history->done);
    history->steps = FLOE_RESIZE(step, history->steps, history->count + 1);
    history->steps[history->count++] = *change;
    exchange(self, &history->steps[history->done++]);
}

static bool same_expressions(const floe_design *a, const floe_design *b)
{
    if (!a->expressions || !b->expressions)
        return a->expressions == b->expressions;
    for (int i = 0; i < a->length; i++)
        if (!floe_expression_equal(a->expressions[i], b->expressions[i]))
            return false;
    return true;
}

static step step_to(const document *self, const floe_design *design, const floe_pin *pins)
{
    const floe_design *now = self->now->design;
    step change = step_from(self);
    for (int i = 0; i < now->length; i++)
        if (design->set[i] != now->set[i] || pins[i] != self->pins[i])
            add_channel(&change, (channel_state){i, design->set[i], pins[i]});
    change.precoder = design->precoder;
    if (!same_expressions(design, now) || !floe_design_same_extras(design, now))
        change.whole = floe_design_copy(design);
    return change;
}

bool document_apply(document *self, const floe_design *design, floe_error *error)
{
    const floe_design *now = self->now->design;
    if (!floe_design_check(design, error) || !floe_nr_check_editable(now, error))
        return false;
    for (int i = 0; i < now->length; i++)
        if (design->set[i] != now->set[i] && self->pins[i] != FLOE_PIN_FREE)
            return FLOE_FAIL(error, FLOE_ERROR_USAGE, "channel %d is pinned; unpin it first", i);
    step change = step_to(self, design, self->pins);
    change.target +=
        floe_precoder_check_bits(now->precoder) - floe_precoder_check_bits(design->precoder);
    change.target = FLOE_MAX(change.target, 1);
    commit(self, &change);
    return true;
}

void document_follow(document *self, const document *ahead)
{
    step change = step_to(self, ahead->now->design, ahead->pins);
    change.settings = ahead->now->settings;
    change.target = ahead->target;
    commit(self, &change);
    record_set_text(&self->now->name, ahead->now->name);
    record_set_text(&self->now->origin, ahead->now->origin);
    record_destroy(self->saved);
    self->saved = record_copy(ahead->saved);
    self->recovered = ahead->recovered;
    self->version++;
}

static bool apply_and_destroy(document *self, floe_design *design, floe_error *error)
{
    const bool ok = document_apply(self, design, error);
    floe_design_destroy(design);
    return ok;
}

bool document_toggle(document *self, const bool *flags, floe_error *error)
{
    floe_design *next = floe_design_copy(self->now->design);
    for (int i = 0; i < next->length; i++)
        if (flags[i])
            floe_design_put(next, i, !next->set[i]);
    return apply_and_destroy(self, next, error);
}

bool document_swap(document *self, int i, int j, floe_error *error)
{
    const bool *set = self->now->design->set;
    if (set[i] == set[j])
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "channels %d and %d are both %s; swap an information channel with a "
                         "frozen one",
                         i, j, set[i] ? "information" : "frozen");
    floe_design *next = floe_design_copy(self->now->design);
    floe_design_put(next, i, set[j]);
    floe_design_put(next, j, set[i]);
    return apply_and_destroy(self, next, error);
}

bool document_set_precoder(document *self, floe_precoder precoder, floe_error *error)
{
    floe_design *next = floe_design_copy(self->now->design);
    if (floe_design_change_precoder(next, precoder, error))
        return apply_and_destroy(self, next, error);
    floe_design_destroy(next);
    return false;
}

bool *document_pinned(const document *self)
{
    bool *pinned = FLOE_NEW(bool, self->now->design->length);
    for (int i = 0; i < self->now->design->length; i++)
        pinned[i] = self->pins[i] != FLOE_PIN_FREE;
    return pinned;
}

void document_set_settings(document *self, const floe_settings *settings)
{
    step change = step_from(self);
    change.settings = *settings;
    commit(self, &change);
}

void document_pin(document *self, const bool *flags, bool pinned)
{
    const floe_design *now = self->now->design;
    step change = step_from(self);
    for (int i = 0; i < now->length; i++) {
        const floe_pin held = now->set[i] ? FLOE_PIN_INFO : FLOE_PIN_FROZEN;
        const floe_pin pin = pinned ? held : FLOE_PIN_FREE;
        if (flags[i] && pin != self->pins[i])
            add_channel(&change, (channel_state){i, now->set[i], pin});
    }
    commit(self, &change);
}

bool document_undo(document *self, floe_error *error)
{
    if (self->history->done == 0)
        return FLOE_FAIL(error, FLOE_ERROR_NOT_FOUND, "there is nothing to undo");
    exchange(self, &self->history->steps[--self->history->done]);
    return true;
}

bool document_redo(document *self, floe_error *error)
{
    if (self->history->done == self->history->count)
        return FLOE_FAIL(error, FLOE_ERROR_NOT_FOUND, "there is nothing to redo");
    exchange(self, &self->history->steps[self->history->done++]);
    return true;
}
