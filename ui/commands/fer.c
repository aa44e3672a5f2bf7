#include "base/memory.h"
#include "ui/commands/common/estimating.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/sweep.h"
#include "ui/reports/estimate_table.h"
#include "ui/session/stored_rates.h"

typedef struct {
    sweep sweep;
    floe_fer_result *results; /* of the points that were begun, design after design */
    int count, reused;
    double precision;
} estimation;

typedef struct {
    stored_estimate estimate;
    sweep *sweep;
} watched_estimate;

static bool prepare(sweep *base, floe_simulation *simulation, floe_error *error)
{
    floe_fer_request request;
    if (!estimating_request(base->call, simulation, &request, error))
        return false;
    ((estimation *)base)->precision = request.precision;
    return call_real(base->call, "until", 1e-300, 1, &base->until, error) &&
           floe_fer_check(&request, error);
}

static void grown(stored_estimate *estimate)
{
    sweep_grown(((watched_estimate *)estimate)->sweep, &estimate->point, &estimate->storing);
}

static bool run_point(sweep *base, const sweep_step *step, floe_error *error)
{
    estimation *self = (estimation *)base;
    floe_fer_request request;
    if (!estimating_request(base->call, &step->simulation, &request, error))
        return false;
    self->results = FLOE_RESIZE(floe_fer_result, self->results, self->count + 1);
    watched_estimate watched = {{grown, base->into, step->label, step->mode}, base};
    const bool ok = stored_estimate_run(&watched.estimate, &request, step->progress,
                                        &self->results[self->count++], error);
    self->reused += watched.estimate.reused;
    return ok;
}

static void print_for_people(const call *self, const estimated_curve *curves, int count)
{
    for (int c = 0; c < count; c++) {
        if (c > 0)
            call_print(self, "%s", "");
        present_table(self, estimate_table_of_rates(&curves[c]), NULL);
        table *causes = estimate_table_of_causes(&curves[c]);
        if (causes) {
            call_print(self, "%s", "");
            present_table(self, causes, NULL);
        }
    }
}

static void print(sweep *base, json_t *json)
{
    const estimation *self = (const estimation *)base;
    estimated_curve *curves = FLOE_NEW(estimated_curve, base->designs.count);
    int count = 0;
    for (int first = 0; first < self->count; first += curves[count++].count) {
        const error_curve *curve = &base->curves[count];
        curves[count] =
            (estimated_curve){curve, self->results + first,
                              FLOE_MIN(curve->points.count, self->count - first), self->precision};
    }
    estimating_remark_reuse(base->call, self->reused);
    if (present_form(base->call) == FORM_TEXT) {
        print_for_people(base->call, curves, count);
        json_decref(json);
    } else {
        json_object_set_new(json, "precision", json_real(self->precision));
        present_table_under(base->call, estimate_table_for_programs(curves, count), json, "points");
    }
    free(curves);
}

static bool run_fer(call *self, floe_error *error)
{
    static const sweep_class class = {true, prepare, run_point, print};
    estimation all = {0};
    const bool ok = sweep_run(&all.sweep, &class, self, error);
    for (int r = 0; r < all.count; r++)
        floe_fer_result_release(&all.results[r]);
    free(all.results);
    return ok;
}

static const option fer_options[] = {
    REDESIGN_OPTION,
    {"until", "FER", "end each curve at its first SNR point with a FER this low"},
    {"fresh", NULL, "set aside the stored estimates of these points and start again"},
    {0},
};

const command fer_command = {
    .name = "fer",
    .operands = "DESIGN...",
    .summary = "estimate the frame error rate and find its causes",
    .details =
        "It estimates the decoder's frame error rate (FER) with a 95 % confidence interval, even "
        "at rates far too low to simulate directly. It names the method it chose: counting decodes "
        "every frame, screening mainly the frames likely to fail, and splitting also generates "
        "such frames. It says if time ran out or an error floor may have been missed.\n"
        "The errors are divided into those that a maximum-likelihood (ML) decoder would also make "
        "and the rest, with the bit channels at which the correct path is lost. An output that "
        "ties with the sent word counts as an ML error, unlike in simulate. With a CRC, it "
        "also gives the undetected error rate.\n"
        "Estimates are stored as they improve, so Ctrl-C keeps them, and a finished estimate with "
        "the same seed is reused. Unless time runs out, the result does not depend on the number "
        "of threads or MPI ranks.",
    .example = "fer nr:512,256 --precoder crc:crc11 --list 8 --ebn0 1:0.5:4.5 --plot fer.svg",
    .topic = TOPIC_SIMULATION,
    .most = ANY_NUMBER,
    .completes = WORD_DESIGN,
    .options = fer_options,
    .takes = TAKES_DESIGN | TAKES_ESTIMATION | TAKES_SNR_RANGE | TAKES_TABLE | TAKES_PLOT,
    .traits = COMMAND_PARALLEL,
    .run = run_fer,
};
