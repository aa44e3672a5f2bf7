/* The editor's plot of the D profiles, with the true one where it was asked for. */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "sim/true_profile.h"
#include "ui/reports/profile_plot.h"
#include "ui/tui/background/live_figures.h"
#include "ui/tui/views/edit/editor.h"
#include "ui/tui/widgets/graph.h"

enum {
    TRUE_COLOUR = 4,
    ROWS_FOR_LEGEND = 7, /* the least in which a plot has one */
};

/* The share of frames that outgrow the list, past which the estimate is called low. */
static const double NOTABLE_OVERFLOW = 0.05;

/* D_up may leave the plot where it is more than this many times all else. */
static const double HEADROOM = 1.5;

typedef struct true_profile {
    task task;
    uint64_t serial, version;
    floe_design *design;
    double ebn0;
    floe_true_profile *estimate;
    floe_error error;
} true_profile;

static void run(task *base)
{
    true_profile *self = (true_profile *)base;
    floe_true_profile_request request = {.ebn0 = self->ebn0, .seed = 1};
    self->estimate =
        floe_true_profile_estimate(self->design, &request, &base->progress, &self->error);
}

static void destroy(task *base)
{
    true_profile *self = (true_profile *)base;
    if (self->estimate)
        floe_true_profile_destroy(self->estimate);
    floe_design_destroy(self->design);
    free(self);
}

void true_profile_drop(editor *self)
{
    task_drop((task *)self->true_profile);
    self->true_profile = NULL;
}

void true_profile_toggle(editor *self)
{
    if (self->true_profile) {
        true_profile_drop(self);
        return;
    }
    const document *edited = editor_document(self);
    self->true_profile = FLOE_NEW(true_profile, 1);
    *self->true_profile = (true_profile){.task = {.run = run, .destroy = destroy},
                                         .serial = edited->serial,
                                         .version = edited->version,
                                         .design = floe_design_copy(edited->now->design),
                                         .ebn0 = edited->now->settings.entropy_ebn0};
    task_start(&self->view.bench->tasks, &self->true_profile->task);
}

void true_profile_poll(editor *self)
{
    const true_profile *work = self->true_profile;
    const document *edited = editor_document(self);
    if (!work)
        return;
    bool stale = work->serial != edited->serial || work->version != edited->version;
    bool refused = task_is_done(&work->task) && !work->estimate;
    if (refused)
        bench_fail(self->view.bench, &work->error);
    if (stale || refused)
        true_profile_drop(self);
}

static const floe_true_profile *true_estimate(const true_profile *work)
{
    return work && task_is_done(&work->task) ? work->estimate : NULL;
}

static void draw_true_note(const true_profile *work, area box)
{
    const floe_true_profile *found = true_estimate(work);
    char note[96];
    if (found)
        snprintf(note, sizeof note, "true peak: about %.2f%s", found->d[found->peak],
                 found->overflow > NOTABLE_OVERFLOW ? " or more" : "");
    else
        snprintf(note, sizeof note, "estimating the true D: %d%%",
                 (int)(100 * fmax(task_fraction(&work->task), 0)));
    draw_box_note(box, true, graph_series_style(TRUE_COLOUR), note);
}

static plot *plot_profiles(const editor *self, floe_evaluator *evaluator, int width)
{
    /* Where they coincide, the last is the one that shows. */
    static const struct {
        floe_figure_id id;
        plot_style style;
        int colour;
        const char *short_label;
    } curves[] = {{FLOE_D_UP, PLOT_DASH_DOTTED, 3, "up"},
                  {FLOE_D_LOW, PLOT_DOTTED, 2, "low"},
                  {FLOE_D_TIGHT, PLOT_DASHED, 1, "tight"},
                  {FLOE_D_APX, PLOT_LINE, 0, "apx"}};
    const record *now = editor_document(self)->now;
    int length = now->design->length;
    plot *profiles = profile_plot_create("", length, now->settings.list);
    for (int c = 0; c < FLOE_COUNT(curves); c++) {
        if (floe_figure_obstacle(curves[c].id, now->design))
            continue;
        const char *label =
            width < 60 ? curves[c].short_label : floe_figure_about(curves[c].id)->label;
        graph_add_profile(plot_add_series(profiles, curves[c].style, curves[c].colour, "%s", label),
                          floe_evaluator_profile(evaluator, curves[c].id), length, 2 * width);
    }
    const floe_true_profile *found = true_estimate(self->true_profile);
    if (found)
        graph_add_profile(plot_add_series(profiles, PLOT_LINE, TRUE_COLOUR, "true"), found->d,
                          length, 2 * width);
    /* D_up is often many times the others, and would press them flat. */
    const floe_value *figures = now->figures.value;
    double reach = fmax(fmax(log2(now->settings.list),
                             (double)fmaxl(figures[FLOE_D_APX].number, figures[FLOE_D_LOW].number)),
                        found ? found->d[found->peak] : 1);
    if (figures[FLOE_D_UP].number > HEADROOM * reach)
        profiles->y.most = ceil(reach + 0.5);
    plot_add_rule(profiles, true, self->cursor, "");
    return profiles;
}

void profile_pane_draw(const editor *self, area box)
{
    const floe_settings *settings = &editor_document(self)->now->settings;
    char title[96] = "D profiles";
    if (box.width >= 68)
        snprintf(title, sizeof title,
                 "D profiles at their own SNR: entropy Eb/N0 %.2f dB, lambda %d",
                 settings->entropy_ebn0, settings->lambda);
    else if (box.width >= 42)
        snprintf(title, sizeof title, "D profiles at their own SNR, %.2f dB",
                 settings->entropy_ebn0);
    area inside = draw_box(box, false, title);
    if (self->true_profile)
        draw_true_note(self->true_profile, box);
    floe_evaluator *evaluator = live_figures_evaluator(self->view.bench->live_figures);
    if (!evaluator) {
        draw_notice(inside, "pending");
        return;
    }
    /* One row short of a legend, as at 80x24, it puts that on the frame. */
    if (inside.height == ROWS_FOR_LEGEND - 1 && !self->true_profile) {
        inside.height++;
        draw_fill(area_part(inside, 0, inside.height - 1, inside.width, 1), TONE_PLAIN, L' ');
    }
    plot *profiles = plot_profiles(self, evaluator, inside.width);
    graph_draw(inside, profiles);
    plot_destroy(profiles);
}
