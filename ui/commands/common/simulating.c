#include "ui/commands/common/simulating.h"

#include <string.h>

#include "base/memory.h"
#include "decode/type.h"
#include "ui/commands/common/present.h"

static bool read_limit(const call *self, const char *name, uint64_t *limit, floe_error *error)
{
    if (!call_count(self, name, limit, error))
        return false;
    return *limit > 0 || !call_flag(self, name) ||
           FLOE_FAIL(error, FLOE_ERROR_USAGE, "--%s cannot be 0; give 1 or more, or leave it out",
                     name);
}

bool simulating_decoder(const call *self, const record *design, floe_decoder_spec *decoder,
                        floe_error *error)
{
    *decoder = link_choice_decoder(self->session->link, design);
    decoder->kind = (floe_decoder_kind)call_choice(self, "decoder", (int)decoder->kind);
    decoder->kernel = (floe_kernel)call_choice(self, "kernel", FLOE_KERNEL_BEST);
    if (call_flag(self, "iterations") &&
        floe_decoder_type_of(decoder->kind)->parameter != FLOE_PARAMETER_ITERATIONS)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "%s has no use for --iterations; leave it out, or give --decoder bp",
                         floe_decoder_names[decoder->kind]);
    return call_int(self, "iterations", 1, FLOE_MAX_ITERATIONS, &decoder->iterations, error);
}

bool simulating_quantiser(const call *self, floe_quantiser *quantiser, floe_error *error)
{
    *quantiser = call_flag(self, "llr-bits") ? (floe_quantiser){0} : self->session->link.quantiser;
    if (!call_int(self, "llr-bits", FLOE_LEAST_LLR_BITS, FLOE_MOST_LLR_BITS, &quantiser->bits,
                  error) ||
        !call_real(self, "llr-step", FLOE_LEAST_LLR_STEP, FLOE_MOST_LLR_STEP, &quantiser->step,
                   error))
        return false;
    return quantiser->bits || !call_flag(self, "llr-step") ||
           FLOE_FAIL(error, FLOE_ERROR_USAGE,
                     "--llr-step is the step of quantised LLRs; add --llr-bits");
}

const char *simulating_probability_option(const call *self, floe_channel_kind kind)
{
    const char *name = floe_channel_probability_name(kind);
    return name && call_flag(self, name) ? name : NULL;
}

static bool read_channel_kind(const call *self, floe_channel_kind *kind, floe_error *error)
{
    floe_channel_kind implied = self->session->link.channel;
    for (floe_channel_kind each = 0; floe_channel_names[each]; each++)
        implied = simulating_probability_option(self, each) ? each : implied;
    *kind = (floe_channel_kind)call_choice(self, "channel", (int)implied);
    const char *own = floe_channel_probability_name(*kind);
    for (floe_channel_kind each = 0; floe_channel_names[each]; each++)
        if (each != *kind && simulating_probability_option(self, each))
            return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                             "--%s belongs to the channel %s; for %s give --%s",
                             floe_channel_probability_name(each), floe_channel_names[each],
                             floe_channel_names[*kind], own ? own : "ebn0");
    return true;
}

static bool read_channel(const call *self, const record *design, floe_channel_spec *channel,
                         floe_error *error)
{
    const double rate = floe_design_rate(design->design);
    floe_channel_kind kind = 0;
    if (!read_channel_kind(self, &kind, error))
        return false;
    *channel = floe_channel_at_ebn0(kind, design->settings.ebn0, rate);
    if (!simulating_quantiser(self, &channel->quantiser, error))
        return false;
    const char *name = simulating_probability_option(self, kind);
    if (name && (call_flag(self, "ebn0") || call_flag(self, "esn0")))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "--%s and an SNR both set the channel; give one",
                         name);
    if (!name || self->command->takes & TAKES_SNR_RANGE)
        return true;
    double probability = 0;
    if (!call_real(self, name, 0, floe_channel_most_probability(kind), &probability, error))
        return false;
    *channel = floe_channel_at_probability(*channel, probability, rate);
    return true;
}

bool simulating_read(const call *self, const record *design, floe_simulation *simulation,
                     floe_error *error)
{
    *simulation = (floe_simulation){
        .design = design->design, .seed = 1, .workers = {.cluster = self->session->cluster}};
    return simulating_decoder(self, design, &simulation->decoder, error) &&
           read_channel(self, design, &simulation->channel, error) &&
           read_limit(self, "errors", &simulation->limits.errors, error) &&
           read_limit(self, "frames", &simulation->limits.frames, error) &&
           call_real(self, "seconds", 1e-3, 1e9, &simulation->limits.seconds, error) &&
           call_count(self, "seed", &simulation->seed, error) &&
           call_int(self, "threads", 1, FLOE_MAX_THREADS, &simulation->workers.threads, error);
}

/* Whether a word names the design being edited, or one that is known by its results. */
static bool names_work_in_hand(const char *word)
{
    return strcmp(word, ".") == 0 || word[0] == '%' || strncmp(word, "code:", 5) == 0;
}

run_mode simulating_mode(const call *self, record_list designs, int d)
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

error_curve *simulating_curves(record_list designs)
{
    error_curve *curves = FLOE_NEW(error_curve, designs.count);
    for (int d = 0; d < designs.count; d++)
        curves[d] = (error_curve){record_label(designs.records[d]), designs.records[d]->design};
    return curves;
}

void simulating_curves_free(error_curve *curves, int count)
{
    for (int c = 0; c < count; c++)
        free(curves[c].points.points);
    free(curves);
}

static bool is_wanted(const call *self, const result_point *point)
{
    const floe_decoder_spec decoder = point->decoder;
    const int kind = (int)decoder.kind, channel = (int)point->channel.kind;
    const bool by_list = self->overrides.given[SETTING_LIST] && floe_decoder_has_list(decoder.kind);
    return call_choice(self, "decoder", kind) == kind &&
           call_choice(self, "channel", channel) == channel &&
           (!by_list || decoder.list == self->overrides.settings.list);
}

static bool load_points(const call *self, catalogue *store, point_choice which, error_curve *curve,
                        floe_error *error)
{
    const code_fingerprint code = code_fingerprint_of(curve->design);
    result_points *list = &curve->points;
    if (store && !results_points(store, &code, which, list, error))
        return false;
    int kept = 0;
    for (int p = 0; p < list->count; p++)
        if (is_wanted(self, &list->points[p]))
            list->points[kept++] = list->points[p];
    if (kept == 0)
        call_remark(self, "%s has no %sstored %s", curve->label, list->count ? "such " : "",
                    which == POINTS_COUNTED ? "counts; simulate makes some"
                                            : "results; simulate and fer make some");
    list->count = kept;
    return true;
}

bool simulating_warn_unstored(const call *self, const floe_error *storing)
{
    if (storing->kind != FLOE_OK)
        call_remark(self, "warning: results are not being stored: %s", storing->message);
    return storing->kind != FLOE_OK;
}

bool simulating_shows_estimates(const call *self)
{
    return call_flag(self, "estimates") || present_form(self) == FORM_TEXT;
}

bool simulating_load(const call *self, point_choice which, error_curve *curves, int count,
                     floe_error *error)
{
    catalogue *store = session_existing_catalogue(self->session, error);
    bool ok = store || error->kind == FLOE_ERROR_NOT_FOUND;
    for (int c = 0; ok && c < count; c++)
        ok = load_points(self, store, which, &curves[c], error);
    return ok;
}

static bool plot_is_seen(const call *self)
{
    const bool on_terminal = self->host->columns && self->out == self->host->out;
    return call_flag(self, "plot") || self->host->show_plot ||
           (on_terminal && present_form(self) == FORM_TEXT);
}

bool simulating_plot(const call *self, record_list designs, error_curve *curves, floe_error *error)
{
    if (!plot_is_seen(self))
        return true;
    fflush(self->out);
    const bool bit_errors = call_flag(self, "ber");
    curve_bounds **bounds = FLOE_NEW(curve_bounds *, designs.count);
    /* Bounds belong to one design, and a redesigned curve has many. */
    for (int d = 0; d < designs.count && !bit_errors && !call_flag(self, "redesign"); d++)
        curves[d].bounds = bounds[d] =
            curve_bounds_compute(designs.records[d], curves[d].points, self->progress);
    const bool ok = present_plot(self, error_curves_plot(curves, designs.count, bit_errors), error);
    for (int d = 0; d < designs.count; d++) {
        curve_bounds_destroy(bounds[d]);
        curves[d].bounds = NULL;
    }
    free(bounds);
    return ok;
}
