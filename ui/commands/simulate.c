#include <inttypes.h>
#include <string.h>

#include "base/memory.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/simulating.h"
#include "ui/studies/stored_run.h"

static const floe_limits DEFAULT_LIMITS = {.errors = 100, .frames = 10000000};

/* A point that took this long is worth a line of its own before the table comes. */
static const double SLOW_POINT_SECONDS = 3;

typedef struct {
    char text[160];
} point_line;

/* Passes on a simulation's fraction, under a line that tells how the point stands. */
typedef struct {
    floe_progress progress;
    floe_progress *outer;
    point_line line;
} caption;

typedef struct {
    stored_run run;
    const call *call;
    record_list designs;
    floe_simulation *simulations; /* one for each design */
    error_curve *curves;          /* likewise; the points are laid out before any is run */
    int point_count, points_done;
    result_point *growing;
    const char *label; /* of the design in hand, or "" where there is only one */
    caption caption;
    bool warned;
    uint64_t earlier_frames;
    floe_error lost; /* why results that were to be continued are not stored */
} campaign;

/* The levels to run: the SNR range, the erasure range, or the first design's own Eb/N0. */
static bool lay_out_points(const campaign *self, int d, floe_error *error)
{
    const floe_simulation *simulation = &self->simulations[d];
    const double rate = floe_design_rate(simulation->design);
    const char *erasures = call_option(self->call, "erasure");
    floe_range levels;
    if (erasures ? !floe_parse_range(erasures, "--erasure", 0, 1, &levels, error)
                 : !call_snr_range(self->call, rate, &levels, error))
        return false;
    result_points *list = &self->curves[d].points;
    list->count = FLOE_MAX(levels.count, 1);
    list->points = FLOE_NEW(result_point, list->count);
    for (int p = 0; p < list->count; p++) {
        const double level = levels.count ? levels.values[p] : self->simulations->channel.ebn0;
        list->points[p].decoder = simulation->decoder;
        list->points[p].channel = erasures
                                      ? floe_channel_at_erasure(level, rate)
                                      : floe_channel_at_ebn0(simulation->channel.kind, level, rate);
    }
    free(levels.values);
    return true;
}

/* All that can be refused is refused here, before any work. */
static bool plan(campaign *self, floe_error *error)
{
    if (call_flag(self->call, "fresh") && call_flag(self->call, "total"))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "--fresh sets aside what --total would count; give one");
    for (int d = 0; d < self->designs.count; d++) {
        floe_simulation *simulation = &self->simulations[d];
        if (!simulating_read(self->call, self->designs.records[d], simulation, error) ||
            !lay_out_points(self, d, error))
            return false;
        if (!floe_simulation_check(simulation, error)) {
            if (self->designs.count > 1)
                floe_error_prefix(error, "%.100s", self->curves[d].label);
            return false;
        }
        const floe_limits given = simulation->limits;
        if (given.errors == 0 && given.frames == 0 && given.seconds == 0)
            simulation->limits = DEFAULT_LIMITS;
        self->point_count += self->curves[d].points.count;
    }
    return true;
}

/* Whether a word names the design being edited, or one that is known by its results. */
static bool names_work_in_hand(const char *word)
{
    return strcmp(word, ".") == 0 || word[0] == '%' || strncmp(word, "code:", 5) == 0;
}

static run_mode mode_for(const call *self, int d, record_list designs)
{
    if (call_flag(self, "fresh"))
        return RUN_FRESH;
    /* A word such as all:N,K stands for many designs, and the words then no longer line up. */
    const bool in_hand = self->operand_count == 0 || (self->operand_count == designs.count &&
                                                      names_work_in_hand(self->operands[d]));
    const bool continues = in_hand || designs.records[d]->name[0] || call_flag(self, "total") ||
                           self->session->mode == SESSION_WORKBENCH;
    return continues ? RUN_CONTINUE : RUN_BESIDE;
}

static point_line describe_point(const campaign *self)
{
    const result_point *point = self->growing;
    const bool by_erasure = call_flag(self->call, "erasure");
    point_line line;
    const int used = snprintf(
        line.text, sizeof line.text, "%d/%d %.40s%s%.4g%s", self->points_done + 1,
        self->point_count, self->label, self->label[0] ? " " : "",
        by_erasure ? point->channel.erasure : point->channel.ebn0, by_erasure ? " erased" : " dB");
    const floe_tally *tally = &point->tally;
    if (tally->frames > 0)
        snprintf(line.text + used, sizeof line.text - (size_t)used,
                 ": %" PRIu64 " errors in %.3g frames, FER %.2e", tally->frame_errors,
                 (double)tally->frames, floe_tally_fer(tally).value);
    return line;
}

static bool report_with_caption(floe_progress *progress, double fraction, const char *what)
{
    const caption *self = (const caption *)progress;
    (void)what;
    return floe_report(self->outer, fraction, self->line.text);
}

static void grown(stored_run *run)
{
    campaign *self = (campaign *)run;
    *self->growing = run->point;
    self->caption.line = describe_point(self);
    if (run->storing.kind != FLOE_OK && !self->warned) {
        call_remark(self->call, "warning: results are not being stored: %s", run->storing.message);
        self->warned = true;
    }
    if (self->call->host->show_plot)
        present_progress_plot(self->call, error_curves_plot(self->curves, self->designs.count,
                                                            call_flag(self->call, "ber")));
}

static bool run_point(campaign *self, int d, result_point *point, floe_error *error)
{
    floe_simulation simulation = self->simulations[d];
    simulation.channel = point->channel;
    self->growing = point;
    self->label = self->designs.count > 1 ? self->curves[d].label : "";
    self->caption.line = describe_point(self);
    self->run.label = self->curves[d].label;
    self->run.mode = mode_for(self->call, d, self->designs);
    /* A point that stops on errors can take any time, so each then has a bar of its own. */
    const double share = 1.0 / self->point_count, from = share * self->points_done;
    floe_progress *whole = &self->caption.progress;
    floe_progress_part part = floe_progress_between(whole, from, from + share);
    const bool own_bar = simulation.limits.errors > 0;
    if (own_bar)
        floe_report(whole, -1, NULL);

    const double start = floe_now();
    const bool ok =
        stored_run_simulate(&self->run, simulation, own_bar ? whole : &part.progress, error);
    if (self->run.storing.kind != FLOE_OK && self->run.mode != RUN_BESIDE)
        self->lost = self->run.storing;
    if (ok && point->tally.frames == 0)
        call_remark(self->call, "%s: no frame was finished in time; give more --seconds",
                    self->caption.line.text);
    self->earlier_frames += self->run.earlier_frames;
    if (++self->points_done < self->point_count && ok && floe_now() - start > SLOW_POINT_SECONDS)
        call_remark(self->call, "%s", self->caption.line.text);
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

static bool run_campaign(campaign *self, floe_error *error)
{
    self->run.limits_are_totals = call_flag(self->call, "total");
    self->run.into = session_catalogue(self->call->session, &self->run.storing);
    bool ok = true;
    for (int d = 0; ok && d < self->designs.count; d++)
        for (int p = 0; ok && p < self->curves[d].points.count; p++)
            ok = run_point(self, d, &self->curves[d].points.points[p], error);
    if (self->earlier_frames > 0)
        call_remark(self->call, "continued: the counts take in %" PRIu64 " stored frames%s",
                    self->earlier_frames,
                    self->run.limits_are_totals ? "" : "; --fresh starts anew");

    json_t *json = json_of_seed(self->simulations->seed);
    ok = simulating_present(self->call, self->designs, self->curves, json, ok ? error : NULL) && ok;
    if (self->lost.kind != FLOE_OK)
        return FLOE_FAIL(error, FLOE_ERROR_SYSTEM, "the results were not stored: %s",
                         self->lost.message);
    return ok;
}

static bool run_simulate(call *self, floe_error *error)
{
    campaign all = {
        .run = {grown}, .caption = {{report_with_caption}, self->progress}, .call = self};
    if (!resolve_designs(self, false, &all.designs, error))
        return false;
    all.simulations = FLOE_NEW(floe_simulation, all.designs.count);
    all.curves = simulating_curves(all.designs);
    const bool ok = plan(&all, error) && run_campaign(&all, error);
    simulating_curves_free(all.curves, all.designs.count);
    free(all.simulations);
    record_list_free(&all.designs);
    return ok;
}

static const option simulate_options[] = {
    SIMULATING_OPTIONS,
    {"erasure", "RANGE", "erasure probabilities of the BEC, in place of an SNR"},
    {"errors", "E", "stop a point at this many new frame errors"},
    {"frames", "F", "stop a point at this many new frames"},
    {"seconds", "S", "stop a point after this long"},
    {"total", NULL, "count stored results towards those limits: this resumes a killed run"},
    {"fresh", NULL, "set the stored results of these points aside, and start at frame 0"},
    {"ber", NULL, "plot the BER, not the FER"},
    {0},
};

const command simulate_command = {
    .name = "simulate",
    .operands = "DESIGN...",
    .summary = "error rates by simulation, with 95 % intervals",
    .details =
        "Each point stops at the first limit that it reaches; with none given, at 100 errors or "
        "10 million frames. A seed gives the same counts with any number of threads or MPI ranks. "
        "The column ML counts the errors that a maximum-likelihood decoder would also have made.\n"
        "Results are stored as they grow, and Ctrl-C keeps them. A saved design, or the one being "
        "edited, goes on with new frames: the limits count those alone, and the table shows old "
        "and new together. A recipe or file starts at frame 0, except in the workbench.",
    .example = "simulate nr:128,64 --precoder crc:crc11 --list 8 --ebn0 1:0.5:4",
    .topic = TOPIC_SIMULATION,
    .most = ANY_NUMBER,
    .completes = WORD_DESIGN,
    .options = simulate_options,
    .takes = TAKES_DESIGN | TAKES_SNR_RANGE | TAKES_TABLE | TAKES_PLOT,
    .traits = COMMAND_PARALLEL,
    .run = run_simulate,
};
