#include "ui/tui/views/curves/curve_run.h"

#include "base/memory.h"
#include "decode/type.h"
#include "ui/tui/views/curves/curves.h"

enum {
    SPAN = 17, /* dB from the start of a curve to where it ends at the latest */
    COUNTED_ERRORS = 100,
};

static const double SNR_STEP = 0.5;

/* Frames times N times L: about half a minute on two cores. */
static const double MOST_COUNTING_WORK = 5e9;

/* Where simulate gives up by default. */
static const double MOST_FRAMES = 1e7;

count_plan curve_count_plan(const floe_design *design, const result_point *rate)
{
    if (!result_point_has_rate(rate))
        return COUNT_NOT_AT_ALL;
    const double fer = result_point_fer(rate).value;
    const double paths = floe_decoder_has_list(rate->decoder.kind) ? rate->decoder.list : 1;
    const double frames = FLOE_MIN(MOST_FRAMES, MOST_COUNTING_WORK / (paths * design->length));
    return fer * frames >= COUNTED_ERRORS ? COUNT_QUICKLY : COUNT_TOO_SLOW;
}

char *curve_run_command(const char *words, double from)
{
    from = FLOE_CLAMP(from, FLOE_LEAST_SNR, FLOE_MOST_SNR);
    return floe_sprintf("fer %s%s--ebn0 %.10g:%g:%.10g --until 1e-9 --seconds %d", words,
                        *words ? " " : "", from, SNR_STEP, FLOE_MIN(from + SPAN, FLOE_MOST_SNR),
                        CURVE_POINT_SECONDS);
}

static curve_browser *curves_of(const workbench *bench)
{
    return (curve_browser *)bench->views[VIEW_CURVES];
}

/* After the jobs have started, which say less. */
static void announce(workbench *bench, count_plan plan, double ebn0)
{
    const char *where = bench->front == VIEW_CURVES ? "Ctrl-C stops it" : "view 4 shows it";
    char *text =
        plan == COUNT_QUICKLY
            ? floe_sprintf("counting errors up to %g dB, and estimating the curve beyond; %s", ebn0,
                           where)
            : floe_sprintf("%sestimating the curve%s; %s",
                           plan == COUNT_TOO_SLOW ? "errors are too rare to count: " : "",
                           plan == COUNT_TOO_SLOW ? "" : " down to 1e-9", where);
    bench_post(bench, (bench_request){REQUEST_EXPLAIN, text});
}

void curve_run_start(workbench *bench, const curve_run *run)
{
    const double ebn0 = run->designs[0]->settings.ebn0;
    curves_turn_to(curves_of(bench), run->designs, run->count, run->alone);
    if (run->plan == COUNT_QUICKLY) {
        const double from = ebn0 - run->counted_span;
        bench_run(bench, "simulate %s --ebn0 %.10g:%g:%.10g", run->words,
                  from < FLOE_LEAST_SNR ? ebn0 : from, SNR_STEP, ebn0);
        bench_post(bench, (bench_request){REQUEST_RUN_QUIETLY,
                                          curve_run_command(run->words, ebn0 + SNR_STEP)});
    } else {
        bench_post(bench, (bench_request){REQUEST_RUN,
                                          curve_run_command(run->words, ebn0 - CURVE_SPAN_BELOW)});
    }
    announce(bench, run->plan, ebn0);
}

void curve_run_edited(workbench *bench, count_plan plan)
{
    record *edited = document_snapshot(bench->session->document);
    curve_run_start(bench, &(curve_run){&edited, 1, "", plan});
    record_destroy(edited);
}

void curve_run_show_edited(workbench *bench)
{
    record *edited = document_snapshot(bench->session->document);
    curves_turn_to(curves_of(bench), &edited, 1, false);
    record_destroy(edited);
}
