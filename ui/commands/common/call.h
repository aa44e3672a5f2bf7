/* One use of a command: its words, where its results go, and what it can ask of them. */
#ifndef FLOE_UI_CALL_H
#define FLOE_UI_CALL_H

#include <stdio.h>

#include "base/parse.h"
#include "base/progress.h"
#include "store/formats/import.h"
#include "ui/commands/command.h"
#include "ui/plot/plot.h"
#include "ui/session/goal.h"
#include "ui/session/session.h"

/*
 * Whoever runs commands: the shell, or a job of the workbench, which embeds this as its first
 * member. The hooks run on the command's thread, and each may be NULL.
 */
typedef struct host {
    floe_progress progress; /* Ctrl-C makes it return false */
    FILE *out;              /* results */
    int columns;            /* of the terminal that `out` goes to, or 0 */
    FILE *err;              /* remarks and warnings, a line each */
    /* A plot of the work so far, or of its result. It lasts for the call. */
    void (*show_plot)(struct host *self, const plot *latest);
    /* A file had several sound readings, and the command is about to fail for that. */
    void (*show_readings)(struct host *self, const read_result *readings);
    /* Takes the progress bar off the terminal before something is printed. */
    void (*make_room)(struct host *self);
    /* Takes the defaults of the workbench's config file. */
    void (*configure)(session *edited);
    /* Opens the workbench on this session; NULL inside the workbench. */
    bool (*edit)(struct host *self, session *edited, floe_error *error);
    /* A key of `set` that belongs to the screen. FLOE_ERROR_NOT_FOUND if it is none of them. */
    bool (*set)(struct host *self, const char *key, const char *value, floe_error *error);
    bool draws_bar;            /* of progress, on `err`, and wipes it before any other text */
    const advice_goal *chosen; /* the figure chosen on the screen; NULL outside the workbench */
} host;

typedef struct {
    const option *option;
    const char *value; /* "" for a flag */
} given_option;

struct call {
    const command *command;
    session *session;
    host *host;
    floe_progress *progress; /* the host's, or NULL */
    FILE *out;               /* the host's, or what becomes the file of --output */
    const char **operands;
    int operand_count;
    given_option *options;
    int option_count;
    overrides overrides; /* the session's defaults are not in these */
};

/* Operand i, or NULL where there are fewer. */
const char *call_operand(const call *self, int i);

/* The operands from `first` on, between spaces. The caller frees it. */
char *call_operands_text(const call *self, int first);

/* The value of an option, "" for a flag, or NULL if it was not given. */
const char *call_option(const call *self, const char *name);
bool call_flag(const call *self, const char *name);

/* Each leaves `value` as it is where the option was not given, so set the default first. */
bool call_int(const call *self, const char *name, int least, int most, int *value,
              floe_error *error);
bool call_real(const call *self, const char *name, double least, double most, double *value,
               floe_error *error);
bool call_count(const call *self, const char *name, uint64_t *value, floe_error *error);

/* The place of an option's value among its `choices`, or `otherwise`. */
int call_choice(const call *self, const char *name, int otherwise);

/* --ebn0 or --esn0 as Eb/N0 values at this rate. It is empty where neither was given. */
bool call_snr_range(const call *self, double rate, floe_range *ebn0, floe_error *error);

/*
 * The operands N and K at `first` and after. Where they are left out, those of the design being
 * edited. `settings` gets the defaults for that size (or that design's) under the shared options.
 */
bool call_size(const call *self, int first, int *length, int *dimension, floe_settings *settings,
               floe_error *error);

/*
 * Likewise where the length may be the E of a rate-matched code. `match` gets the edited design's
 * pattern where it gives the size, and otherwise FLOE_MATCH_NONE.
 */
bool call_sent_size(const call *self, int *length, int *dimension, floe_match *match,
                    floe_settings *settings, floe_error *error);

/* Takes the progress bar away. Call it before writing to `out` directly. */
void call_make_room(const call *self);

/* A line on standard error, or in the workbench's status line. Users' text in it is made safe. */
void call_remark(const call *self, const char *format, ...) FLOE_PRINTF(2, 3);

/* Warns if `precoder`, which may be NULL, is a well-known CRC without its leading term. */
void call_warn_of_crc(const call *self, const char *precoder);

/* A line of result for people, likewise made safe. */
void call_print(const call *self, const char *format, ...) FLOE_PRINTF(2, 3);

#endif
