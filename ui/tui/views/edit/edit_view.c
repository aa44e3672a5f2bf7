/* The Edit view: what it keeps current, its layout, the arrow keys and the mouse. */

#include "base/bits.h"
#include "base/memory.h"
#include "ui/tui/background/live_fer.h"
#include "ui/tui/background/live_figures.h"
#include "ui/tui/views/edit/editor.h"

enum {
    HEADLINE_ROWS = 3,
    CHART_TRIM = 3, /* the frame and the legend */
    BRIEF_CHANNEL_ROWS = 4,
    FULL_CHANNEL_ROWS = 6,
    LEAST_LIST_ROWS = 8,
    LEAST_PLOT_ROWS = 11,
    HELP_ROWS = 7,
    LONGEST_UNMARKED_ADVICE = 1024, /* N up to which the cursor's partners are worked out unasked */
};

/* The channel whose partners are wanted, if any. */
static int advised_channel(const editor *self)
{
    if (self->mark != NO_CHANNEL)
        return self->mark;
    const advice_goal aim = self->view.bench->preferences.aim;
    bool cheap = editor_document(self)->now->design->length <= LONGEST_UNMARKED_ADVICE &&
                 (!aim.is_figure || floe_figure_tier(aim.figure) != FLOE_TIER_WEIGHTS);
    return self->lists_partners && cheap ? self->cursor : NO_CHANNEL;
}

/* True once it has gone there, or said why not. For the FER, a partner must promise a gain. */
static bool seek_best_partner(editor *self)
{
    const partners *found = &self->partners;
    self->seeks_best &= self->mark != NO_CHANNEL;
    if (!self->seeks_best || (!found->complete && found->best_count == 0))
        return false;
    self->seeks_best = false;
    if (found->best_count == 0)
        bench_say(self->view.bench, TONE_WARNING,
                  "no swap with %d can be judged by %s; press f to choose another metric",
                  self->mark, goal_about(found->aim)->label);
    else if (!found->aim.is_figure && found->effects[found->best[0]].verdict != FLOE_BETTER)
        bench_say(self->view.bench, TONE_WARNING,
                  "no swap with %d is forecast to lower the FER; press s to search all swaps",
                  self->mark);
    else
        editor_go_to(self, found->best[0]);
    return true;
}

static bool poll(view *base)
{
    editor *self = (editor *)base;
    workbench *bench = base->bench;
    editor_follow_document(self);
    true_profile_poll(self);
    bool news = partners_poll(&self->partners, bench, advised_channel(self));
    news |= seek_best_partner(self);
    news |= suggestions_poll(&self->suggestions, bench);
    int i, j;
    const bool considers = editor_considered_swap(self, &i, &j);
    if (considers)
        news |= live_figures_try_swap(bench->live_figures, i, j);
    else if (self->mark == NO_CHANNEL)
        live_figures_forget_swap(bench->live_figures);
    if (!considers)
        i = j = NO_CHANNEL;
    news |= live_fer_consider(bench->live_fer, bench, i, j);
    return news;
}

static void release(view *base)
{
    editor *self = (editor *)base;
    partners_release(&self->partners);
    suggestions_close(&self->suggestions);
    true_profile_drop(self);
    free(self->channels);
    free(self->places);
    free(self->accents);
}

/* The chart's rows come in powers of two, so it takes no height that it cannot use. */
static int chart_height(int length, area column)
{
    int rows = 1 << floe_log2(FLOE_MAX((column.height - CHART_TRIM) / 2, 1));
    bool cramped = 2 * length / rows >= column.width - 4;
    if (cramped && column.height - 2 * rows - CHART_TRIM >= LEAST_PLOT_ROWS)
        rows *= 2;
    rows = FLOE_MIN(rows, 2 << (floe_log2(length) + 1) / 2);
    return rows + CHART_TRIM + (column.height - rows >= 24 ? 2 : 0);
}

/* What the right column has no room for takes the place of the plot. */
static void draw(view *base, area body)
{
    editor *self = (editor *)base;
    const document *edited = editor_document(self);
    advice_goal figure = base->bench->preferences.aim;
    headline_draw(self, area_take_top(&body, HEADLINE_ROWS));
    area right = area_take_right(&body, body.width >= 140 ? 58 : body.width >= 100 ? 44 : 38);
    area left = body;
    chart_pane_draw(self, area_take_top(&body, chart_height(edited->now->design->length, body)));
    int figure_rows = FLOE_MIN(GOAL_COUNT + 2, right.height - BRIEF_CHANNEL_ROWS);
    figures_pane_draw(self, area_take_top(&right, figure_rows));

    bool suggests = self->suggestions.open, explains = self->focus == PANE_FIGURES;
    int spare = right.height - FULL_CHANNEL_ROWS;
    if (suggests && spare >= LEAST_LIST_ROWS) {
        suggestions_draw(self, area_take_top(&right, FLOE_MIN(spare, SUGGESTIONS_LISTED + 3)));
        suggests = false;
    } else if (spare >= HELP_ROWS + LEAST_LIST_ROWS) {
        const int rows = FLOE_MAX(figure_help_height(figure, right), HELP_ROWS);
        figure_help_draw(figure, edited->now->design, area_take_top(&right, rows));
        explains = false;
    }
    channel_pane_draw(self, right);
    if (explains) {
        /* An explanation that is too long for the plot's place covers part of the chart. */
        const int rows = FLOE_MAX(figure_help_height(figure, body), body.height);
        figure_help_draw(figure, edited->now->design, area_take_bottom(&left, rows));
    } else if (suggests) {
        suggestions_draw(self, body);
    } else {
        profile_pane_draw(self, body);
    }
}

static void navigate(view *base, motion where)
{
    editor *self = (editor *)base;
    advice_goal *aim = &base->bench->preferences.aim;
    self->seeks_best = false;
    if (self->focus == PANE_CHART)
        self->cursor =
            self->channels[grid_navigate(&self->grid, self->places[self->cursor], where)];
    else if (self->focus == PANE_SUGGESTIONS)
        list_navigate(&self->suggestions.list, where);
    else
        *aim = goal_at(motion_apply(where, goal_place(*aim), 5, GOAL_COUNT));
}

static void point_at_channel(editor *self, int channel, mouse_action action)
{
    bool again = channel == self->cursor && self->focus == PANE_CHART;
    if (action == MOUSE_RELEASE) {
        if (self->pressed != NO_CHANNEL && self->pressed != channel) {
            self->anchor = self->pressed;
            self->cursor = channel;
        }
        self->pressed = NO_CHANNEL;
        return;
    }
    editor_go_to(self, channel);
    if (action == MOUSE_RIGHT || (again && self->mark != NO_CHANNEL)) {
        editor_mark_or_swap(self);
    } else if (again) {
        editor_toggle(self);
    } else {
        self->anchor = NO_CHANNEL;
        self->pressed = channel;
    }
}

static bool point(view *base, const mouse_event *mouse)
{
    editor *self = (editor *)base;
    int place = grid_place_at(&self->grid, mouse->column, mouse->row);
    if (mouse->action >= MOUSE_WHEEL_UP) {
        if (place >= 0 && self->focus == PANE_CHART)
            navigate(base, mouse->action == MOUSE_WHEEL_UP ? MOVE_LEFT : MOVE_RIGHT);
        return place >= 0 && self->focus == PANE_CHART;
    }
    if (place < 0)
        self->pressed = NO_CHANNEL;
    if (place >= 0) {
        point_at_channel(self, self->channels[place], mouse->action);
    } else if (mouse->action == MOUSE_PRESS &&
               area_holds(self->figures_place, mouse->column, mouse->row)) {
        self->focus = PANE_FIGURES;
        base->bench->preferences.aim = self->figure_rows[mouse->row - self->figures_place.top];
    } else if (self->suggestions.open) {
        list_change change = list_point(&self->suggestions.list, mouse);
        if (change == LIST_CHOSEN && self->focus == PANE_SUGGESTIONS)
            editor_apply_swap(self);
        else if (change != LIST_UNTOUCHED)
            self->focus = PANE_SUGGESTIONS;
    }
    return true;
}

static const glossary_entry glossary[] = {
    {"FER", "The frame error rate, with its 95 % confidence interval. A value marked ~ is a "
            "forecast from the frames of the previous design, and decoding soon replaces it."},
    {"better, worse",
     "How the last edit, or all edits since you opened or saved the design, changed the FER. Both "
     "designs are decoded on the same noise, so small differences can be measured."},
    {"ML errors", "Errors in which a wrong codeword is at least as likely as the sent one. Even a "
                  "maximum-likelihood (ML) decoder makes them."},
    {"limited by",
     "The distance limits the code if most errors are ML errors. The list limits it if the decoder "
     "mostly fails by dropping the sent path, and a larger L then helps."},
    {"chosen metric",
     "The metric with an arrow before it. Swaps are judged by it, and O optimises it."},
    {"partner", "A bit channel that can be swapped with the marked one."},
    {"pinned", "Edits, suggestions and O leave a pinned bit channel as it is."},
    {"barred", "Rate matching requires this bit channel to be frozen."},
    {"D profiles",
     "D bounds or estimates log2 of the list size that is needed at each bit channel to decode "
     "nearly as well as ML. Where it rises above log2 L, the list is likely to be too short."},
    {"their own SNR", "The D metrics are computed at the entropy Eb/N0, which is just above the "
                      "capacity limit unless you set it with E. It does not affect the FER."},
    {"p, H, z", "The error probability, entropy and Bhattacharyya parameter of the bit channel "
                "under the cursor."},
    {"pending, n/a", "The value is still being computed, or is not available for this design."},
    {">=, <=, !", "The first two mark a count that ran out of time and is only a bound. The last "
                  "marks a metric that says little at this SNR."},
    {0},
};

const view_class edit_view = {
    .name = "Edit",
    .about = "The chart shows the bit channels of one design. After each edit, Floe estimates the "
             "frame error rate (FER) of your decoder and recomputes the metrics, which are the "
             "bounds and estimates on the right. A swap freezes one bit channel and unfreezes "
             "another, so K stays the same.",
    .glossary = glossary,
    .bindings = editor_keys,
    .size = sizeof(editor),
    .release = release,
    .poll = poll,
    .draw = draw,
    .navigate = navigate,
    .point = point,
};
