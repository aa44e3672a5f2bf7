/* The Compare view: designs side by side, in a table over their charts or plots. */
#include "base/memory.h"
#include "ui/tui/views/compare/compare.h"
#include "ui/tui/views/curves/curve_run.h"
#include "ui/tui/windows/question.h"

enum {
    WIDE = 150,      /* from here on the charts stay in sight beside a plot */
    TABLE_FRAME = 3, /* rows of the table's box that hold no design */
};

static const double snr_step = 0.25;

static const struct {
    const char *title, *file;
} panes[PANE_COUNT] = {
    [PANE_CHARTS] = {"charts", "charts.svg"},
    [PANE_PROFILES] = {"D profiles", "profiles.svg"},
    [PANE_BOUNDS] = {"bounds", "bounds.svg"},
    [PANE_REQUIRED] = {"required Eb/N0", "required.svg"},
};

static void start(view *base)
{
    compare_table_start((comparer *)base);
}

static void release(view *base)
{
    comparer *self = (comparer *)base;
    task_drop((task *)self->figures_task);
    fer_ranking_clear(&self->ranking);
    pane_plot_clear(&self->pane_plot);
    free(self->rows);
    free(self->channels);
}

static bool poll(view *base)
{
    comparer *self = (comparer *)base;
    const bool changed = compare_table_poll(self);
    const compare_pane wanted = self->pane == PANE_CHARTS ? PANE_PROFILES : self->pane;
    if (self->list.count == 0)
        pane_plot_clear(&self->pane_plot);
    else if (self->plotted != wanted)
        compare_plots_start(self, wanted);
    return pane_plot_poll(&self->pane_plot) || changed;
}

/* On the bottom edge of the pane's box. */
static void draw_pane_tabs(comparer *self, area box)
{
    const area edge = area_part(box, 2, box.height - 1, box.width - 4, 1);
    int x = draw_text(edge, 0, 0, TONE_FAINT, " Tab:");
    for (compare_pane pane = 0; pane < PANE_COUNT; pane++) {
        const int from = x;
        x = draw_format(edge, x, 0, pane == self->pane ? TONE_SELECTED : TONE_FAINT, " %s ",
                        panes[pane].title);
        self->pane_tabs[pane] = area_part(edge, from, 0, x - from, 1);
    }
}

static void draw(view *base, area body)
{
    comparer *self = (comparer *)base;
    if (self->list.count == 0) {
        draw_notice(draw_box(body, true, "nothing to compare yet"),
                    "Press m to compare every construction method with the design being edited, at "
                    "the same size, precoder, list size and Eb/N0.\n\n"
                    "Press n to add a design by name, or a in another view to add the design that "
                    "is selected there.");
        return;
    }
    const int most_rows = body.height * (self->pane == PANE_CHARTS ? 5 : 4) / 10;
    compare_table_draw(self,
                       area_take_top(&body, FLOE_MIN(self->list.count + TABLE_FRAME, most_rows)));
    const area lower = body;
    if (body.width >= WIDE)
        compare_charts_draw(self, area_take_left(&body, body.width / 2));
    if (self->pane == PANE_CHARTS && lower.width < WIDE)
        compare_charts_draw(self, body);
    else
        pane_plot_draw(&self->pane_plot, body, panes[self->plotted].title);
    draw_pane_tabs(self, lower);
}

static bool has_designs(const view *base)
{
    const comparer *self = (const comparer *)base;
    return self->list.count > 0 && self->version == compared(self)->version;
}

static void every_method(view *base, int unused)
{
    static const char line[] = "compare --methods";
    const int count = compared((comparer *)base)->count;
    (void)unused;
    if (count == 0)
        bench_run(base->bench, "%s", line);
    else
        question_confirm(base->bench, line,
                         "Replace the table's %d design%s with the edited one and every method?",
                         count, count == 1 ? "" : "s");
}

static void type_design(view *base, int unused)
{
    (void)unused;
    bench_prompt(base->bench, "compare --add ");
}

static void open_chosen(view *base, int unused)
{
    const comparer *self = (const comparer *)base;
    (void)unused;
    bench_edit(base->bench, record_copy(design_in_row(self, self->list.cursor)));
}

static void mark(view *base, int unused)
{
    comparer *self = (comparer *)base;
    (void)unused;
    self->rows[self->list.cursor].marked ^= true;
    compare_table_colour(self);
    list_navigate(&self->list, MOVE_DOWN);
}

static void remove_designs(view *base, int all)
{
    const comparer *self = (const comparer *)base;
    if (all)
        comparison_clear(compared(self));
    else
        comparison_remove(compared(self), self->rows[self->list.cursor].index);
}

/* Errors are counted only if that is quick for every design, so that the curves are alike. */
static void draw_curves(view *base, int unused)
{
    const comparer *self = (const comparer *)base;
    (void)unused;
    char cursor[16];
    snprintf(cursor, sizeof cursor, "%%%d", self->rows[self->list.cursor].index + 1);
    char *marked = compare_table_marked(self, "");
    record **designs = FLOE_NEW(record *, self->list.count);
    curve_run run = {designs,      0, *marked ? marked : cursor, COUNT_QUICKLY, .counted_span = 1,
                     .alone = true};
    for (int row = 0; row < self->list.count; row++) {
        if (*marked ? !self->rows[row].marked : row != self->list.cursor)
            continue;
        designs[run.count++] = design_in_row(self, row);
        const count_plan plan =
            curve_count_plan(design_in_row(self, row)->design,
                             fer_ranking_rate(&self->ranking, self->rows[row].index));
        run.plan = FLOE_MAX(run.plan, plan);
    }
    curve_run_start(base->bench, &run);
    free(designs);
    free(marked);
}

static void next_pane(view *base, int step)
{
    comparer *self = (comparer *)base;
    self->pane = (compare_pane)(((int)self->pane + PANE_COUNT + step) % PANE_COUNT);
}

static void step_ebn0(view *base, int step)
{
    comparison *designs = compared((comparer *)base);
    floe_settings settings = designs->records[0]->settings;
    settings.ebn0 = FLOE_CLAMP(settings.ebn0 + step * snr_step, FLOE_LEAST_SNR, FLOE_MOST_SNR);
    comparison_set_settings(designs, &settings);
}

static void step_list(view *base, int step)
{
    comparison *designs = compared((comparer *)base);
    floe_settings settings = designs->records[0]->settings;
    settings.list = FLOE_CLAMP(step > 0 ? 2 * settings.list : settings.list / 2, 1, FLOE_MAX_LIST);
    comparison_set_settings(designs, &settings);
}

typedef enum {
    TYPE_EBN0,
    TYPE_LIST,
    TYPE_PRECODER,
    TYPE_TABLE,
    TYPE_PLOT,
    TYPE_REQUIRED,
} typed_line;

static void begin_line(view *base, int which)
{
    static const char *const endings[] = {[TYPE_EBN0] = "--ebn0 ",
                                          [TYPE_LIST] = "--list ",
                                          [TYPE_PRECODER] = "--precoder ",
                                          [TYPE_TABLE] = "--output table.csv"};
    const comparer *self = (const comparer *)base;
    char *line = compare_plots_command(self, which == TYPE_REQUIRED ? PANE_REQUIRED : self->pane);
    if (which == TYPE_PLOT)
        bench_prompt(base->bench, "%s --plot %s", line, panes[self->pane].file);
    else if (which == TYPE_REQUIRED)
        bench_prompt(base->bench, "%s --simulate", line);
    else
        bench_prompt(base->bench, "compare %% %s", endings[which]);
    free(line);
}

static void invert(view *base, int unused)
{
    comparer *self = (comparer *)base;
    (void)unused;
    self->list.descending = !self->list.descending;
    compare_table_sort(self);
}

static void navigate(view *base, motion where)
{
    comparer *self = (comparer *)base;
    if (has_designs(base) && list_navigate(&self->list, where) == LIST_RESORTED)
        compare_table_sort(self);
}

static bool point(view *base, const mouse_event *mouse)
{
    comparer *self = (comparer *)base;
    if (!has_designs(base))
        return false;
    for (compare_pane pane = 0; pane < PANE_COUNT && mouse->action == MOUSE_PRESS; pane++)
        if (area_holds(self->pane_tabs[pane], mouse->column, mouse->row))
            self->pane = pane;
    const list_change change = list_point(&self->list, mouse);
    if (change == LIST_RESORTED)
        compare_table_sort(self);
    if (change == LIST_CHOSEN)
        open_chosen(base, 0);
    return change != LIST_UNTOUCHED;
}

static const binding keys[] = {
    {{PRESS_ENTER}, "open", "open the design in the editor", open_chosen, 0, has_designs},
    {{'m'}, "methods", "compare every method at the edited design's settings", every_method},
    {{' '}, "mark", "mark the design, to plot and simulate only marked ones", mark, 0, has_designs},
    {{'r'},
     "curves",
     "count and estimate the marked designs' FER curves",
     draw_curves,
     0,
     has_designs},
    {{'n'}, "add", "add a recipe, a saved design or a file", type_design},
    {{'X'}, "export", "export the charts or the plot", begin_line, TYPE_PLOT, has_designs},
    {{'d', PRESS_DELETE},
     "remove",
     "remove the design from the table",
     remove_designs,
     false,
     has_designs},
    {{'D'}, NULL, "remove all designs from the table", remove_designs, true, has_designs},
    {{PRESS_TAB}, NULL, "show the next pane below the table", next_pane, 1},
    {{PRESS_BACK_TAB}, NULL, "show the previous pane", next_pane, -1},
    {{'T'}, "table", "export the table", begin_line, TYPE_TABLE, has_designs},
    {{'R'},
     NULL,
     "compute the required Eb/N0, with simulated points",
     begin_line,
     TYPE_REQUIRED,
     has_designs},
    {{'i'}, NULL, "reverse the order of the table", invert, 0, has_designs},
    {{'o'},
     "order",
     "change the order of the bit channels in the charts",
     next_chart_order,
     0,
     has_designs},
    {{']'}, NULL, "raise Eb/N0 by 0.25 dB", step_ebn0, 1, has_designs},
    {{'['}, NULL, "lower Eb/N0 by 0.25 dB", step_ebn0, -1, has_designs},
    {{'}'}, NULL, "double the list size L", step_list, 1, has_designs},
    {{'{'}, NULL, "halve the list size L", step_list, -1, has_designs},
    {{'e'}, "Eb/N0", "set Eb/N0 for all designs", begin_line, TYPE_EBN0, has_designs},
    {{'L'}, NULL, "set the list size L for all designs", begin_line, TYPE_LIST, has_designs},
    {{'C'}, "precoder", "set the precoder for all designs", begin_line, TYPE_PRECODER, has_designs},
    {{0}},
};

static const glossary_entry glossary[] = {
    {"FER", "The frame error rate, with its 95 % confidence interval. A question mark follows an "
            "estimate that may miss an error floor."},
    {"*", "The best design. For the FER, it appears once Floe is 95 % sure that no other design "
          "beats this one by more than 20 %."},
    {"ga = tal-vardy", "Methods that give the same code share a row."},
    {"(set only)", "The table's precoder has replaced the method's own dynamic frozen bits, so the "
                   "design lacks the minimum distance that they gave."},
    {"charts", "The frozen sets, with their differences from the reference highlighted. The "
               "reference is the first marked design, or else the top one."},
    {"D profiles",
     "D_apx at each bit channel: an estimate of log2 of the list size that is needed there."},
    {"bounds", "Bounds on the FER, plotted against Eb/N0."},
    {"required Eb/N0",
     "The Eb/N0 that each method needs for a FER of 1e-3, plotted against the code rate."},
    {0},
};

const view_class compare_view = {
    .name = "Compare",
    .about = "The table lists several designs at one Eb/N0 and list size. Floe estimates the frame "
             "error rate (FER) of each in the background, and sorts by it. The pane below shows "
             "their frozen sets or a plot.",
    .glossary = glossary,
    .bindings = keys,
    .size = sizeof(comparer),
    .start = start,
    .release = release,
    .poll = poll,
    .draw = draw,
    .navigate = navigate,
    .point = point,
};
