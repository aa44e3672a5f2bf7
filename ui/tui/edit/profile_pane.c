/* The editor's plot of the D profiles, with the true one where it was asked for. */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "sim/true_profile.h"
#include "ui/tui/edit/editor.h"
#include "ui/tui/gauge.h"
#include "ui/tui/widgets/graph.h"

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

static void add_true_profile(const true_profile *work, plot *profiles, area box)
{
    char note[96];
    if (task_is_done(&work->task) && work->estimate) {
        const floe_true_profile *found = work->estimate;
        graph_add_profile(plot_add_series(profiles, PLOT_LINE, 4, "true"), found->d, found->length,
                          2 * box.width);
        snprintf(note, sizeof note, "true peak about %.2f%s", found->d[found->peak],
                 found->overflow > 0.05 ? ", or more" : "");
    } else {
        snprintf(note, sizeof note, "estimating the true D: %d%%",
                 (int)(100 * fmax(task_fraction(&work->task), 0)));
    }
    draw_box_note(box, true, graph_series_style(4), note);
}

void profile_pane_draw(const editor *self, area box)
{
    static const struct {
        floe_figure_id id;
        plot_style style;
        int colour;
    } curves[] = {{FLOE_D_UP, PLOT_DOTTED, 3},
                  {FLOE_D_LOW, PLOT_DOTTED, 2},
                  {FLOE_D_TIGHT, PLOT_DASHED, 1},
                  {FLOE_D_APX, PLOT_LINE, 0}};
    const record *now = editor_document(self)->now;
    char title[80];
    snprintf(title, sizeof title, "D in bits at %.2f dB, lambda %d", now->settings.entropy_ebn0,
             now->settings.lambda);
    area inside = draw_box(box, false, title);
    floe_evaluator *evaluator = gauge_evaluator(self->view.bench->gauge);
    if (!evaluator) {
        draw_notice(inside, "pending");
        return;
    }
    plot *profiles = plot_create("", "", "", false);
    profiles->x.least = profiles->y.least = 0;
    profiles->x.most = now->design->length - 1;
    for (int c = 0; c < FLOE_COUNT(curves); c++)
        graph_add_profile(plot_add_series(profiles, curves[c].style, curves[c].colour, "%s",
                                          floe_figure_about(curves[c].id)->label),
                          floe_evaluator_profile(evaluator, curves[c].id), now->design->length,
                          2 * box.width);
    if (self->true_profile)
        add_true_profile(self->true_profile, profiles, box);
    plot_add_rule(profiles, false, log2(now->settings.list), "log2 L");
    plot_add_rule(profiles, true, self->cursor, "");
    graph_draw(inside, profiles);
    plot_destroy(profiles);
}
