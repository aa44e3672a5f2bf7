#include "ui/commands/common/sweep.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "plugins/recipe.h"
#include "ui/commands/common/present.h"
#include "ui/output/channel.h"

/* ---- --redesign: a recipe built again at each SNR point ---- */

static const char SNR_KEY[] = ",ebn0=";

/* The recipe with `field` in place of its design Eb/N0. A method that uses one always names it. */
static char *recipe_with(const char *recipe, const char *field)
{
    const char *at = strstr(recipe, SNR_KEY);
    if (!at)
        return floe_strdup(recipe);
    return floe_sprintf("%.*s%s%s", (int)(at - recipe), recipe, field, strchrnul(at + 1, ','));
}

static record *build_like(const call *self, const record *design, const char *recipe,
                          floe_error *error)
{
    const floe_precoder *precoder = &design->design->precoder;
    const floe_recipe_options options = {
        .precoder = precoder->kind == FLOE_PRECODER_EXPLICIT ? NULL : precoder,
        .list = design->settings.list,
        .progress = self->progress};
    floe_construction made;
    if (!floe_recipe_build(self->session->methods, recipe, &options, &made, error))
        return NULL;
    record *result = record_create(made.design, made.recipe);
    result->design->systematic = design->design->systematic;
    made.design = NULL;
    floe_construction_clear(&made);
    return result;
}

/* Refuses a design that its recipe does not give, and a recipe that was given a design Eb/N0. */
static bool redesign_check(const call *self, const record *design, floe_error *error)
{
    for (int i = 0; i < self->operand_count; i++)
        if (floe_is_recipe(self->operands[i]) && strstr(self->operands[i], SNR_KEY))
            return FLOE_FAIL(
                error, FLOE_ERROR_USAGE,
                "--redesign sets the design Eb/N0 at each point; leave ebn0= out of %.100s",
                self->operands[i]);
    floe_error refusal = {0};
    record *again =
        floe_is_recipe(design->origin) ? build_like(self, design, design->origin, &refusal) : NULL;
    const bool same = again && floe_design_equal(again->design, design->design);
    record_destroy(again);
    if (refusal.kind == FLOE_ERROR_CANCELLED)
        return FLOE_FAIL(error, refusal.kind, "%s", refusal.message);
    if (!same)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "--redesign needs a recipe to rebuild, and %.100s is not what a recipe "
                         "gives; name one, such as ga:128,64",
                         record_label(design));
    if (!strstr(design->origin, SNR_KEY))
        call_remark(self, "%s has no design Eb/N0, so --redesign leaves it as it is",
                    design->origin);
    return true;
}

/* The design's recipe at this design Eb/N0, with its precoder. The caller destroys it. */
static record *redesign_at(const call *self, const record *design, double ebn0, floe_error *error)
{
    char field[40];
    snprintf(field, sizeof field, "%s%.9g", SNR_KEY, round(ebn0 * 1e6) / 1e6 + 0.0);
    char *recipe = recipe_with(design->origin, field);
    record *result = build_like(self, design, recipe, error);
    if (!result)
        floe_error_prefix(error, "%.100s", recipe);
    free(recipe);
    return result;
}

static char *redesign_label(const record *design)
{
    char *recipe = recipe_with(design->origin, "");
    char *label =
        floe_sprintf("%s%s", recipe, strstr(design->origin, SNR_KEY) ? " redesigned" : "");
    free(recipe);
    return label;
}

/* ---- The points ---- */

/* A point that took this long is worth a line of its own before the table comes. */
static const double SLOW_POINT_SECONDS = 3;

/* The levels to run: the SNR range, a range of probabilities, or the first design's own Eb/N0. */
static bool lay_out_points(const sweep *self, int d, floe_error *error)
{
    const floe_simulation *simulation = &self->simulations[d];
    const double rate = floe_design_rate(simulation->design);
    const floe_channel_spec channel = simulation->channel;
    const char *name = simulating_probability_option(self->call, channel.kind);
    char what[32];
    snprintf(what, sizeof what, "--%s", name ? name : "");
    floe_range levels;
    if (name ? !floe_parse_range(call_option(self->call, name), what, 0,
                                 floe_channel_most_probability(channel.kind), &levels, error)
             : !call_snr_range(self->call, rate, &levels, error))
        return false;
    result_points *list = &self->curves[d].points;
    list->count = FLOE_MAX(levels.count, 1);
    list->points = FLOE_NEW(result_point, list->count);
    for (int p = 0; p < list->count; p++) {
        const double level = levels.count ? levels.values[p] : self->simulations->channel.ebn0;
        list->points[p].estimated = self->class->estimates;
        list->points[p].decoder = simulation->decoder;
        list->points[p].channel = name ? floe_channel_at_probability(channel, level, rate)
                                       : floe_channel_moved(channel, level, rate);
    }
    free(levels.values);
    return true;
}

static bool redesign_points(sweep *self, int d, floe_error *error)
{
    const record *design = self->designs.records[d];
    error_curve *curve = &self->curves[d];
    record_list *list = &self->redesigned;
    if (!redesign_check(self->call, design, error))
        return false;
    curve->label = self->labels[d] = redesign_label(design);
    list->records = FLOE_RESIZE(record *, list->records, list->count + curve->points.count);
    for (int p = 0; p < curve->points.count; p++) {
        record *made = redesign_at(self->call, design, curve->points.points[p].channel.ebn0, error);
        if (!made)
            return false;
        list->records[list->count++] = made;
    }
    return true;
}

/* All that can be refused is refused here, before any work. */
static bool plan(sweep *self, floe_error *error)
{
    for (int d = 0; d < self->designs.count; d++) {
        floe_simulation *simulation = &self->simulations[d];
        if (!simulating_read(self->call, self->designs.records[d], simulation, error) ||
            !lay_out_points(self, d, error))
            return false;
        if (!self->class->prepare(self, simulation, error)) {
            if (self->designs.count > 1)
                floe_error_prefix(error, "%.100s", self->curves[d].label);
            return false;
        }
        if (call_flag(self->call, "redesign") && !redesign_points(self, d, error))
            return false;
        self->point_count += self->curves[d].points.count;
    }
    return true;
}

static result_point *point_in_hand(const sweep *self)
{
    return &self->curves[self->step.design].points.points[self->step.point];
}

static point_line describe_point(const sweep *self)
{
    const result_point *point = point_in_hand(self);
    const char *label = self->designs.count > 1 ? self->step.label : "";
    point_line line;
    const int used = snprintf(line.text, sizeof line.text, "%d/%d %.40s%s%.30s",
                              self->points_done + 1, self->point_count, label, label[0] ? " " : "",
                              channel_level_in_words(point->channel).text);
    if (!result_point_has_rate(point))
        return line;
    char *rest = line.text + used;
    const size_t room = sizeof line.text - (size_t)used;
    const floe_estimate fer = result_point_fer(point);
    if (!point->estimated)
        snprintf(rest, room, ": %" PRIu64 " errors in %.3g frames, FER %.2e",
                 point->tally.frame_errors, (double)point->tally.frames, fer.value);
    else if (fer.value > 0)
        snprintf(rest, room, ": FER ~%.2e +-%.0f%%", fer.value, 100 * floe_estimate_precision(fer));
    else
        snprintf(rest, room, ": no error yet");
    return line;
}

/* Passes on the work's fraction, under a line that tells how the point stands. */
static bool report_with_caption(floe_progress *progress, double fraction, const char *what)
{
    const sweep *self = (const sweep *)progress;
    (void)what;
    return floe_report(self->call->progress, fraction, self->line.text);
}

void sweep_grown(sweep *self, const result_point *point, const floe_error *storing)
{
    *point_in_hand(self) = *point;
    self->line = describe_point(self);
    if (self->into)
        self->storing = *storing;
    self->warned = self->warned || simulating_warn_unstored(self->call, &self->storing);
    if (self->call->host->show_plot)
        present_progress_plot(self->call, error_curves_plot(self->curves, self->designs.count,
                                                            call_flag(self->call, "ber")));
}

static bool run_point(sweep *self, int d, int p, floe_error *error)
{
    /* A point that stops on errors can take any time, so each then has a bar of its own. */
    const bool own_bar = self->simulations[d].limits.errors > 0;
    const double share = 1.0 / self->point_count, from = share * self->points_done;
    floe_progress_part part = floe_progress_between(&self->caption, from, from + share);
    sweep_step step = {d, p, self->simulations[d], self->curves[d].label,
                       simulating_mode(self->call, self->designs, d)};
    step.simulation.channel = self->curves[d].points.points[p].channel;
    if (self->redesigned.count) {
        const record *made = self->redesigned.records[self->points_done];
        step.simulation.design = made->design;
        step.label = record_label(made);
    }
    self->step = step;
    self->line = describe_point(self);
    step.progress = own_bar ? &self->caption : &part.progress;
    if (own_bar)
        floe_report(&self->caption, -1, NULL);

    const double start = floe_now();
    const bool ok = self->class->run_point(self, &step, error);
    if (self->storing.kind != FLOE_OK && step.mode != RUN_BESIDE)
        self->lost = self->storing;
    if (ok && !result_point_has_rate(point_in_hand(self)))
        call_remark(self->call, "%s: no frame was finished in time; give more --seconds",
                    self->line.text);
    /* A log has no bar to show that the work goes on. */
    const bool is_news = !self->call->host->draws_bar && floe_now() - start > SLOW_POINT_SECONDS;
    if (++self->points_done < self->point_count && ok && is_news)
        call_remark(self->call, "%s", self->line.text);
    return ok;
}

static bool run_curve(sweep *self, int d, floe_error *error)
{
    result_points *list = &self->curves[d].points;
    bool ok = true;
    for (int p = 0; ok && p < list->count; p++) {
        ok = run_point(self, d, p, error);
        const result_point *point = &list->points[p];
        const bool is_low =
            !result_point_has_rate(point) || result_point_fer(point).value <= self->until;
        if (self->until > 0 && (is_low || !ok)) {
            self->point_count -= list->count - (p + 1);
            list->count = p + 1;
        }
    }
    return ok;
}

/* An object with the seed: as text where it is too large for an integer, since a real would round.
 */
static json_t *json_of_seed(uint64_t seed)
{
    return json_pack("{so}", "seed",
                     seed <= INT64_MAX ? json_integer((json_int_t)seed)
                                       : json_sprintf("%" PRIu64, seed));
}

static bool run_points(sweep *self, floe_error *error)
{
    self->into = session_catalogue(self->call->session, &self->storing);
    bool ok = true;
    for (int d = 0; ok && d < self->designs.count; d++)
        ok = run_curve(self, d, error);
    self->class->print(self, json_of_seed(self->simulations->seed));
    ok = simulating_plot(self->call, self->designs, self->curves, ok ? error : NULL) && ok;
    if (self->lost.kind != FLOE_OK)
        return FLOE_FAIL(error, FLOE_ERROR_SYSTEM, "the results were not stored: %s",
                         self->lost.message);
    return ok;
}

bool sweep_run(sweep *self, const sweep_class *class, const call *asked, floe_error *error)
{
    *self = (sweep){.caption = {report_with_caption}, .class = class, .call = asked};
    if (!resolve_designs(asked, false, &self->designs, error))
        return false;
    self->simulations = FLOE_NEW(floe_simulation, self->designs.count);
    self->curves = simulating_curves(self->designs);
    self->labels = FLOE_NEW(char *, self->designs.count);
    const bool ok = plan(self, error) && run_points(self, error);
    for (int d = 0; d < self->designs.count; d++)
        free(self->labels[d]);
    free(self->labels);
    record_list_free(&self->redesigned);
    simulating_curves_free(self->curves, self->designs.count);
    free(self->simulations);
    record_list_free(&self->designs);
    return ok;
}
