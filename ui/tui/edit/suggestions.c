#include "ui/tui/edit/suggestions.h"

#include <stdio.h>

#include "base/memory.h"
#include "ui/tui/edit/editor.h"
#include "ui/tui/widgets/verdict.h"

enum {
    CHANNEL_COLUMNS = 2,
    VALUE_WIDTH = 9,
};

typedef struct counsel {
    task task;
    floe_design *design;
    floe_settings settings;
    floe_advice_request request;
    bool *pinned;
    bool succeeded;
    floe_error error;
    floe_advice advice;
    floe_figure_id shown[FLOE_FIGURE_COUNT]; /* the screen's: the figure in each column */
} counsel;

static void run(task *base)
{
    counsel *self = (counsel *)base;
    self->succeeded = floe_suggest(self->design, &self->settings, &self->request, &base->progress,
                                   &self->advice, &self->error);
}

static void destroy(task *base)
{
    counsel *self = (counsel *)base;
    floe_design_destroy(self->design);
    free(self->pinned);
    free(self);
}

static void start(suggestions *self, workbench *bench)
{
    const document *edited = bench->session->document;
    int length = edited->now->design->length;
    counsel *work = self->work = FLOE_NEW(counsel, 1);
    work->task = (task){.run = run, .destroy = destroy};
    work->design = floe_design_copy(edited->now->design);
    work->settings = edited->now->settings;
    work->pinned = FLOE_NEW(bool, length);
    for (int i = 0; i < length; i++)
        work->pinned[i] = edited->pins[i] != FLOE_PIN_FREE;
    work->request = self->request;
    work->request.count = SUGGESTIONS_LISTED;
    work->request.pinned = work->pinned;
    task_start(&bench->tasks, &work->task);
}

static void forget(suggestions *self)
{
    if (self->work)
        task_cancel(&self->work->task);
    self->ready = false;
    self->list = (list){0};
}

void suggestions_open(editor *owner, floe_advice_request request)
{
    forget(&owner->suggestions);
    owner->suggestions.open = true;
    owner->suggestions.request = request;
    owner->focus = PANE_SUGGESTIONS;
    owner->mark = owner->anchor = NO_CHANNEL;
}

void suggestions_close(suggestions *self)
{
    task_drop((task *)self->work);
    *self = (suggestions){0};
}

static void add_figure_column(suggestions *self, floe_figure_id id)
{
    int count = self->list.column_count - CHANNEL_COLUMNS;
    for (int c = 0; c < count; c++)
        if (self->work->shown[c] == id)
            return;
    self->work->shown[count] = id;
    list_add_column(&self->list,
                    (list_column){floe_figure_about(id)->label, VALUE_WIDTH + 2, .numeric = true});
}

static void show(suggestions *self)
{
    static const floe_figure_id also[] = {FLOE_D_APX, FLOE_TSB, FLOE_SC_UPPER, FLOE_PATH_LOSS};
    self->ready = true;
    self->list.count = self->work->succeeded ? self->work->advice.count : 0;
    list_add_column(&self->list, (list_column){"out", 5, .numeric = true});
    list_add_column(&self->list, (list_column){"in", 5, .numeric = true});
    add_figure_column(self, self->request.figure);
    if (self->request.has_limit)
        add_figure_column(self, self->request.limited);
    for (int i = 0; i < FLOE_COUNT(also); i++)
        add_figure_column(self, also[i]);
}

bool suggestions_poll(suggestions *self, workbench *bench)
{
    if (!self->open)
        return false;
    uint64_t version = bench->session->document->version;
    if (self->version != version || self->request.figure != bench->preferences.figure)
        forget(self);
    self->version = version;
    self->request.figure = bench->preferences.figure;
    if (self->ready || (self->work && !task_is_done(&self->work->task)))
        return false;
    if (self->work && !task_is_cancelled(&self->work->task)) {
        show(self);
    } else {
        task_drop((task *)self->work);
        start(self, bench);
    }
    return true;
}

bool suggestions_chosen(const suggestions *self, int *i, int *j)
{
    if (self->list.count == 0)
        return false;
    *i = self->work->advice.swaps[self->list.cursor].freeze;
    *j = self->work->advice.swaps[self->list.cursor].unfreeze;
    return true;
}

static void fill(const view *owner, int row, int column, list_cell *cell)
{
    const counsel *work = ((const editor *)owner)->suggestions.work;
    const floe_suggestion *swap = &work->advice.swaps[row];
    if (column < CHANNEL_COLUMNS) {
        list_cell_set(cell, TONE_PLAIN, "%d", column == 0 ? swap->freeze : swap->unfreeze);
        return;
    }
    floe_figure_id id = work->shown[column - CHANNEL_COLUMNS];
    floe_verdict verdict = floe_figure_compare(id, &swap->figures, &work->advice.before);
    list_cell_set(cell, verdict_style(verdict), "%s %s",
                  figure_text(id, swap->figures.value[id], VALUE_WIDTH).text,
                  verdict_mark(verdict));
}

void suggestions_draw(editor *owner, area box)
{
    suggestions *self = &owner->suggestions;
    const floe_advice_request *request = &self->request;
    char text[96];
    snprintf(text, sizeof text, "best swaps for %s", floe_figure_about(request->figure)->label);
    area inside = draw_box(box, owner->focus == PANE_SUGGESTIONS, text);
    if (request->has_limit) {
        const floe_figure *limited = floe_figure_about(request->limited);
        snprintf(text, sizeof text, "with %s at %s %g", limited->label,
                 limited->higher_is_better ? "least" : "most", request->limit);
        draw_box_note(box, true, TONE_PLAIN, text);
    }
    if (!self->ready) {
        draw_bar(area_centre(inside, 24, 1), self->work ? task_fraction(&self->work->task) : -1);
    } else if (self->list.count == 0) {
        draw_notice(inside, self->work->succeeded ? "No swap keeps the pins and the limit."
                                                  : self->work->error.message);
    } else {
        list_draw(&self->list, inside, owner->focus == PANE_SUGGESTIONS, &owner->view, fill);
        draw_scrollbar(box, self->list.first, self->list.rows, self->list.count);
    }
}
