/* What the keys do in the Edit view. */
#include <math.h>

#include "base/memory.h"
#include "bounds/evaluator.h"
#include "ui/tui/background/live_fer.h"
#include "ui/tui/views/curves/curve_run.h"
#include "ui/tui/views/edit/editor.h"

static const double EBN0_STEP = 0.25;

static void select_range(editor *self)
{
    self->focus = PANE_CHART;
    self->mark = NO_CHANNEL;
    self->anchor = self->anchor == NO_CHANNEL ? self->cursor : NO_CHANNEL;
}

static void back_out(editor *self)
{
    if (self->focus == PANE_FIGURES)
        self->focus = PANE_CHART;
    else if (self->mark != NO_CHANNEL || self->anchor != NO_CHANNEL)
        self->mark = self->anchor = NO_CHANNEL;
    else
        suggestions_close(&self->suggestions);
    if (!self->suggestions.open)
        self->focus = PANE_CHART;
}

static void go_to_best_partner(editor *self)
{
    self->seeks_best = true;
}

static void suggest(editor *self)
{
    suggestions_open(self, self->suggestions.question.swaps);
}

static void add_to_comparison(editor *self)
{
    record *snapshot = document_snapshot(editor_document(self));
    bench_compare(self->view.bench, snapshot);
    record_destroy(snapshot);
}

static void save(editor *self)
{
    if (*editor_document(self)->now->name)
        bench_run(self->view.bench, "save");
    else
        bench_prompt(self->view.bench, "save ");
}

typedef enum {
    DO_TOGGLE,
    DO_MARK_OR_SWAP,
    DO_APPLY,
    DO_BEST_PARTNER,
    DO_SELECT,
    DO_BACK_OUT,
    DO_PIN,
    DO_SUGGEST,
    DO_COMPARE,
    DO_SAVE,
    DO_TRUE_PROFILE,
} editor_action;

static void perform(view *self, int action)
{
    static void (*const actions[])(editor *) = {
        [DO_TOGGLE] = editor_toggle,
        [DO_MARK_OR_SWAP] = editor_mark_or_swap,
        [DO_APPLY] = editor_apply_swap,
        [DO_BEST_PARTNER] = go_to_best_partner,
        [DO_SELECT] = select_range,
        [DO_BACK_OUT] = back_out,
        [DO_PIN] = editor_pin,

        [DO_SUGGEST] = suggest,
        [DO_COMPARE] = add_to_comparison,
        [DO_SAVE] = save,

        [DO_TRUE_PROFILE] = true_profile_toggle,
    };
    actions[action]((editor *)self);
}

static void step_history(view *self, int step)
{
    floe_error error;
    document *edited = self->bench->session->document;
    if (!(step < 0 ? document_undo(edited, &error) : document_redo(edited, &error)))
        bench_say(self->bench, TONE_WARNING, "%s", error.message);
}

static void next_pane(view *base, int step)
{
    editor *self = (editor *)base;
    int panes = self->suggestions.open ? PANE_SUGGESTIONS + 1 : PANE_SUGGESTIONS;
    self->focus = (editor_pane)(((int)self->focus + panes + step) % panes);
}

static void next_colouring(view *self, int step)
{
    colouring *colour = &self->bench->preferences.colour;
    *colour = (colouring)(((int)*colour + step) % COLOURING_COUNT);
}

static void next_figure(view *self, int step)
{
    advice_goal *aim = &self->bench->preferences.aim;
    *aim = goal_at((goal_place(*aim) + GOAL_COUNT + step) % GOAL_COUNT);
}

static void zoom(view *base, int steps)
{
    editor *self = (editor *)base;
    if (steps == 0)
        self->grid.zoomed = false;
    else
        grid_zoom(&self->grid, steps);
}

static void next_change(view *base, int step)
{
    editor *self = (editor *)base;
    const document *edited = editor_document(self);
    int length = edited->now->design->length;
    for (int distance = 1; distance <= length; distance++) {
        int i = self->channels[(self->places[self->cursor] + length + step * distance) % length];
        if (edited->now->design->set[i] != edited->saved->design->set[i]) {
            editor_go_to(self, i);
            return;
        }
    }
    bench_say(base->bench, TONE_PLAIN,
              "no bit channel has changed since the design was opened or saved");
}

static void step_ebn0(view *self, int step)
{
    double steps = self->bench->session->document->now->settings.ebn0 / EBN0_STEP;
    bench_run(self->bench, "set ebn0 %g",
              EBN0_STEP * (step > 0 ? floor(steps) + 1 : ceil(steps) - 1) + 0.0);
}

typedef enum {
    RUN_NEW,
    RUN_FREE_PINS,
    RUN_OPTIMISE,
} whole_line;

static void run_line(view *self, int which)
{
    static const char *const lines[] = {
        [RUN_NEW] = "new", [RUN_FREE_PINS] = "unpin", [RUN_OPTIMISE] = "optimise"};
    bench_run(self->bench, "%s", lines[which]);
}

/* With no estimate to go by, as when decoding is off, it counts. */
static void draw_curve(view *self, int unused)
{
    const fer_entry *now = live_fer_of(self->bench->live_fer, ROLE_NOW);
    (void)unused;
    if (!now || now->stage == FER_REFUSED) {
        curve_run_show_edited(self->bench);
        bench_run(self->bench, "simulate");
        return;
    }
    const result_point rate =
        result_point_estimated(now->request.decoder, now->request.channel, &now->result);
    curve_run_edited(self->bench, curve_count_plan(now->design, &rate));
}

typedef enum {
    TYPE_GOTO,
    TYPE_SAVE,
    TYPE_EXPORT,
    TYPE_EBN0,
    TYPE_ENTROPY_EBN0,
    TYPE_LIST,
    TYPE_PRECODER,
    TYPE_DECODER,
    TYPE_CHANNEL,
} typed_line;

static void begin_line(view *self, int which)
{
    static const char *const lines[] = {
        [TYPE_GOTO] = "goto ",
        [TYPE_SAVE] = "save ",
        [TYPE_EXPORT] = "export --output ",
        [TYPE_EBN0] = "set ebn0 ",
        [TYPE_ENTROPY_EBN0] = "set entropy-ebn0 ",
        [TYPE_LIST] = "set list ",
        [TYPE_PRECODER] = "set precoder ",
        [TYPE_DECODER] = "set decoder ",
        [TYPE_CHANNEL] = "set channel ",
    };
    bench_prompt(self->bench, "%s", lines[which]);
}

/* The limit that is offered holds the present D_apx, or for a D value the present TSB. */
static void begin_limited_suggest(view *self, int unused)
{
    (void)unused;
    const floe_figure *figure = goal_about(self->bench->preferences.aim);
    floe_figure_id limited = figure->unit == FLOE_UNIT_BITS ? FLOE_TSB : FLOE_D_APX;
    if (floe_figure_obstacle(limited, self->bench->session->document->now->design))
        limited = limited == FLOE_TSB ? FLOE_SC_UPPER : FLOE_D_LOW;
    floe_value now = self->bench->session->document->now->figures.value[limited];
    double limit = floe_value_has_number(now) ? (double)now.number : 1;
    bench_prompt(self->bench, "suggest --figure %s --limit %s=%.3g", figure->key,
                 floe_figure_about(limited)->key, limit * 1.005);
}

static bool is_plain(const view *base)
{
    const editor *self = (const editor *)base;
    return self->mark == NO_CHANNEL && self->focus == PANE_CHART;
}

static bool has_mark(const view *base)
{
    return ((const editor *)base)->mark != NO_CHANNEL;
}

static bool has_swap(const view *base)
{
    int i, j;
    return editor_considered_swap((const editor *)base, &i, &j);
}

static bool is_selecting(const view *base)
{
    return ((const editor *)base)->anchor != NO_CHANNEL;
}

static bool is_idle(const view *base)
{
    return is_plain(base) && !is_selecting(base);
}

static bool is_advising(const view *base)
{
    return !is_plain(base);
}

static bool can_back_out(const view *base)
{
    return is_advising(base) || is_selecting(base) || ((const editor *)base)->suggestions.open;
}

static bool is_edited(const view *base)
{
    return document_is_modified(base->bench->session->document);
}

static bool in_suggestions(const view *base)
{
    return ((const editor *)base)->focus == PANE_SUGGESTIONS;
}

const binding editor_keys[] = {
    {{' '},
     "toggle",
     "freeze or unfreeze the bit channel or the selection",
     perform,
     DO_TOGGLE,
     is_plain},
    {{'x'},
     "swap",
     "mark a bit channel; on a second one, swap the two",
     perform,
     DO_MARK_OR_SWAP,
     NULL,
     is_plain},
    {{'s'},
     "suggest",
     "list the swaps that most improve the chosen metric",
     perform,
     DO_SUGGEST,
     NULL,
     is_idle},
    {{PRESS_ENTER, ' '}, "swap", "make the marked or suggested swap", perform, DO_APPLY, has_swap},
    {{'b'},
     "best partner",
     "go to the best bit channel to swap with the marked one",
     perform,
     DO_BEST_PARTNER,
     has_mark},
    {{'f'}, "metric", "judge swaps by the next metric", next_figure, 1, NULL, is_advising},
    {{'F'}, NULL, "judge swaps by the previous metric", next_figure, -1, NULL},
    {{'S'},
     "limit",
     "list the best swaps within a limit on another metric",
     begin_limited_suggest,
     0,
     NULL,
     in_suggestions},
    {{'p'},
     "pin",
     "pin or unpin the bit channel or the selection",
     perform,
     DO_PIN,
     NULL,
     is_selecting},
    {{PRESS_ESCAPE},
     "back",
     "clear the mark or selection, or close the list of swaps",
     perform,
     DO_BACK_OUT,
     can_back_out},
    {{'O'},
     "optimise",
     "optimise the chosen metric, keeping K and the pins",
     run_line,
     RUN_OPTIMISE,
     NULL},
    {{'u'}, "undo", "undo the last change", step_history, -1, NULL, is_edited},
    {{'U', CONTROL('r')}, NULL, "redo the change that was undone", step_history, 1, NULL},
    {{'w', CONTROL('s')}, "save", "save the design in the catalogue", perform, DO_SAVE, NULL},
    {{'W'}, NULL, "save the design under another name", begin_line, TYPE_SAVE, NULL},
    {{'n'}, "new", "start a new design, or open one by name", run_line, RUN_NEW, NULL},
    {{'X'}, NULL, "export the design to a file", begin_line, TYPE_EXPORT, NULL},
    {{'r'}, "curve", "count errors if that is quick; estimate the FER curve", draw_curve},
    {{'a'}, "compare", "add the design to the Compare view", perform, DO_COMPARE, NULL},
    {{'o'},
     "order",
     "change the order of the bit channels in the chart",
     next_chart_order,
     0,
     NULL},
    {{'c'}, "colour", "change what the chart's colours show", next_colouring, 1, NULL},
    {{'v'}, "select", "start selecting a range of bit channels", perform, DO_SELECT, NULL},
    {{'P'}, NULL, "unpin all bit channels", run_line, RUN_FREE_PINS, NULL},
    {{'g', '/'}, "go to", "go to a bit channel by its index", begin_line, TYPE_GOTO, NULL},
    {{'.'}, NULL, "go to the next changed bit channel", next_change, 1, NULL},
    {{','}, NULL, "go to the previous changed bit channel", next_change, -1, NULL},
    {{'+', '='}, "zoom", "zoom in", zoom, 1, NULL},
    {{'-'}, NULL, "zoom out", zoom, -1, NULL},
    {{'0'}, NULL, "zoom to fit the whole chart", zoom, 0, NULL},
    {{PRESS_TAB},
     "pane",
     "go to the next pane; the metrics pane explains each row",
     next_pane,
     1,
     NULL},
    {{PRESS_BACK_TAB}, NULL, "go to the previous pane", next_pane, -1, NULL},
    {{'t'}, "true D", "estimate the true D profile by simulation", perform, DO_TRUE_PROFILE, NULL},
    {{']'}, NULL, "raise Eb/N0 by 0.25 dB", step_ebn0, 1, NULL},
    {{'['}, NULL, "lower Eb/N0 by 0.25 dB", step_ebn0, -1, NULL},
    {{'}'}, NULL, "double the list size L", step_list_size, 1, NULL},
    {{'{'}, NULL, "halve the list size L", step_list_size, -1, NULL},
    {{'e'}, NULL, "set Eb/N0", begin_line, TYPE_EBN0, NULL},
    {{'E'},
     NULL,
     "set the Eb/N0 at which the D profiles are computed",
     begin_line,
     TYPE_ENTROPY_EBN0,
     NULL},
    {{'L'}, NULL, "set the list size L", begin_line, TYPE_LIST, NULL},
    {{'C'}, NULL, "set the precoder or a CRC", begin_line, TYPE_PRECODER, NULL},
    {{'d'}, NULL, "set the decoder", begin_line, TYPE_DECODER, NULL},
    {{'D'},
     NULL,
     "set the channel model, such as AWGN or Rayleigh",
     begin_line,
     TYPE_CHANNEL,
     NULL},
    {{0}},
};
