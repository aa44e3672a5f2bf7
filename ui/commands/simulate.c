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
        call_remark(base->call, "continued: the counts take in %" PRIu64 " stored frames%s",
                    self->earlier_frames,
                    call_flag(base->call, "total") ? "" : "; --fresh starts anew");
    present_table_under(base->call, error_table(base->curves, base->designs.count, false), json,
                        "points");
}

static bool run_simulate(call *self, floe_error *error)
{
    static const sweep_class class = {false, prepare, run_point, print};
    if (call_flag(self, "fresh") && call_flag(self, "total"))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "--fresh sets aside what --total would count; give one");
    counting all = {0};
    return sweep_run(&all.sweep, &class, self, error);
}

static const option simulate_options[] = {
    SWEEP_OPTIONS,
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
