/* A script for MATLAB or Octave. source_arrays.c reads it back. */
#include "store/escape.h"
#include "store/formats/writers.h"

static void write_text(FILE *out, const char *variable, const char *text)
{
    if (!*text)
        return;
    fprintf(out, "%s = '", variable);
    escape_write(out, text, ESCAPE_MATLAB);
    fputs("';\n", out);
}

static void write_matlab(FILE *out, const record *source)
{
    const floe_design *design = source->design;
    fputs("% A polar code: c = mod(u * F, 2), where F is the Kronecker power of [1 0; 1 1].\n% ",
          out);
    write_directive(out, design, "as=info base=1 field=info");
    fputc('\n', out);
    write_text(out, "name", source->name);
    write_text(out, "note", source->note);
    fprintf(out, "N = %d;\nK = %d;\ninfo = [", design->length, design->size);
    write_indices(out, design, true, 1, " ", " ...\n        ");
    fputs("]; % counted from 1\nfrozen = setdiff(1:N, info);\n", out);
    if (!design->systematic)
        return;
    fputs("message_positions = [", out);
    write_message_positions(out, design, 1, " ", " ...\n        ");
    fputs("]; % c(message_positions) is the message\n", out);
}

const file_format matlab_format = {
    .name = "matlab",
    .extension = "m",
    .help = "a MATLAB script, with indices from 1",
    .is_readable = true,
    .write = write_matlab,
};
