#include <ctype.h>
#include <math.h>

#include "base/memory.h"
#include "ui/commands/common/estimating.h"
#include "ui/commands/common/present.h"
#include "ui/output/json.h"
#include "ui/reports/required_snr.h"

/* The operand N, or the edited design's. Gives how many operands that took. */
static bool read_length(const call *self, int *length, int *taken, floe_error *error)
{
    const char *first = call_operand(self, 0);
    const document *edited = self->session->document;
    *taken = first && !isalpha((unsigned char)first[0]);
    if (*taken)
        return floe_parse_int(first, "N", 2, FLOE_MAX_LENGTH, length, error) &&
               floe_check_length(*length, error);
    if (!edited)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "the length N is missing; write required 128");
    *length = edited->now->design->length;
    return true;
}

/* The options come first, then the edited design or the session's defaults. */
static bool read_settings(const call *self, required_request *request, floe_error *error)
{
    if (self->overrides.given[SETTING_EBN0] || self->overrides.given[SETTING_ESN0])
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the operating SNR is what this finds; for a design SNR write the method "
                         "as ga:ebn0=2");
    const session *state = self->session;
    const int half = request->length / 2;
    floe_settings settings;
    if (state->document)
        settings = state->document->now->settings;
    else if (!session_default_settings(state, request->length, half, &settings, error))
        return false;
    if (!overrides_apply(&self->overrides, request->length, half, &settings, error))
        return false;
    request->list = settings.list;
    request->alpha = settings.alpha;
    const overrides *from =
        self->overrides.given[SETTING_PRECODER] ? &self->overrides : &state->defaults;
    request->precoder = from->given[SETTING_PRECODER] ? &from->precoder : NULL;
    return true;
}

/* What the request points to. */
typedef struct {
    floe_simulation simulation;
    floe_fer_request estimation;
} decoding;

static bool check_dependent_options(const call *self, floe_error *error)
{
    static const struct {
        const char *name;
        bool simulated, estimated; /* which points it is for */
    } dependent[] = {{"decoder", true, true}, {"seed", true, true},       {"threads", true, true},
                     {"errors", true, false}, {"precision", false, true}, {"seconds", false, true}};
    for (int o = 0; o < FLOE_COUNT(dependent); o++) {
        const bool simulated = dependent[o].simulated, estimated = dependent[o].estimated;
        if (call_flag(self, dependent[o].name) && !(simulated && call_flag(self, "simulate")) &&
            !(estimated && call_flag(self, "fer")))
            return FLOE_FAIL(error, FLOE_ERROR_USAGE, "--%s is for %s", dependent[o].name,
                             !estimated ? "simulated points; add --simulate"
                             : !simulated
                                 ? "estimated points; add --fer"
                                 : "simulated or estimated points; add --simulate or --fer");
    }
    return true;
}

static bool read_decoding(const call *self, required_request *request, decoding *read,
                          floe_error *error)
{
    floe_simulation *simulation = &read->simulation;
    const bool has_crc = request->precoder && request->precoder->kind == FLOE_PRECODER_CRC;
    const int usual = has_crc ? FLOE_DECODER_CA_SCL : FLOE_DECODER_SCL;
    *simulation = (floe_simulation){
        .decoder = {.kind = (floe_decoder_kind)call_choice(self, "decoder", usual),
                    .list = request->list,
                    .iterations = FLOE_DEFAULT_ITERATIONS},
        .channel.kind = FLOE_CHANNEL_AWGN,
        .seed = 1,
        .workers.cluster = self->session->cluster,
    };
    request->simulation = call_flag(self, "simulate") ? simulation : NULL;
    request->estimation = call_flag(self, "fer") ? &read->estimation : NULL;
    int errors = 100;
    const bool ok =
        call_int(self, "errors", 1, 1000000000, &errors, error) &&
        call_count(self, "seed", &simulation->seed, error) &&
        call_int(self, "threads", 1, FLOE_MAX_THREADS, &simulation->workers.threads, error);
    simulation->limits.errors = (uint64_t)errors;
    if (!ok || !estimating_request(self, simulation, &read->estimation, error))
        return false;
    read->estimation.undetected_precision = 0;
    return true;
}

/* The caller frees the rates. */
static bool read_request(const call *self, required_request *request, decoding *read,
                         floe_error *error)
{
    int length = 0;
    int taken = 0;
    if (!read_length(self, &length, &taken, error))
        return false;
    *request = required_request_usual(self->session->methods, length, FLOE_DEFAULT_LIST);
    request->method_count = self->operand_count - taken;
    request->methods = request->method_count ? self->operands + taken : NULL;
    const char *figure = call_option(self, "figure");
    const char *rates = call_option(self, "rates");
    const bool decodes = call_flag(self, "simulate") || call_flag(self, "fer");
    return read_settings(self, request, error) &&
           (!figure || floe_figure_parse(figure, &request->figure, error)) &&
           call_real(self, "target", decodes ? FLOE_LEAST_FER_TARGET : 1e-30, 0.5, &request->target,
                     error) &&
           check_dependent_options(self, error) && read_decoding(self, request, read, error) &&
           (!rates || floe_parse_range(rates, "--rates", 0, 1, &request->rates, error));
}

static void add_heading(table *rows, const required_request *request)
{
    const floe_figure *figure = floe_figure_about(request->figure);
    table_heading(rows, "Eb/N0 in dB for a frame error rate of %g, by %s (%s)", request->target,
                  figure->label, figure->nature);
    table_heading(rows, "N %d, L %d%s%s", request->length, request->list,
                  request->precoder ? ", precoder " : "",
                  request->precoder ? floe_precoder_label(*request->precoder).text : "");
}

static bool is_least(const required_study *study, int c, int k)
{
    const floe_value own = study->curves[c].points[k].by_figure;
    bool beats_one = false;
    for (int other = 0; other < study->curve_count; other++) {
        const floe_value theirs = study->curves[other].points[k].by_figure;
        if (floe_value_has_number(theirs) && theirs.number < own.number)
            return false;
        beats_one |= floe_value_has_number(theirs) && theirs.number > own.number;
    }
    return beats_one && own.status == FLOE_VALUE_KNOWN;
}

static void add_point(table *rows, const floe_required_snr *point, bool least)
{
    const floe_value_status status = point->by_figure.status;
    const char *format = status == FLOE_VALUE_AT_LEAST       ? ">= %.2f"
                         : status == FLOE_VALUE_OUT_OF_RANGE ? "%.2f!"
                                                             : "%.2f";
    table_real(rows, format,
               floe_value_has_number(point->by_figure) ? (double)point->by_figure.number : NAN);
    if (least)
        table_mark(rows);
}

/* A row for each rate and a column for each method. */
static table *table_for_people(const required_study *study)
{
    const floe_simulation *simulation = study->request.simulation;
    const floe_fer_request *estimation = study->request.estimation;
    bool in_doubt = false;
    table *rows = table_create();
    add_heading(rows, &study->request);
    table_column(rows, NULL, "K");
    table_column(rows, NULL, "rate");
    table_column(rows, NULL, "NA");
    for (int c = 0; c < study->curve_count; c++) {
        table_column(rows, NULL, study->curves[c].method);
        if (simulation)
            table_column(rows, NULL, "sim.");
        if (estimation)
            table_column(rows, NULL, "est.");
    }
    for (int k = 0; k < study->dimension_count; k++) {
        table_integer(rows, study->dimensions[k]);
        table_real(rows, "%.4f", floe_rate_of_size(study->request.length, study->dimensions[k]));
        table_real(rows, "%.2f", study->normal_approximation[k]);
        for (int c = 0; c < study->curve_count; c++) {
            add_point(rows, &study->curves[c].points[k], is_least(study, c, k));
            if (simulation)
                table_real(rows, "%.2f", study->curves[c].points[k].simulated.value);
            const floe_required_fer *estimated = &study->curves[c].points[k].estimated;
            if (estimation)
                table_real(rows, estimated->converged ? "%.2f" : "%.2f?", estimated->ebn0.value);
            in_doubt |= !isnan(estimated->ebn0.value) && !estimated->converged;
        }
    }
    table_footnote(rows,
                   "* marks the lowest Eb/N0, and ! a bound that is unreliable there. NA is the "
                   "normal approximation.%s%s",
                   simulation ? " sim. is by simulation with " : "",
                   simulation ? floe_decoder_describe(simulation->decoder).text : "");
    if (estimation)
        table_footnote(
            rows, "est. is from estimates of the FER of %s, with a requested precision of +-%g %%.",
            floe_decoder_describe(estimation->decoder).text, 100 * estimation->precision);
    if (in_doubt)
        table_footnote(rows,
                       "? marks an estimate that ran out of time, or may miss an error floor.");
    return rows;
}

static void add_caveat(table *rows, floe_value value)
{
    json_t *caveat = json_of_caveat(value);
    if (caveat)
        table_text(rows, json_string_value(caveat));
    else
        table_blank(rows);
    json_decref(caveat);
}

static void add_estimated(table *rows, const floe_required_fer *found)
{
    table_real(rows, "%g", found->ebn0.value);
    table_real(rows, "%g", found->ebn0.low);
    table_real(rows, "%g", found->ebn0.high);
    table_flag(rows, found->converged);
    table_flag(rows, found->floor_unknown);
}

/* A row for each point. */
static table *table_for_programs(const required_study *study)
{
    static const char *const keys[] = {"method",
                                       "N",
                                       "K",
                                       "rate",
                                       "ebn0",
                                       "caveat",
                                       "normal_approximation",
                                       "simulated",
                                       "simulated_low",
                                       "simulated_high"};
    table *rows = table_create();
    for (int i = 0; i < FLOE_COUNT(keys); i++)
        table_column(rows, keys[i], NULL);
    static const char *const estimated_keys[] = {"fer_ebn0", "fer_ebn0_low", "fer_ebn0_high",
                                                 "converged", "floor_unknown"};
    for (int i = 0; study->request.estimation && i < FLOE_COUNT(estimated_keys); i++)
        table_column(rows, estimated_keys[i], NULL);
    for (int c = 0; c < study->curve_count; c++)
        for (int k = 0; k < study->dimension_count; k++) {
            const floe_required_snr *point = &study->curves[c].points[k];
            table_text(rows, study->curves[c].method);
            table_integer(rows, study->request.length);
            table_integer(rows, study->dimensions[k]);
            table_real(rows, "%g", floe_rate_of_size(study->request.length, study->dimensions[k]));
            add_point(rows, point, false);
            add_caveat(rows, point->by_figure);
            table_real(rows, "%g", study->normal_approximation[k]);
            table_real(rows, "%g", point->simulated.value);
            table_real(rows, "%g", point->simulated.low);
            table_real(rows, "%g", point->simulated.high);
            if (study->request.estimation)
                add_estimated(rows, &point->estimated);
        }
    return rows;
}

static void print_study(const call *self, const required_study *study)
{
    const required_request *request = &study->request;
    if (present_form(self) == FORM_TEXT) {
        present_table(self, table_for_people(study), NULL);
        return;
    }
    const floe_decoder_spec *decoder = request->simulation   ? &request->simulation->decoder
                                       : request->estimation ? &request->estimation->decoder
                                                             : NULL;
    json_t *about = json_pack(
        "{s:i, s:s, s:f, s:i, s:s?, s:s?}", "N", request->length, "figure",
        floe_figure_about(request->figure)->key, "target", request->target, "list", request->list,
        "precoder", request->precoder ? floe_precoder_describe(*request->precoder).text : NULL,
        "decoder", decoder ? floe_decoder_describe(*decoder).text : NULL);
    present_table_under(self, table_for_programs(study), about, "points");
}

static bool has_result(const required_study *study)
{
    for (int c = 0; c < study->curve_count; c++)
        for (int k = 0; k < study->dimension_count; k++)
            if (floe_value_has_number(study->curves[c].points[k].by_figure) ||
                !isnan(study->curves[c].points[k].simulated.value) ||
                !isnan(study->curves[c].points[k].estimated.ebn0.value))
                return true;
    return false;
}

/* What was found before a cancellation is still shown. */
static bool run_study(const call *self, required_study *study, floe_error *error)
{
    bool finished = true;
    for (int c = 0; finished && c < study->curve_count; c++) {
        floe_progress_part part = floe_progress_between(
            self->progress, (double)c / study->curve_count, (c + 1.0) / study->curve_count);
        finished = required_study_run(study, c, &part.progress, error);
        present_progress_plot(self, required_study_plot(study));
    }
    const floe_error *first = &study->curves[0].refusal;
    if (!has_result(study))
        return finished && FLOE_FAIL(error, first->kind, "%s", first->message);
    for (int c = 0; c < study->curve_count; c++)
        if (study->curves[c].refusals)
            call_remark(self, "%s is left out at %d of %d rates: %s", study->curves[c].method,
                        study->curves[c].refusals, study->dimension_count,
                        study->curves[c].refusal.message);
    estimating_remark_reuse(self, study->estimates.reused);
    simulating_warn_unstored(self, &study->estimates.estimate.storing);
    print_study(self, study);
    return present_plot(self, required_study_plot(study), error) && finished;
}

static bool run_required(call *self, floe_error *error)
{
    required_request request = {0};
    decoding read;
    bool ok = read_request(self, &request, &read, error);
    floe_error storing = {0};
    if (ok && request.estimation)
        request.store = session_catalogue(self->session, &storing);
    simulating_warn_unstored(self, &storing);
    required_study *study = ok ? required_study_create(&request, error) : NULL;
    ok = study && run_study(self, study, error);
    required_study_destroy(study);
    free(request.rates.values);
    return ok;
}

static const option required_options[] = {
    {"target", "FER", .help = "the FER to reach (default 1e-3)"},
    {"figure", "METRIC", "the bound that must reach it (default scl_lower)",
     .completes = WORD_FIGURE},
    {"rates", "RANGE",
     .help = "the code rates, each rounded to a whole K (default 0.0625:0.0625:0.9375)"},
    {"simulate", .help = "also find each Eb/N0 by simulation"},
    {"fer", .help = "also find each Eb/N0 from FER estimates, for targets down to 1e-12"},
    {"decoder", "DECODER",
     "the decoder for --simulate and --fer (default scl, or ca-scl with a CRC)",
     .choices = floe_decoder_names},
    {"errors", "E", .help = "the frame errors to collect on each side of the target (default 100)"},
    {"seed", "S", .help = "the random seed (default 1)"},
    {"threads", "T", .help = "the number of worker threads (default: all cores)"},
    {0},
};

const command required_command = {
    .name = "required",
    .operands = "N [METHOD...]",
    .summary = "find the Eb/N0 each method needs at each code rate",
    .details =
        "For each construction method and code rate, it builds a design and finds the Eb/N0 at "
        "which a bound falls to the target FER. With no METHOD it takes them all. Parameters "
        "follow a colon, as in ga:phi=chung,ebn0=2.\n"
        "The default bound is optimistic when the list is too short for the design. --simulate "
        "shows by how much, and takes about 3 E / FER frames for each point. --fer uses stored or "
        "new estimates instead, which also works at very low error rates.",
    .example = "required 128 nr ga mwd --list 8 --target 1e-4 --plot required.svg",
    .topic = TOPIC_DESIGN,
    .most = ANY_NUMBER,
    .completes = WORD_METHOD,
    .options = required_options,
    .takes = TAKES_SETTINGS | TAKES_PRECISION | TAKES_TABLE | TAKES_PLOT,
    .traits = COMMAND_PARALLEL,
    .run = run_required,
};
