/*
 * A construction method, built in or a user's plugin. A plugin is one C file that includes this
 * header and defines
 *
 *     const floe_method floe_plugin = {FLOE_METHOD_INIT, .name = ..., .construct = ...};
 *
 * It links to nothing of Floe's: all that it needs comes through the request.
 *
 * Within one ABI version the structs only grow at their ends, and each carries its size, so a
 * plugin keeps working with later releases. Zero is the default of every field that is added.
 */
#ifndef FLOE_PLUGINS_METHOD_H
#define FLOE_PLUGINS_METHOD_H

#include <stdbool.h>
#include <stddef.h>

#define FLOE_METHOD_ABI 1

typedef enum {
    FLOE_PARAMETER_INTEGER,
    FLOE_PARAMETER_REAL,
    FLOE_PARAMETER_CHOICE, /* its value is a position in `choices` */
} floe_parameter_type;

/*
 * Two names mean more to Floe. An automatic `ebn0` is filled in with the default design Eb/N0, and
 * `list` defaults to the list size in force.
 */
typedef struct {
    const char *name; /* lower-case letters, digits, - and _ */
    const char *help; /* one line */
    floe_parameter_type type;
    double default_value;
    double least, most;         /* of a number */
    const char *const *choices; /* of a choice; ends with NULL */
    /*
     * NULL, or a few words on a default that depends on the code. `default_value` is then ignored:
     * the value arrives as NaN unless the user gave it, and the method writes back what it used.
     */
    const char *automatic;
} floe_parameter;

/* The usual design SNR, as an element of a method's parameters. */
#define FLOE_PARAMETER_EBN0                                                                        \
    {                                                                                              \
        .name = "ebn0", .help = "design Eb/N0 in dB", .type = FLOE_PARAMETER_REAL, .least = -50,   \
        .most = 50, .automatic = "where SC decoding fails about once in 100"                       \
    }

enum {
    FLOE_MOST_PARAMETERS = 16
};

/*
 * What is asked, and the functions through which the method answers; each takes the request first.
 * Indices are from 0, with no bit reversal. Floe copies and checks what it is given. A function
 * that returns false has recorded why, and the method should then return false too.
 */
typedef struct floe_request floe_request;
struct floe_request {
    size_t size;   /* of this struct in the running Floe */
    int length;    /* N */
    int levels;    /* n = log2 N */
    int channels;  /* how many to choose: K, plus c with a CRC */
    int dimension; /* K, the message bits: the rate behind Eb/N0 is K / sent_length */
    /*
     * The parameters in the order declared, within their ranges. What they hold on return goes
     * into the design's recipe; set one that played no part to NaN.
     */
    double *value;
    const bool *given; /* whether the user gave each */

    /* The answer is one of these three. A set has `channels` indices, in any order. */
    bool (*give_set)(floe_request *self, const int *indices, int count);
    /* All N indices, the best first. */
    bool (*give_sequence)(floe_request *self, const int *indices, int count);
    /* A score for each of the N channels: higher is better, and ties go to the larger index. */
    bool (*give_scores)(floe_request *self, const double *scores, int count);

    /* After the answer: frozen bit `index` is the sum of the earlier bits at `terms`. */
    bool (*give_expression)(floe_request *self, int index, const int *terms, int count);
    /* One line that the user should see beside the design. */
    void (*remark)(floe_request *self, const char *format, ...)
        __attribute__((format(printf, 2, 3)));
    /* Says in one line why the method cannot serve, and the mend. It returns false. */
    bool (*refuse)(floe_request *self, const char *format, ...)
        __attribute__((format(printf, 2, 3)));
    /* Call it every 50 ms or so with the fraction done. False means that the user cancelled. */
    bool (*report)(floe_request *self, double fraction);
    /* Writes the N mean LLRs of the Gaussian approximation at this Eb/N0 in dB, given `looks`. */
    void (*ga_means)(const floe_request *self, double ebn0, double *means);

    /*
     * Rate matching. Floe passes over the barred channels of a sequence or of scores, and refuses a
     * set or an expression that has one, so a method need not read these.
     */
    int sent_length;    /* E, which is N for a code that is not rate-matched */
    const bool *barred; /* N flags: channels that must stay frozen at 0 */
    /* How often each of the N positions is sent, or -1 where it is known to be 0. NULL: once each.
     */
    const int *looks;
};

typedef struct {
    int abi; /* these three come from FLOE_METHOD_INIT */
    size_t size, parameter_size;
    const char *name; /* lower-case letters, digits, - and _, from a letter; at most 31 */
    const char *help; /* one line */
    const floe_parameter *parameters;
    int parameter_count; /* at most FLOE_MOST_PARAMETERS */
    bool ranks_all;      /* it answers with a sequence or scores, so `floe sequence` can show it */
    /* True once it has given an answer. It may be called from several threads at once. */
    bool (*construct)(floe_request *request);
} floe_method;

#define FLOE_METHOD_INIT                                                                           \
    .abi = FLOE_METHOD_ABI, .size = sizeof(floe_method), .parameter_size = sizeof(floe_parameter)

/* Sets both parameter fields of a floe_method from an array. */
#define FLOE_METHOD_PARAMETERS(array)                                                              \
    .parameters = (array), .parameter_count = (int)(sizeof(array) / sizeof((array)[0]))

/* What Floe looks for in a plugin's .so. */
extern __attribute__((visibility("default"))) const floe_method floe_plugin;

#endif
