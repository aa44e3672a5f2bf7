/* What `r` does in every view: the FER curves of some designs, for the Curves view to show. */
#ifndef FLOE_UI_TUI_CURVE_RUN_H
#define FLOE_UI_TUI_CURVE_RUN_H

#include "store/results.h"
#include "ui/tui/workbench.h"

enum {
    CURVE_SPAN_BELOW = 2,     /* dB from a design's Eb/N0 to the start of its curve */
    CURVE_POINT_SECONDS = 20, /* for each point of a run that a key starts */
};

/* Of several designs' plans, the latest in this order holds for all. */
typedef enum {
    COUNT_QUICKLY,
    COUNT_NOT_AT_ALL, /* it was not asked for, or the rate is not known yet */
    COUNT_TOO_SLOW,
} count_plan;

/* Whether the errors of a design with this rate can be counted while the user waits. */
count_plan curve_count_plan(const floe_design *design, const result_point *rate);

/* All is borrowed. */
typedef struct {
    record *const *designs; /* with the same settings */
    int count;
    const char *words; /* that name them in a command */
    count_plan plan;
    double counted_span; /* the dB below their Eb/N0 at which counting starts */
    bool alone;          /* the plot is to show no other design */
} curve_run;

/* Counts errors up to the designs' Eb/N0 if the plan allows, and estimates the rest. */
void curve_run_start(workbench *bench, const curve_run *run);

/* That for the edited design. */
void curve_run_edited(workbench *bench, count_plan plan);

/* Turns the plot to the edited design, for a run that the caller starts. */
void curve_run_show_edited(workbench *bench);

/* The command that estimates the curves of `words` from this Eb/N0 on. The caller frees it. */
char *curve_run_command(const char *words, double from);

#endif
