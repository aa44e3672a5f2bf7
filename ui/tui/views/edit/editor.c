#include "ui/tui/views/edit/editor.h"

#include "base/memory.h"
#include "bounds/evaluator.h"
#include "code/matching.h"

document *editor_document(const editor *self)
{
    return self->view.bench->session->document;
}

static void arrange(editor *self)
{
    const document *edited = editor_document(self);
    int length = edited->now->design->length;
    self->order = self->view.bench->preferences.order;
    self->order_target = edited->target;
    self->order_ebn0 = edited->now->settings.ebn0;
    if (edited->now->design->matching.kind != FLOE_MATCH_NONE)
        chart_arrange_design(self->order, edited->now->design, self->order_ebn0, self->channels);
    else
        chart_arrange(self->order, length, floe_rate_of_size(length, edited->target),
                      self->order_ebn0, self->channels);
    for (int place = 0; place < length; place++)
        self->places[self->channels[place]] = place;
}

static void choose_available_figure(editor *self, const floe_design *design)
{
    advice_goal *aim = &self->view.bench->preferences.aim;
    if (!aim->is_figure) {
        self->tsb_displaced = false;
        return;
    }
    floe_figure_id *figure = &aim->figure;
    if (self->tsb_displaced && *figure == FLOE_SC_UPPER)
        *figure = FLOE_TSB;
    bool missing = floe_figure_obstacle(*figure, design) != NULL;
    self->tsb_displaced = missing && *figure == FLOE_TSB;
    if (missing)
        *figure = FLOE_SC_UPPER;
}

static void take_up_document(editor *self)
{
    const document *edited = editor_document(self);
    const floe_design *design = edited->now->design;
    self->serial = edited->serial;
    self->channels = FLOE_RESIZE(int, self->channels, design->length);
    self->places = FLOE_RESIZE(int, self->places, design->length);
    self->accents = FLOE_RESIZE(grid_accent, self->accents, design->length);
    self->mark = self->anchor = self->pressed = NO_CHANNEL;
    self->focus = PANE_CHART;
    self->grid = (grid){0};
    suggestions_close(&self->suggestions);
    arrange(self);
    choose_available_figure(self, design);
    /* Editing starts where the frozen channels meet the others. */
    self->cursor = self->channels[design->length - design->size];
}

void editor_follow_document(editor *self)
{
    const document *edited = editor_document(self);
    if (!self->channels || edited->serial != self->serial)
        take_up_document(self);
    else if (self->order != self->view.bench->preferences.order ||
             self->order_target != edited->target || self->order_ebn0 != edited->now->settings.ebn0)
        arrange(self);
}

editor *editor_show(workbench *bench)
{
    bench->front = VIEW_EDIT;
    editor *self = (editor *)bench->views[VIEW_EDIT];
    editor_follow_document(self);
    return self;
}

void editor_go_to(editor *self, int channel)
{
    self->cursor = channel;
    self->focus = PANE_CHART;
}

bool editor_is_selected(const editor *self, int channel)
{
    if (self->anchor == NO_CHANNEL)
        return false;
    int from = self->places[self->anchor], to = self->places[self->cursor];
    int place = self->places[channel];
    return place >= FLOE_MIN(from, to) && place <= FLOE_MAX(from, to);
}

bool editor_considered_swap(const editor *self, int *i, int *j)
{
    const bool *set = editor_document(self)->now->design->set;
    if (self->focus == PANE_SUGGESTIONS)
        return suggestions_chosen(&self->suggestions, i, j);
    *i = self->mark;
    *j = self->cursor;
    return self->mark != NO_CHANNEL && set[self->mark] != set[self->cursor];
}

/* The selection, or else the cursor's channel, as N flags. It ends the selection. */
static bool *take_selection(editor *self)
{
    int length = editor_document(self)->now->design->length;
    bool *flags = FLOE_NEW(bool, length);
    for (int i = 0; i < length; i++)
        flags[i] = i == self->cursor || editor_is_selected(self, i);
    self->anchor = NO_CHANNEL;
    return flags;
}

void editor_toggle(editor *self)
{
    bool *flags = take_selection(self);
    floe_error error;
    if (!document_toggle(editor_document(self), flags, &error))
        bench_fail(self->view.bench, &error);
    free(flags);
}

void editor_apply_swap(editor *self)
{
    int i, j;
    floe_error error;
    if (!editor_considered_swap(self, &i, &j))
        return;
    if (document_swap(editor_document(self), i, j, &error))
        self->mark = NO_CHANNEL;
    else
        bench_fail(self->view.bench, &error);
}

void editor_mark_or_swap(editor *self)
{
    int i, j;
    self->focus = PANE_CHART;
    self->anchor = NO_CHANNEL;
    if (editor_considered_swap(self, &i, &j))
        editor_apply_swap(self);
    else
        self->mark = self->mark == self->cursor ? NO_CHANNEL : self->cursor;
}

void editor_pin(editor *self)
{
    document *edited = editor_document(self);
    bool *flags = take_selection(self);
    document_pin(edited, flags, edited->pins[self->cursor] == FLOE_PIN_FREE);
    free(flags);
}
