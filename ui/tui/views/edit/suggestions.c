#include "ui/tui/views/edit/suggestions.h"

#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "bounds/evaluator.h"
#include "ui/tui/background/live_fer.h"
#include "ui/tui/views/edit/editor.h"
#include "ui/tui/views/edit/fer_text.h"
#include "ui/tui/widgets/figure_text.h"

enum {
    CHANNEL_COLUMNS = 2,
    VALUE_WIDTH = 9,
    RATE_WIDTH = 18,
};

typedef struct suggestions_task {
    task task;
    record *design;
    swap_question question;
    bool *pinned;
    bool succeeded;
    floe_error error;
    swap_advice advice;
    advice_goal shown[GOAL_COUNT]; /* the screen's: the figure in each column */
} suggestions_task;

static void run(task *base)
{
    suggestions_task *self = (suggestions_task *)base;
    self->succeeded = swap_advice_find(self->design, &self->question, &base->progress,
                                       &self->advice, &self->error);
}

static void destroy(task *base)
{
    suggestions_task *self = (suggestions_task *)base;
    record_destroy(self->design);
    free(self->pinned);
    free(self);
}

static void start(suggestions *self, workbench *bench)
{
    const document *edited = bench->session->document;
    suggestions_task *work = self->work = FLOE_NEW(suggestions_task, 1);
    work->task = (task){.run = run, .destroy = destroy};
    work->design = record_copy(edited->now);
    work->pinned = document_pinned(edited);
    work->question = self->question;
    work->question.swaps.count = SUGGESTIONS_LISTED;
    work->question.swaps.pinned = work->pinned;
    work->question.rate = session_fer_request(bench->session, work->design);
    work->question.rate.seconds = 0;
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
    owner->suggestions.question.swaps = request;
    owner->focus = PANE_SUGGESTIONS;
    owner->mark = owner->anchor = NO_CHANNEL;
}

void suggestions_close(suggestions *self)
{
    task_drop((task *)self->work);
    *self = (suggestions){0};
}

static void add_column(suggestions *self, advice_goal shown)
{
    int count = self->list.column_count - CHANNEL_COLUMNS;
    for (int c = 0; c < count; c++)
        if (goal_equal(self->work->shown[c], shown))
            return;
    self->work->shown[count] = shown;
    list_add_column(&self->list,
                    (list_column){goal_about(shown)->label,
                                  shown.is_figure ? VALUE_WIDTH + 2 : RATE_WIDTH, .numeric = true});
}

static void show(suggestions *self)
{
    static const floe_figure_id also[] = {FLOE_D_APX, FLOE_TSB, FLOE_SC_UPPER, FLOE_PATH_LOSS};
    self->ready = true;
    self->list.count = self->work->succeeded ? self->work->advice.listed.count : 0;
    list_add_column(&self->list, (list_column){"freeze", 5, .numeric = true});
    list_add_column(&self->list, (list_column){"unfreeze", 5, .numeric = true});
    add_column(self, self->question.aim);
    if (self->question.swaps.has_limit)
        add_column(self, goal_of_figure(self->question.swaps.limited));
    for (int i = 0; i < FLOE_COUNT(also); i++)
        if (!floe_figure_obstacle(also[i], self->work->design->design))
            add_column(self, goal_of_figure(also[i]));
}

bool suggestions_poll(suggestions *self, workbench *bench)
{
    if (!self->open)
        return false;
    uint64_t version = bench->session->document->version;
    if (self->version != version || !goal_equal(self->question.aim, bench->preferences.aim) ||
        !link_choice_equal(self->link, bench->session->link))
        forget(self);
    self->version = version;
    self->link = bench->session->link;
    self->question.aim = bench->preferences.aim;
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
    *i = self->work->advice.listed.swaps[self->list.cursor].freeze;
    *j = self->work->advice.listed.swaps[self->list.cursor].unfreeze;
    return true;
}

/* From the headline's rate where there is one, so that the two agree. */
static double rate_after(const view *owner, const floe_fer_suggestion *swap)
{
    const fer_entry *now = live_fer_of(owner->bench->live_fer, ROLE_NOW);
    const double scaled =
        now && now->stage == FER_FINAL ? now->result.fer.value * swap->change.ratio.value : 0;
    return scaled > 0 ? scaled : swap->fer.value;
}

static void fill(const view *owner, int row, int column, list_cell *cell)
{
    const suggestions_task *work = ((const editor *)owner)->suggestions.work;
    const floe_suggestion *swap = &work->advice.listed.swaps[row];
    if (column < CHANNEL_COLUMNS) {
        list_cell_set(cell, TONE_PLAIN, "%d", column == 0 ? swap->freeze : swap->unfreeze);
        return;
    }
    const advice_goal shown = work->shown[column - CHANNEL_COLUMNS];
    if (!shown.is_figure) {
        const floe_fer_suggestion *rate = &work->advice.rates.swaps[row];
        const double ratio = rate->change.ratio.value;
        list_cell_set(cell, verdict_style(rate->change.verdict), "%s %s %+4.0f %%",
                      fer_text(rate_after(owner, rate)).text, verdict_mark(rate->change.verdict),
                      FLOE_CLAMP(100 * (ratio - 1), -99, -1));
        return;
    }
    floe_figure_id id = shown.figure;
    floe_verdict verdict = figure_verdict(id, &swap->figures, &work->advice.listed.before);
    list_cell_set(cell, verdict_style(verdict), "%s %s",
                  figure_text(id, swap->figures.value[id], VALUE_WIDTH).text,
                  verdict_mark(verdict));
}

static const char *why_none(const suggestions *self)
{
    if (!self->work->succeeded)
        return self->work->error.message;
    if (self->question.aim.is_figure)
        return "The pins and the limit allow no swap.";
    return self->question.swaps.has_limit
               ? "No swap was found that lowers the FER within the limit."
               : "No swap was found that lowers the FER. Press O to try several at once.";
}

/* Whether every gain in the FER is within the noise. */
static bool are_all_doubtful(const suggestions *self)
{
    for (int row = 0; row < self->list.count && !self->question.aim.is_figure; row++)
        if (self->work->advice.rates.swaps[row].change.verdict == FLOE_BETTER)
            return false;
    return !self->question.aim.is_figure;
}

void suggestions_draw(editor *owner, area box)
{
    suggestions *self = &owner->suggestions;
    const floe_advice_request *request = &self->question.swaps;
    char text[96];
    snprintf(text, sizeof text, "best swaps for %s", goal_about(self->question.aim)->label);
    area inside = draw_box(box, owner->focus == PANE_SUGGESTIONS, text);
    if (request->has_limit) {
        const floe_figure *limited = floe_figure_about(request->limited);
        snprintf(text, sizeof text, "with %s at %s %g", limited->label,
                 limited->higher_is_better ? "least" : "most", request->limit);
        draw_box_note(box, true, TONE_PLAIN, text);
    } else if (!self->question.aim.is_figure && (!self->ready || self->list.count > 0)) {
        draw_box_note(box, true, TONE_FAINT, self->ready ? "checked by decoding" : "decoding…");
    }
    if (!self->ready) {
        draw_bar(area_centre(inside, 24, 1), self->work ? task_fraction(&self->work->task) : -1);
    } else if (self->list.count == 0) {
        draw_notice(inside, why_none(self));
    } else {
        if (are_all_doubtful(self))
            draw_text(area_take_top(&inside, 1), 0, 0, TONE_WARNING,
                      "None of these is certain to help.");
        list_draw(&self->list, inside, owner->focus == PANE_SUGGESTIONS, &owner->view, fill);
        draw_scrollbar(box, self->list.first, self->list.rows, self->list.count);
    }
}
