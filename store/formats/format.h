/* What the files of the formats share. Other code uses import.h and export.h. */
#ifndef FLOE_STORE_FORMATS_FORMAT_H
#define FLOE_STORE_FORMATS_FORMAT_H

#include <jansson.h>

#include "store/formats/arrays/arrays.h"
#include "store/formats/arrays/tokens.h"
#include "store/formats/export.h"

/* ---- Reading ---- */

/* A file at each stage of its decoding. A reader is tried once its own stage is there. */
typedef struct {
    const char *bytes;
    size_t size;
    const char *text;
    token_list tokens;
    const read_options *options; /* never NULL */
    read_result *result;
} read_input;

typedef enum {
    FROM_BYTES,
    FROM_TEXT,
    FROM_TOKENS,
} read_stage;

typedef struct {
    read_stage stage;
    bool (*recognises)(const read_input *input);
    /* Adds records to the result and sets its `how`. */
    bool (*read)(const read_input *input, floe_error *error);
} format_reader;

extern const format_reader npy_reader, mat_reader, json_reader, literal_reader, trifonov_reader,
    pc_reader, design_table_reader, zip_reader;

/* Adds a warning, unless it is there already. */
void result_warn(read_result *result, const char *format, ...) FLOE_PRINTF(2, 3);

/* Takes over the record, even when it fails because the file holds too much. */
bool result_add(read_result *result, record *found, floe_error *error);

/* The same for a format that leaves nothing to work out; it applies -N, -K and --precoder. */
bool result_add_exact(const read_input *input, record *found, const char *format,
                      floe_error *error);

/* Whether --row, if given, is one of `count` designs. */
bool check_row(const read_options *options, int count, floe_error *error);

/* "(256,128)", and the precoder if there is one. */
typedef struct {
    char text[160];
} code_name;

code_name code_name_of(const floe_design *design);

/* Reads a text that came out of a container, as if it were the file. */
bool read_text(read_input *input, const char *text, floe_error *error);

/* Adds the array of a .npy file. */
bool npy_find_array(const char *bytes, size_t size, const char *name, file_arrays *file,
                    floe_error *error);

/* For an archive or a .mat file that is past READ_MAX_UNPACKED. */
bool fail_as_too_large_unpacked(floe_error *error);

/* Whether a text under this key is a whole set, and not one channel's index, flag or score. */
bool cell_holds_set(const char *key, const char *cell);

/* Floe's own JSON, and the output of `floe eval --json`. */
bool floe_json_recognises(const json_t *object);
bool floe_json_read(const read_input *input, const json_t *object, floe_error *error);

/* ---- Writing ---- */

extern const file_format floe_json_format, info_format, frozen_format, mask_format,
    frozen_mask_format, hex_format, sequence_format, pc_format, npy_format, matlab_format,
    c_header_format, verilog_format, vhdl_format, trifonov_format, generator_format, alist_format;

/*
 * All N channels, least reliable first: the frozen ones, then the set. Each part is in the order
 * of polarisation weight, so the whole obeys the partial order if the set does. The caller frees
 * it.
 */
int *sequence_of(const floe_design *design);

/* Writes the indices whose flag is `wanted`, plus `base`, with `line_break` after each 16. */
void write_indices(FILE *out, const floe_design *design, bool wanted, int base,
                   const char *separator, const char *line_break);

/* Writes the words that tell import.h how to read the file: floe: N=8 as=info base=0 natural-order.
 */
void write_directive(FILE *out, const floe_design *design, const char *reading);

/*
 * Other tools like a file with nothing but its numbers. So this writes it bare where that reads
 * back as the same set with no warning, and with a directive otherwise.
 */
void write_bare_if_clear(FILE *out, const floe_design *design,
                         void (*write)(FILE *out, const floe_design *design, bool directed));

/* From a design's name, so that several exports can be compiled together: polar_mine. */
typedef struct {
    char lower[40], upper[40];
} identifier_prefix;

identifier_prefix identifier_prefix_of(const char *name);

/* Fails for a code whose matrices are too large to write out. */
bool check_matrix_size(const record *source, floe_error *error);

#endif
