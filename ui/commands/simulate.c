#include <inttypes.h>

#include "ui/commands/common/present.h"
#include "ui/commands/common/sweep.h"
#include "ui/reports/error_table.h"
#include "ui/session/stored_rates.h"

static const floe_limits DEFAULT_LIMITS = {.errors = 100, .frames = 10000000};

typedef struct {
    sweep sweep;
    uint64_t earlier_frames;
} counting;

typedef struct {
    stored_run run;
    sweep *sweep;
} watched_run;

static bool prepare(sweep *base, floe_simulation *simulation, floe_error *error)
{
    (void)base;
    const floe_limits given = simulation->limits;
    if (given.errors == 0 && given.frames == 0 && given.seconds == 0)
        simulation->limits = DEFAULT_LIMITS;
    return floe_simulation_check(simulation, error);
}

static void grown(stored_run *run)
{
    sweep_grown(((watched_run *)run)->sweep, &run->point, &run->storing);
}

static bool run_point(sweep *base, const sweep_step *step, floe_error *error)
{
    watched_run watched = {
        {grown, base->into, step->label, step->mode, call_flag(base->call, "total")}, base};
    const bool ok = stored_run_simulate(&watched.run, step->simulation, step->progress, error);
    ((counting *)base)->earlier_frames += watched.run.earlier_frames;
    return ok;
}

static void print(sweep *base, json_t *json)
{
    const counting *self = (const counting *)base;
    if (self->earlier_frames > 0)
        call_remark(base->call, "continued: the counts include %" PRIu64 " stored frames%s",
                    self->earlier_frames,
                    call_flag(base->call, "total") ? "" : "; --fresh starts again");
    present_table_under(base->call, error_table(base->curves, base->designs.count, false), json,
                        "points");
}

static bool run_simulate(call *self, floe_error *error)
{
    static const sweep_class class = {false, prepare, run_point, print};
    if (call_flag(self, "fresh") && call_flag(self, "total"))
        return FLOE_FAIL(
            error, FLOE_ERROR_USAGE,
            "--fresh sets aside the results that --total would count; give one of them");
    counting all = {0};
    return sweep_run(&all.sweep, &class, self, error);
}

static const option simulate_options[] = {
    REDESIGN_OPTION,
    {"errors", "E", "stop each point after E new frame errors"},
    {"frames", "F", "stop each point after F new frames"},
    {"seconds", "S", "stop each point after S seconds"},
    {"total", NULL, "count stored results towards these limits, which resumes an interrupted run"},
    {"fresh", NULL, "set aside the stored results of these points and start at frame 0"},
    {"ber", NULL, "plot the bit error rate instead of the FER"},
    {0},
};

const command simulate_command = {
    .name = "simulate",
    .operands = "DESIGN...",
    .summary = "count errors by Monte Carlo simulation",
    .details = "Each SNR point stops at the first limit that it reaches, by default 100 errors or "
               "10 million frames. Rates come with 95 % confidence intervals. The column ML counts "
               "the errors whose output is strictly likelier than the sent word, which a "
               "maximum-likelihood decoder would also have made; the ML errors of fer include ties "
               "too. The counts do "
               "not depend on the number of threads or MPI ranks.\n"
               "Results are stored as they grow, so Ctrl-C keeps them. A saved design, or the one "
               "being edited, continues with new frames, and the table shows old and new together. "
               "A recipe or a file starts at frame 0, except in the workbench.",
    .example = "simulate nr:128,64 --precoder crc:crc11 --list 8 --ebn0 1:0.5:4",
    .topic = TOPIC_SIMULATION,
    .most = ANY_NUMBER,
    .completes = WORD_DESIGN,
    .options = simulate_options,
    .takes = TAKES_DESIGN | TAKES_SIMULATION | TAKES_SNR_RANGE | TAKES_TABLE | TAKES_PLOT,
    .traits = COMMAND_PARALLEL,
    .run = run_simulate,
};
