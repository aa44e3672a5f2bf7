/* Reading designs from the files that researchers have. The content decides, never the name. */
#ifndef FLOE_STORE_FORMATS_IMPORT_H
#define FLOE_STORE_FORMATS_IMPORT_H

#include <stddef.h>

#include "store/record.h"

/* What is past these is refused at once. N goes up to FLOE_MAX_LENGTH. */
enum {
    READ_MAX_BYTES = 64 << 20,
    READ_MAX_UNPACKED = 128 << 20, /* bytes, of an archive or a .mat file */
    READ_MAX_NUMBERS = 1 << 23,    /* in one file, unpacked; also the channels of all its designs */
    READ_MAX_DEPTH = 32,           /* of brackets */
    READ_MAX_DESIGNS = 4096,       /* in one file */
    READ_MAX_WARNINGS = 8,
};

typedef enum {
    READ_AS_ANY,
    READ_AS_INFO,
    READ_AS_FROZEN,
    READ_AS_MASK,
    READ_AS_FROZEN_MASK,
    READ_AS_SEQUENCE,
    READ_AS_SCORES,
} read_as;

typedef enum {
    READ_BASE_ANY,
    READ_BASE_0,
    READ_BASE_1,
} read_base;

/* Where the most reliable channel is: in a sequence, or among scores sorted from small to large. */
typedef enum {
    READ_BEST_ANY,
    READ_BEST_FIRST,
    READ_BEST_LAST,
} read_best;

/* Left open, the bit order is natural, with a warning where the set looks bit-reversed. */
typedef enum {
    READ_ORDER_ANY,
    READ_ORDER_NATURAL,  /* --natural-order */
    READ_ORDER_REVERSED, /* --bit-reversed */
} read_order;

/* Which end of a word or a string of bits holds its first channel. */
typedef enum {
    READ_PACKING_ANY,
    READ_PACKING_MSB,
    READ_PACKING_LSB,
} read_packing;

/* Zeroed, it leaves everything to be worked out. What is set here overrules the file. */
typedef struct {
    int length;    /* -N */
    int dimension; /* -K: message bits, so that with a CRC the set has K + c channels */
    read_as as;
    read_base base;
    read_best best;
    read_order order;
    read_packing packing;
    char sheet[128];   /* --sheet: which of a workbook; or "" */
    int row;           /* --row: which of the file's designs, from 1; 0 for all */
    char field[64];    /* --field: which key, variable or column holds the design; or "" */
    bool has_precoder; /* --precoder was given; else the file's own holds, or none */
    floe_precoder precoder;
} read_options;

/* The values of --as, --base, --best and --packing: each enum less its first, and then NULL. */
extern const char *const read_as_names[], *const read_base_names[], *const read_best_names[],
                                                                        *const read_packing_names[];

/*
 * Sets one option from its text, with the name as users type it less its dashes: N, K, as, base,
 * best, packing, row, field, sheet, or bit-reversed and natural-order, which ignore `value`.
 * The error is FLOE_ERROR_USAGE.
 */
bool read_options_set(read_options *options, const char *name, const char *value,
                      floe_error *error);

/* One of several sound readings of a file. */
typedef struct {
    floe_design *design;  /* under this reading, the first design that is in doubt */
    char *description;    /* "the frozen indices of a (16,12) code, counted from 0" */
    char *option_text;    /* "--as frozen --base 0" */
    read_options options; /* reading again with these gives it */
} read_candidate;

/* It owns all that it points to; a caller that keeps a record sets its place to NULL. */
typedef struct {
    record **records; /* with the file's name as origin, unless the file gives one */
    int record_count;
    char *how; /* for users, always: "read as a mask with 1 = information: (8,4)" */
    char *warnings[READ_MAX_WARNINGS];
    int warning_count;
    read_candidate *candidates; /* only after FLOE_ERROR_AMBIGUOUS; the likeliest first */
    int candidate_count;
} read_result;

/*
 * Reads at least one record, each of which passes floe_design_check. `options` may be NULL. Where
 * several readings are sound it fails with FLOE_ERROR_AMBIGUOUS, names them in the message, and
 * fills `candidates`. Messages start with the path. They, `how` and the warnings can quote the
 * file, so escape them for the screen. Release the result whether or not the call succeeds.
 */
bool read_file(const char *path, const read_options *options, read_result *result,
               floe_error *error);

/* The same from memory. `name` stands for the path. */
bool read_bytes(const char *bytes, size_t size, const char *name, const read_options *options,
                read_result *result, floe_error *error);

void read_result_release(read_result *result);

#endif
