/* What the readers of the formats share. Other code uses read.h. */
#ifndef FLOE_STORE_FORMATS_PARSERS_H
#define FLOE_STORE_FORMATS_PARSERS_H

#include <jansson.h>

#include "store/formats/arrays/arrays.h"
#include "store/formats/arrays/tokens.h"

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

#endif
