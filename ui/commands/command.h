/*
 * A command, described once for the shell, the prompt, scripts, help, completion and the manual.
 * Each is a `const command NAME_command`; eval.c is a short one.
 */
#ifndef FLOE_UI_COMMAND_H
#define FLOE_UI_COMMAND_H

#include "base/error.h"

typedef struct call call;

/* What a word can be completed to. */
typedef enum {
    WORD_FREE,
    WORD_DESIGN, /* a recipe, a catalogue name or a file */
    WORD_NAME,   /* a catalogue name */
    WORD_FRONT,
    WORD_METHOD,
    WORD_FIGURE,
    WORD_GOAL, /* a figure, or fer */
    WORD_PRECODER,
    WORD_FILE,
    WORD_COMMAND,
    WORD_TOPIC,   /* a command, or another topic of help */
    WORD_SETTING, /* a key of `set`, then its value */
} word_kind;

typedef struct {
    const char *name;  /* "errors" for --errors; one letter gives -N */
    const char *value; /* its value's placeholder, "E"; NULL for a flag */
    const char *help;  /* a phrase, with the default */
    const char *const
        *choices; /* the values that it takes, ending in NULL; checked and completed */
    word_kind completes;
} option;

/* Options that several commands take; common/options.c lists them. All take --db and --help. */
typedef enum {
    TAKES_SETTINGS = 1 << 0,  /* --precoder, --ebn0, --esn0, --entropy-ebn0, --lambda, --list ... */
    TAKES_SNR_RANGE = 1 << 1, /* with the above: the SNR is a range, read by call_snr_range() */
    TAKES_READING = 1 << 2,   /* how a file is read: -N, -K, --as, --base ... */
    TAKES_ENCODER = 1 << 3,   /* --systematic */
    TAKES_DECODER = 1 << 4,   /* --decoder, --iterations, --llr-bits, --llr-step, --kernel */
    TAKES_CHANNEL = 1 << 5,   /* --channel and its probability, --seed, --threads */
    TAKES_PRECISION = 1 << 6, /* --precision and --seconds, of an estimate of the FER */
    TAKES_OUTPUT = 1 << 7,    /* -o or --output FILE, which receives call->out whole; --force */
    TAKES_TABLE = 1 << 8 | TAKES_OUTPUT, /* --json, --csv */
    TAKES_PLOT = 1 << 9 | TAKES_OUTPUT,  /* --plot FILE */
    TAKES_DESIGN = TAKES_SETTINGS | TAKES_READING | TAKES_ENCODER,
    TAKES_SIMULATION = TAKES_DECODER | TAKES_CHANNEL,
    TAKES_ESTIMATION = TAKES_SIMULATION | TAKES_PRECISION,
} option_groups;

typedef enum {
    /* Only at the prompt and in scripts, as it needs a design being edited. */
    COMMAND_EDITOR_ONLY = 1 << 0,
    /*
     * It takes no time, so the workbench runs it on the screen's own session. Any other command is
     * a job there, on a fork of the session; an edit that it makes is taken back when it ends.
     */
    COMMAND_INSTANT = 1 << 1,
    /* Under mpirun its simulations are shared among the ranks. */
    COMMAND_PARALLEL = 1 << 2,
} command_traits;

typedef enum {
    TOPIC_DESIGN,
    TOPIC_SEARCH,
    TOPIC_SIMULATION,
    TOPIC_CATALOGUE,
    TOPIC_FILES,
    TOPIC_EDITING,
    TOPIC_GENERAL,
    TOPIC_COUNT
} command_topic;

enum {
    ANY_NUMBER = 1 << 20
};

typedef struct {
    const char *name;
    const char *operands; /* as help shows them: "NAME DESIGN" */
    const char *summary;  /* a phrase of at most 60 characters */
    const char *details;  /* sentences, with \n between paragraphs; help wraps them. May be NULL */
    const char *example;  /* what follows "floe "; may be NULL */
    command_topic topic;
    int least, most; /* operands; a DESIGN that can default to the edited one is not in `least` */
    word_kind completes;
    const option *options; /* its own, ending in {0}; may be NULL */
    option_groups takes;
    command_traits traits;
    /* A FLOE_ERROR_USAGE gives the exit status 2, and any other failure 1. */
    bool (*run)(call *self, floe_error *error);
} command;

/* Every command, in the order of help, ending in NULL. */
extern const command *const commands[];

/* NULL, with the nearest name in the message, if there is none. */
const command *command_find(const char *name, floe_error *error);

#endif
