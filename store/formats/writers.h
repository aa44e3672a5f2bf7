/* The formats that write.c lists, and what their files share. Other code uses write.h. */
#ifndef FLOE_STORE_FORMATS_WRITERS_H
#define FLOE_STORE_FORMATS_WRITERS_H

#include "store/formats/write.h"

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

/* Likewise for the positions of a systematic design's message. */
void write_message_positions(FILE *out, const floe_design *design, int base, const char *separator,
                             const char *line_break);

/* Writes the words that tell read.h how to read the file: floe: N=8 as=info base=0 natural-order.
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
