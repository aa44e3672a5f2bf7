/* Which decoder to use: its kind, its list and its kernel. */
#ifndef FLOE_DECODE_SPEC_H
#define FLOE_DECODE_SPEC_H

#include "code/design.h"

typedef enum {
    FLOE_DECODER_SC,
    FLOE_DECODER_SCL,    /* a CRC's bits are dynamic frozen bits */
    FLOE_DECODER_CA_SCL, /* a CRC's bits are decoded as information, and checked at the end */
    FLOE_DECODER_SQ,
    FLOE_DECODER_BP,
    FLOE_DECODER_ADAPTIVE, /* SC, then CA-SCL with a list that doubles until the CRC holds */
} floe_decoder_kind;

/* All but the plain one give the same counts. */
typedef enum {
    FLOE_KERNEL_BEST, /* the first of the next three that this processor runs */
    FLOE_KERNEL_AVX512,
    FLOE_KERNEL_AVX2,
    FLOE_KERNEL_PORTABLE,
    FLOE_KERNEL_PLAIN, /* SC and SCL in floats, bit by bit, with no shortcut: the reference */
} floe_kernel;

/* In the order of the enums, and NULL-terminated for floe_parse_choice. */
extern const char *const floe_decoder_names[];
extern const char *const floe_kernel_names[];

enum {
    FLOE_MAX_DECODER_LIST = 16384,
    FLOE_MAX_ITERATIONS = 100000,
    FLOE_DEFAULT_DECODER_LIST = 32,
    FLOE_DEFAULT_ITERATIONS = 200,
};

typedef struct {
    floe_decoder_kind kind;
    int list;       /* L, where floe_decoder_has_list; the others ignore it */
    int iterations; /* the most that BP runs; the others ignore it */
    floe_kernel kernel;
} floe_decoder_spec;

typedef struct {
    char text[32];
} floe_decoder_name;

/*
 * The text to store results under: "sc", "scl-32", "ca-scl-8", "sq-1024", "bp-200". The plain
 * kernel's SC and SCL counts differ a little from the others', so it adds "-plain" to those.
 */
floe_decoder_name floe_decoder_describe(floe_decoder_spec spec);

/* Reads such a text. Where it has no number, as in "scl", the default stands. */
bool floe_decoder_parse(const char *text, floe_decoder_spec *spec, floe_error *error);

bool floe_decoder_has_list(floe_decoder_kind kind);

bool floe_kernel_available(floe_kernel kernel);

/*
 * Refuses a number out of range, a kernel that this processor lacks, a decoder that cannot take the
 * design, and `threads` decoders that would not fit in memory. It is cheap. What passes cannot fail
 * later.
 */
bool floe_decoder_check(floe_decoder_spec spec, const floe_design *design, int threads,
                        floe_error *error);

/* Frames travel in blocks of this many, side by side, one to a lane. */
enum {
    FLOE_LANES = 32
};

#endif
