#include "ui/commands/common/estimating.h"

#include "base/memory.h"
#include "ui/commands/common/options.h"
#include "ui/session/stored_rates.h"

bool estimating_request(const call *self, const floe_simulation *simulation,
                        floe_fer_request *request, floe_error *error)
{
    *request =
        floe_fer_request_default(simulation->design, simulation->decoder, simulation->channel);
    request->seed = simulation->seed;
    request->workers = simulation->workers;
    return call_real(self, "precision", FLOE_LEAST_PRECISION, 1, &request->precision, error) &&
           call_real(self, "seconds", 1e-3, 1e9, &request->seconds, error);
}

/* The name of an option of these groups that the call has, or NULL. */
static const char *given_among(const call *self, option_groups groups)
{
    const option_list list = options_in(groups);
    for (int o = 0; o < list.count; o++)
        if (call_flag(self, list.items[o]->name))
            return list.items[o]->name;
    return NULL;
}

bool estimating_refuse_options(const call *self, floe_error *error)
{
    const char *given = given_among(self, TAKES_ESTIMATION);
    return !given ||
           FLOE_FAIL(error, FLOE_ERROR_USAGE, "--%s is for the estimated FER; add --fer", given);
}

void estimating_remark_reuse(const call *self, int reused)
{
    if (reused > 0)
        call_remark(self, "reused %d stored estimate%s%s", reused, reused > 1 ? "s" : "",
                    self->command->takes & TAKES_SNR_RANGE ? "; --fresh starts again" : "");
}

bool estimating_read(const call *self, const record *design, floe_fer_request *request,
                     floe_error *error)
{
    floe_simulation simulation;
    if (!simulating_read(self, design, &simulation, error) ||
        !estimating_request(self, &simulation, request, error))
        return false;
    if (floe_fer_check(request, error))
        return true;
    floe_error_prefix(error, "%.100s", record_label(design));
    return false;
}

static void take_surer_count(catalogue *store, const floe_design *design, result_point *point)
{
    const code_fingerprint code = code_fingerprint_of(design);
    result_points counts = {0};
    if (store && results_points(store, &code, POINTS_COUNTED, &counts, NULL))
        for (int p = 0; p < counts.count; p++)
            if (result_point_order(&counts.points[p], point) == 0 &&
                result_point_is_surer(&counts.points[p], point))
                *point = counts.points[p];
    free(counts.points);
}

static bool run_requests(const call *self, record_list designs, const floe_fer_request *requests,
                         floe_progress *progress, design_fer *rates, floe_error *error)
{
    stored_estimate work = {0};
    work.into = session_catalogue(self->session, &work.storing);
    int reused = 0;
    bool ok = true;
    for (int d = 0; ok && d < designs.count; d++) {
        floe_progress_part part =
            floe_progress_between(progress, (double)d / designs.count, (d + 1.0) / designs.count);
        work.label = record_label(designs.records[d]);
        work.mode = simulating_mode(self, designs, d);
        ok = stored_estimate_run(&work, &requests[d], &part.progress, &rates[d].estimate, error);
        rates[d].point = work.point;
        take_surer_count(work.into, requests[d].design, &rates[d].point);
        reused += work.reused;
    }
    estimating_remark_reuse(self, reused);
    simulating_warn_unstored(self, &work.storing);
    return ok;
}

bool estimating_designs(const call *self, record_list designs, floe_progress *progress,
                        design_fer *rates, floe_error *error)
{
    floe_fer_request *requests = FLOE_NEW(floe_fer_request, designs.count);
    bool ok = true;
    for (int d = 0; ok && d < designs.count; d++)
        ok = estimating_read(self, designs.records[d], &requests[d], error);
    ok = ok && run_requests(self, designs, requests, progress, rates, error);
    free(requests);
    return ok;
}

/* ---- For suggest and optimise ---- */

bool estimating_goal(const call *self, floe_figure_id usual, advice_goal *aim, floe_error *error)
{
    const bool at_prompt = self->host->chosen && self->session->script_depth == 0;
    const char *named = call_option(self, "figure");
    *aim = at_prompt ? *self->host->chosen : goal_of_figure(usual);
    if (named && !goal_parse(named, aim, error))
        return false;
    const char *given = aim->is_figure ? given_among(self, TAKES_SIMULATION) : NULL;
    return !given || FLOE_FAIL(error, FLOE_ERROR_USAGE,
                               "--%s is for the decoder's error rate; give --figure fer", given);
}

bool estimating_for_advice(const call *self, const record *design, floe_fer_request *request,
                           floe_error *error)
{
    if (!estimating_read(self, design, request, error))
        return false;
    if (!call_flag(self, "seconds"))
        request->seconds = 0;
    return true;
}
